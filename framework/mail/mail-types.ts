import type { MailCriteria } from './criteria.js';
import type { InboundMail } from './inbound/types.js';
import type { MailRefusal } from './inbox-calls.js';
import type { MailMessage } from './message/types.js';
import type { SmtpEndpoint } from './server/start.js';

/**
 * Which mail to wait for, and how long.
 *
 * @example
 * await mail.waitFor({ subject: 'Your invoice', timeout: 20_000 });
 */
export interface MailWait extends MailCriteria {
  /** Milliseconds. The default is the server's `timeout`. */
  timeout?: number;
}

/**
 * How the server refuses.
 *
 * @example
 * await mail.rejectRecipient('alice', { code: 552, text: 'Mailbox full', times: 1 });
 */
export interface MailRejection {
  /** An SMTP reply code: 4xx is temporary and 5xx is permanent. */
  code?: number;
  text?: string;
  /** How many attempts fail. The default is all of them. */
  times?: number;
}

/**
 * The fixture of `smtpServer()`. It sees the running scenario's mail and no other. Wherever it takes a recipient,
 * that is one of the scenario's addresses, or the name that `address` made it from.
 *
 * @example
 * test('signing up sends a mail', async ({ page, mail }) => {
 *   await signUp(page, mail.address('alice'));
 *   const message = await mail.waitFor({ to: 'alice', subject: 'Confirm' });
 *   await page.goto(message.link('Confirm').href);
 * });
 */
export interface Mail extends SmtpEndpoint, InboundMail {
  /**
   * An address that belongs to this scenario alone. One name, in any letter case, always gives the same address.
   *
   * @example
   * await page.getByLabel('Email').fill(mail.address('alice'));
   */
  address(name: string): string;

  /**
   * Gives this scenario the mail that is sent to a fixed address, or to a setup test's, from now on. Scenarios that watch the same address
   * take turns. A server with scope `worker` needs no watch for a fixed address.
   *
   * @example
   * await mail.watch('admin@shop.test');
   */
  watch(address: string): Promise<void>;

  /**
   * The first mail that matches, whether it has arrived already or arrives in time.
   *
   * @example
   * const message = await mail.waitFor({ to: mail.address('alice'), subject: 'Your order' });
   */
  waitFor(wait?: MailWait): Promise<MailMessage>;

  /**
   * The first mail that matches and that no wait has returned yet.
   *
   * @example
   * const second = await mail.waitForNext({ subject: 'Your code' });
   */
  waitForNext(wait?: MailWait): Promise<MailMessage>;

  /**
   * Waits until `count` mails match, and returns all that match by then, oldest first.
   *
   * @example
   * const [first, second] = await mail.waitForMany(2, { subject: 'Reminder' });
   */
  waitForMany(count: number, wait?: MailWait): Promise<MailMessage[]>;

  /**
   * Fails if a matching mail has arrived, or arrives `within` so many milliseconds. With `unseen`, the mails that a
   * wait has returned do not count.
   *
   * @example
   * await mail.expectNone({ to: 'alice', within: 500 });
   */
  expectNone(criteria: MailCriteria & { within: number; unseen?: boolean }): Promise<void>;

  /**
   * The matching mails that have arrived so far. It waits only for the rest of one that has begun.
   *
   * @example
   * const subjects = (await mail.received()).map(({ subject }) => subject);
   */
  received(criteria?: MailCriteria): Promise<MailMessage[]>;

  /**
   * The attempts to send to this scenario that the server has refused so far.
   *
   * @example
   * expect(await mail.refusals()).toHaveLength(2);
   */
  refusals(): Promise<MailRefusal[]>;

  /**
   * The server refuses this recipient, by default with `550 No such user`.
   *
   * @example
   * await mail.rejectRecipient('alice');
   */
  rejectRecipient(to: string, rejection?: MailRejection): Promise<void>;

  /**
   * The server answers `451 Try again later` so many times, by default once, and then accepts.
   *
   * @example
   * await mail.failTemporarily('alice', { times: 2 });
   */
  failTemporarily(to: string, options?: { times?: number }): Promise<void>;

  /**
   * The server reads the whole mail and then refuses it, by default with `554 Message rejected`.
   *
   * @example
   * await mail.rejectAfterData('alice', { text: 'Looks like spam' });
   */
  rejectAfterData(to: string, rejection?: MailRejection): Promise<void>;

  /**
   * The server reads the whole mail, and then lets the sender wait before it answers.
   *
   * @example
   * await mail.delay('alice', 2000);
   */
  delay(to: string, milliseconds: number, options?: { times?: number }): Promise<void>;

  /**
   * The server reads the whole mail, and then closes the connection without an answer. The mail is lost.
   *
   * @example
   * await mail.dropConnection('alice', { times: 1 });
   */
  dropConnection(to: string, options?: { times?: number }): Promise<void>;

  /**
   * Ends this scenario's faults early. They end with the scenario anyway.
   *
   * @example
   * await mail.clearFaults();
   */
  clearFaults(): Promise<void>;
}
