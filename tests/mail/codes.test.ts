import { expect, test } from '@playwright/test';
import fc from 'fast-check';
import { DESIGN_SET } from './samples/design.js';
import { HELD_OUT_SET } from './samples/held-out.js';
import { SECOND_HELD_OUT_SET } from './samples/second-held-out.js';
import { THIRD_HELD_OUT_SET } from './samples/third-held-out.js';
import { FIFTH_HELD_OUT_SET } from './samples/fifth-held-out.js';
import { FOURTH_HELD_OUT_SET } from './samples/fourth-held-out.js';
import { arrived, orNull } from './samples/sample.js';

const FOOTER = '\n\nHarbor Labs, 12 Mission Street, San Francisco, CA 94103';
const CODE_TABLE = '<table><tr><th>User</th><th>Code</th></tr><tr><td>100234</td><td>482913</td></tr></table>';
const codeIn = async (mail, hints?) => {
  const message = await arrived(typeof mail === 'string' ? { text: mail } : mail);
  return orNull(() => message.code(hints));
};

test('the codes and links of realistic mails are read as a reader would', async () => {
  for (const sample of [
    ...DESIGN_SET,
    ...HELD_OUT_SET,
    ...SECOND_HELD_OUT_SET,
    ...THIRD_HELD_OUT_SET,
    ...FOURTH_HELD_OUT_SET,
    ...FIFTH_HELD_OUT_SET,
  ]) {
    const message = await arrived(sample);
    // A code made of words needs a pattern.
    expect.soft(orNull(message.code), sample.name).toBe(/^[a-z-]+$/.test(sample.code ?? '') ? null : sample.code);
    for (const [label, href] of Object.entries(sample.links ?? {})) {
      expect
        .soft(
          orNull(() => message.link(label).href),
          `${sample.name}: ${label}`,
        )
        .toBe(href);
    }
  }
});

test('a code is read whole, and no further', async () => {
  for (const [text, code] of [
    ['Your code is 012345.', '012345'],
    ['Code:4821 (valid for 15 minutes)', '4821'],
    ['Enter 123 456 or 123-456', '123456'],
    ['Enter 7KQ2-M9XD, PLEASE', '7KQ2-M9XD'],
    ['Enter A7K2Q9', 'A7K2Q9'],
    ['G-482913 is your verification code', '482913'],
    ['確認コードは482913です', '482913'],
    ['482913', '482913'],
    ['482913 at https://x.test/r/555555 for u123456@x.test', '482913'],
    ['482913 until 2026-03-03 10:30, 3/3/2026 or March 3, 2026. © 2026', '482913'],
    ['482913 for $1200, 1200 € or 1200.50. Call +4930123456 or 555-123-4567', '482913'],
    ['Code 482913 for order 770011', '482913'],
    ['Your code for order 770011 is 482913', '482913'],
    [`Your code is 4829-1375${FOOTER}`, '48291375'],
    [`Your code is 4829 1375${FOOTER}`, '48291375'],
    [`Your code is kP4zr${FOOTER}`, 'kP4zr'],
    [`Your code is ABCDEF.${FOOTER}`, 'ABCDEF'],
    ['Your code is 7KQ2 MWXD', '7KQ2MWXD'],
    ['Your code is 4 8 2 9 1 3', '482913'],
    ['Your code: 4829 15 minutes left', '4829'],
    ['Your code is 2024', '2024'],
    ['Your code is 482 9137', null],
    ['Your code is 4829\n1375', null],
    ['Your code is ab3$x9k2', null],
    ['Your code is VALID for a day', null],
    ['Your backup codes:\n\n11112222\n33334444', null],
    ['Your codes:\nA7K2Q9  77KX20\nB8M3R1  99XW41', null],
    ['Your codes are 111222 and 333444', null],
    ['Welcome!\n\nHarbor Labs, 1450 Mission Street', null],
    ['No code here', null],
    ['About the code that never came.\n\nWe have filed it as:\n\n738215', null],
    ['Your access code: \n\nUsername: 774120', null],
    ['Your PIN was changed.\n\nYour login is 774120', null],
    ['Reference code: 48291', null],
    ['Use code WELCOME10 on your first order.', null],
    ['To verify, text HELP to 466453.', null],
    ['Your code is:\n\nAcme Inc.\n\n94107', null],
    ['Your code is:\n\nYTQVC', 'YTQVC'],
    ['Set it up with the button (Code LCLIJW).', 'LCLIJW'],
    ['Use the following code to verify it KYCCH7', 'KYCCH7'],
    ['6213 Gebruik deze code om in te loggen.', '6213'],
    ['Please verify your email.\n\n706215', '706215'],
    ['Your password is 1099', '1099'],
    ['Your code is 482913.It expires soon.', '482913'],
    ['Your code: 482913\nAnti-phishing code: Blue42x', '482913'],
  ]) {
    expect.soft(await codeIn(text), text!).toBe(code);
  }
});

