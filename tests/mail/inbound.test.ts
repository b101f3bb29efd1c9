import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { lacksCurl, lacksPython } from './installed-clients.js';
import { BOTH, imapFlow, inInbox, SUPPORT, talkTo } from './mailbox-clients.js';
import { expect, failure, send, test } from './support.js';

const HELP = { from: 'alice', to: SUPPORT, subject: 'Hülfe', text: 'Please\n.\nhelp' };
const run = async (program: string, args: unknown[]) =>
  (await promisify(execFile)(program, args.map(String), { encoding: 'latin1' })).stdout;

const PYTHON = `
import imaplib, poplib, ssl, sys
host, imap_port, pop_port, tls, ca = sys.argv[1:]
context = ssl.create_default_context(cafile=ca or None)
imap = imaplib.IMAP4_SSL(host, imap_port, ssl_context=context) if tls == 'implicit' else imaplib.IMAP4(host, imap_port)
pop = poplib.POP3_SSL(host, pop_port, context=context) if tls == 'implicit' else poplib.POP3(host, pop_port)
if tls == 'starttls': imap.starttls(context); pop.stls(context)
imap.login('${SUPPORT}', 'secret'); imap.select()
number = imap.search(None, 'FROM', 'alice')[1][0]
pop.user('${SUPPORT}'); pop.pass_('secret')
sys.stdout.buffer.write(imap.fetch(number, '(RFC822)')[1][0][1] + b''.join(line + b'\\r\\n' for line in pop.retr(1)[1]))
imap.logout(); pop.quit()`;

for (const tls of [undefined, 'starttls', 'implicit'] as const) {
  test(`imapflow reads a mail, and needs the password, ${tls ?? 'plain'}`, async ({ start }) => {
    const mail = await (await start({ ...BOTH, tls, auth: { user: 'shop', password: 'secret' } })).scenario();
    const content = Buffer.from([0, 255, 10, 13]);
    const raw = (
      await mail.deliver({ ...HELP, html: '<b>Please</b>', attachments: [{ filename: 'Maß.bin', content }] })
    ).raw.toString('latin1');

    const options = { secure: tls === 'implicit', tls: { ca: mail.ca } };
    const client = await imapFlow(mail, SUPPORT, options);
    await client.mailboxOpen('INBOX');
    const [fetched] = await client.fetchAll('1:*', { source: true, envelope: true, bodyStructure: true });
    expect(fetched).toMatchObject({
      envelope: { subject: 'Hülfe', from: [{ name: 'alice', address: mail.address('alice') }] },
    });
    expect(fetched!.source!.toString('latin1')).toBe(raw);
    const file = await client.download('1', fetched!.bodyStructure!.childNodes![1]!.part);
    expect([file.meta!.filename, Buffer.concat(await file.content!.toArray())]).toEqual(['Maß.bin', content]);
    await client.logout();

    await expect(imapFlow(mail, SUPPORT, { ...options, auth: { user: SUPPORT, pass: 'guess' } })).rejects.toMatchObject(
      { authenticationFailed: true },
    );
  });

  test(`Python and curl read the same mail, ${tls ?? 'plain'}`, async ({ start }) => {
    test.skip(lacksPython() || lacksCurl(), 'it needs python3, and a curl that takes our authority');
    const mail = await (await start({ ...BOTH, tls, auth: { user: 'shop', password: 'secret' } })).scenario();
    const attachments = [{ filename: 'Maß.bin', content: Buffer.from([0, 255, 10, 13]) }];
    const raw = (await mail.deliver({ ...HELP, html: '<b>Please</b>', attachments })).raw.toString('latin1');
    const { host, imap, pop3, caFile = '' } = mail;
    expect(await run('python3', ['-c', PYTHON, host, imap!.port, pop3!.port, tls ?? '', caFile])).toBe(raw + raw);
    const curl = [
      '-sS',
      '--noproxy',
      '*',
      '--user',
      `${SUPPORT}:secret`,
      ...(tls ? ['--ssl-reqd', '--cacert', caFile] : []),
    ];
    const s = tls === 'implicit' ? 's' : '';
    expect(await run('curl', [...curl, `imap${s}://${host}:${imap!.port}/INBOX;UID=1`])).toBe(raw);
    expect(await run('curl', [...curl, `pop3${s}://${host}:${pop3!.port}/1`])).toBe(raw);
  });
}

