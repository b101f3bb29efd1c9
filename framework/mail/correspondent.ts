import type { Page } from '@playwright/test';
import { UsageError } from '../engine/usage-error.js';
import { actorName, fixture, provided } from '../stage/needs.js';
import { stage } from '../stage/stage.js';
import { detailSteps, step } from '../stage/step.js';
import { format } from '../wording/format.js';

import type { Mail } from './mail-types.js';
import type { MailMessage } from './message/types.js';
import { followLink, having, mailInHand, openMail, receiveMail } from './reading.js';

/**
 * An actor's steps for their own mail, which is the mail to `mail.address(name)` for the name that sentences print.
 * It needs the `mail` and `page` fixtures, and keeps the mail in the actor's state `receivedMail` or `sentMail`.
 *
 * @example
 * const scenario = scenarios(test, { actors: { alice: actor([Shopper, Correspondent]) } });
 * await then.alice.receives_a_mail('Welcome').with.the_text('one more step');
 * await when.alice.follows_the_link('Confirm');
 */
export class Correspondent extends stage({
  name: actorName(),
  mail: fixture<Mail>(),
  page: fixture<Page>(),
  receivedMail: provided<MailMessage>(),
  sentMail: provided<MailMessage>(),
}) {
  /** Waits for a mail that no earlier step received. `subject` is a part of its subject. */
  @step({ format: [format.quoted] })
  async receives_a_mail(subject?: string | RegExp): Promise<void> {
    await receiveMail(this, this.name, subject);
  }

  /** The mail's subject contains this: `.with.the_subject('Your order')`. */
  @step({ format: [format.quoted] })
  async the_subject(subject: string | RegExp): Promise<void> {
    await having(this, { subject }, this.name);
  }

  /** The mail's text or HTML shows these words: `.with.the_text('Thank you')`. */
  @step({ format: [format.quoted] })
  async the_text(wording: string | RegExp): Promise<void> {
    await having(this, { body: wording }, this.name);
  }

  /** The mail has a file of this name: `.with.the_attachment('invoice.pdf')`. */
  async the_attachment(filename: string | RegExp): Promise<void> {
    await having(this, { attachment: filename }, this.name);
  }

  /** The mail has a link with this label: `.with.the_link('Confirm')`. */
  async the_link(label: string | RegExp): Promise<void> {
    await having(this, { link: label }, this.name);
  }

  /** The mail is from this address or name: `.with.the_sender('orders@shop.test')`. */
  async the_sender(sender: string | RegExp): Promise<void> {
    await having(this, { from: sender }, this.name);
  }

  /** No mail has come, and none comes in this time: `then.bob.receives_no_mail_within_$_ms(500)`. */
  async receives_no_mail_within_$_ms(milliseconds: number): Promise<void> {
    await this.mail.expectNone({ to: this.name, within: milliseconds });
  }

  /** The same, apart from the mails that earlier steps received. */
  async receives_no_further_mail_within_$_ms(milliseconds: number): Promise<void> {
    await this.mail.expectNone({ to: this.name, within: milliseconds, unseen: true });
  }

  /** Follows the link in the mail that they last received. If that has no such link, it waits for one that has. */
  async follows_the_link(label: string | RegExp): Promise<void> {
    await followLink(this, label, this.name);
  }

  /** Shows the mail with this subject in their page: the one that they last received, or else one that it waits for. */
  @step({ format: [format.quoted] })
  async opens_the_mail(subject: string | RegExp): Promise<void> {
    await openMail(this, subject, this.name);
  }

  /** Puts a mail of theirs into a mailbox that the application reads. */
  @step({ title: 'writes to $to about $subject: $text', format: [undefined, format.quoted, format.quoted] })
  async writes_to(to: string, subject: string, text: string): Promise<void> {
    this.sentMail = await this.mail.deliver({ from: this.name, to, subject, text });
  }

  /** Replies to the mail that they last received. */
  @step({ format: [format.quoted] })
  async replies(text: string): Promise<void> {
    this.sentMail = await this.mail.reply(await mailInHand(this, this.name), { from: this.name, text });
  }

  /** The application fetches the mail that they last sent. */
  async has_their_mail_read(): Promise<void> {
    await this.mail.waitUntilRead(sentBy(this));
  }

  /** The application moves it from its inbox to this folder. */
  async has_their_mail_moved_to(folder: string): Promise<void> {
    await this.mail.waitUntilMoved(sentBy(this), { to: folder });
  }

  /** The application deletes it. */
  async has_their_mail_deleted(): Promise<void> {
    await this.mail.waitUntilDeleted(sentBy(this));
  }
}

function sentBy({ sentMail }: { sentMail: MailMessage | undefined }): MailMessage {
  if (sentMail) return sentMail;
  throw new UsageError('This step is about a mail, but they have sent none. Put writes_to() or replies() before it.');
}

const { the_subject, the_text, the_attachment, the_link, the_sender } = Correspondent.prototype;
for (const method of [the_subject, the_text, the_attachment, the_link, the_sender]) detailSteps.add(method);
