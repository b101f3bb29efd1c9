import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { cases, column } from '../../framework/index.js';
import { planned } from './helpers.js';

enum Plan {
  Trial,
  Basic,
  Premium,
}

const upTo = (length: number) => Array.from({ length }, (_, index) => index);

test('iterables and providers join', () => {
  function* more() {
    yield [3];
  }
  expect(cases.from([1], new Set([2]), more)).toEqual([1, 2, [3]]);
  expect(() => cases.from('abc' as never)).toThrow('needs an array, another iterable or a function that returns one');
});

test('the members of an enum are shown by name', () => {
  expect(planned(cases.enum(Plan))).toMatchObject({
    rows: [0, 1, 2],
    titles: ['[1] Trial', '[2] Basic', '[3] Premium'],
  });
  expect(planned(cases.enum(Plan, { exclude: [Plan.Trial] })).rows).toEqual([1, 2]);
  expect(planned(cases.enum(Plan, { include: /a/g, exclude: ['Basic'] })).rows).toEqual([0]);
  expect(planned(cases.enum({ A: 'B', B: 'A' })).rows).toEqual(['B', 'A']);
  expect(() => cases.enum(Plan, { include: ['Gold' as never] })).toThrow(
    'The enum has no member "Gold". It has Trial, Basic, Premium.',
  );
});

test('a product has every combination, with the names and marks of its values', () => {
  expect(cases.product([1, 2], () => ['a', 'b'])).toEqual([
    [1, 'a'],
    [1, 'b'],
    [2, 'a'],
    [2, 'b'],
  ]);
  const logins = cases.csv('user,password\nann,hunter2', { user: column.text, password: column.secret });
  const {
    titles,
    rows,
    cases: all,
  } = planned(
    cases.product({ plan: cases.enum(Plan, { include: ['Basic'] }), days: [1, cases.skip(2)], login: logins }),
  );
  expect(titles[0]).toBe('[1] plan = Basic, days = 1, login = { user: "ann", password: "***" }');
  expect(rows[1]).toEqual({ plan: 1, days: 2, login: { user: 'ann', password: 'hunter2' } });
  expect(all.map(({ marks }) => !!marks.skip)).toEqual([false, true]);
  expect(() => cases.product({ a: [1], b: [] })).toThrow('cases.product has no values for b');
});

test('pairs covers every pair of values', () => {
  fc.assert(
    fc.property(fc.array(fc.integer({ min: 1, max: 6 }), { minLength: 2, maxLength: 8 }), (sizes) => {
      const rows: number[][] = cases.pairs(...(sizes.map(upTo) as [number[], number[]]));
      const met = (a: number, b: number) => new Set(rows.map((row) => `${row[a]} ${row[b]}`)).size;
      return sizes.every((size, a) => sizes.every((other, b) => a === b || met(a, b) === size * other));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('pairs is far smaller than the product', () => {
  const axes = (count: number, size: number) => Object.fromEntries(upTo(count).map((axis) => [`a${axis}`, upTo(size)]));
  expect(cases.pairs(axes(4, 3)).length).toBe(9);
  expect(cases.pairs(axes(10, 10)).length).toBeLessThanOrEqual(200);
});

test('too many cases are refused before they are made', () => {
  expect(() => cases.product(upTo(10_000), upTo(10_000), upTo(10_000))).toThrow(
    'cases.product would make 1,000,000,000,000 cases (10000 × 10000 × 10000), and the limit is 100,000.',
  );
  expect(() => cases.pairs(upTo(1000), upTo(1000))).toThrow('cases.pairs has more than 100,000 cases');
  function* endless() {
    for (;;) yield 1;
  }
  expect(() => cases.from(endless)).toThrow('cases.from has more than 100,000 cases');
});
