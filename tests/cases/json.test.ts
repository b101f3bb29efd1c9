import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from '@playwright/test';
import { z } from 'zod';
import { cases, column } from '../../framework/index.js';
import { planned, saved } from './helpers.js';

const COLUMNS = { title: column.text, price: column.number };
const read = (text: string | Buffer, columns?, options?) => cases.jsonFile(saved('rows.json', text), columns, options);

test('a JSON file gives its rows, however it was saved', () => {
  const clean = '[{ "title": "Käufer", "price": 9.99 }]';
  const files = [
    clean,
    Buffer.from(`\uFEFF${clean}`, 'utf16le'),
    Buffer.from(clean, 'latin1'),
    '// prices\r[{ "Price": "9,99", "Title": "Käufer", "more": 1, },]',
    '[["Käufer", 9.99]]',
  ];
  for (const file of files) expect.soft(read(file, COLUMNS)).toEqual([{ title: 'Käufer', price: 9.99 }]);
  expect(cases.jsonFile(pathToFileURL(saved('a b.json', '[1, [2], { "a": null }]')))).toEqual([1, [2], { a: null }]);
});

test('fields and whole rows can have a schema', () => {
  const columns = {
    tags: z.array(z.string()),
    note: z.string().nullable(),
    size: z.number().default(1),
    day: column.optional(column.date),
  };
  expect(read('[{ "tags": ["a"], "note": null, "day": null }]', columns)).toEqual([
    { tags: ['a'], note: null, size: 1, day: undefined },
  ]);
  expect(planned(read('[{ "why": "one", "n": 1 }]', z.object({ n: z.number() }), { nameFrom: 'why' }))).toMatchObject({
    titles: ['[1] one'],
    rows: [{ n: 1 }],
  });
});

test('each refusal names the line and the column', () => {
  const rows: [string, unknown, string, object?][] = [
    ['[\n  { "title": "a", "price": "x" }\n]', COLUMNS, 'rows.json, line 2, column 28 (price): "x" is not a number.'],
    ['[\n  { "title": "a" }\n]', COLUMNS, 'line 2, column 3 (price): the value is missing.'],
    ['[{ "title": 1.10, "price": 1 }]', COLUMNS, '(title): 1.1 is not text. Put it in double quotes.'],
    ['[{ "title": "a", "price": 9007199254740993 }]', COLUMNS, 'is too large'],
    ['[["a", 1, 2]]', COLUMNS, 'line 1, column 2: the row has 3 cells, but there are 2 columns.'],
    ['[5]', COLUMNS, '5 is not an object'],
    [
      '[\n{ "n": "1" }]',
      z.object({ n: z.number('a number') }),
      'line 2, column 1: {"n":"1"} is not valid: n: a number.',
    ],
    ['[\n{ "a": 1 "b": 2 }]', undefined, 'line 2, column 10: this is not valid JSON: comma expected at "\\"b\\"".'],
    ['{ "rows": [] }', undefined, 'the file must hold an array'],
    ['[{ "a": 1 }]', undefined, 'no case has the field "why"', { nameFrom: 'why' }],
    ['[]', undefined, 'rows.json has no cases'],
  ];
  for (const [text, columns, message, options] of rows)
    expect.soft(() => read(text, columns, options), text).toThrow(message);
});

test('a folder has one case in each file, named by the file or by a field', () => {
  saved('cases/10 last.json', '{ "n": 10 }');
  saved('cases/._10 last.json', 'left by macOS');
  saved('cases/README.md', '');
  const folder = dirname(saved('cases/2 first.JSON', '{ "n": 2, "why": "the smallest" }'));
  expect(planned(cases.jsonFolder(folder, { n: column.integer })).titles).toEqual(['[1] 2 first', '[2] 10 last']);
  const { titles, rows } = planned(cases.jsonFolder(folder, undefined, { nameFrom: 'why' }));
  expect([titles, rows]).toEqual([
    ['[1] the smallest', '[2] 10 last'],
    [{ n: 2 }, { n: 10 }],
  ]);

  expect(() => cases.jsonFolder(folder, { n: column.date })).toThrow(
    '2 first.JSON, line 1, column 8 (n): 2 is not a date.',
  );
  expect(() => cases.jsonFolder(dirname(folder))).toThrow('has no cases');
  expect(() => cases.jsonFolder(`${folder}/README.md`)).toThrow('is not a folder');
});
