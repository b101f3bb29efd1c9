import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { describeValue } from '../../framework/wording/describe-value.js';
import { format } from '../../framework/wording/format.js';
import { keywordsFor } from '../../framework/wording/keywords.js';
import { parametersOf } from '../../framework/wording/parameters.js';
import { standIn } from '../../framework/wording/stand-in.js';
import { compile, render, say } from './say.js';

test('names become sentences', () => {
  const rows: [string, unknown[], string][] = [
    ['a_book_by_Tolkien()', [], 'a book by Tolkien'],
    ['aPremiumCustomer()', [], 'a premium customer'],
    ['theSMTPServerIsUp()', [], 'the SMTP server is up'],
    ['theURLsAndAPIsAreUp()', [], 'the URLs and APIs are up'],
    ['theAPIIsUp()', [], 'the API is up'],
    ['anS3BucketHas2Files()', [], 'an S3 bucket has 2 files'],
    ['thenIHaveABook()', [], 'then I have a book'],
    ['release_in_$_days(days)', [30], 'release in 30 days'],
    ['releaseIn$Days(days)', [30], 'release in 30 days'],
    ['the_$th_book(n)', [4], 'the 4th book'],
    ['it_costs_$$$(price)', [4], 'it costs $4'],
    ['a_book_with_id(id)', ['123'], 'a book with id 123'],
    ['a_point(x, y)', [1, 2], 'a point 1 2'],
    ['a_set_of(...items)', ['a', 'b'], 'a set of a, b'],
    ['a_set_of(...items)', [], 'a set of'],
    ['a_set_of(items)', [['a', 'b']], 'a set of a, b'],
    ['from_$_to_$(...range)', [1, 2, 3], 'from 1 to 2 3'],
    ['a_book(title, note)', ['Dune', undefined], 'a book Dune'],
    ['a_book(title, note)', [undefined, 'used'], 'a book undefined used'],
    ['release_in_$_days(days = 30)', [], 'release in 30 days'],
    ['ある状態のとき()', [], 'ある状態のとき'],
    ['$日後に発売(days)', [3], '3日後に発売'],
    ['ein_Käufer()', [], 'ein Käufer'],
    ["'Ann pays, at last'()", [], 'Ann pays, at last'],
  ];
  for (const [signature, args, sentence] of rows) expect.soft(say(signature, args), signature).toBe(sentence);
});

test('titles and descriptions have placeholders', () => {
  const rows: [string, string][] = [
    ['[$], then $.', '[a], then b.'],
    ['$2 before $1', 'b before a'],
    ['$days and $day', 'b and a'],
    ['$day, $day again', 'a, a again b'],
    ['$$5 for $', '$5 for a b'],
    ['$days日後', 'b日後 a'],
  ];
  for (const [title, text] of rows) expect.soft(say('x(day, days)', ['a', 'b'], { title }), title).toBe(text);
  expect(say('x(a, b)', ['$2 $$ $&', ''], { title: '$ and $' })).toBe('$2 $$ $& and <empty>');
  expect(render('x(a, b)', [1, 2], { description: 'Only **$b**.' })).toMatchObject({
    text: 'x 1 2',
    description: 'Only **2**.',
  });
});

test('a placeholder without an argument is refused when the step is compiled', () => {
  expect(() => compile('x(a, b)', { title: 'it is $3' })).toThrow(
    'In "it is $3", there is no argument for $3. The step\'s parameters are: a, b. Write $$ for a dollar sign.',
  );
  expect(() => compile('x(days)', { description: 'in $dyas' })).toThrow('$dyas names no parameter');
  expect(() => compile('from_$_to_$(a)')).toThrow('there is no argument left for $ number 2');
  expect(() => compile('x(a)', { format: ['quoted' as never] })).toThrow('format[0] is no formatter');
});

test('words tell the arguments apart, and the outline names them', () => {
  const options = { format: [format.quoted, format.hidden] };
  expect(compile('a_$_book(kind, id, price)', options).outline).toBe('a <kind> book <price>');
  expect(render('a_$_book(kind, id, price)', ['used', 7, 5], options).words).toEqual([
    { text: 'a ' },
    { text: '"used"', argument: 'kind', plain: 'used' },
    { text: ' book ' },
    { text: '5', argument: 'price' },
  ]);
});

