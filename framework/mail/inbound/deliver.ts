/** Writes the mail that a scenario sends to the application. This folder is loaded on first use. */
import { BOOLEAN, checkKeys, checkValue, isPlainObject, type Rule } from '../../support/option-checks.js';
import { quote } from '../../support/text.js';
import { library } from '../../support/libraries.js';
import { normalAddress, tokenIn } from '../address.js';
import { showAddress } from '../criteria.js';
import { attachMails } from '../evidence.js';
import { isMessage, parseMessage } from '../message/message.js';
import type { MailAddress, MailMessage } from '../message/types.js';
import type { Settings } from '../options.js';
import type { ScenarioMail } from '../scenario-mail.js';
import type { MailDraft, MailReply } from './types.js';

const isText = (value: unknown): boolean => typeof value === 'string';
const isBytes = (value: unknown): boolean => isText(value) || value instanceof Uint8Array;
const isPerson = (value: unknown): boolean =>
  /\S/.test(String((isText(value) ? value : (value as Partial<MailAddress> | null)?.address) ?? ''));
const isMail = (value: unknown): boolean =>
  isBytes(value) && /^\ufeff?(From |[!-9;-~]{2,}[ \t]*:)/.test(Buffer.from(value as string).toString('utf8', 0, 200));

const TEXT: Rule = ['a string', isText];
const BYTES: Rule = ['a string or bytes', isBytes];
const PEOPLE: Rule = [
  'an address, a name, { name, address }, or a list of them',
  (value) => [value].flat().every(isPerson),
];
const PARTS: Record<string, Rule> = {
  from: ['an address, a name or { name, address }', isPerson],
  to: PEOPLE,
  cc: PEOPLE,
  subject: TEXT,
  text: TEXT,
  html: TEXT,
  attachments: ['a list of { filename, content, contentType, contentId }', (value) => Array.isArray(value)],
  headers: ['an object of strings', (value) => isPlainObject(value) && Object.values(value as object).every(isText)],
};

export function checkHasMailboxes({ imap, pop3 }: Settings): void {
  if (imap || pop3) return;
  throw new Error(
    'This server has no mailboxes that an application could read. Use smtpServer({ imap: true }) or { pop3: true }.',
  );
}

function peopleOf({ book }: ScenarioMail, given: MailReply['to'] = []): MailAddress[] {
  return [given].flat().map((person) => {
    if (typeof person !== 'string') return person;
    const [, name = '', address = person] = /^\s*"?([^<]*?)"?\s*<([^<>]+)>\s*$/.exec(person) ?? [];
    return address.includes('@') ? { name, address } : { name: person, address: book.handOut(person) };
  });
}

async function compose(
  scenario: ScenarioMail,
  { from, to, cc, attachments = [], ...rest }: MailReply,
): Promise<Buffer> {
  for (const file of attachments) {
    checkKeys('an attachment', file, {
      filename: TEXT,
      content: BYTES,
      contentType: TEXT,
      contentId: TEXT,
      inline: BOOLEAN,
    });
    checkValue("An attachment's `content`", file.content, BYTES);
  }
  const transport = library('nodemailer').createTransport({ streamTransport: true, buffer: true, newline: 'windows' });
  const { message } = await transport.sendMail({
    ...rest,
    from: peopleOf(scenario, from)[0],
    to: peopleOf(scenario, to),
    cc: peopleOf(scenario, cc),
    attachments: attachments.map(({ filename, content, contentType, contentId }) => ({
      filename,
      contentType,
      cid: contentId,
      content: Buffer.from(content),
    })),
  });
  return message as Buffer;
}

export async function deliver(scenario: ScenarioMail, settings: Settings, draft: MailDraft): Promise<MailMessage> {
  checkHasMailboxes(settings);
  const isRaw = isPlainObject(draft) && draft.raw !== undefined;
  checkKeys(
    isRaw ? 'mail.deliver() with `raw`' : 'mail.deliver()',
    draft,
    isRaw ? { to: PEOPLE, raw: ['the text or bytes of a mail, which starts with a header', isMail] } : PARTS,
  );
  const parts: MailReply = draft;
  const recipients = [...peopleOf(scenario, parts.to), ...peopleOf(scenario, parts.cc)];
  if (recipients.length === 0 || (!isRaw && !parts.from))
    throw new Error('mail.deliver() needs `to`, and either `from` or `raw`.');
  const to = [...new Set(recipients.map(({ address }) => scenario.recipient(address)))];
  const raw = draft.raw === undefined ? await compose(scenario, draft) : Buffer.from(draft.raw);
  if (raw.length > settings.maxSize)
    throw new Error(`The mail has ${raw.length} bytes, and the server's maxSize is ${settings.maxSize}.`);

  const message = await parseMessage(raw, {
    from: peopleOf(scenario, parts.from)[0]?.address ?? '',
    to,
    secure: false,
  });
  scenario.inbox.tracking.ids.set(message, await scenario.inbox.request('deliver', { to, raw }));
  await attachMails([message]);
  return message;
}

function senderOfReply({ book }: ScenarioMail, { envelope, to, cc, subject }: MailMessage): MailAddress {
  const own = envelope.to.filter((address) => book.owns(address));
  const [address, another] = own.length > 0 ? own : envelope.to.filter((one) => !tokenIn(one));
  if (!address || another)
    throw new Error(`The mail ${quote(subject)} went to ${envelope.to.join(', ')}. Say who replies, with \`from\`.`);
  return [...to, ...cc].find((one) => normalAddress(one.address) === normalAddress(address)) ?? { name: '', address };
}

/** RFC 5322, 3.6.4 and 3.6.5. */
export function reply(
  scenario: ScenarioMail,
  settings: Settings,
  message: MailMessage,
  given: MailReply,
): Promise<MailMessage> {
  checkValue('The first argument of mail.reply()', message, [
    'a mail, such as `await mail.waitFor()` gives',
    isMessage,
  ]);
  checkKeys('mail.reply()', given, { ...PARTS, quote: BOOLEAN });
  const { quote: quotes, ...parts } = given;
  const idsIn = (header: string): string[] => message.header(header)?.match(/<[^<>\s]+>/g) ?? [];
  const [ids, repliedTo] = [idsIn('Message-ID').slice(0, 1), idsIn('In-Reply-To')];
  const earlier = idsIn('References').length > 0 || repliedTo.length > 1 ? idsIn('References') : repliedTo;
  const thread = Object.entries({ 'In-Reply-To': ids.join(' '), References: [...earlier, ...ids].join(' ') });
  const lead = `On ${(message.date ?? new Date()).toUTCString()}, ${showAddress(message.from)} wrote:`;
  return deliver(scenario, settings, {
    ...parts,
    from: parts.from ?? senderOfReply(scenario, message),
    to: parts.to ?? (message.replyTo.length > 0 ? message.replyTo : message.from),
    subject: parts.subject ?? (/^re:/i.test(message.subject) ? message.subject : `Re: ${message.subject}`),
    text: quotes ? `${parts.text ?? ''}\n\n${lead}\n${message.text.trimEnd().replace(/^/gm, '> ')}\n` : parts.text,
    headers: { ...Object.fromEntries(thread.filter(([, value]) => value)), ...parts.headers },
  });
}
