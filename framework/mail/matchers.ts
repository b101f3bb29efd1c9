import { expect as base, type Expect, type ExpectMatcherState } from '@playwright/test';
import { checkKeys, checkValue, MILLISECONDS } from '../support/option-checks.js';
import { matcherResultOf, type MatcherResult } from '../fakes/fixture-calls.js';
import { checksFor, CRITERIA_RULES, describeChecks, misses, type MailCriteria } from './criteria.js';
import { headline } from './explain.js';
import type { Mail, MailWait } from './mail-types.js';
import { isMessage } from './message/message.js';
import type { MailMessage } from './message/types.js';

// Playwright reads matchers as a record, which an interface is not.
type MailMatchers = {
  /**
   * Waits as `mail.waitFor` does. With `.not` it is `mail.expectNone`, and `timeout` must say for how long.
   *
   * @example
   * await expect(mail).toReceiveMail({ to: 'alice', subject: 'Your order' });
   * await expect(mail).not.toReceiveMail({ to: 'bob', timeout: 500 });
   */
  toReceiveMail(this: ExpectMatcherState, mail: Mail, wait?: MailWait): Promise<MatcherResult>;
  /**
   * Checks a mail against the criteria of a wait, and names each one that it fails. Here `to` is an address.
   *
   * @example
   * expect(message).toMatchMail({ from: 'orders@shop.test', attachment: 'invoice.pdf' });
   */
  toMatchMail(this: ExpectMatcherState, message: MailMessage, criteria: MailCriteria): MatcherResult;
};

const matchers: MailMatchers = {
  async toReceiveMail(mail, wait = {}) {
    const isMail = (value: unknown): boolean => typeof (value as Partial<Mail> | null)?.expectNone === 'function';
    checkValue('The value in expect(...).toReceiveMail()', mail, ['the fixture of smtpServer()', isMail]);
    checkKeys('toReceiveMail()', wait, { ...CRITERIA_RULES, timeout: MILLISECONDS });
    const { timeout, ...criteria } = wait;
    if (!this.isNot) return matcherResultOf(false, mail.waitFor(wait));
    if (timeout !== undefined) return matcherResultOf(true, mail.expectNone({ ...criteria, within: timeout }));
    throw new Error('Say how long no mail may arrive: expect(mail).not.toReceiveMail({ timeout: 500 }).');
  },

  toMatchMail(message, criteria) {
    checkValue('The value in expect(...).toMatchMail()', message, [
      'a mail, such as `await mail.waitFor()` gives',
      isMessage,
    ]);
    checkKeys('toMatchMail()', criteria, CRITERIA_RULES);
    if (criteria.to?.includes('@') === false)
      throw new Error(`toMatchMail() takes an address: { to: mail.address('${criteria.to}') }.`);
    const checks = checksFor(criteria);
    if (!checks.length) throw new Error('toMatchMail() was given no criteria, so it would check nothing.');
    const failed = misses(checks, message);
    const verdict = failed.length
      ? ['does not match:', ...failed].join('\n  - ')
      : `should not match${describeChecks(checks)}, but does.`;
    return { pass: !failed.length, message: () => `The mail ${headline(message)} ${verdict}` };
  },
};

/**
 * Playwright's `expect` with `toReceiveMail` and `toMatchMail`. Join it to your own with `mergeExpects`.
 *
 * @example
 * await expect(mail).toReceiveMail({ to: 'alice', subject: 'Your order' });
 */
export const expect: Expect<MailMatchers> = base.extend(matchers);
