import { dial, expect, failure, send, test } from './support.js';

test("a rejected recipient leaves the mail's other recipients, and other scenarios, alone", async ({ start }) => {
  const server = await start();
  const [mail, other] = [await server.scenario(), await server.scenario()];
  await mail.rejectRecipient('alice');
  const [alice, bob] = [mail.address('alice'), mail.address('bob')];
  expect(await send(server, { to: [alice, bob, other.address('alice')] })).toMatchObject({ rejected: [alice] });
  expect(await mail.refusals()).toEqual([{ to: [alice], code: 550, reason: 'No such user' }]);
  expect([await mail.received({ to: alice }), await other.refusals()]).toEqual([[], []]);
  await Promise.all([mail.waitFor({ to: bob }), other.waitFor({ to: 'alice' })]);

  await mail.clearFaults();
  await send(server, { to: alice });
  await mail.waitFor({ to: alice });
});

test('a temporary failure happens so many times, and then the mail is accepted', async ({ mail }) => {
  const to = mail.address('alice');
  await mail.failTemporarily(to, { times: 2 });
  await expect(send(mail, { to })).rejects.toMatchObject({ responseCode: 451 });
  await expect(send(mail, { to: to.toUpperCase() })).rejects.toMatchObject({ responseCode: 451 });
  await send(mail, { to });
  expect([(await mail.refusals()).length, (await mail.received()).length]).toEqual([2, 1]);
});

test('a rejection after the data has its code and text, on one line', async ({ mail }) => {
  const to = mail.address('alice');
  await mail.rejectAfterData(to, { code: 552, text: 'Mailbox\r\n250 full', times: 1 });
  await mail.rejectAfterData(to);
  await expect(send(mail, { to })).rejects.toMatchObject({ command: 'DATA', response: '552 Mailbox  250 full' });
  await expect(send(mail, { to })).rejects.toMatchObject({ command: 'DATA', response: '554 Message rejected' });
  expect(await mail.received()).toEqual([]);
});

for (const tls of [undefined, 'starttls', 'implicit'] as const) {
  test(`a dropped ${tls ?? 'plain'} connection loses the mail`, async ({ start }) => {
    const mail = await (await start({ tls })).scenario();
    const attempt = () =>
      send(mail, { to: mail.address('alice') }, { secure: tls === 'implicit', tls: { ca: mail.ca } });
    await mail.dropConnection('alice', { times: 1 });
    await expect(attempt()).rejects.toThrow(/closed|ECONNRESET/);
    expect(await failure(mail.waitFor({ timeout: 1 }))).toContain(
      'the server dropped the connection, as the scenario asked',
    );
    await attempt();
    expect(await mail.received()).toHaveLength(1);
  });
}

test('a delay holds back the reply and the mail, and ends with the scenario', async ({ start }) => {
  const server = await start();
  const mail = await server.scenario();
  await mail.delay('alice', 3_600_000);
  await mail.delay('bob', 20);
  let answered = false;
  const held = send(mail, { to: mail.address('alice') }).then(() => (answered = true));
  await send(mail, { to: mail.address('bob') });
  await mail.waitFor({ to: 'bob' });
  await mail.expectNone({ to: 'alice', within: 100 });
  expect(answered).toBe(false);
  mail.end();
  await held;
});

test('a sender that gives up during a delay has delivered nothing', async ({ mail }) => {
  await mail.delay('alice', 500);
  const { socket, beginMail } = await dial(mail);
  await beginMail(mail.address('alice'));
  socket.end('Subject: Slow\r\n\r\n.\r\n');
  await expect.poll(mail.refusals).toMatchObject([{ reason: 'the sender hung up before the delayed reply' }]);
  expect(await mail.received()).toEqual([]);
});

test("a fault for a fixed address needs a worker's own server", async ({ mail, start }) => {
  await mail.watch('admin@shop.test');
  expect(await failure(mail.rejectRecipient('admin@shop.test'))).toContain('would hit other scenarios too');
  const own = await (await start({ scope: 'worker' })).scenario();
  await own.rejectRecipient('admin@shop.test');
  await expect(send(own, { to: 'admin@shop.test' })).rejects.toThrow('550 No such user');
});

test('a fault for a misspelt name fails the scenario', async ({ start }) => {
  const mail = await (await start()).scenario();
  await mail.failTemporarily('alcie');
  await send(mail, { to: mail.address('alice') });
  expect(() => mail.end()).toThrow(
    'mail.failTemporarily() had no effect, because nobody was given the address of "alcie".',
  );
});

test('a code that is no refusal is an error', async ({ mail }) => {
  expect(await failure(mail.rejectRecipient('alice', { code: 250 }))).toContain(
    'must be a whole number from 400 to 599',
  );
});
