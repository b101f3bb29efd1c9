import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { cases, column, format } from '../../framework/index.js';
import { planned } from './helpers.js';

const ROW = { days: 255, outcome: 'accepted' };
const title = (row: unknown, options = {}) => planned([row], options).titles[0];

test('the default title lists the fields', () => {
  class Book {
    title = 'Dune';
  }
  expect(title(ROW)).toBe('[1] days = 255, outcome = accepted');
  expect(title([1, 'a', ''], { parameter: { name: 'arg2', elements: ['n'] } })).toBe('[1] n = 1, a, <empty>');
  expect(title(5, { parameter: { name: 'days' } })).toBe('[1] days = 5');
  expect(title(null)).toBe('[1] null');
  expect(title(new Book())).toBe('[1] title = Dune');
  expect(title(new Book(), { classFormats: [[Book, () => 'a book']] })).toBe('[1] a book');
});

test('names reach the title and not the scenario', () => {
  const files = ['a.txt'];
  const { titles, rows } = planned([
    cases.named('Important files', { files }),
    { files: cases.named('one file', files) },
    { files },
  ]);
  expect(titles).toEqual(['[1] Important files', '[2] files = one file', '[3] files = a.txt']);
  expect(rows).toEqual([{ files }, { files }, { files }]);
  expect(rows[1].files).toBe(files);
});

test('templates, formatters and naming functions', () => {
  expect(title(ROW, { title: '{outcome} after {0} {{days}} #{index}' })).toBe('accepted after 255 {days} #1');
  expect(title(cases.named('late', ROW), { title: '{case}: {arguments} ({values})' })).toBe(
    'late: days = 255, outcome = accepted (255, accepted)',
  );
  expect(title(ROW, { format: { days: format.printf('0x%X'), outcome: format.hidden } })).toBe('[1] days = 0xFF');
  expect(title([1, 'a'], { format: [undefined, format.quoted] })).toBe('[1] 1, "a"');
  expect(title('a', { format: format.quoted })).toBe('[1] "a"');
  expect(
    title(cases.named('late', ROW), { title: ({ days }, { index, name }) => `${index}. ${name} by ${days}` }),
  ).toBe('1. late by 255');
  expect(planned([ROW], { format: { days: format.printf('%x') } }).cases[0]!.fields[0]).toMatchObject({
    text: '255',
    label: 'ff',
  });
  expect(() => title(ROW, { format: { dyas: format.secret } })).toThrow(
    'The option format names the field "dyas", which no row has.',
  );
  expect(() => title(ROW, { title: () => undefined })).toThrow('It must return a string.');
});

test('titles are unique, stable, bounded and on one line', () => {
  expect(planned(['a', 'a', 'a [2]'], { title: '{0}' }).titles).toEqual(['a', 'a [2]', 'a [2] [3]']);
  expect(title({ at: new Date('2026-03-04T10:11:12.013Z'), in: [new Date(1)] })).toBe(
    '[1] at = 2026-03-04, in = 1970-01-01',
  );
  expect(title({ text: 'a\r\n\u001b[31mb\0', long: 'x'.repeat(500) })).toBe('[1] text = a b , long = <500 characters>');
  const row = fc.oneof(
    fc.anything(),
    fc.string({ unit: 'binary', maxLength: 400, size: 'max' }).map((name) => cases.named(name, 1)),
  );
  fc.assert(
    fc.property(fc.array(row), (rows) => {
      const { titles } = planned([...rows, ...rows], { title: '{case}' });
      return new Set(titles).size === titles.length && titles.every((text) => /^.{1,210}$/.test(text));
    }),
    { seed: 1, numRuns: 100 },
  );
});

test('secrets are in no title and no field', () => {
  const rows = [
    cases.named('with hunter2', { password: 'hunter2', url: 'https://x.example/?p=a%20b%26c' }),
    { password: cases.named('a weak one', 'a b&c'), url: 'hunter2' },
  ];
  const options = { format: { password: format.secret } };
  const { titles, cases: all } = planned(rows, options);
  expect(titles).toEqual(['[1] with ***', '[2] password = a weak one, url = ***']);
  expect(all.map(({ fields }) => fields.map((field) => field!.text))).toEqual([
    ['***', 'https://x.example/?p=***'],
    ['***', '***'],
  ]);
  expect(planned(rows, { ...options, title: ({ password }) => `uses ${password}` }).titles).toEqual([
    'uses ***',
    'uses *** [2]',
  ]);
});

test('a secret column stays secret in a copy of its row', () => {
  const copies = cases.csv('password\nhunter2', { password: column.secret }).map((row) => ({ ...row, n: 1 }));
  const { titles, rows } = planned(copies);
  expect(titles).toEqual(['[1] password = ***, n = 1']);
  expect(Reflect.ownKeys(rows[0] as object)).toEqual(['password', 'n']);
});
