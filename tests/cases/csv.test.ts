import { truncateSync } from 'node:fs';
import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { cases, column } from '../../framework/index.js';
import { planned, saved } from './helpers.js';

const COLUMNS = { title: column.text, unitPrice: column.number };
const CLEAN = 'title,unitPrice\nKäufer €,9.99\n007,1234.5\n';
const ROWS = [
  { title: 'Käufer €', unitPrice: 9.99 },
  { title: '007', unitPrice: 1234.5 },
];

const read = (content: string | Buffer, options = {}, columns: object = COLUMNS) =>
  cases.csvFile(saved('prices.csv', content), columns as typeof COLUMNS, options);

test('files as people save them give the rows of the clean file', () => {
  const files: Record<string, string | Buffer> = {
    clean: CLEAN,
    'byte-order mark': `\uFEFF${CLEAN}`,
    'UTF-16 with tabs': iconv.encode(CLEAN.replaceAll(',', '\t'), 'utf-16le', { addBOM: true }),
    'UTF-16, big-endian': iconv.encode(CLEAN, 'utf-16be', { addBOM: true }),
    'UTF-16 without a mark': iconv.encode(CLEAN, 'utf-16le'),
    'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
    'separate accents': CLEAN.normalize('NFD'),
    'decimal commas': 'title;unitPrice\nKäufer €;9,99\n007;1.234,5',
    'grouped by spaces': 'title;unitPrice\nKäufer €;9,99\n007;1\u00a0234,5',
    'quoted decimal commas': 'title,unitPrice\nKäufer €,"9,99"\n007,"1234,5"',
    'sep=': `\uFEFFsep=^\r\n${CLEAN.replaceAll(',', '^')}`,
    'mixed line ends': 'title,unitPrice\rKäufer €,9.99\r\n007,1234.5\n',
    'empty rows': '\ntitle,unitPrice\n,\nKäufer €,9.99\n  \n007,1234.5\n,\n\n',
    'a title': `Prices; as of "today", 5" shelf\nExported,2026\n\n${CLEAN}`,
    'other headings': ' Unit price ,notes, TITLE \n9.99,,Käufer €\n"1,234.5",x,007',
    'spaces and quotes': '"title", "unitPrice"\n "Käufer €" , 9.99\n007 ,"1.2345e3"',
    'empty last column': CLEAN.replaceAll('\n', ',\n'),
    'tabs and empty cells': 'a\ttitle\tb\tunitPrice\n\t"Käufer €"\t\t9.99\n""\t007\t \t1234.5',
    'code fence': `\`\`\`csv\n${CLEAN}\`\`\`\n`,
  };
  for (const [name, content] of Object.entries(files)) expect.soft(read(content), name).toEqual(ROWS);
});

test('options say what a file cannot', () => {
  expect(read('Käufer €;9,99\n007;1234,5', { header: false })).toEqual(ROWS);
  expect(read("title::unitPrice\n// no\n'a::b'::1", { delimiter: '::', quote: "'", comment: '//' })).toEqual([
    { title: 'a::b', unitPrice: 1 },
  ]);
  expect(read('title,unitPrice\n"a,1\n#1,2', { quote: false }).map(({ title }) => title)).toEqual(['"a', '#1']);
  expect(read('title;unitPrice\na;1,234', { decimal: ',' })[0]!.unitPrice).toBe(1.234);
  expect(read('title;unitPrice\na;1,234', { decimal: '.' })[0]!.unitPrice).toBe(1234);
  expect(read(iconv.encode('title,unitPrice\nДюна,1', 'cp1251'), { encoding: 'cp1251' })[0]!.title).toBe('Дюна');
  expect(
    read(
      'a,b\nn/a,\n1,2',
      { nullWords: ['N/A'] },
      { a: column.optional(column.number), b: column.optional(column.text) },
    ),
  ).toEqual([
    { a: undefined, b: undefined },
    { a: 1, b: '2' },
  ]);
  expect(read('title,unitPrice', { allowEmpty: true })).toEqual([]);
  expect(planned(read('why,title,unitPrice\nfree,a,0\n,b,1', { nameFrom: 'why' }))).toMatchObject({
    titles: ['[1] free', '[2] title = b, unitPrice = 1'],
    rows: [
      { title: 'a', unitPrice: 0 },
      { title: 'b', unitPrice: 1 },
    ],
  });
});

