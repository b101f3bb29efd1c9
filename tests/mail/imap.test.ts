import fc from 'fast-check';
import { BOTH, imapFlow, inInbox, SUPPORT, talkTo } from './mailbox-clients.js';
import { expect, test as base } from './support.js';

const test = base.extend({
  mail: async ({ start }, use) => use(await (await start({ ...BOTH, maxSize: 100_000 })).scenario()),
});

const NESTED = [
  'From: "Lee, Ann" <ann@x.test>',
  'To: Team: a@x.test, "b c"@x.test;, d@x.test (Dee)',
  'Subject: =?utf-8?Q?Gr=C3=BC=C3=9Fe?=',
  'Date: Tue, 03 Mar 2026 23:30:00 -0800',
  'Message-ID: <1@x.test>',
  'Content-Type: multipart/mixed; boundary=b',
  '',
  'preamble',
  '--b',
  'Content-Type: text/plain; charset=utf-8',
  'Content-Transfer-Encoding: base64',
  '',
  'S8Okc2U=',
  '--b',
  'Content-Type: message/rfc822',
  'Content-Disposition: attachment; filename="a b.eml"',
  '',
  'Subject: Inner',
  '',
  '--bb is no boundary',
  '--b--',
  '',
].join('\n');
const plain = (subject: string) => ({ to: SUPPORT, raw: `Subject: ${subject}\r\n\r\nText\r\n` });
const untagged = (reply: string) => reply.split('\n').slice(0, -1).join('\n');

test('FETCH gives the envelope, the structure and each section', async ({ mail }) => {
  await mail.deliver({ to: SUPPORT, raw: NESTED });
  const { imap } = await inInbox(mail);
  const ann = '(("Lee, Ann" NIL "ann" "x.test"))';
  const inner = '(NIL "Inner" NIL NIL NIL NIL NIL NIL NIL NIL)';
  for (const [item, expected] of [
    [
      'ENVELOPE',
      `ENVELOPE ("Tue, 03 Mar 2026 23:30:00 -0800" "=?utf-8?Q?Gr=C3=BC=C3=9Fe?=" ${ann} ${ann} ${ann} ((NIL NIL "Team" NIL)(NIL NIL "a" "x.test")(NIL NIL "b c" "x.test")(NIL NIL NIL NIL)("Dee" NIL "d" "x.test")) NIL NIL NIL "<1@x.test>")`,
    ],
    [
      'BODYSTRUCTURE',
      'BODYSTRUCTURE (("text" "plain" ("charset" "utf-8") NIL NIL "base64" 8 0 NIL NIL NIL NIL)' +
        `("message" "rfc822" NIL NIL NIL "7bit" 37 ${inner} ("text" "plain" ("charset" "us-ascii") NIL NIL "7bit" 19 0 NIL NIL NIL NIL) 2 NIL ("attachment" ("filename" "a b.eml")) NIL NIL)` +
        ' "mixed" ("boundary" "b") NIL NIL NIL)',
    ],
    ['body.peek[1]', 'BODY[1] {8}\nS8Okc2U='],
    ['BODY.PEEK[1]<2.3>', 'BODY[1]<2> {3}\nOkc'],
    ['BODY.PEEK[1]<99.3>', 'BODY[1]<99> {0}\n'],
    ['BODY.PEEK[2.HEADER]', 'BODY[2.HEADER] {18}\nSubject: Inner\n\n'],
    ['BODY.PEEK[2.1]', 'BODY[2.1] {19}\n--bb is no boundary'],
    ['BODY.PEEK[2.MIME]<0.12>', 'BODY[2.MIME]<0> {12}\nContent-Type'],
    ['BODY.PEEK[TEXT]<0.8>', 'BODY[TEXT]<0> {8}\npreamble'],
    ['BODY.PEEK[HEADER.FIELDS (message-id X)]', 'BODY[HEADER.FIELDS (MESSAGE-ID X)] {26}\nMessage-ID: <1@x.test>\n\n'],
    [
      'BODY.PEEK[HEADER.FIELDS.NOT (From To Subject Date Content-Type)]<0.10>',
      'BODY[HEADER.FIELDS.NOT (FROM TO SUBJECT DATE CONTENT-TYPE)]<0> {10}\nMessage-ID',
    ],
    ['(UID FLAGS)', 'UID 1 FLAGS (\\Recent)'],
    ['BODY[1]', 'FLAGS (\\Seen \\Recent) BODY[1] {8}\nS8Okc2U='],
  ]) {
    expect.soft(untagged(await imap(`FETCH 1 ${item}`)), item).toBe(`* 1 FETCH (${expected})`);
  }
});

