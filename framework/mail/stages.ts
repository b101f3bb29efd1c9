import type { Page } from '@playwright/test';
import { UsageError } from '../engine/usage-error.js';
import { fixture, optional, provided } from '../stage/needs.js';
import { stage } from '../stage/stage.js';
import { step } from '../stage/step.js';
import { counted } from '../support/counted.js';
import { format } from '../wording/format.js';
import type { Mail } from './mail-types.js';
import { expect } from './matchers.js';
import type { MailMessage } from './message/types.js';
import { followLink, having, openMail, receiveMail } from './reading.js';

// Helpers are functions, because a method would be a step, and its name could clash with one of the user's.

const CUSTOMER = 'the customer';
const needs = { mail: fixture<Mail>(), customerAddress: optional<string>() };

function addressOf({ customerAddress }: { customerAddress: string | undefined }, person: string): string {
  if (typeof person !== 'string')
    throw new UsageError(`This step takes a name or an address, but it was given ${person}.`);
  return person === CUSTOMER ? (customerAddress ?? 'customer') : person;
}

/**
 * Steps that check mail. They need the `mail` fixture, and keep the mail in the state `receivedMail`.
 * A person is an address, or a name given to `mail.address()`. The customer is the state `customerAddress` if one of
 * your stages provides it, and otherwise `mail.address('customer')`.
 *
 * @example
 * await then.the_customer_receives_a_mail('Your order').with.the_text('Dune').and.the_attachment('invoice.pdf');
 */
export class ThenMail extends stage({ ...needs, receivedMail: provided<MailMessage>() }) {
  /** Waits for a mail that no earlier step received. `subject` is a part of its subject. */
  @step({ format: [format.quoted] })
  async the_customer_receives_a_mail(subject?: string | RegExp): Promise<void> {
    await receiveMail(this, addressOf(this, CUSTOMER), subject);
  }

  /** The same for anyone: `then.$_receives_a_mail('Alice', 'Your order')`. */
  @step({ format: [undefined, format.quoted] })
  async $_receives_a_mail(person: string, subject?: string | RegExp): Promise<void> {
    await receiveMail(this, addressOf(this, person), subject);
  }

  /** The mail's subject contains this: `.with.the_subject('Your order')`. */
  @step({ format: [format.quoted] })
  async the_subject(subject: string | RegExp): Promise<void> {
    await having(this, { subject });
  }

  /** The mail's text or HTML shows these words: `.with.the_text('Thank you')`. */
  @step({ format: [format.quoted] })
  async the_text(wording: string | RegExp): Promise<void> {
    await having(this, { body: wording });
  }

  /** The mail has a file of this name: `.with.the_attachment('invoice.pdf')`. */
  async the_attachment(filename: string | RegExp): Promise<void> {
    await having(this, { attachment: filename });
  }

  /** The mail has a link with this label: `.with.the_link('Confirm')`. */
  async the_link(label: string | RegExp): Promise<void> {
    await having(this, { link: label });
  }

  /** The mail is from this address or name: `.with.the_sender('orders@shop.test')`. */
  async the_sender(sender: string | RegExp): Promise<void> {
    await having(this, { from: sender });
  }

  /** No mail has come, and none comes in this time: `then.$_receives_no_mail_within_$_ms('the customer', 500)`. */
  async $_receives_no_mail_within_$_ms(person: string, milliseconds: number): Promise<void> {
    await this.mail.expectNone({ to: addressOf(this, person), within: milliseconds });
  }

  /** The same, apart from the mails that earlier steps received. */
  async $_receives_no_further_mail_within_$_ms(person: string, milliseconds: number): Promise<void> {
    await this.mail.expectNone({ to: addressOf(this, person), within: milliseconds, unseen: true });
  }

  /** Shows that a fault struck: `.and.the_mail_server_has_refused_$_attempts(2)`. */
  @step({ title: 'the mail server has refused $', format: [(attempts) => counted(attempts, 'attempt')] })
  async the_mail_server_has_refused_$_attempts(attempts: number): Promise<void> {
    await expect
      .poll(() => this.mail.refusals(), { message: 'the attempts that the mail server refused' })
      .toHaveLength(attempts);
  }
}

/**
 * Steps that do what a reader of a mail does. They need the `mail` and `page` fixtures.
 *
 * @example
 * await when.the_link_$_is_followed('Confirm');
 */
export class WhenMail extends stage({
  mail: fixture<Mail>(),
  page: fixture<Page>(),
  receivedMail: provided<MailMessage>(),
}) {
  /** Follows the link in the mail that was last received. If that has no such link, it waits for a mail that has. */
  async the_link_$_is_followed(label: string | RegExp): Promise<void> {
    await followLink(this, label);
  }

  /** Shows the mail with this subject in the page: the one that was last received, or else one that it waits for. */
  @step({ format: [format.quoted] })
  async the_mail_$_is_opened(subject: string | RegExp): Promise<void> {
    await openMail(this, subject);
  }
}

/**
 * Steps that make the mail server misbehave, for this scenario only. They need the `mail` fixture.
 * A person is an address, a name for `mail.address()`, or `'the customer'` as in {@link ThenMail}.
 *
 * @example
 * await given.the_mail_server_rejects_mail_to('the customer');
 */
export class GivenMailServer extends stage(needs) {
  /** It answers `550 No such user`. */
  async the_mail_server_rejects_mail_to(person: string): Promise<void> {
    await this.mail.rejectRecipient(addressOf(this, person));
  }

  /** It answers `554 Message rejected`, once it has the whole mail. */
  async the_mail_server_rejects_mail_to_$_after_reading_it(person: string): Promise<void> {
    await this.mail.rejectAfterData(addressOf(this, person));
  }

  /** It answers `451 Try again later` so many times, and then accepts. */
  @step({ title: 'the mail server fails $ for $', format: [(times) => (times === 1 ? 'once' : `${times} times`)] })
  async the_mail_server_fails_$_times_for(times: number, person: string): Promise<void> {
    await this.mail.failTemporarily(addressOf(this, person), { times });
  }

  /** It lets the sender wait for its answer. */
  async the_mail_server_delays_mail_to_$_by_$_ms(person: string, milliseconds: number): Promise<void> {
    await this.mail.delay(addressOf(this, person), milliseconds);
  }

  /** It hangs up without an answer. */
  async the_mail_server_drops_the_connection_for(person: string): Promise<void> {
    await this.mail.dropConnection(addressOf(this, person));
  }

  /** Ends all of the scenario's faults. */
  async the_mail_server_works_again(): Promise<void> {
    await this.mail.clearFaults();
  }

  /** Lets the scenario see the mail to a fixed address, as `mail.watch` does. */
  async mail_to_$_is_watched(address: string): Promise<void> {
    await this.mail.watch(address);
  }
}
