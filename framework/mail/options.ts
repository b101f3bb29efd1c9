import { quote } from './text.js';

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

/** What a value must be, in words and as a test. */
export type Rule = [expected: string, accepts: (value: unknown) => boolean];

export function wholeNumber(least: number, most: number): Rule {
  const accepts = (value: unknown): boolean =>
    Number.isInteger(value) && Number(value) >= least && Number(value) <= most;
  return [`a whole number from ${least} to ${most}`, accepts];
}

/** Node's timers fire at once when they are given more. */
const LONGEST_TIMER = 2 ** 31 - 1;
export const MILLISECONDS: Rule = [
  `a number of milliseconds, above 0 and at most ${LONGEST_TIMER}`,
  (value) => typeof value === 'number' && value > 0 && value <= LONGEST_TIMER,
];
export const SOME_TEXT: Rule = ['a string that is not empty', (value) => typeof value === 'string' && !!value.trim()];
export const MATCH: Rule = [
  'a string or a regular expression',
  (value) => typeof value === 'string' || value instanceof RegExp,
];

export function isPlainObject(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}

function oneOf(...choices: string[]): Rule {
  return [choices.map((choice) => `'${choice}'`).join(' or '), (value) => choices.includes(value as string)];
}

export function checkValue(subject: string, value: unknown, [expected, accepts]: Rule): void {
  if (accepts(value)) return;
  const kind = Array.isArray(value) ? 'an array' : typeof value === 'function' ? 'a function' : 'an object';
  const isObject = Object(value) === value && !(value instanceof RegExp);
  const shown = isObject ? kind : typeof value === 'string' ? quote(value) : String(value);
  throw new Error(`${subject} must be ${expected}, but it is ${shown}.`);
}

/** Playwright does not check types, and a misspelt key that is ignored would let a check pass on the wrong mail. */
export function checkKeys(caller: string, given: unknown, rules: Record<string, Rule>): void {
  checkValue(`The argument of ${caller}`, given, ['an object', isPlainObject]);
  for (const [key, value] of Object.entries(given as object)) {
    const rule = Object.hasOwn(rules, key) ? rules[key] : undefined;
    if (!rule) throw new Error(`${caller} does not know \`${key}\`. It takes: ${Object.keys(rules).join(', ')}.`);
    if (value !== undefined) checkValue(`\`${key}\` of ${caller}`, value, rule);
  }
}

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