test('with STARTTLS nobody logs in before it', async ({ start }) => {
  const mail = await (await start({ ...BOTH, tls: 'starttls' })).scenario();
  expect(await (await talkTo(mail.imap!)).imap(`LOGIN ${SUPPORT} x`)).toBe('a NO Start TLS first');
  expect(await (await talkTo(mail.pop3!)).say(`USER ${SUPPORT}`, /\n/)).toBe('-ERR Start TLS first');
});

test('POP3 lists, shows and deletes, and deletes only at QUIT', async ({ start }) => {
  const mail = await (await start(BOTH)).scenario();
  const first = await mail.deliver({ to: SUPPORT, raw: 'Subject: 1\n\n.a\nb' });
  await mail.deliver({ to: SUPPORT, raw: 'Subject: 2\n\n' });
  const session = async () => {
    const client = await talkTo(mail.pop3!);
    await client.say(`AUTH PLAIN ${btoa(`\0${SUPPORT}\0x`)}`, /\n/);
    return client;
  };
  const broken = await session();
  await broken.say('DELE 1', /\n/);
  await once(broken.socket.end(), 'close');
  const { say } = await session();
  for (const [command, reply] of [
    ['STAT', '+OK 2 33'],
    ['LIST', '+OK Listing follows\n1 19\n2 14\n.'],
    ['TOP 1 1', '+OK Top follows\nSubject: 1\n\n..a\n.'],
    ['RETR 1', '+OK 19 octets\nSubject: 1\n\n..a\nb\n.'],
    ['DELE 2', '+OK It will be deleted at QUIT'],
    ['RSET', '+OK'],
    ['dele 1', '+OK It will be deleted at QUIT'],
    ['RETR 1', '-ERR There is no message 1'],
    ['LIST 2', '+OK 2 14'],
    ['APOP a b', '-ERR Unknown command'],
  ]) {
    expect.soft(await say(command!, reply!.endsWith('\n.') ? /\n\.\r\n$/ : /\n/)).toBe(reply);
  }
  const word = fc.oneof(fc.constantFrom('0', '2', '-1', '99999999999', ''), fc.string());
  for (const words of fc.sample(
    fc.tuple(fc.constantFrom('LIST', 'UIDL', 'TOP', 'RETR', 'USER', 'AUTH', 'STLS', 'X'), word, word),
    { seed: 16, numRuns: 500 },
  )) {
    expect(await say(`${words.join(' ')}\r\nLIST 2\r\nDELE 7`, /message 7\r\n$/)).toMatch(
      /^(\+OK|-ERR)[^]*\n\+OK 2 14\n/,
    );
  }
  expect(await failure(mail.waitUntilDeleted(first, { timeout: 1 }))).toContain('it is read, and in INBOX');
  await say('QUIT', /\n/);
  await mail.waitUntilDeleted(first);
});