test('text stays as it is written', () => {
  const titles = read('title,unitPrice\n5" disk,1\n" a, ""b""\r\nc ",1\n1e3,1\n,1').map(({ title }) => title);
  expect(titles).toEqual(['5" disk', ' a, "b"\nc ', '1e3', '']);
});

test('other values decide what one value leaves open', () => {
  expect(read('a;b\n1,234;0,5', {}, { a: column.number, b: column.number })).toEqual([{ a: 1.234, b: 0.5 }]);
  expect(read('a;b\n1,234;0.5', {}, { a: column.integer, b: column.number })).toEqual([{ a: 1234, b: 0.5 }]);
  expect(read('title,unitPrice\na,1.234')[0]!.unitPrice).toBe(1.234);
  const days = (text: string, options = {}) =>
    cases.csv(`day\n${text}`, { day: column.date }, options).map(({ day }) => day.toISOString().slice(0, 10));
  expect(days('03/04/2026\n13/04/2026')).toEqual(['2026-04-03', '2026-04-13']);
  expect(days('03/04/2026\n04/13/2026')).toEqual(['2026-03-04', '2026-04-13']);
  expect(days('03/04/2026', { dateOrder: 'month-first' })).toEqual(['2026-03-04']);
  expect(() => days('03/04/2026\n13/04/2026\n04/13/2026')).toThrow('line 2, column 1 (day): "03/04/2026" is ambiguous');
  expect(() => days('04/13/2026', { dateOrder: 'day-first' })).toThrow('there is no day 4 in month 13');
});

test('each refusal names the place, the value and what to do', () => {
  const H = 'title,unitPrice\n';
  const rows: [string | Buffer, string, object?][] = [
    [`${H}\n"two\nlines",1\n\nDune,cheap`, 'prices.csv, line 6, column 2 (unitPrice): "cheap" is not a number.'],
    [`sep=,\n${H}# a comment\n"two\nlines",x\n`, 'line 4, column 2 (unitPrice): "x"', { comment: '#' }],
    [
      `${H}Dune,"1,234"`,
      `line 2, column 2 (unitPrice): "1,234" is ambiguous: it is 1234 with a decimal point and 1.234 with a decimal comma, and no other number decides. Set the option decimal to '.' or ','.`,
    ],
    ['title;unitPrice\nDune;1.234', '"1.234" is ambiguous'],
    [`${H}Dune,9.99`, `"9.99" is not a number with the decimal mark ','`, { decimal: ',' }],
    [`${H}Dune,1`, `The option decimal is "comma", but must be '.' or ','.`, { decimal: 'comma' }],
    [`${H}Dune,`, '"" is empty, but must be a number. Fill it in, or use column.optional.'],
    [`${H}Dune`, 'line 2, column 2 (unitPrice): the value is missing.'],
    [`${H}N/A,1`, 'line 2, column 1 (title): "N/A" means no value.', { nullWords: ['N/A'] }],
    [`${H}Dune,9,99`, 'line 2, column 3: "99" is a cell too many. The row has 3 cells, but there are 2 columns.'],
    ['title,unitPrice,note\nEmma,1,\nDune,9,99,', 'line 3, column 4: "" is a cell too many.'],
    ['title,cost\nDune,1', 'line 1: there is no column "unitPrice". The header has ["title","cost"].'],
    ['Dune,1', 'If there is no header, set the option header to false.'],
    ['title,title,unitPrice\na,b,1', 'line 1: two columns are headed "title".'],
    [`Dune,1\n${H}Emma,2`, 'line 1: this case is above the header on line 2.'],
    [`${H}a,1\nb,2\nTotal,3`, 'line 4: "Total" is a row of totals, not a case.'],
    [`${H}a,1\n\n"Dune,1\nb,2`, 'line 4, column 1: a quote opens, and is not closed'],
    [`${H}"Dune,1\n"Emma",2`, 'line 2, column 1: a quote opens, and is not closed'],
    ['Dune, Messiah;1', 'is ambiguous: both "," and ";" give 2 columns. Set the option delimiter.', { header: false }],
    [H, 'prices.csv has no cases'],
    ['', 'prices.csv has no cases'],
    [CLEAN, 'The options for CSV are not valid', { delimiter: '' }],
    [Buffer.from('504b03041400', 'hex'), 'prices.csv is a workbook, not text. Read it with cases.xlsxFile'],
    [iconv.encode(`${H}Дюна,1`, 'cp1251'), 'line 2: the text is neither UTF-8 nor Windows-1252.'],
    [
      Buffer.concat([Buffer.from(CLEAN), Buffer.from('é,1', 'latin1')]),
      'line 2: this line is UTF-8, but other text is in another encoding.',
    ],
    [CLEAN, 'There is no encoding "klingon".', { encoding: 'klingon' }],
  ];
  for (const [content, message, options] of rows) expect.soft(() => read(content, options), message).toThrow(message);
  expect(() => cases.csvFile('absent.csv', COLUMNS)).toThrow(/tests.cases.absent\.csv does not exist\./);
  expect(() => cases.csvFile('.', COLUMNS)).toThrow('is not a file.');
  expect(() => read('a\nx,hunter2', {}, { a: column.secret })).toThrow('line 2, column 2: "***" is a cell too many.');
});

