import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { z } from 'zod';
import { cases, column } from '../../framework/index.js';
import { saved } from './helpers.js';
import { sheet, workbook } from './workbook.js';

const LOGIN = { user: column.text, password: column.text };
const file = (text: string, columns: object = LOGIN, options = {}) =>
  cases.csvFile(saved('rows.csv', text), columns as typeof LOGIN, options);
const values = (rows: object[]) => rows.map((row) => Object.values(row).join('/'));

test('a row of empty values is a case, where it is not the empty row of a spreadsheet', () => {
  expect(values(file('user,password\n"",""\n,\nann,x'))).toEqual(['/', 'ann/x']);
  expect(values(file('user\n""\n\n" "', { user: column.text }))).toEqual(['', ' ']);
  expect(values(cases.csv('user,password\n,\n"",""', LOGIN))).toEqual(['/', '/']);
  expect(values(file('"n"\n"1"\n""', { n: column.integer }))).toEqual(['1']);
});

test('a line that could be a rule or a case is refused, and a drawn rule is not', () => {
  const password = { password: column.text };
  for (const [text, columns, line] of [
    ['password\n--------\nsecret', password, 2],
    ['password\nsecret\n--------', password, 3],
    ['| password |\n| -------- |\n| -------- |', password, 3],
    ['user | password\nann | x\n--- | ---', LOGIN, 3],
  ] as const) {
    expect
      .soft(() => cases.table(text, columns), text)
      .toThrow(new RegExp(`line ${line}: "-+" could be a rule or a case`));
  }
  expect(values(cases.table('password\n"--------"', password))).toEqual(['--------']);
  expect(values(cases.table('user | password\n-------- |\nann | x', LOGIN))).toEqual(['--------/', 'ann/x']);
  expect(values(cases.table('n\n---\n1\n---', { n: column.integer }))).toEqual(['1']);
  for (const text of [
    '| user | password |\n| ---- | :------: |\n| ann | x |',
    '+---+---+\n| user | password |\n+===+===+\n| ann | x |\n+---+---+',
    '---------\nuser | password\n---------\nann | x\n-----|-----',
  ]) {
    expect.soft(values(cases.table(text, LOGIN)), text).toEqual(['ann/x']);
  }
});

test('a line that could be a comment or a case is refused', () => {
  const colours = { colour: column.text, valid: column.boolean };
  const message = /line 2: "#f00.*" could be a comment or a case\. For a comment, put a space after the #/;
  expect(() => cases.csv('colour,valid\n#f00,yes\nred,no', colours)).toThrow(message);
  expect(() => cases.table('colour | valid\n#f00 | yse\nred | no', colours)).toThrow(message);
  expect(() => cases.sentences('{colour} is {valid:boolean}', ['red is no', '#f00 is yes'])).toThrow(message);
  expect(values(cases.csv('colour,valid\n"#f00",yes\n# blue,no\n#note\n"a\n#b,no",no', colours))).toEqual([
    '#f00/true',
    'a\n#b,no/false',
  ]);
  expect(values(cases.csv('colour,valid\n#f00,yes', colours, { comment: false }))).toEqual(['#f00/true']);
  expect(values(cases.csv('colour,valid\n#f00,yes\nred,no', colours, { comment: '#' }))).toEqual(['red/false']);
  expect(values(cases.csv('n,valid\n#1,yes\n2,no', { n: column.integer, valid: column.boolean }))).toEqual(['2/false']);
  expect(values(cases.sentences('{n:integer} is even', ['#1 is even', '2 is even']))).toEqual(['2']);
});

test('cases above a line that looks like the header are refused, and a title is not', () => {
  const text = 'ann,x\nbob,y\nUser,Password\ncy,z';
  expect(() => file(text)).toThrow(
    'line 2: this case is above the header on line 3. If it is a title, set the option header to 3. Otherwise move the header to the top, or if there is none, set header to false.',
  );
  expect(() => file('ann,x\n\nUser,Password\ncy,z')).toThrow('line 1: this case is above the header on line 3.');
  expect(() => file('ann,x\nbob,\nUser,Password\ncy,z')).toThrow('line 1: this case is above');
  expect(() => file('ann\nuser\ncy', { user: column.text })).toThrow('line 1: this case is above');
  expect(() => file('ann,x\nversion,y\n\nuser,password\ncy,z')).toThrow('line 1: this case is above');
  expect(file(text, LOGIN, { header: false })).toHaveLength(4);
  expect(values(file(text, LOGIN, { header: 3 }))).toEqual(['cy/z']);
  expect(() => file(text, LOGIN, { header: 9 })).toThrow(
    'line 9: the option header points here, but there is no header here.',
  );
  expect(values(file('Logins,\nExported,2026-03-31\nTeam:,QA\nuser,password\ncy,z'))).toEqual(['cy/z']);
});

