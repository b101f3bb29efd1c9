/** What IMAP and POP3 have in common: TLS, and who may open which mailbox. */
import type { SecureContext } from 'node:tls';
import type { Settings } from '../options.js';
import type { Account, Store } from './store.js';
import type { Wire } from './wire.js';

export const MAX_LINE = 64 * 1024;
export const MECHANISMS = ['PLAIN', 'LOGIN', 'XOAUTH2'];

/** The command was understood, and cannot be done. The message goes to the client. */
export class Refusal extends Error {}
/** The command was not understood. */
export class BadCommand extends Error {}

export interface Door {
  protocol: 'IMAP' | 'POP3';
  store: Store;
  settings: Settings;
  /** With the option `tls`. */
  secureContext: SecureContext | undefined;
  log(line: string): void;
  /** Logs it, and keeps it to explain a wait that fails. */
  tell(text: string): void;
}

const utf8 = (latin1: string): string => Buffer.from(latin1, 'latin1').toString();

/** Text for a reply or a log, which must stay on its line. */
export const printable = (text: string): string => text.slice(0, 200).replace(/[^ -~]/g, '?');

export function needsTls({ secureContext }: Door, wire: Wire): boolean {
  return !!secureContext && !wire.secure;
}

export function checkSecure(door: Door, wire: Wire): void {
  if (!needsTls(door, wire)) return;
  door.tell('a client tried to log in without STARTTLS');
  throw new Refusal('Start TLS first');
}

export function logIn(door: Door, written: string, password: string): Account {
  const [user, { auth }] = [utf8(written), door.settings];
  const problem = !/^.{1,200}@[^@\s]{1,200}$/.test(user)
    ? "the user name must be the mailbox's address"
    : auth && auth.password !== utf8(password)
      ? 'wrong password'
      : undefined;
  door.tell(problem ? `refused the login of "${printable(user)}": ${problem}` : `${printable(user)} logged in`);
  if (problem)
    throw new Refusal(`[${door.protocol === 'IMAP' ? 'AUTHENTICATIONFAILED' : 'AUTH'}] Login refused: ${problem}`);
  return door.store.account(user);
}

/** SASL (RFC 4422), which both protocols speak alike. */
export async function authenticate(
  door: Door,
  wire: Wire,
  mechanism: string,
  initial: string | undefined,
): Promise<Account> {
  checkSecure(door, wire);
  const name = mechanism.toUpperCase();
  if (!MECHANISMS.includes(name)) throw new Refusal(`The mechanisms are ${MECHANISMS.join(', ')}`);
  const answer = async (challenge: string, given?: string): Promise<string> => {
    if (given === undefined) wire.send(`+ ${btoa(challenge)}`);
    const line = given ?? (await wire.line(MAX_LINE));
    if (!/^[A-Za-z\d+/]*={0,2}$/.test(line)) throw new BadCommand(line === '*' ? 'Cancelled' : 'That is not Base64');
    return Buffer.from(line, 'base64').toString('latin1');
  };
  if (name === 'LOGIN') return logIn(door, await answer('Username:', initial), await answer('Password:'));
  const text = await answer('', initial);
  const field = (start: RegExp): string =>
    text
      .split('\u0001')
      .find((part) => start.test(part))
      ?.replace(start, '') ?? '';
  const [, user = '', password = ''] =
    name === 'PLAIN' ? text.split('\0') : ['', field(/^user=/), field(/^auth=Bearer /i)];
  return logIn(door, user, password);
}