test('the limits are 100,000 cases and 32 MB', () => {
  const rows = (count: number) => read(`a\n${'1\n'.repeat(count)}`, {}, { a: column.text });
  expect(rows(100_000)).toHaveLength(100_000);
  expect(() => rows(100_001)).toThrow('prices.csv has more than 100,000 cases, which is the limit.');
  const path = saved('big.csv', '');
  truncateSync(path, 32 * 2 ** 20 + 1);
  expect(() => cases.csvFile(path, COLUMNS)).toThrow('big.csv is larger than 32 MB, which is the limit.');
});

test('any quoted text survives any delimiter', () => {
  const cell = fc.string({ unit: fc.constantFrom(...'ab,;\t|"# \n') });
  fc.assert(
    fc.property(
      fc.array(fc.record({ a: cell.map((text) => `${text}x`), b: cell }), { minLength: 1 }),
      fc.constantFrom(...',;\t|'),
      (rows, delimiter) => {
        const lines = rows.map(({ a, b }) => [a, b].map((text) => `"${text.replaceAll('"', '""')}"`).join(delimiter));
        expect(cases.csv([`a${delimiter}b`, ...lines].join('\n'), { a: column.text, b: column.text })).toEqual(
          rows.map((row) => ({ ...row })),
        );
      },
    ),
    { seed: 1, numRuns: 200 },
  );
});

test('CSV and tables can be written in the code', () => {
  const tables = [
    cases.csv(
      `
      title,    unitPrice
      # a "comment
      Käufer €, 9.99
      007,      1234.5
    `,
      COLUMNS,
    ),
    cases.table(
      `
      | title    | unit price |
      |----------|-----------:|
      | Käufer € |       9.99 |
      # a comment
      | 007      |    1,234.5 |`,
      COLUMNS,
    ),
    cases.table('Käufer € | 9.99\n007 | 1234.5', COLUMNS, { header: false }),
  ];
  for (const rows of tables) expect.soft(rows).toEqual(ROWS);
  expect(cases.table('a | b\n | x \\| y\n" z " |\n- | -', { a: column.text, b: column.text })).toEqual([
    { a: '', b: 'x | y' },
    { a: ' z ', b: '' },
    { a: '-', b: '-' },
  ]);
  expect(() => cases.table('\na\nx', { a: column.number })).toThrow(
    'cases.table, line 3, column 1 (a): "x" is not a number',
  );
});
