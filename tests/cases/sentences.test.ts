import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { cases, column, format } from '../../framework/index.js';
import { planned } from './helpers.js';

test('lines follow the format, and name their cases', () => {
  const rows = cases.sentences(
    '{a:number} + {b:number} = {sum}',
    `
    # small numbers
    1 + 2 = 3

    -1   +  0.5 = -0.5`,
    { sum: column.number },
  );
  expect(rows).toEqual([
    { a: 1, b: 2, sum: 3 },
    { a: -1, b: 0.5, sum: -0.5 },
  ]);
  expect(planned(rows).titles).toEqual(['[1] 1 + 2 = 3', '[2] -1   +  0.5 = -0.5']);
});

test('slots, quotes and braces', () => {
  const rows: [string, string, unknown][] = [
    ['{1} after {0:integer}', 'b after 1', [1, 'b']],
    ['{a} and {b}', '"salt and pepper" and \'oil and vinegar\'', { a: 'salt and pepper', b: 'oil and vinegar' }],
    ['{a} and {b}', 'fish and "salt and pepper"', { a: 'fish', b: 'salt and pepper' }],
    ['{a} and {b}', '"" and " say ""hi"" "', { a: '', b: ' say "hi" ' }],
    ['{a} and {b}', "'tis the dog's and 007", { a: "'tis the dog's", b: '007' }],
    ['the title "{title}" ({n})', 'the title "Dune" (2)', { title: 'Dune', n: '2' }],
    ['{count:integer} {title}', '3 The Hobbit', { count: 3, title: 'The Hobbit' }],
    ['{{{a}}} is {a}', '{x} is x', { a: 'x' }],
    ['#{n} wins', '#1 wins', { n: '1' }],
    ['{days}日後は{outcome}', '30日後は受付', { days: '30', outcome: '受付' }],
  ];
  for (const [pattern, line, row] of rows) expect.soft(cases.sentences(pattern, [line]), line).toEqual([row]);
  expect(cases.sentences('{0} is {1}', ['1 is yes'], [column.number, column.boolean])).toEqual([[1, true]]);
});

test('what does not fit is refused with its line', () => {
  const rows: [string, string, string, object?][] = [
    ['{a} + {b}', '1 + 2\n1 - 2', 'cases.sentences, line 2: "1 - 2" does not match the format "{a} + {b}".'],
    ['{a} + {b}', '1 + 2 + 3', '"1 + 2 + 3" can be read in several ways by the format "{a} + {b}". Put quotes around'],
    ['{a:number} + {b}', 'one + 2', 'line 1, {a}: "one" is not a number.'],
    ['{a} is {a}', 'x is y', 'has different values for {a}'],
    ['{a}', '# nothing', 'cases.sentences has no cases'],
    ['{a}', 'x'.repeat(2001), 'is longer than 2,000 characters'],
    ['{a:secret}!', 'hunter2', 'line 1: "***" does not match'],
    ['{a}{b}', 'x', 'has two slots with nothing between them'],
    ['{a', 'x', 'has a brace that is no slot'],
    ['none', 'x', 'has no slot.'],
    ['{0} {2}', 'x', 'has no slot {1}.'],
    ['{a:float}', 'x', 'The slot {a:float} has no such type. Use one of text, secret, number, integer, boolean, date.'],
    ['{a}', 'x', 'There is a converter for "b"', { b: column.text }],
  ];
  for (const [pattern, lines, message, columns] of rows)
    expect.soft(() => cases.sentences(pattern, lines, columns as never)).toThrow(message);
});

test('a secret slot is masked in the name of its case', () => {
  const lines = ['ann uses hunter2', 'bob uses "a""b c"'];
  const masked = ['[1] ann uses ***', '[2] bob uses "***"'];
  expect(planned(cases.sentences('{user} uses {password:secret}', lines)).titles).toEqual(masked);
  expect(
    planned(cases.sentences('{user} uses {password}', lines), { format: { password: format.secret } }).titles,
  ).toEqual(masked);
});

test.describe('format, then parse, gives the row back', () => {
  const separator = fc.constantFrom(' + ', ' and ', ', ', ' ', '=', ' (', '.*', ' is not ', 'は');
  const bare = fc.string({ unit: fc.constantFrom(...'xyzÄ07'), minLength: 1 }).map((text) => ({ text, written: text }));
  const quoted = fc
    .tuple(fc.string({ unit: fc.oneof(separator, fc.constantFrom(...'"\'\\#{}x😀')) }), fc.constantFrom('"', "'"))
    .map(([text, quote]) => ({ text, written: quote + text.replaceAll(quote, quote + quote) + quote }));

  test('for any text in any slots', () => {
    const slots = fc.array(fc.tuple(separator, fc.oneof(bare, quoted)), { minLength: 1, maxLength: 5 });
    fc.assert(
      fc.property(slots, fc.constantFrom('', 'given '), fc.constantFrom('', '.', ' days'), (parts, start, end) => {
        const joined = (texts: string[]) =>
          start + texts.map((text, at) => (at ? parts[at]![0] : '') + text).join('') + end;
        const rows = cases.sentences(joined(parts.map((_, at) => `{${at}}`)), [
          joined(parts.map(([, { written }]) => written)),
        ]);
        expect(rows).toEqual([parts.map(([, { text }]) => text)]);
      }),
      { seed: 4, numRuns: 1000 },
    );
  });

  test('for numbers, booleans and dates', () => {
    const row = fc.record({
      a: fc.double({ min: -1e15, max: 1e15, noNaN: true }).map((a) => a || 0),
      b: fc.maxSafeInteger(),
      ok: fc.boolean(),
      at: fc.date({ min: new Date('1000-01-01'), max: new Date('9999-01-01'), noInvalidDate: true }),
    });
    fc.assert(
      fc.property(row, ({ a, b, ok, at }) => {
        const rows = cases.sentences(
          '{a:number} - {b:integer} is {ok:boolean} on {at:date}',
          `${a} - ${b} is ${ok} on ${at.toISOString()}`,
        );
        expect(rows).toEqual([{ a, b, ok, at }]);
      }),
      { seed: 4, numRuns: 500 },
    );
  });
});
