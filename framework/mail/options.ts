import { checkKeys, MILLISECONDS, oneOf, SOME_TEXT, wholeNumber } from '../resources/fakes/arguments.js';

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
}

export type Settings = SmtpServerOptions & Required<Omit<SmtpServerOptions, 'auth' | 'tls'>>;

export function settingsFrom(options: SmtpServerOptions): Settings {
  const isLogin = (value: unknown): boolean =>
    ['user', 'password'].every((key) => typeof (value as Record<string, unknown> | null)?.[key] === 'string');
  checkKeys('smtpServer()', options, {
    scope: oneOf('run', 'slot', 'worker'),
    host: SOME_TEXT,
    port: wholeNumber(0, 65_535),
    auth: ['{ user, password }, both strings', isLogin],
    tls: oneOf('starttls', 'implicit'),
    maxSize: wholeNumber(1, 2 ** 30),
    domain: ['a domain such as example.test', (value) => /^[\p{L}\d-]+(\.[\p{L}\d-]+)*$/u.test(String(value))],
    timeout: MILLISECONDS,
  });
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
  };
}