test('SEARCH has every key, and reads decoded text', async ({ mail }) => {
  await mail.deliver({ to: SUPPORT, raw: NESTED });
  const { imap } = await inInbox(mail);
  await imap('APPEND INBOX (\\Seen $Done) " 5-Jan-2020 23:00:00 -0200" {16+}\r\nSubject: Old\r\n\r\n');
  await mail.deliver(plain('Third'));
  expect(await imap('SEARCH NEW')).toBe('* 3 EXISTS\n* 3 RECENT\n* SEARCH 1 3\na OK SEARCH completed');
  for (const [keys, found] of [
    ['ALL', '1 2 3'],
    ['UNSEEN', '1 3'],
    ['KEYWORD $done', '2'],
    ['NEW UNDELETED UNKEYWORD x 2:*', '3'],
    ['CHARSET UTF-8 SUBJECT {4+}\r\nGR\xc3\x9c', '1'],
    [`BODY "${Buffer.from('käse').toString('latin1')}"`, '1'],
    ['TEXT third', '3'],
    ['BODY third', ''],
    ['OR FROM "lee" (SEEN NOT FLAGGED)', '1 2'],
    ['HEADER Message-ID ""', '1'],
    ['ON 6-Jan-2020', '2'],
    ['BEFORE "6-Jan-2020"', ''],
    ['SENTON 3-Mar-2026', '1'],
    ['SINCE 7-Jan-2020 SMALLER 100', '3'],
    ['UID 9:*', '3'],
  ]) {
    expect.soft(untagged(await imap(`SEARCH ${keys}`)), keys).toBe(`* SEARCH ${found}`.trim());
  }
});

test('a session hears of another’s changes, and never loses its numbers in the middle of a command', async ({
  mail,
}) => {
  for (const subject of ['1', '2', '3']) await mail.deliver(plain(subject));
  const [one, other] = [await inInbox(mail), await inInbox(mail)];
  expect(await one.imap('STORE 1:2 +FLAGS.SILENT (\\deleted)')).toBe('a OK STORE completed');
  expect(await one.imap('UID EXPUNGE 1')).toBe('* 1 EXPUNGE\na OK UID completed');
  expect(await other.imap('FETCH 3 UID')).toBe(
    '* 3 FETCH (UID 3)\n* 2 FETCH (UID 2 FLAGS (\\Deleted))\na OK FETCH completed',
  );
  expect(await other.imap('NOOP')).toBe('* 1 EXPUNGE\na OK NOOP completed');
  expect(await one.imap('MOVE 1:* Done')).toMatch(
    /^\* OK \[COPYUID \d+ 2,3 1,2\] Moved\n\* 1 EXPUNGE\n\* 1 EXPUNGE\na OK/,
  );
  expect(await other.say('a IDLE', /EXPUNGE\r\n.*EXPUNGE/)).toBe('+ Idling\n* 1 EXPUNGE\n* 1 EXPUNGE');
  await mail.deliver(plain('4'));
  expect(await other.hear(/RECENT/)).toBe('* 1 EXISTS\n* 1 RECENT');
  expect(await other.say('done', /a OK/)).toBe('a OK IDLE completed');
  await one.imap('EXAMINE Done');
  expect(await one.imap('FETCH 2 RFC822.TEXT')).not.toContain('Seen');
  await one.imap('CLOSE');
  expect(await one.imap('STATUS Done (MESSAGES unseen UIDNEXT)')).toContain(
    '* STATUS "Done" (MESSAGES 2 UNSEEN 2 UIDNEXT 3)',
  );
});

test('imapflow manages folders', async ({ mail }) => {
  const client = await imapFlow(mail);
  const paths = async () => (await client.list()).map(({ path, subscribed }) => path + (subscribed ? '' : '?')).sort();
  await client.mailboxCreate(['Büro', '2026']);
  await client.append('Büro/2026', 'Subject: Kept\r\n\r\n', ['\\Flagged']);
  await client.mailboxRename('Büro', 'Archive');
  await client.mailboxUnsubscribe('Done');
  await client.mailboxDelete('Gelöscht');
  expect(await paths()).toEqual(['Archive', 'Archive/2026', 'Done?', 'INBOX']);
  await client.mailboxOpen('Archive/2026');
  expect(await client.fetchOne('1', { envelope: true, flags: true })).toMatchObject({
    envelope: { subject: 'Kept' },
    flags: new Set(['\\Flagged', '\\Recent']),
  });
  const { imap } = await inInbox(mail);
  expect(untagged(await imap('LIST "" A%'))).toBe('* LIST (\\HasChildren \\Archive) "/" "Archive"');
  await client.logout();
});

