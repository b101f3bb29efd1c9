import fc from 'fast-check';
import { AddressBook, normalAddress, tokenSource } from '../../framework/mail/address.js';
import type { Mail } from '../../framework/mail/mail-types.js';
import { dial, expect, failure, send, test } from './support.js';

const subjects = async (mail: Mail) => (await mail.received()).map(({ subject }) => subject);

test('a name gives one readable address, in any letter case', async ({ start }) => {
  const mail = await (await start({ domain: 'shop.test' })).scenario();
  const names = ['Alice', ' alice', 'Mary Ann', 'Zoë', 'Zoe', '山田', '佐藤', 'alice+promo'];
  expect(names.map((name) => mail.address(name).replace(/-[a-z]{12}/, '-T'))).toEqual(
    ['alice-T', 'alice-T', 'mary.ann-T', 'zoe-T', 'zoe.2-T', 'user-T', 'user.2-T', 'alice-T+promo'].map(
      (local) => `${local}@shop.test`,
    ),
  );
  expect(() => mail.address('a@b.test')).toThrow("takes a name without an @, such as 'alice'");
});

test('any names give valid addresses that differ, and that only their scenario owns', () => {
  const token = tokenSource();
  const name = fc.oneof(
    fc.string({ unit: 'binary', maxLength: 90, size: 'max' }),
    fc.stringMatching(/^[ab +.2-]{1,4}$/),
  );
  fc.assert(
    fc.property(fc.uniqueArray(name, { selector: normalAddress }), (names) => {
      const [book, other] = [new AddressBook(token(), 'x.test'), new AddressBook(token(), 'x.test')];
      const addresses = names.map((each) => book.handOut(each));
      expect(new Set(addresses).size).toBe(names.length);
      const valid = /^(?=.{1,64}@)[a-z0-9]+([.+-][a-z0-9]+)*@x\.test$/;
      expect(addresses.filter((address) => !valid.test(address) || !book.owns(address) || other.owns(address))).toEqual(
        [],
      );
    }),
    { seed: 6 },
  );
});

test('scenarios on one server see only their own mail, and a late one reaches nobody', async ({ start }) => {
  const server = await start();
  const [earlier, one, other] = [await server.scenario(), await server.scenario(), await server.scenario()];
  const late = earlier.address('alice');
  earlier.end();
  await send(server, { to: late, subject: 'Late' });
  await send(server, { to: one.address('alice'), subject: 'One' });
  await send(server, { to: other.address('alice'), subject: 'Other' });
  expect([await subjects(one), await subjects(other)]).toEqual([['One'], ['Other']]);
  expect(await failure(one.waitFor({ subject: 'Late', timeout: 1 }))).not.toContain('Other');
  expect(await failure(one.waitFor({ to: late }))).toContain('belongs to another scenario, or to an earlier attempt');
  expect(() => earlier.address('alice')).toThrow('mail.address() was called while no scenario is running');
});

test('a recipient that the scenario cannot see is an error, never a timeout or a pass', async ({ mail }) => {
  mail.address('alice');
  expect(await failure(mail.waitFor({ to: 'admin@shop.test' }))).toContain(
    "`await mail.watch('admin@shop.test')` before the mail is sent",
  );
  expect(await failure(mail.expectNone({ to: 'admin@shop.test', within: 1 }))).toContain(
    "is not one of this scenario's addresses",
  );
  expect(await failure(mail.expectNone({ to: 'alcie', within: 1 }))).toBe(
    'This scenario has no address for "alcie". Give mail.address("alcie") to the application, or use one of: "alice".',
  );
  expect(await failure(mail.expectNone({ to: `Alice <${mail.address('alice')}>`, within: 1 }))).toContain(
    'is not a bare address',
  );
});

test('a watch sees a fixed address from then on, and watchers take turns', async ({ start }) => {
  const server = await start();
  const [one, other] = [await server.scenario(), await server.scenario()];
  await send(server, { to: 'admin@shop.test', subject: 'Before' });
  await one.watch('Admin@shop.test');
  const turn = other.watch('admin@shop.test');
  await send(server, { to: 'ADMIN@shop.test', subject: 'For one' });
  await send(server, { to: other.address('bob'), bcc: 'admin@shop.test', subject: 'Copy' });
  expect(await subjects(one)).toEqual(['For one']);

  const slow = await dial(server);
  await slow.beginMail('admin@shop.test');
  one.end();
  await turn;
  await slow.say('Subject: Late\r\n\r\n.');
  await send(server, { to: 'admin@shop.test', subject: 'For other' });
  expect(await subjects(other)).toEqual(['Copy', 'For other']);
});

test('two scenarios that would wait for each other are told so', async ({ start }) => {
  const server = await start();
  const [one, other] = [await server.scenario(), await server.scenario()];
  await one.watch('a@shop.test');
  await other.watch('b@shop.test');
  const turn = one.watch('b@shop.test');
  await one.received();
  expect(await failure(other.watch('a@shop.test'))).toContain('Watch fixed addresses in the same order');
  other.end('failed');
  await turn;
});

test("a worker's own server gives fixed addresses to the running scenario", async ({ start }) => {
  const server = await start({ scope: 'worker' });
  const earlier = await server.scenario();
  const late = earlier.address('alice');
  await send(server, { to: 'admin@shop.test', subject: 'Earlier' });
  earlier.end();
  const mail = await server.scenario();
  await send(server, { to: late, cc: 'admin@shop.test', subject: 'Late' });
  await send(server, { to: 'admin@bücher.test', subject: 'Now' });
  await mail.waitFor({ to: 'admin@xn--bcher-kva.test' });
  expect(await subjects(mail)).toEqual(['Now']);
});

test('the envelope decides who gets a mail', async ({ mail }) => {
  const [alice, bob, carol] = ['alice', 'bob', 'carol'].map(mail.address) as [string, string, string];
  await send(mail, {
    to: [alice.toUpperCase(), carol],
    cc: alice,
    envelope: { from: 'b@shop.test', to: [alice.toUpperCase(), alice, bob] },
  });
  const [message, ...more] = await mail.received({ to: alice });
  expect(more).toEqual([]);
  expect(message).toMatchObject({ cc: [{ address: alice }], bcc: [{ address: bob }] });
  expect([await mail.received({ to: bob }), await mail.received({ to: carol })]).toEqual([[message], []]);
});

test('a plus sign is literal', async ({ mail }) => {
  const tagged = mail.address('alice').replace('@', '+news@');
  await send(mail, { to: tagged });
  expect([(await mail.received({ to: tagged })).length, (await mail.received({ to: 'alice' })).length]).toEqual([1, 0]);
});
