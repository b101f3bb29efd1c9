import { inspect } from 'node:util';
import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { describeValue } from '../../framework/wording/describe-value.js';
import { createMasker, fingerprintsOf } from '../../framework/wording/fingerprints.js';
import { maskText, spellingsOf } from '../../framework/wording/secrets.js';

function expectMasked(secrets: string[], text: string, expected: string) {
  const spellings = secrets.flatMap(spellingsOf);
  expect.soft(maskText(text, spellings)).toBe(expected);
  expect.soft(createMasker(JSON.parse(JSON.stringify(fingerprintsOf(spellings))))(text)).toBe(expected);
}

test('a secret is masked in each of its spellings', () => {
  const spellings = [
    `p&"s' (w)/ö`,
    `p&\\"s' (w)/ö`,
    `p&\\\\\\"s' (w)/ö`,
    `p&"s\\' (w)/ö`,
    "p%26%22s'%20(w)%2F%C3%B6",
    'p%26%22s%27+%28w%29%2F%C3%B6',
    'p&amp;&quot;s&#39; (w)/ö',
    `p&"s' \\(w\\)\\/ö`,
  ];
  for (const spelling of spellings) expectMasked([`p&"s' (w)/ö`], `is <${spelling}>`, 'is <***>');
});

test('the lines of a secret are masked one by one', () => {
  expectMasked(['{\r\n  first line\r\n  second line\r\n}'], '{ - first line\n+ second line }', '{ - ***\n+ *** }');
});

test('secrets that overlap, repeat or are split by colours are masked whole', () => {
  expectMasked(['abcd', 'cdef', 'bc'], '1 abcdef 2 abcdabcd', '1 *** 2 ***');
  expectMasked(['aa'], 'aaa', '***');
  expectMasked(['hunter2'], 'got "hunter\u001b[7m2\u001b[27m"', 'got "***"');
  expectMasked(['hunter2'], '\u001b[31mred\u001b[39m', '\u001b[31mred\u001b[39m');
});

test('nothing and white space are no secrets, and half a character is no error', () => {
  expectMasked(['', ' \n', '\ud83d!'], 'a b \ud83d!', 'a b ***');
});

test('a fingerprint does not hold its secret', () => {
  expect(fingerprintsOf(['hunter2'])).toEqual([
    {
      length: 7,
      hint: expect.any(Number),
      salt: expect.not.stringContaining('hunt'),
      digest: expect.not.stringContaining('hunt'),
    },
  ]);
});

test('each of 10,000 secrets is masked, and what only resembles them is not', () => {
  const secrets = Array.from({ length: 10_000 }, (_, n) => `password-${n}${'x'.repeat(n % 40)}!`);
  const mask = createMasker(fingerprintsOf(secrets));
  expect(mask(secrets.join(' '))).toBe(Array(10_000).fill('***').join(' '));
  expect(mask('password-1! password-')).toBe('password-1! password-');
});

test('fingerprints mask exactly what the secrets do', () => {
  const text = (minLength: number, maxLength: number) =>
    fc.string({ unit: fc.constantFrom('a', 'b', '😀'), minLength, maxLength });
  fc.assert(
    fc.property(fc.array(text(1, 7)), text(0, 60), (secrets, sample) => {
      return createMasker(fingerprintsOf(secrets))(sample) === maskText(sample, secrets);
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('shortening a long value never leaves a part of a secret', () => {
  const secret = 'ZZZZ "ZZ" ZZZZ\nZZZZ ZZZZ';
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 1100 }), (length) => {
      const text = `${'a'.repeat(length)}${secret}${'b'.repeat(30)}`;
      const values = [text, [text], { text }, { before: 'a'.repeat(length % 220), secret }, new Error(text)];
      return values.every((value) => !maskText(describeValue(value), spellingsOf(secret)).includes('Z'));
    }),
    { seed: 1, numRuns: 300, examples: [[980], [985], [990], [999]] },
  );
});

test('a secret is masked whichever of its characters are escaped', () => {
  const echoes = [
    String.raw`a\u0026b\u0027c!`,
    'a&amp;b&#039;c!',
    'a&#x26;b&apos;c&excl;',
    'a&b%27c!',
    'a%26b%27c%21',
    'a%2526b%2527c%2521',
    `a&b'"'"'c!`,
    String.raw`a&b'\''c!`,
    "a&b=\r\n'c!",
    String.raw`a\x26b\'c\u{21}`,
    String.raw`a\\u0026amp;b\\u0026#39;c!`,
  ];
  for (const echo of echoes) expectMasked(["a&b'c!"], `50% \\n &lt;${echo}&gt;`, '50% \\n &lt;***&gt;');
  for (const echo of [
    'p%C3%B6%F0%9F%98%80',
    'p%f6&#128512;',
    'p=C3=B6=F0=9F=\n=98=80',
    String.raw`p\xc3\xb6\ud83d\ude00`,
    'p&ouml;\\U0001f600',
  ])
    expectMasked(['pö😀'], `(${echo})`, '(***)');
  // Its last sign reads as the start of an escape, which must not hide the rest.
  expectMasked(['ab&cd\\'], '<i title="ab&amp;cd\\">', '<i title="***\\">');
  expectMasked(["a&b'c!"], 'a&amp;b&#039;d! &nonsense; &#99999999; %zz', 'a&amp;b&#039;d! &nonsense; &#99999999; %zz');
});

test('no secret is left after any two real encoders', () => {
  const hex = (sign: string, width: number) => sign.charCodeAt(0).toString(16).padStart(width, '0');
  const encoders: ((text: string) => string)[] = [
    (text) => text,
    (text) => JSON.stringify(text),
    (text) => JSON.stringify(text).replace(/[<>&'=+\u0080-\uffff]/g, (sign) => `\\u${hex(sign, 4)}`),
    (text) => `<b title="${text.replace(/[<>&'"]/g, (sign) => `&#0${sign.charCodeAt(0)};`)}">`,
    (text) => encodeURIComponent(text),
    (text) => new URLSearchParams({ key: text, next: '1' }).toString(),
    (text) => new URL(`http://shop.test/?key=${text}.`).href,
    (text) => inspect(text),
    (text) => String(new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'))),
  ];
  const piece = fc.constantFrom(...'&\'"\\%+/<ö😀 n;=', '%41', '&amp;', '\\u0041');
  const secret = fc.array(piece, { minLength: 1, maxLength: 6 }).map((pieces) => `ZZZZ${pieces.join('')}YYYY`);
  const encoder = fc.constantFrom(...encoders);
  fc.assert(
    fc.property(secret, encoder, encoder, (secret, first, second) => {
      const echo = second(first(secret));
      expect(maskText(echo, spellingsOf(secret))).not.toMatch(/[ZY]/);
      expect(createMasker(fingerprintsOf(spellingsOf(secret)))(echo)).not.toMatch(/[ZY]/);
    }),
    { seed: 14, numRuns: Number(process.env.RUNS ?? 1000) },
  );
});

test('the start of a long secret is masked where it was cut short', () => {
  const key = 'sk_live_4eC39HqLyjWDarjtT1zdp7dc';
  expectMasked([key], '<input value="sk_live_4eC39HqLyjWD…"/>', '<input value="***…"/>');
  expectMasked([key], 'Fill "sk_live_4eC3..." and more', 'Fill "***..." and more');
  expectMasked([key], `${key}...`, '***...');
  expectMasked([key], 'sk_live_4eC3 is its name,\nand so on...', 'sk_live_4eC3 is its name,\nand so on...');
});
