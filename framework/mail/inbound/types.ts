import type { MailAddress, MailMessage } from '../message/types.js';

/** An address, a name that `mail.address()` turns into one, or an address with the name to show. */
type Person = string | MailAddress;

/**
 * What a reply says.
 *
 * @example
 * await mail.reply(message, { text: 'Thank you, that works', quote: true });
 */
export interface MailReply {
  /** The default is the scenario's own address among the mail's recipients. */
  from?: Person;
  /** The default is the mail's Reply-To, or else its sender. */
  to?: Person | Person[];
  cc?: Person | Person[];
  /** The default is the mail's, after `Re:`. */
  subject?: string;
  text?: string;
  html?: string;
  attachments?: { filename?: string; content: string | Uint8Array; contentType?: string; contentId?: string }[];
  headers?: Record<string, string>;
  /** Puts the mail's text under the reply's, with `>` before each line, as a mail program does. */
  quote?: boolean;
}

/**
 * A mail for the application to read: its parts, or the bytes of an `.eml` file.
 *
 * @example
 * await mail.deliver({ from: mail.address('alice'), to: 'support@shop.test', subject: 'Help', text: 'Please' });
 */
export type MailDraft =
  | (Omit<MailReply, 'quote'> & { from: Person; to: Person | Person[]; raw?: undefined })
  | { to: Person | Person[]; raw: string | Uint8Array };

interface MailboxWait {
  /** Whose copy is meant, if the mail went to several. */
  mailbox?: string;
  /** Milliseconds. The default is the server's `timeout`. */
  timeout?: number;
}

/** What the `mail` fixture can do on a server with `imap` or `pop3`. */
export interface InboundMail {
  /**
   * Puts a mail into its recipients' mailboxes, and gives it. It needs `npm i -D nodemailer`. Waits such as `waitFor`
   * see only what the application sent, and never this.
   *
   * @example
   * const request = await mail.deliver({ from: 'alice', to: 'support@shop.test', subject: 'Help', text: 'Please' });
   */
  deliver(draft: MailDraft): Promise<MailMessage>;

  /**
   * Delivers a reply, with the subject and the headers that keep it in the mail's thread.
   *
   * @example
   * await mail.reply(await mail.waitFor({ to: 'alice' }), { text: 'Thank you' });
   */
  reply(message: MailMessage, reply: MailReply): Promise<MailMessage>;

  /**
   * Waits until a client has fetched the mail's body, or marked it as seen.
   *
   * @example
   * await mail.waitUntilRead(request);
   */
  waitUntilRead(message: MailMessage, options?: MailboxWait): Promise<void>;

  /**
   * Waits until the mail has left the inbox for this folder, or for any.
   *
   * @example
   * await mail.waitUntilMoved(request, { to: 'Done' });
   */
  waitUntilMoved(message: MailMessage, options?: MailboxWait & { to?: string }): Promise<void>;

  /**
   * Waits until the mail is in no folder any more. One that is only marked for deletion is still there.
   *
   * @example
   * await mail.waitUntilDeleted(request);
   */
  waitUntilDeleted(message: MailMessage, options?: MailboxWait): Promise<void>;
}

/**
 * Where an application reads mail.
 *
 * @example
 * const env = ({ mail }) => ({ IMAP_HOST: mail.imap.host, IMAP_PORT: mail.imap.port });
 */
export interface MailboxEndpoint {
  readonly host: string;
  readonly port: number;
}
