import {
  checkKeys,
  isPlainObject,
  MILLISECONDS,
  oneOf,
  PATHS,
  SOME_TEXT,
  wholeNumber,
  type Rule,
} from '../support/option-checks.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';

/**
 * How the mail server behaves. With no options it speaks plain SMTP on a free port, and accepts any login or none.
 *
 * @example
 * smtpServer({ tls: 'starttls', auth: { user: 'shop', password: 'secret' } });
 */
export interface SmtpServerOptions {
  /** `run`, the default, is one server for all workers. With the others, a scenario also gets the mail to fixed addresses. */
  scope?: 'run' | 'slot' | 'worker';
  /** The address to listen on. The default is `127.0.0.1`. */
  host?: string;
  /** The default is a free port. With scope `slot` or `worker`, each server adds its `parallelIndex` to it. */
  port?: number;
  /** The only login that is accepted. Senders must then log in. */
  auth?: { user: string; password: string };
  /** Senders must use TLS: after a STARTTLS command, or from the first byte. */
  tls?: 'starttls' | 'implicit';
  /** The largest mail in bytes, as sent. The default is 50 MiB, and the most is 1 GiB. */
  maxSize?: number;
  /** The domain of the scenarios' addresses. The default is `example.test`. */
  domain?: string;
  /** How many milliseconds a wait lasts unless it says otherwise. The default is 10,000. */
  timeout?: number;
  /** Serves each address's mail over IMAP too, with the same `tls` and password. `folders` are there beside the inbox. */
  imap?: boolean | { port?: number; folders?: string[] };
  /** The same over POP3. */
  pop3?: boolean | { port?: number };
  /** Files, folders or globs, from the config's folder. Under `up` and in UI mode, a change starts it again. */
  watch?: string | URL | readonly (string | URL)[];
}

export interface Settings
  extends
    Required<Omit<SmtpServerOptions, 'auth' | 'tls' | 'imap' | 'pop3' | 'watch'>>,
    Pick<SmtpServerOptions, 'auth' | 'tls'> {
  imap?: { port: number; folders?: string[] | undefined } | undefined;
  pop3?: { port: number } | undefined;
}

const PORT = wholeNumber(0, 65_535);
const SWITCH: Rule = ['true, false or an object', (value) => typeof value === 'boolean' || isPlainObject(value)];
const FOLDERS: Rule = [
  "a list of names such as 'Done' or 'Archive/2026'",
  (value) =>
    Array.isArray(value) &&
    value.every((name) => typeof name === 'string' && /^[^/*%\p{Cc}]+(\/[^/*%\p{Cc}]+)*$/u.test(name)),
];

function readerFrom(name: 'imap' | 'pop3', options: SmtpServerOptions): Settings['imap'] {
  const given: SmtpServerOptions['imap'] = options[name];
  if (typeof given !== 'object') return given ? { port: 0 } : undefined;
  checkKeys(`smtpServer({ ${name} })`, given, { port: PORT, ...(name === 'imap' && { folders: FOLDERS }) });
  return { port: given.port ?? 0, folders: given.folders };
}

/** A fixed port is the first slot's. */
export function forSlot(settings: Settings, slot = 0): Settings {
  const shifted = <T extends { port: number }>(own: T): T => ({ ...own, port: own.port && own.port + slot });
  return {
    ...shifted(settings),
    imap: settings.imap && shifted(settings.imap),
    pop3: settings.pop3 && shifted(settings.pop3),
  };
}

export function settingsFrom(options: SmtpServerOptions): Settings {
  const isLogin = (value: unknown): boolean =>
    ['user', 'password'].every((key) => typeof (value as Record<string, unknown> | null)?.[key] === 'string');
  checkKeys('smtpServer()', options, {
    scope: oneOf('run', 'slot', 'worker'),
    host: SOME_TEXT,
    port: PORT,
    auth: ['{ user, password }, both strings', isLogin],
    tls: oneOf('starttls', 'implicit'),
    maxSize: wholeNumber(1, 2 ** 30),
    domain: ['a domain such as example.test', (value) => /^[\p{L}\d-]+(\.[\p{L}\d-]+)*$/u.test(String(value))],
    timeout: MILLISECONDS,
    imap: SWITCH,
    pop3: SWITCH,
    watch: PATHS,
  });
  warnOfUnknownOptions('`auth` of smtpServer()', options.auth, ['user', 'password']);
  const { scope = 'run', host = '127.0.0.1', port = 0, domain = 'example.test', auth, tls } = options;
  return {
    scope,
    host,
    port,
    domain,
    auth,
    tls,
    maxSize: options.maxSize ?? 50 * 2 ** 20,
    timeout: options.timeout ?? 10_000,
    imap: readerFrom('imap', options),
    pop3: readerFrom('pop3', options),
  };
}