test('parameters are read from every kind of method', () => {
  const made = new Function(`
    class Base { f() {} }
    return new (class extends Base {
      #own = 1;
      plain(a, b,) {}
      async *'odd (name)'(a = ')', /* b, */ { c }, [d, , e], ...größe) { super.f(this.#own); }
      ['computed'](a = () => {}) {}
      arrow = async (a, b) => a;
    })();`)();
  const names = (fn) => parametersOf(fn).map(({ name, rest }) => (rest ? `...${name}` : name));
  expect(names(made.plain)).toEqual(['a', 'b']);
  expect(names(made['odd (name)'])).toEqual(['a', 'arg2', 'arg3', '...größe']);
  expect(parametersOf(made['odd (name)'])[2]!.elements).toEqual(['d', undefined, 'e']);
  expect(names(made.computed)).toEqual(['a']);
  expect(names(made.arrow)).toEqual(['a', 'b']);
  expect(
    names(function (a = 1) {
      return a;
    }),
  ).toEqual(['a']);
  expect(names(made.plain.bind(made))).toEqual(['...args']);
  expect(names(Math.max)).toEqual(['...args']);
});

test('every value prints something short and useful', () => {
  const circular: Record<string, unknown> = { id: 1 };
  circular.self = circular;
  class Money {
    amount = 5;
    _cache = {};
  }
  const rows: [unknown, string][] = [
    [null, 'null'],
    [undefined, 'undefined'],
    [12345678901234567890n, '12345678901234567890'],
    [1234.5, '1234.5'],
    [Symbol('s'), 'Symbol(s)'],
    [new Date('2026-03-04'), '2026-03-04'],
    [new Date('2026-03-04T10:30+01:00'), '2026-03-04T09:30:00Z'],
    [new Date(NaN), 'Invalid Date'],
    [new Map([['a', [1, 2]]]), 'Map { a: [1, 2] }'],
    [new Set(['a', 'b']), 'a, b'],
    [[], '<empty>'],
    [[[1], [2, 3]], '[1], [2, 3]'],
    [new Uint8Array(100), 'Uint8Array(100) [0, 0, 0, 0, 0, 0, 0, 0, …]'],
    [circular, '{ id: 1, self: <circular> }'],
    [{ a: { b: { c: { d: 1 } } }, title: 'Dune' }, '{ a: { b: { c: {…} } }, title: "Dune" }'],
    [Object.create(null), '{}'],
    [new Money(), 'Money { amount: 5 }'],
    [new URL('https://shop.example/a'), 'https://shop.example/a'],
    [/a+/i, '/a+/i'],
    [new RangeError('too far'), 'RangeError: too far'],
    [Promise.resolve(), '<Promise>'],
    [
      {
        get broken() {
          throw new Error();
        },
      },
      '<unprintable>',
    ],
    [Money, 'Money'],
    [(standIn('mail') as { address(): unknown }).address(), '<mail.address>'],
    [{ to: standIn('mail') }, '{ to: <mail> }'],
    ['x'.repeat(5000), '<text of 5000 characters>'],
    [`first\n${'x'.repeat(5000)}`, 'first\n<5000 more characters>'],
  ];
  for (const [value, text] of rows) expect.soft(describeValue(value)).toBe(text);
  expect(describeValue(Array(1_000_000).fill('a'.repeat(98)))).toMatch(/^(a{98}, ){2}… 999998 more$/);
});

test('a locator prints as its code, and a page as its class', async ({ page }) => {
  expect(describeValue(page.getByRole('button', { name: 'Order' }))).toBe("getByRole('button', { name: 'Order' })");
  expect(describeValue(page)).toBe('<Page>');
});

test('no value throws, runs long or prints [object Object]', () => {
  const anything = fc.anything({
    withBigInt: true,
    withDate: true,
    withMap: true,
    withSet: true,
    withTypedArray: true,
    withNullPrototype: true,
    withBoxedValues: true,
    withSparseArray: true,
  });
  fc.assert(
    fc.property(anything, (value) => /^(?!.*\[object Object\]).{1,1000}$/s.test(describeValue(value))),
    { seed: 1, numRuns: 500 },
  );
});

test('keywords come in other languages', () => {
  const languages = ['en', 'de', 'fr', 'es', 'pt', 'ja'] as const;
  expect(languages.map((language) => Object.values(keywordsFor(language)).join('|'))).toEqual([
    'Given|When|Then|And|With|But',
    'Angenommen|Wenn|Dann|Und|Mit|Aber',
    'Étant donné|Quand|Alors|Et|Avec|Mais',
    'Dado|Cuando|Entonces|Y|Con|Pero',
    'Dado|Quando|Então|E|Com|Mas',
    '前提|もし|ならば|かつ|さらに|しかし',
  ]);
  expect(() => keywordsFor('xx' as never)).toThrow('There are no keywords for the language "xx". Choose from en, de,');
});
