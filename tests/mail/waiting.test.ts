import type { MailCriteria } from '../../framework/mail/criteria.js';
import { dial, expect, failure, send, test } from './support.js';

const order = {
  subject: 'Your order 42',
  text: 'Thank you\nvery much',
  html: '<p>Total <b>12 €</b></p><a href="https://shop.test/o/42">View order</a>',
  headers: { 'X-Order': '42' },
  attachments: [{ filename: 'invoice.pdf', content: 'PDF' }],
};

test('each criterion picks its mail', async ({ mail }) => {
  await send(mail, { to: mail.address('bob'), from: 'news@shop.test', subject: 'News' });
  await send(mail, { to: mail.address('alice'), ...order });
  const criteria: MailCriteria[] = [
    { to: 'Alice' },
    { to: mail.address('alice').toUpperCase() },
    { from: 'ORDERS@shop.test' },
    { from: 'Bookshop' },
    { from: /^orders@/ },
    { subject: 'Your order' },
    { subject: /order \d+$/g },
    { body: 'you very much' },
    { body: 'Total 12 €' },
    { text: /^Thank/ },
    { html: '<b>12' },
    { headers: { 'x-order': '42' } },
    { attachment: 'invoice.pdf' },
    { attachment: /\.pdf$/ },
    { attachment: true },
    { link: 'view order' },
    { where: ({ links }) => links.length === 1 },
  ];
  for (const each of criteria) expect((await mail.waitFor(each)).subject, Object.keys(each)[0]).toBe('Your order 42');
  expect((await mail.waitFor({ attachment: false })).subject).toBe('News');
  expect(await mail.received({ subject: '' })).toEqual([]);
});

test('waits for the next mail never return one twice, even at the same time', async ({ mail }) => {
  const to = mail.address('alice');
  await send(mail, { to, subject: 'One' });
  await mail.waitFor({ to });
  const next = Promise.all([mail.waitForNext({ to }), mail.waitForNext({ to })]);
  for (const subject of ['Two', 'Three']) await send(mail, { to, subject });
  expect((await next).map(({ subject }) => subject).sort()).toEqual(['Three', 'Two']);
  expect((await mail.waitFor({ to })).subject).toBe('One');
  expect(await failure(mail.waitForNext({ timeout: 1 }))).toContain(
    'wanted not seen yet, but an earlier wait returned it',
  );
});

test('a wait for several gives them in order, with any that are too many', async ({ mail }) => {
  const two = mail.waitForMany(2);
  for (const subject of ['One', 'Two']) await send(mail, { to: mail.address('alice'), subject });
  expect((await two).map(({ subject }) => subject)).toEqual(['One', 'Two']);
  expect(await mail.waitForMany(1)).toHaveLength(2);
  expect(await failure(mail.waitForMany(3, { timeout: 1 }))).toContain(
    'Expected 3 mails within 1 ms, but only 2 arrived.',
  );
});

test('a timeout lists what arrived, nearest first, with what each fails, and what was refused', async ({ mail }) => {
  await mail.rejectRecipient('carol');
  await send(mail, { to: mail.address('bob'), subject: 'News' });
  await send(mail, { to: mail.address('alice'), ...order });
  await send(mail, { to: 'admin@shop.test' });
  await expect(send(mail, { to: mail.address('carol') })).rejects.toThrow();
  expect(
    await failure(mail.waitFor({ to: 'alice', subject: 'Your order', attachment: 'receipt.pdf', timeout: 20 })),
  ).toBe(
    `Expected a mail (to alice-TOKEN@example.test, subject "Your order", attachment "receipt.pdf") within 20 ms, but none arrived.

2 mails arrived for this scenario:
  "Your order 42" from Bookshop <orders@shop.test> to alice-TOKEN@example.test
    - wanted attachment "receipt.pdf", but it has "invoice.pdf"
  "News" from Bookshop <orders@shop.test> to bob-TOKEN@example.test
    - wanted to alice-TOKEN@example.test, but it went to bob-TOKEN@example.test
    - wanted subject "Your order", but its subject is "News"
    - wanted attachment "receipt.pdf", but it has no attachment

The server refused:
  a mail to carol-TOKEN@example.test: 550 No such user

Meanwhile on the server, for no scenario in particular:
  a mail to admin@shop.test`,
  );
});