test('a scenario waits until a mail is read, moved or deleted, and hears what happened instead', async ({ start }) => {
  const mail = await (await start(BOTH)).scenario();
  const request = await mail.deliver(HELP);
  const misses = (method: string, options = {}) => failure(mail[method](request, { ...options, timeout: 1 }));
  expect(await misses('waitUntilRead')).toBe(
    'Expected the mail "Hülfe" to be read within 1 ms.\nFor support@shop.test, it is unread, and in INBOX.\n\nNo client has logged in during this scenario. One may have been connected before.',
  );
  await inInbox(mail, 'suport@shop.test');
  const { imap } = await inInbox(mail);
  await imap('FETCH 1 (ENVELOPE BODY.PEEK[HEADER] BODY.PEEK[]<0.10> BODY.PEEK[9] BODY.PEEK[]<99999.10>)');
  await imap('COPY 1 Erledigt');
  expect(await misses('waitUntilRead')).toMatch(
    /IMAP: suport@shop.test logged in\n.*\n {2}IMAP: refused COPY: \[TRYCREATE\] There is no folder Erledigt/,
  );
  await Promise.all([mail.waitUntilRead(request), imap('FETCH 1 BODY.PEEK[]')]);
  await imap('COPY 1 Gel&APY-scht');
  await imap('STORE 1 +FLAGS \\Deleted');
  expect(await misses('waitUntilMoved')).toContain('in INBOX (marked for deletion, but not expunged) and in Gelöscht.');
  await Promise.all([mail.waitUntilMoved(request, { to: 'Gelöscht' }), imap('EXPUNGE')]);
  expect(await misses('waitUntilMoved', { to: 'Done' })).toContain('to be moved to Done');
  expect(await misses('waitUntilDeleted')).toContain('it is read, and in Gelöscht.');
  await Promise.all([mail.waitUntilDeleted(request), imap('DELETE Gel&APY-scht')]);
  await mail.waitUntilMoved(request, { to: 'Gelöscht' });
  expect(await misses('waitUntilMoved', { to: 'Done' })).toContain('it is read, and deleted.');
  expect(await mail.received()).toEqual([]);
});

test('a reply stays in its thread, and what the application sent is in the mailbox too', async ({ start }) => {
  const mail = await (await start(BOTH)).scenario();
  const alice = mail.address('alice');
  await send(mail, {
    to: `Alice <${alice}>`,
    bcc: 'log@shop.test',
    replyTo: SUPPORT,
    subject: 'Ticket 7',
    text: 'Done?\nYes?',
    messageId: '<2@s>',
    references: '<0@s> <1@s>',
  });
  const sent = await mail.waitFor();
  const reply = await mail.reply(sent, { text: 'No', quote: true });
  expect(reply).toMatchObject({
    subject: 'Re: Ticket 7',
    from: { name: 'Alice', address: alice },
    to: [{ address: SUPPORT }],
  });
  expect([reply.header('In-Reply-To'), reply.header('References')]).toEqual(['<2@s>', '<0@s> <1@s> <2@s>']);
  expect(reply.text).toMatch(/^No\n\nOn .*, Bookshop <orders@shop.test> wrote:\n> Done\?\n> Yes\?\n$/);
  for (const [user, subject] of [
    [alice.toUpperCase(), 'Ticket 7'],
    ['log@shop.test', 'Ticket 7'],
    [SUPPORT, 'Re: Ticket 7'],
  ]) {
    expect(await (await inInbox(mail, user)).imap('FETCH 1:* BODY[HEADER.FIELDS (Subject)]')).toMatch(
      new RegExp(`^.*\nSubject: ${subject}\n\n\\)\na OK`),
    );
  }
  await mail.waitUntilRead(sent, { mailbox: 'alice' });
});

