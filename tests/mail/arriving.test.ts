/** Mail whose content is still arriving when a check ends. */
import type { Mail } from '../../framework/mail/mail-types.js';
import { dial, expect, failure, send, test } from './support.js';

async function beginMail(mail: Mail, to: string) {
  const sender = await dial(mail);
  await sender.beginMail(to);
  sender.socket.write('Subject: Slow\r\n\r\nHalf');
  return { sendRest: () => sender.say('\r\n.'), hangUp: () => sender.socket.end() };
}

/** Lets the checks that have been started reach their end. */
const pause = (mail: Mail) => mail.expectNone({ to: mail.address('nobody'), within: 50 });

test('a check for no mail fails on one that is still arriving, and only on one that it means', async ({ start }) => {
  const server = await start();
  const [mail, other] = [await server.scenario(), await server.scenario()];
  await beginMail(mail, mail.address('alice'));
  const arriving = 'but a mail to alice-TOKEN@example.test was still arriving.';
  expect(await failure(mail.expectNone({ to: 'alice', within: 1 }))).toContain(arriving);
  expect(await failure(expect(mail).not.toReceiveMail({ timeout: 1 }))).toContain(arriving);
  await mail.expectNone({ to: mail.address('bob'), within: 1 });
  await other.expectNone({ to: other.address('alice'), within: 1 });
  expect(await other.received()).toEqual([]);
});

test('what counts mails, or needs their content, waits for one that has begun', async ({ mail }) => {
  await send(mail, { to: mail.address('alice') });
  const { sendRest } = await beginMail(mail, mail.address('alice'));
  const checks = Promise.allSettled([
    mail.received().then(({ length }) => length),
    mail.waitForMany(1).then(({ length }) => length),
    mail.expectNone({ subject: 'Slow', within: 1 }),
    mail.expectNone({ subject: 'Other', within: 1 }),
  ]);
  await pause(mail);
  await sendRest();
  const arrived = { reason: { message: expect.stringContaining('but this one arrived') } };
  expect(await checks).toMatchObject([{ value: 2 }, { value: 2 }, arrived, { status: 'fulfilled' }]);
});

test('a mail that breaks off, or that a fault holds back, has not arrived', async ({ mail }) => {
  await mail.delay('bob', 3_600_000);
  const [broken, held] = [await beginMail(mail, mail.address('alice')), await beginMail(mail, mail.address('bob'))];
  const checks = Promise.all([mail.received({ to: 'alice' }), mail.expectNone({ to: 'bob', within: 1 })]);
  await pause(mail);
  broken.hangUp();
  void held.sendRest().catch(() => undefined);
  expect(await checks).toEqual([[], undefined]);
});

test('a mail that never ends fails the checks that need it', async ({ start }) => {
  const mail = await (await start({ scope: 'worker', timeout: 50 })).scenario();
  await beginMail(mail, 'admin@shop.test');
  const stalled = 'A mail to admin@shop.test was still arriving after 50 ms';
  expect(await failure(mail.received())).toContain(stalled);
  expect(await failure(mail.expectNone({ subject: 'Other', within: 1 }))).toContain(stalled);
});