test.describe('expecting no mail', () => {
  test('fails on a mail that arrives in time, or came before', async ({ mail }) => {
    const to = mail.address('alice');
    const during = failure(mail.expectNone({ to, within: 170_000 }));
    await send(mail, { to });
    expect(await during).toBe(
      'Expected no mail (to alice-TOKEN@example.test) within 170000 ms, but this one arrived:\n  "Hello" from Bookshop <orders@shop.test> to alice-TOKEN@example.test',
    );
    await mail.waitFor({ to });
    expect(await failure(mail.expectNone({ within: 1 }))).toContain('but this one arrived');
    await mail.expectNone({ to, within: 1, unseen: true });
    await mail.expectNone({ subject: 'Other', within: 1 });
  });

  test('fails when no mail could ever reach the scenario', async ({ mail }) => {
    await send(mail, { to: 'admin@shop.test', subject: 'Alert' });
    expect(await failure(mail.expectNone({ subject: 'Alert', within: 1 }))).toContain('could never fail here');
  });

  test('fails when the server is gone', async ({ start }) => {
    const server = await start();
    const mail = await server.scenario();
    const during = failure(mail.expectNone({ within: 170_000 }));
    await server.stop();
    expect(await during).toContain('The mail server is gone');
    expect(await failure(mail.expectNone({ within: 1 }))).toContain('The mail server is gone');
    expect(await failure(expect(mail).not.toReceiveMail({ timeout: 1 }))).toContain('The mail server is gone');
  });

  test('fails on a mail that cannot be read', async ({ mail }) => {
    const { say, beginMail } = await dial(mail);
    await beginMail(mail.address('alice'));
    await say(`Subject: ${'x'.repeat(1_100_000)}\r\n\r\n.`);
    expect(await failure(mail.expectNone({ subject: 'x', within: 1 }))).toContain(
      'A mail to alice-TOKEN@example.test arrived, but cannot be read',
    );
  });
});

test('a wrong call is refused, and never waits for just any mail', async ({ mail }) => {
  await send(mail, { to: mail.address('alice') });
  for (const [call, message] of [
    [
      () => mail.waitFor({ subjet: 'x' } as never),
      'mail.waitFor() does not know `subjet`. It takes: to, from, subject,',
    ],
    [() => mail.waitFor('alice' as never), 'The argument of mail.waitFor() must be an object, but it is "alice".'],
    [() => mail.waitFor(/x/ as never), 'must be an object, but it is /x/.'],
    [() => mail.waitFor({ to: '' }), '`to` of mail.waitFor() must be a string that is not empty'],
    [() => mail.waitFor({ timeout: Infinity }), '`timeout` of mail.waitFor() must be a number of milliseconds'],
    [() => mail.waitFor({ where: (async () => false) as never }), '`where` returned a promise'],
    [() => mail.waitForMany(0), 'The count of mail.waitForMany() must be a whole number from 1'],
    [() => mail.expectNone({} as never), '`within` of mail.expectNone() must be a number of milliseconds'],
  ] as const) {
    expect(await failure(call())).toContain(message);
  }
});

test('the matchers pass and fail', async ({ mail }) => {
  await send(mail, { to: mail.address('alice'), ...order });
  await expect(mail).toReceiveMail({ to: 'alice', subject: 'Your order' });
  await expect(mail).not.toReceiveMail({ subject: 'News', timeout: 1 });
  expect(await failure(expect(mail).toReceiveMail({ subject: 'News', timeout: 1 }))).toContain(
    'wanted subject "News", but its subject is "Your order 42"',
  );
  expect(await failure(expect(mail).not.toReceiveMail({ timeout: 1 }))).toContain('but this one arrived');
  expect(await failure(expect(mail).not.toReceiveMail())).toContain('Say how long no mail may arrive');
  expect(await failure(expect(mail).not.toReceiveMail({ to: 'bob', timeout: 1 }))).toContain('no address for "bob"');

  const message = await mail.waitFor();
  expect(message).toMatchMail({ from: 'Bookshop', attachment: 'invoice.pdf' });
  expect(message).not.toMatchMail({ subject: 'News' });
  expect(() => expect(message).toMatchMail({ link: 'Pay', headers: { 'X-Paid': 'yes' } })).toThrow(
    'does not match:\n  - wanted header X-Paid "yes", but it has no header X-Paid\n  - wanted link "Pay", but its links are "View order"',
  );
  expect(() => expect(message).not.toMatchMail({ subject: 'order' })).toThrow(
    'should not match (subject "order"), but does.',
  );
  expect(() => expect(Promise.resolve(message)).not.toMatchMail({ subject: 'x' })).toThrow(
    'must be a mail, such as `await mail.waitFor()` gives',
  );
});