test('mailboxes are empty for each scenario, and a client that stays sees new mail as new', async ({ start }) => {
  const server = await start(BOTH);
  const first = await server.scenario();
  const old = await first.deliver(HELP);
  const { imap } = await inInbox(first);
  for (const command of ['CREATE Own', 'COPY 1 Own', 'COPY 1 Done', 'APPEND Done {1+}\r\nx', 'DELETE Gel&APY-scht'])
    await imap(command);
  first.end('failed');

  const second = await server.scenario('begins');
  expect((await imap('LIST "" *')).match(/"[^/"]+"$/gm)).toEqual(['"INBOX"', '"Done"', '"Gel&APY-scht"']);
  expect(await imap('STATUS Done (MESSAGES)')).toContain('MESSAGES 0');
  const kept = await second.deliver(HELP);
  expect(await imap('UID SEARCH UID 2:*')).toBe('* 1 EXISTS\n* 1 RECENT\n* SEARCH 2\na OK UID completed');
  expect(await imap('COPY 1 Own')).toMatch(/^a OK \[COPYUID \d+ 2 2\]/);
  expect(await failure(second.waitUntilRead(old))).toContain('was not delivered or received in this scenario');
  second.end();

  const third = await server.scenario('continues');
  expect(await imap('UID SEARCH ALL')).toContain('* SEARCH 2\n');
  await Promise.all([third.waitUntilRead(kept), imap('FETCH 1 RFC822')]);
  third.end();
  await server.scenario();
  expect(await imap('UID SEARCH ALL')).toContain('* SEARCH\n');
});

test('a mail that no application could read, or that another scenario could, is refused', async ({ start, mail }) => {
  expect(await failure(mail.deliver(HELP))).toContain('Use smtpServer({ imap: true }) or { pop3: true }.');
  const shared = await (await start({ imap: true, maxSize: 1000 })).scenario();
  expect(await failure(shared.deliver(HELP))).toContain("`await mail.watch('support@shop.test')`");
  await shared.watch(SUPPORT);
  for (const [draft, message] of [
    [{ to: SUPPORT, text: 'Hi' }, 'needs `to`, and either `from` or `raw`'],
    [{ ...HELP, body: 'Hi' }, 'mail.deliver() does not know `body`'],
    [{ ...HELP, raw: 'Hi' }, 'with `raw` does not know `from`'],
    [{ ...HELP, attachments: [{ filename: 'a', path: 'a' }] }, 'an attachment does not know `path`'],
    [{ to: SUPPORT, raw: 'mails/help.eml' }, 'a mail, which starts with a header'],
    [{ ...HELP, text: 'x'.repeat(1000) }, "the server's maxSize is 1000"],
  ] as const) {
    expect.soft(await failure(shared.deliver(draft as never))).toContain(message);
  }
  const sneaky = await shared.deliver({ ...HELP, subject: 'a\r\nBcc: b@x.test' });
  expect(sneaky.header('Bcc')).toBeUndefined();
});

test('a wait is about one mailbox, which has the mail to its tagged addresses too', async ({ start }) => {
  const mail = await (await start(BOTH)).scenario();
  const request = await mail.deliver({ ...HELP, to: ['support+7@shop.test', SUPPORT], cc: 'audit@shop.test' });
  const [audit, support] = [await inInbox(mail, 'audit@shop.test'), await inInbox(mail)];
  await audit.imap('FETCH 1 RFC822');
  expect(await failure(mail.waitUntilRead(request))).toContain(
    'mailboxes of support@shop.test, audit@shop.test. Name one of them',
  );
  expect(await failure(mail.waitUntilRead(request, { mailbox: SUPPORT, timeout: 1 }))).toContain('it is unread');
  expect(await support.imap('SEARCH ALL')).toContain('* SEARCH 1\n');

  await support.imap(`APPEND Done {${request.raw.length}+}\r\n${request.raw.toString('latin1')}`);
  for (const command of ['STORE 1 +FLAGS \\Deleted', 'EXPUNGE']) await support.imap(command);
  await mail.waitUntilMoved(request, { mailbox: SUPPORT, to: 'Done' });
  expect(await failure(mail.waitUntilDeleted(request, { mailbox: SUPPORT, timeout: 1 }))).toContain('in Done');
});

test('what an application appends while no scenario owns its mailbox is not kept', async ({ start }) => {
  const mail = await (await start({ imap: true })).scenario();
  const { imap } = await inInbox(mail);
  expect(await imap('APPEND INBOX {6+}\r\nTo: a\n')).toContain('a OK');
  expect(await imap('STATUS INBOX (MESSAGES)')).toContain('MESSAGES 0');
});
