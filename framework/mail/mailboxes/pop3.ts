/** POP3 (RFC 1939), with CAPA (RFC 2449), STLS (RFC 2595) and AUTH (RFC 5034). It serves the inbox. */
import {
  authenticate,
  BadCommand,
  checkSecure,
  logIn,
  MAX_LINE,
  MECHANISMS,
  needsTls,
  printable,
  Refusal,
  type Door,
} from './door.js';
import { SEEN, type Account, type Copy } from './store.js';
import type { Wire } from './wire.js';

/** What a session sees: the inbox as it was at the login. */
interface Drop {
  account: Account;
  copies: Copy[];
  deleted: Set<Copy>;
}

function multiline(first: string, text: string): string {
  const lines = text.replace(/(^|\n)\./g, '$1..');
  return `+OK ${first}\r\n${lines}${!lines || lines.endsWith('\r\n') ? '' : '\r\n'}.`;
}

const listing = (first: string, lines: string[]): string => multiline(first, lines.join('\r\n'));

function wholeNumber(text: string | undefined): number {
  if (!/^\d{1,10}$/.test(text ?? '')) throw new BadCommand('A number is missing');
  return Number(text);
}

function top(raw: string, count: number): string {
  let end = raw.startsWith('\r\n') ? 2 : raw.indexOf('\r\n\r\n') + 4;
  if (end === 3) return raw;
  for (let left = count; left > 0 && end < raw.length; left--) end = raw.indexOf('\n', end) + 1 || raw.length;
  return raw.slice(0, end);
}

function transact({ account, copies, deleted }: Drop, command: string, [first, second]: string[]): string {
  const isThere = (copy: Copy): boolean => !copy.gone && !deleted.has(copy);
  const chosen = (): Copy => {
    const copy = copies[wholeNumber(first) - 1];
    if (!copy || !isThere(copy)) throw new Refusal(`There is no message ${first}`);
    return copy;
  };
  const scan = (of: (copy: Copy) => string | number): string =>
    first === undefined
      ? listing(
          'Listing follows',
          copies.flatMap((copy, index) => (isThere(copy) ? `${index + 1} ${of(copy)}` : [])),
        )
      : `+OK ${wholeNumber(first)} ${of(chosen())}`;

  switch (command) {
    case 'STAT':
      return `+OK ${copies.filter(isThere).length} ${copies.filter(isThere).reduce((sum, { letter }) => sum + letter.raw.length, 0)}`;
    case 'LIST':
      return scan(({ letter }) => letter.raw.length);
    case 'UIDL':
      return scan(({ folder, uid }) => `${folder.validity}.${uid}`);
    case 'RETR': {
      const copy = chosen();
      account.setFlags(copy, [...new Set([...copy.flags, SEEN])]);
      return multiline(`${copy.letter.raw.length} octets`, copy.letter.raw.toString('latin1'));
    }
    case 'TOP': {
      const { letter } = chosen();
      const start = top(letter.raw.toString('latin1'), wholeNumber(second));
      // Some clients fetch with TOP, so that the mail is not marked as seen.
      if (wholeNumber(second) > 0 && start.length === letter.raw.length) account.markRead(letter);
      return multiline('Top follows', start);
    }
    case 'DELE':
      deleted.add(chosen());
      return '+OK It will be deleted at QUIT';
    case 'RSET':
      deleted.clear();
      return '+OK';
    case 'NOOP':
      return '+OK';
    default:
      throw new BadCommand('Unknown command');
  }
}

export async function servePop3(door: Door, wire: Wire): Promise<void> {
  let user: string | undefined;
  let drop: Drop | undefined;

  const authorise = async (command: string, rest: string): Promise<Account | string> => {
    const [mechanism, initial] = rest.split(' ');
    if (command === 'AUTH')
      return mechanism ? authenticate(door, wire, mechanism, initial) : listing('Mechanisms', MECHANISMS);
    if (command !== 'USER' && command !== 'PASS') throw new BadCommand('Log in first, with USER and PASS or with AUTH');
    checkSecure(door, wire);
    const named = user;
    user = command === 'USER' ? rest.trim() : undefined;
    if (command === 'USER') return '+OK';
    if (named === undefined) throw new BadCommand('Send USER first');
    return logIn(door, named, rest);
  };

  const run = async (command: string, rest: string): Promise<string> => {
    if (command === 'CAPA') {
      const login = needsTls(door, wire) ? ['STLS'] : ['USER', `SASL ${MECHANISMS.join(' ')}`];
      return listing('Capabilities', ['TOP', 'UIDL', 'PIPELINING', 'RESP-CODES', 'AUTH-RESP-CODE', ...login]);
    }
    if (drop) return transact(drop, command, rest.split(' ').filter(Boolean));
    if (command === 'STLS') throw new Refusal('TLS is not offered');
    const account = await authorise(command, rest);
    if (typeof account === 'string') return account;
    drop = { account, copies: [...account.inbox.copies], deleted: new Set() };
    return '+OK Logged in';
  };

  wire.send('+OK playwright-stages POP3 ready');
  for (;;) {
    const [, word = '', rest = ''] = /^(\S*) ?(.*)$/s.exec(await wire.line(MAX_LINE)) ?? [];
    const command = word.toUpperCase();
    if (command === 'QUIT') break;
    if (command === 'STLS' && door.secureContext && !wire.secure) {
      wire.send('+OK Begin TLS');
      wire.startTls(door.secureContext);
      continue;
    }
    const reply = await run(command, rest).catch((error: unknown) => {
      if (!(error instanceof Refusal || error instanceof BadCommand)) throw error;
      // Before the login, an unknown word can be a password.
      if (drop) door.log(`refused ${printable(command)}: ${error.message}`);
      return `-ERR ${error.message}`;
    });
    wire.send(reply);
    await wire.drained();
  }
  for (const copy of drop?.deleted ?? []) if (!copy.gone) drop?.account.remove(copy);
  wire.send('+OK Bye');
}
