import { checkKeys, checkValue, MATCH, SOME_TEXT, wholeNumber } from '../../support/option-checks.js';
import { decode, quote } from '../../support/text.js';
import { normalAddress } from '../address.js';
import { warnOfUnknownOptions } from '../../support/unknown-options.js';
import { findCode } from './codes/find-code.js';
import type { Readable } from './codes/sightings.js';
import { showMail } from './display.js';
import { readHtml } from './html.js';
import { allLinks, linksCalled, listLinks } from './links.js';
import { readMime, type Mime } from './mime.js';
import type { CodeHints, MailEnvelope, MailInvitation, MailLink, MailMessage } from './types.js';

/** A mail that is forwarded inside more mails than this stays a plain attachment. */
const MAX_FORWARDS = 10;

const wordsOfHtml = new WeakMap<MailMessage, string>();

/** What a reader can see: the text, and the words of the HTML. */
export function bodiesOf(message: MailMessage): string[] {
  return [...new Set([message.text, wordsOfHtml.get(message) || message.text])];
}

export function isMessage(value: unknown): value is MailMessage {
  return wordsOfHtml.has(value as MailMessage);
}

export async function parseMessage(raw: Buffer, sentWith?: MailEnvelope, depth = 0): Promise<MailMessage> {
  const mime = await readMime(raw);
  const header = (wanted: string): string | undefined =>
    mime.headers.find(({ name }) => name.toLowerCase() === wanted.toLowerCase())?.value;

  const [from = { name: '', address: '' }] = mime.addresses('from');
  const [to, cc] = [mime.addresses('to'), mime.addresses('cc')];
  const named = [...to, ...cc].map(({ address }) => address);
  const envelope = sentWith ?? { from: from.address, to: named, secure: false };
  const visible = new Set(named.map(normalAddress));
  const html = mime.htmlParts.join('\n');
  const shown = readHtml(html);
  const hasTextPart = mime.textParts.length > 0;
  const text = hasTextPart ? mime.textParts.join('\n') : shown.text;
  const attachments = mime.files.map(({ attachment }) => attachment);
  const mails = attachments.filter(({ contentType, filename = '' }) =>
    contentType === 'application/octet-stream'
      ? /\.eml$/i.test(filename)
      : /^message\/(rfc822|global)$/.test(contentType),
  );

  const message: MailMessage = {
    envelope,
    subject: header('subject') ?? '',
    from,
    to,
    cc,
    bcc: envelope.to
      .filter((address) => !visible.has(normalAddress(address)))
      .map((address) => ({ name: '', address })),
    replyTo: mime.addresses('reply-to'),
    date: dateFrom(header('date')),
    headers: mime.headers,
    text,
    hasTextPart,
    html,
    links: allLinks(shown.links, text),
    attachments,
    forwarded: await Promise.all(
      (depth < MAX_FORWARDS ? mails : []).map(({ content }) => parseMessage(content, undefined, depth + 1)),
    ),
    invitation: invitationIn(mime.files),
    raw,
    header,
    link: (label) => fromCallerOf(message.link, () => linkOf(message, label)),
    code: (hints) =>
      fromCallerOf(message.code, () =>
        codeOf({ subject: message.subject, text: hasTextPart ? text : '', html: shown }, hints),
      ),
    openIn(page, options = {}) {
      warnOfUnknownOptions('openIn()', options, ['remoteContent']);
      return showMail(page, message, options.remoteContent ?? false);
    },
  };
  wordsOfHtml.set(message, shown.text);
  return message;
}

function dateFrom(header = ''): Date | undefined {
  // `new Date` alone finds a date in almost any text with a number in it.
  const date = new Date(/\d:\d\d/.test(header) ? header : NaN);
  return Number.isNaN(date.getTime()) ? undefined : date;
}

function invitationIn(files: Mime['files']): MailInvitation | undefined {
  const file = files.find(
    ({ attachment: { contentType, filename = '' } }) =>
      /^(text\/calendar|application\/ics)$/.test(contentType) || /\.ics$/i.test(filename),
  );
  if (!file) return undefined;
  // A fold can split a character, so lines are joined before they are decoded.
  const joined = Buffer.from(file.attachment.content.toString('latin1').replace(/\r?\n[ \t]/g, ''), 'latin1');
  const ics = decode(joined, file.parameters.charset);
  const property = (name: string): string | undefined =>
    new RegExp(`^${name}(?:;(?:[^:"\\n]|"[^"\\n]*")*)?:(.*)`, 'im').exec(ics)?.[1];
  return {
    method: (property('METHOD') ?? file.parameters.method)?.trim().toUpperCase(),
    summary: property('SUMMARY')?.replace(/\\(.)/g, (_all, letter: string) => (/n/i.test(letter) ? '\n' : letter)),
    ics,
  };
}

/** What `work` throws begins at the user's line. */
function fromCallerOf<T>(method: (...args: never[]) => T, work: () => T): T {
  try {
    return work();
  } catch (error) {
    Error.captureStackTrace(error as Error, method);
    throw error;
  }
}

function linkOf(message: MailMessage, label: string | RegExp): MailLink {
  checkValue('The label in link()', label, MATCH);
  const found = linksCalled(message.links, label);
  if (found[0] && found.every(({ href }) => href === found[0]?.href)) return found[0];
  const mail = `The mail ${quote(message.subject)}`;
  const others = message.links.length ? `Its links are:${listLinks(message.links)}` : 'It has no links at all.';
  throw new Error(
    found.length
      ? `${mail} has ${found.length} links that match ${quote(label)}. Give the whole label of the one you mean:${listLinks(found)}`
      : `${mail} has no link ${quote(label)}. ${others}`,
  );
}

function codeOf(mail: Readable, hints?: CodeHints): string {
  checkKeys('code()', hints ?? {}, {
    length: wholeNumber(1, 1000),
    after: SOME_TEXT,
    pattern: ['a regular expression', (value) => value instanceof RegExp],
  });
  return findCode(mail, hints);
}
