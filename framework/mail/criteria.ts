import { isPlainObject, MATCH, SOME_TEXT, type Rule } from '../support/option-checks.js';
import { quote, textMatches, type TextMatch } from '../support/text.js';
import { sameAddress } from './address.js';
import { linksCalled } from './message/links.js';
import { bodiesOf } from './message/message.js';
import type { MailAddress, MailMessage } from './message/types.js';

/**
 * What a mail must be like. All that is given must hold. A string in `subject`, `body`, `text`, `html` and `headers`
 * matches where it occurs, so use a regular expression such as `/^Welcome$/` for the whole.
 *
 * @example
 * await mail.waitFor({ to: mail.address('alice'), subject: 'Your order', attachment: /\.pdf$/ });
 */
export interface MailCriteria {
  /** Who gets it, as To, Cc or Bcc: an address, or a name that was given to `mail.address()`. */
  to?: string;
  /** The address or the name in the From header. */
  from?: string | RegExp;
  subject?: string | RegExp;
  /** Words in the text part, or that the HTML shows. */
  body?: string | RegExp;
  text?: string | RegExp;
  /** In the HTML's source. */
  html?: string | RegExp;
  headers?: Record<string, string | RegExp>;
  /** The whole name of an attached file. `true` is any file that is not inline, and `false` is none. */
  attachment?: string | RegExp | boolean;
  /** The label of a link, as `message.link()` takes it. */
  link?: string | RegExp;
  where?: (message: MailMessage) => boolean;
}

const [, isMatch] = MATCH;

export const CRITERIA_RULES: Record<keyof MailCriteria, Rule> = {
  to: SOME_TEXT,
  from: MATCH,
  subject: MATCH,
  body: MATCH,
  text: MATCH,
  html: MATCH,
  headers: [
    'an object of strings or regular expressions',
    (value) => isPlainObject(value) && Object.values(value as object).every(isMatch),
  ],
  attachment: [
    'a file name, a regular expression or a boolean',
    (value) => isMatch(value) || typeof value === 'boolean',
  ],
  link: MATCH,
  where: ['a function', (value) => typeof value === 'function'],
};

/** One criterion. `miss` says what a mail has instead, or nothing when the mail meets it. */
export interface Check {
  wanted: string;
  miss(message: MailMessage): string | undefined;
}

export function showAddress({ name, address }: MailAddress): string {
  return name ? `${name} <${address}>` : address;
}

function check(wanted: string, holds: (message: MailMessage) => boolean, has: (message: MailMessage) => string): Check {
  return { wanted, miss: (message) => (holds(message) ? undefined : has(message)) };
}

function textCheck(label: string, wanted: TextMatch, read: (message: MailMessage) => string[]): Check {
  return check(
    `${label} ${quote(wanted)}`,
    (message) => read(message).some((text) => textMatches(text, wanted)),
    (message) =>
      read(message).length
        ? `its ${label} is ${read(message)
            .map((text) => quote(text))
            .join(' or ')}`
        : `it has no ${label}`,
  );
}

function fromCheck(wanted: TextMatch): Check {
  const holds = ({ from }: MailMessage): boolean =>
    typeof wanted === 'string'
      ? sameAddress(from.address, wanted) || (!!wanted && [from.name, showAddress(from)].includes(wanted))
      : [from.address, from.name].some((text) => textMatches(text, wanted));
  return check(`from ${quote(wanted)}`, holds, ({ from }) => `it is from ${showAddress(from) || 'nobody'}`);
}

function attachmentCheck(wanted: TextMatch | boolean): Check {
  const holds = ({ attachments }: MailMessage): boolean => {
    if (typeof wanted === 'boolean') return attachments.some(({ inline }) => !inline) === wanted;
    const names = attachments.flatMap(({ filename }) => filename?.normalize() ?? []);
    return names.some((name) => (typeof wanted === 'string' ? name === wanted.normalize() : textMatches(name, wanted)));
  };
  const has = ({ attachments }: MailMessage): string => {
    const names = attachments.map(
      ({ filename, contentType, inline }) =>
        `${filename ? quote(filename) : `an unnamed ${contentType}`}${inline ? ' (inline)' : ''}`,
    );
    return `it has ${names.join(', ') || 'no attachment'}`;
  };
  return check(
    typeof wanted === 'boolean' ? `${wanted ? 'an' : 'no'} attachment` : `attachment ${quote(wanted)}`,
    holds,
    has,
  );
}

function whereCheck(where: (message: MailMessage) => boolean): Check {
  const holds = (message: MailMessage): boolean => {
    const result: unknown = where(message);
    if (result instanceof Promise)
      throw new Error('`where` returned a promise, which is always truthy. Make it a plain function.');
    return !!result;
  };
  return check(`where ${quote(String(where), 80).slice(1, -1)}`, holds, () => 'the function said no');
}

/** `to` must be an address by now. */
export function checksFor({
  to,
  from,
  subject,
  body,
  text,
  html,
  headers = {},
  attachment,
  link,
  where,
}: MailCriteria): Check[] {
  const checks: Check[] = [];
  if (to !== undefined) {
    const holds = ({ envelope }: MailMessage): boolean => envelope.to.some((address) => sameAddress(address, to));
    checks.push(check(`to ${to}`, holds, ({ envelope }) => `it went to ${envelope.to.join(', ')}`));
  }
  if (from !== undefined) checks.push(fromCheck(from));
  if (subject !== undefined) checks.push(textCheck('subject', subject, (message) => [message.subject]));
  if (body !== undefined) checks.push(textCheck('body', body, bodiesOf));
  if (text !== undefined) checks.push(textCheck('text', text, (message) => [message.text]));
  if (html !== undefined) checks.push(textCheck('HTML', html, (message) => (message.html ? [message.html] : [])));
  for (const [header, wanted] of Object.entries(headers)) {
    const values = (message: MailMessage): string[] =>
      message.headers.filter(({ name }) => name.toLowerCase() === header.toLowerCase()).map(({ value }) => value);
    checks.push(textCheck(`header ${header}`, wanted, values));
  }
  if (attachment !== undefined) checks.push(attachmentCheck(attachment));
  if (link !== undefined) {
    const has = ({ links }: MailMessage): string =>
      links.length
        ? `its links are ${links.map(({ label, href }) => quote(label || href)).join(', ')}`
        : 'it has no links';
    checks.push(check(`link ${quote(link)}`, ({ links }) => linksCalled(links, link).length > 0, has));
  }
  if (where) checks.push(whereCheck(where));
  return checks;
}

/** A line for each criterion that the mail fails. */
export function misses(checks: Check[], message: MailMessage): string[] {
  return checks.flatMap(({ wanted, miss }) => {
    try {
      const instead = miss(message);
      return instead === undefined ? [] : [`wanted ${wanted}, but ${instead}`];
    } catch (error) {
      // A wait calls `where` only on mails that meet the other criteria, and it may rely on that.
      return [`wanted ${wanted}, but that threw: ${(error as Error).message}`];
    }
  });
}

export function meets(checks: Check[], message: MailMessage): boolean {
  return checks.every(({ miss }) => miss(message) === undefined);
}

export function describeChecks(checks: Check[]): string {
  return checks.length ? ` (${checks.map(({ wanted }) => wanted).join(', ')})` : '';
}
