import type { Page } from '@playwright/test';

/**
 * A name and an address from a header. Either can be empty.
 *
 * @example
 * expect(message.from).toEqual({ name: 'Bookshop', address: 'orders@shop.test' });
 */
export interface MailAddress {
  name: string;
  address: string;
}

/**
 * What the sender told the server, which can differ from the headers.
 *
 * @example
 * expect(message.envelope.from).toBe('bounces@shop.test');
 */
export interface MailEnvelope {
  /** Empty for a bounce. */
  from: string;
  /** Who really gets the mail: the recipients that the server accepted. */
  to: string[];
  /** Whether the mail came over TLS. */
  secure: boolean;
  /** The name that the sender logged in with. */
  user?: string;
}

/**
 * A link in a mail. In plain text, its label is the words that lead up to it.
 *
 * @example
 * await page.goto(message.link('Confirm').href);
 */
export interface MailLink {
  href: string;
  label: string;
}

/**
 * A file in a mail.
 *
 * @example
 * expect(message.attachments[0]).toMatchObject({ filename: 'invoice.pdf', contentType: 'application/pdf' });
 */
export interface MailAttachment {
  filename?: string;
  /** As the sender declared it, without parameters. */
  contentType: string;
  content: Buffer;
  /** It is shown within the mail, as a logo is. */
  inline: boolean;
  /** What a `cid:` address in the HTML calls it. */
  contentId?: string;
}

/**
 * A calendar invitation, or an answer to one.
 *
 * @example
 * expect(message.invitation).toMatchObject({ method: 'REQUEST', summary: 'Reading night' });
 */
export interface MailInvitation {
  /** In capitals: `REQUEST`, `CANCEL`, `REPLY` and so on. */
  method?: string;
  summary?: string;
  /** The whole iCalendar text, with folded lines joined. */
  ics: string;
}

/**
 * Tells a one-time code from other numbers in the mail.
 *
 * @example
 * message.code({ after: 'Your code is' });
 */
export interface CodeHints {
  /** Its number of letters and digits. */
  length?: number;
  /** The words directly before it. */
  after?: string;
  /** Its shape, for a code that is not made of letters and digits. The first group, if any, is the code. */
  pattern?: RegExp;
}

/**
 * A mail that arrived.
 *
 * @example
 * const message = await mail.waitFor({ to: mail.address('alice'), subject: 'Your order' });
 * expect(message.text).toContain('Thank you');
 */
export interface MailMessage {
  /** A forwarded mail has no envelope of its own, so there it repeats the headers. */
  readonly envelope: MailEnvelope;
  readonly subject: string;
  readonly from: MailAddress;
  readonly to: MailAddress[];
  readonly cc: MailAddress[];
  /** The recipients who are in the envelope, but in neither To nor Cc. */
  readonly bcc: MailAddress[];
  readonly replyTo: MailAddress[];
  /** Absent when the header is missing or is no date. */
  readonly date: Date | undefined;
  /** All headers in their order, unfolded and decoded. */
  readonly headers: { name: string; value: string }[];
  /** The text part, or else the words that the HTML shows. */
  readonly text: string;
  readonly hasTextPart: boolean;
  /** As it was sent, with `\n` for each line break. Empty when there is no HTML part. */
  readonly html: string;
  /** The links of the HTML, then those that only the text has. */
  readonly links: MailLink[];
  readonly attachments: MailAttachment[];
  /** The mails that are attached to this one. */
  readonly forwarded: MailMessage[];
  readonly invitation: MailInvitation | undefined;
  /** The bytes that the sender sent. */
  readonly raw: Buffer;

  /**
   * The first header of this name, in any letter case.
   *
   * @example
   * expect(message.header('List-Unsubscribe')).toContain('/unsubscribe');
   */
  header(name: string): string | undefined;

  /**
   * The link with this label, in any letter case, or else the one whose label has these whole words. A regular expression is
   * tried on labels and addresses. No such link, or several that lead to different places, is an error.
   *
   * @example
   * await page.goto(message.link('Confirm').href);
   */
  link(label: string | RegExp): MailLink;

  /**
   * The one-time code in the subject or body: what its words, place and style present as one. Doubt is an error.
   *
   * @example
   * await page.getByLabel('Code').fill(message.code());
   */
  code(hints?: CodeHints): string;

  /**
   * Shows the mail in the page, as a mail program would: with its inline images, without its scripts, and without
   * remote images and styles unless `remoteContent` is set. Its links open in the same page.
   *
   * @example
   * await message.openIn(page);
   * await page.getByRole('link', { name: 'Confirm' }).click();
   */
  openIn(page: Page, options?: { remoteContent?: boolean }): Promise<void>;
}