test('HTML is read as it is laid out, and beside the text part', async () => {
  const blocks = '<span style="display:block">482913</span><span style="display:block">10 minutes left</span>';
  for (const [mail, code] of [
    [{ html: `<p>Your code</p>${blocks}` }, '482913'],
    [
      { html: '<p>Your code</p><div style="display:flex"><span>482913</span><span>10 minutes left</span></div>' },
      '482913',
    ],
    [{ html: '<p>Your code is <b>482913</b><small>10 minutes left</small></p>' }, '482913'],
    [{ html: '<p>Your code is <b>482</b>913</p>' }, '482913'],
    [{ html: '<p>Your code is <i style="margin:4px">482</i><i style="margin:4px">913</i></p>' }, '482913'],
    [{ html: '<style>p i{display:none}</style><p>Your code is 482<i>000</i>913</p>' }, '482913'],
    [{ html: '<div hidden>Your code is 482913</div><p>Welcome</p>' }, '482913'],
    [{ html: '<p>Welcome</p><div hidden>Your code is 482913</div>' }, null],
    [{ text: `Please view this mail as HTML.${FOOTER}`, html: '<p>Your code is 482913</p>' }, '482913'],
    [{ html: '<p>Enter this code to sign in.</p><table><tr><td>482913</td></tr></table><p>Thanks</p>' }, '482913'],
    [{ html: '<p>Enter the code below. It signs you in to your account.</p><h1>482913</h1>' }, '482913'],
    [{ html: '<p>Hi Ann</p><h1>482913</h1><p>Valid for 10 minutes.</p>' }, '482913'],
    [{ html: CODE_TABLE }, '482913'],
    [{ html: '<p>Here is your code.</p><p>It opens your account.</p><h1>482913</h1>' }, '482913'],
    [{ html: 'Hi<p style="font-size:0"><font size=4>Your code is 482913</font></p>' }, '482913'],
    [{ html: 'Hi<p style="visibility:hidden">Code 111222<b style="visibility:visible">Code 482913</b></p>' }, '482913'],
    [{ text: 'Your code is 111222', html: '<p>Your code is 482913</p>' }, null],
    [{ subject: '482913 is your code', text: '482913', html: '<p>482913</p>' }, '482913'],
  ] as const) {
    expect.soft(await codeIn(mail), JSON.stringify(mail)).toBe(code);
  }
  expect((await arrived({ html: `<p>Your code</p>${blocks}` })).text).toBe('Your code\n482913\n10 minutes left');
});