test('what it lacks or cannot do is refused, and the session goes on', async ({ mail }) => {
  const client = await talkTo(mail.imap!);
  for (const [command, reply] of [
    ['SELECT INBOX', 'BAD Log in first'],
    ['STARTTLS', 'BAD TLS is not offered'],
    ['LOGIN support x', "NO [AUTHENTICATIONFAILED] Login refused: the user name must be the mailbox's address"],
    ['LOGIN {70000}', 'NO [TOOBIG] The limit is 65536 bytes'],
    ['AUTHENTICATE GSSAPI', 'NO The mechanisms are PLAIN, LOGIN, XOAUTH2'],
    [`AUTHENTICATE XOAUTH2 ${btoa(`user=${SUPPORT}\x01auth=Bearer x\x01\x01`)}`, 'OK'],
    ['FETCH 1 UID', 'BAD Select a folder first'],
    ['SELECT Nowhere', 'NO [NONEXISTENT]'],
    ['SELECT INBOX (CONDSTORE)', 'BAD There are arguments too many'],
    ['APPEND Nowhere {1+}\r\nx', 'NO [TRYCREATE]'],
    ['APPEND INBOX {100001}', 'NO [TOOBIG] The limit is 100000 bytes'],
    ['CREATE inbox', 'NO [ALREADYEXISTS]'],
    ['DELETE INBOX', 'NO [CANNOT]'],
    ['EXAMINE INBOX', 'OK [READ-ONLY]'],
    ['STORE 1 +FLAGS (\\Seen)', 'NO [READ-ONLY]'],
    ['SORT (DATE) UTF-8 ALL', 'BAD This server does not have that command'],
    ['FETCH 0 UID', 'BAD "0" is no set of messages'],
    ['FETCH 1 (X-GM-LABELS)', 'BAD There is no item X-GM-LABELS to fetch'],
    ['SEARCH CHARSET klingon ALL', 'NO [BADCHARSET'],
    ['SEARCH SINCE 2026-01-01', 'BAD "2026-01-01" is no date'],
    [`SEARCH ${'('.repeat(99)}`, 'BAD Brackets are nested more than 50 deep'],
    [`SEARCH ${'NOT '.repeat(9999)}ALL`, 'BAD The search is nested more than 500 deep'],
    ['SEARCH "open', 'BAD A quote is not closed'],
    [`LIST "" ${'*%a'.repeat(300)}`, 'OK'],
  ]) {
    expect.soft((await client.imap(command!)).split('\n').at(-1), command!.slice(0, 40)).toContain(`a ${reply}`);
  }
  expect(await client.imap('x'.repeat(70_000))).toBe('* BYE A line is longer than 65536 bytes, which is the limit');
  expect(await (await inInbox(mail)).imap('APPEND INBOX {999999+}')).toContain('* BYE [TOOBIG]');
});

test('random commands on random mails get an answer each, and never stop the server', async ({ mail }) => {
  const piece = fc.constantFrom(
    ...NESTED.split('\n'),
    '',
    '"',
    '(',
    '<',
    '\xff\0',
    ' folded',
    'Content-Type: multipart/digest; boundary="',
    'To: ;:,<>@',
  );
  for (const lines of fc.sample(fc.array(piece, { minLength: 1, maxLength: 30, size: 'max' }), {
    seed: 16,
    numRuns: 40,
  })) {
    await mail.deliver({ to: SUPPORT, raw: Buffer.from(`X-Random: 1\n${lines.join('\n')}\n`, 'latin1') });
  }
  const client = await imapFlow(mail);
  await client.mailboxOpen('INBOX');
  const all = await client.fetchAll('1:*', { envelope: true, bodyStructure: true, source: true, size: true });
  expect(all.filter(({ source, size, bodyStructure }) => source!.length === size && bodyStructure)).toHaveLength(40);
  await client.logout();

  const verbs =
    'FETCH,UID FETCH,SEARCH,UID SEARCH,STORE,UID COPY,MOVE,LIST,LSUB,STATUS,APPEND,CREATE,RENAME,DELETE,EXPUNGE,UID,ID,constructor';
  const words =
    '1 1:* * 99999999999999999999 ( ) " "" \\ INBOX Done a/b % FULL BODY[ BODY[1.2.TEXT]<0.1> BODY[] FLAGS +FLAGS \\Seen OR NOT TEXT ON CHARSET {0+}\r\n {1+}\r\nx NIL';
  const word = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom(...words.split(' ')) },
    fc.string().map((text) => text.replaceAll('}', '')),
  );
  const { imap } = await inInbox(mail);
  for (const [verb, args] of fc.sample(
    fc.tuple(fc.constantFrom(...verbs.split(',')), fc.array(word, { maxLength: 5 })),
    { seed: 16, numRuns: 3000 },
  )) {
    const reply = await imap([verb, ...args].join(' '));
    if (!/(^|\n)a (OK|NO|BAD) .*$/.test(reply)) expect(reply, `${verb} ${args}`).toBe('a tagged reply');
  }
  for (const bytes of fc.sample(fc.uint8Array({ maxLength: 2000, size: 'max' }), { seed: 16, numRuns: 100 })) {
    for (const endpoint of [mail.imap!, mail.pop3!]) (await talkTo(endpoint)).socket.end(bytes);
  }
  expect(await imap('NOOP')).toContain('a OK');
});