test('a number reaches its converter as it was written', () => {
  const json = (literal: string, converter) =>
    cases.jsonFile(saved('rows.json', `[{ "n": ${literal} }]`), converter && { n: converter })[0]!.n;
  for (const [literal, converter, value] of [
    ['7531901110010000431', BigInt, 7531901110010000431n],
    ['7531901110010000000', BigInt, 7531901110010000000n],
    ['-9007199254740993', String, '-9007199254740993'],
    ['7531901110010000431', z.coerce.bigint(), 7531901110010000431n],
    ['7531901110010000431', undefined, 7531901110010000431n],
    ['{ "ids": [7531901110010000431] }', (own) => own, { ids: [7531901110010000431n] }],
    ['1234567890123456.78', String, '1234567890123456.78'],
    ['0.123456789012345678901', String, '0.123456789012345678901'],
    ['0.333333333333333333333', z.number(), 1 / 3],
    ['0.333333333333333333333', column.number, 1 / 3],
    ['0.30000000000000004', (own) => own, 0.1 + 0.2],
    ['3.14159265358979323846', (own) => own + 1, Math.PI + 1],
    ['1700000000.123456789', column.number, 1700000000.1234567],
    ['6.02e23', column.number, 6.02e23],
  ] as const) {
    expect.soft(json(literal, converter), literal).toEqual(value);
  }
  for (const [literal, converter, message] of [
    ['7531901110010000431', column.integer, '7531901110010000431 is too large'],
    ['7531901110010000431', z.number(), '7531901110010000431 is not valid'],
    ['1e23', BigInt, 'Write out its digits'],
    ['1234567890123456.78', column.number, 'has more digits than a number holds'],
    ['1.00000000000000000001', column.integer, 'has more digits than a number holds'],
    ['1e-400', column.number, 'has more digits than a number holds'],
  ] as const) {
    expect.soft(() => json(literal, converter), literal).toThrow(message);
  }
  expect(() => file('n\n1234567890123456.78', { n: column.number })).toThrow('has more digits than a number holds');
});

test('random tables come back whole from each format, or are refused with the line', () => {
  const odd = fc.constantFrom(
    '',
    '-',
    '---',
    '--------',
    '===',
    '+',
    '#',
    '#f00',
    'User',
    'Password',
    'Total',
    '007',
    '1e3',
    'a,b',
    ' x ',
    '"',
    'sep=;',
    '```',
  );
  const table = fc.array(fc.tuple(fc.oneof(odd, fc.stringMatching(/^[ab,;|"# -]{0,6}$/)), odd), {
    minLength: 1,
    maxLength: 6,
  });
  const quoted = (cell: string) => `"${cell.replaceAll('"', '""')}"`;
  const typed = (cell: string) => (/[,;|"]|^ | $|^#+ /.test(cell) ? quoted(cell) : cell);
  const lines = (rows: string[][], write, gap: string) =>
    [['user', 'password'], ...rows].map((row) => row.map(write).join(gap)).join('\n');
  const readers: Record<string, (rows: string[][]) => object[]> = {
    'quoted CSV': (rows) => file(lines(rows, quoted, ';')),
    JSON: (rows) => cases.jsonFile(saved('rows.json', JSON.stringify(rows)), LOGIN),
    'typed CSV': (rows) => cases.csv(lines(rows, typed, ','), LOGIN),
    'typed table': (rows) =>
      // The first row is not where Markdown has its rule.
      cases
        .table(
          lines([['a', 'b'], ...rows], (cell) => typed(cell).replaceAll('|', '\\|'), ' | ').replace(/^|$/gm, ' | '),
          LOGIN,
        )
        .slice(1),
    workbook: (rows) =>
      cases.xlsxFile(
        saved('rows.xlsx', workbook({ A: sheet([['user', 'password', 'n'], ...rows.map((row) => [...row, 1])]) })),
        LOGIN,
      ),
  };
  let whole = 0;
  fc.assert(
    fc.property(table, (rows) => {
      for (const [name, read] of Object.entries(readers)) {
        let got: object[];
        try {
          got = read(rows);
        } catch (error) {
          expect(`${name}: ${(error as Error).message}`).toMatch(
            /^typed .*line \d+: .* could be a (rule|comment) or a case|is a row of totals/,
          );
          continue;
        }
        whole++;
        expect(got.map(Object.values), name).toEqual(rows);
      }
    }),
    { seed: 15, numRuns: 300 },
  );
  expect(whole).toBeGreaterThan(1200);
});

test('random numbers come back with all their digits', () => {
  fc.assert(
    fc.property(fc.bigInt({ min: -(10n ** 30n), max: 10n ** 30n }), (n) => {
      const [json] = cases.jsonFile(saved('rows.json', `[[${n}]]`), { n: BigInt });
      expect([json, cases.csv(`n\n${n}`, { n: BigInt })[0], cases.table(`n\n${n}`, { n: BigInt })[0]]).toEqual([
        { n },
        { n },
        { n },
      ]);
    }),
    { seed: 15 },
  );
});