test('hints decide, and `after` means directly after', async () => {
  const mail = {
    subject: 'Order 7700',
    html: '<p>Your code\nis</p><p>482913</p><p>Your PIN is 5120. Or say blue-fox</p>',
  };
  for (const [source, hints, code] of [
    [mail, {}, null],
    [mail, { length: 6 }, '482913'],
    [mail, { length: 8 }, null],
    [mail, { after: 'your code is' }, '482913'],
    [mail, { after: 'PIN' }, '5120'],
    [mail, { after: 'Order' }, '7700'],
    [mail, { pattern: /say (\S+)/ }, 'blue-fox'],
    [`Your code is 4829-1375${FOOTER}`, { after: 'Your code is' }, '48291375'],
    [`Your code is kP4zr${FOOTER}`, { after: 'Your code is' }, 'kP4zr'],
    [`Your code is blue-fox${FOOTER}`, { after: 'Your code is' }, null],
    [`Your code is blue-fox${FOOTER}`, { after: 'Your code is', pattern: /\d+/ }, null],
    [`Your code is blue-fox${FOOTER}`, { length: 5 }, null],
    [`Your code is blue-fox${FOOTER}`, { pattern: /\d{5}/ }, null],
    [{ html: CODE_TABLE }, { after: 'Code' }, '482913'],
    ['Your code is below. Enter the code soon.\n\n482913', { after: 'Your code is below' }, '482913'],
    ['Your booking reference for the trip: 583920', { after: 'booking reference' }, '583920'],
    ['Your customer code is 482913', { length: 6 }, '482913'],
    ['Type this security code to sign in:\n482913', { after: 'security code' }, '482913'],
    ['Your backup code is gone, and your login code is 482913', { after: 'backup code' }, null],
    [{ text: 'See the HTML. Issue 55120', html: 'Your code is 48291' }, { pattern: /\d{5}/ }, '48291'],
  ] as const) {
    expect.soft(await codeIn(source, hints), JSON.stringify([source, hints])).toBe(code);
  }
});

test('doubt is an error that lists what was seen, and the hint that decides', async () => {
  const two = await arrived({ text: 'Your old code is 111222. Your new code is 482913.' });
  expect(() => two.code()).toThrow(
    [
      'The mail "Hello" has 2 candidates for a one-time code: 111222, 482913.',
      '  111222 in "Your old code is 111222": it could be the code',
      '  482913 in "Your new code is 482913": it could be the code',
      'Say which one you mean. For 111222, that is code({ after: "Your old code is" }).',
    ].join('\n'),
  );
  const none = await arrived({ text: `Thanks. Quote 55120 to us.${FOOTER}` });
  expect(() => none.code()).toThrow(
    /has no one-time code\. It has:\n {2}55120 in "Quote 55120": nothing says that it is a code\n {2}94103 in .*: part of a postal address\n[^]*code\(\{ after: "Quote" \}\)/,
  );
  expect(none.code({ after: 'Quote' })).toBe('55120');
  expect(() => none.code({ after: 'Qoute' })).toThrow('The words "Qoute" are not in it.');
  await expect(arrived({ html: '<div>'.repeat(5001) })).rejects.toThrow('nested more than 5,000 elements deep');
  expect(() => none.code({ digits: 6 } as never)).toThrow('code() does not know `digits`');
});

test('whatever the numbers, a mail gives its own code, and none without it', async () => {
  const digits = (min, max) => fc.stringMatching(new RegExp(`^\\d{${min},${max}}$`));
  const distraction = fc
    .tuple(
      fc.constantFrom(
        'Order #N',
        'Invoice number:\nN',
        'N Elm Street',
        'Call us on N.',
        'Total: $N',
        'Springfield, IL N',
        'Kundennummer N',
        'N points',
      ),
      digits(4, 8),
    )
    .map(([words, number]) => words.replace('N', number));
  const wording = fc.constantFrom(
    'Your code is N.',
    'N is your PIN.',
    'Enter this code:\n\nN',
    'Ihr Code lautet N',
    '認証コード：N',
  );
  await fc.assert(
    fc.asyncProperty(
      digits(4, 8),
      wording,
      fc.array(distraction),
      fc.array(distraction),
      fc.boolean(),
      async (code, words, above, below, asHtml) => {
        const mail = (lines) =>
          asHtml
            ? { html: lines.map((line) => `<p>${line.replaceAll('\n', '<br>')}</p>`).join('') }
            : lines.join('\n\n');
        expect(await codeIn(mail(['Hello.', ...above, words.replace(/\bN\b/, code), ...below]))).toBe(code);
        expect(await codeIn(mail(['Your code could not be made.', ...above, ...below]))).toBe(null);
      },
    ),
    { seed: 15, numRuns: 300 },
  );
});
