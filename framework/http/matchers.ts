import { expect as base, type Expect, type ExpectMatcherState } from '@playwright/test';
import { checkKeys, checkValue, MILLISECONDS } from '../support/option-checks.js';
import { matcherResultOf, type MatcherResult } from '../fakes/fixture-calls.js';
import { isCall } from './call.js';
import { matcherOf, SEARCH_RULES } from './criteria.js';
import { headline } from './shown.js';
import type { CallWait, HttpCall, HttpService } from './types.js';

// Playwright reads matchers as a record, which an interface is not.
type HttpMatchers = {
  /**
   * Waits as `waitFor` does. With `.not` it is `expectNone`, and `timeout` must say for how long.
   *
   * @example
   * await expect(payments).toReceiveCall('POST /charges', { body: { amount: 1250 } });
   * await expect(payments).not.toReceiveCall('POST /refunds', { timeout: 500 });
   */
  toReceiveCall(this: ExpectMatcherState, service: HttpService, route: string, wait?: CallWait): Promise<MatcherResult>;
  /**
   * Checks a call against the criteria of a wait, and names each one that it fails.
   *
   * @example
   * expect(call).toMatchCall({ headers: { 'Idempotency-Key': /./ }, body: { currency: 'EUR' } });
   */
  toMatchCall(this: ExpectMatcherState, call: HttpCall, criteria: Omit<CallWait, 'timeout'>): MatcherResult;
};

const matchers: HttpMatchers = {
  async toReceiveCall(service, route, wait = {}) {
    const isService = (value: unknown): boolean => typeof (value as Partial<HttpService> | null)?.proxyEnv === 'object';
    checkValue('The value in expect(...).toReceiveCall()', service, ['the fixture of httpService()', isService]);
    checkKeys('toReceiveCall()', wait, { ...SEARCH_RULES, timeout: MILLISECONDS });
    const { timeout, ...criteria } = wait;
    if (!this.isNot) return matcherResultOf(false, service.waitFor(route, wait));
    if (timeout !== undefined)
      return matcherResultOf(true, service.expectNone(route, { ...criteria, within: timeout }));
    throw new Error('Say how long no call may come: expect(service).not.toReceiveCall(route, { timeout: 500 }).');
  },

  toMatchCall(call, criteria) {
    checkValue('The value in expect(...).toMatchCall()', call, [
      'a call, such as `await service.waitFor()` gives',
      isCall,
    ]);
    checkKeys('toMatchCall()', criteria, SEARCH_RULES);
    const { where } = criteria;
    const matcher = matcherOf('* /*', { ...criteria, where: where && (() => where(call)) });
    if (matcher.wanted === '* /*') throw new Error('toMatchCall() was given no criteria, so it would check nothing.');
    const misses = matcher.misses(call);
    const verdict =
      misses.length > 0
        ? ['does not match:', ...misses].join('\n  - ')
        : `should not match${matcher.wanted.slice(4)}, but does.`;
    return { pass: misses.length === 0, message: () => `The call ${headline(call)} ${verdict}` };
  },
};

/**
 * Playwright's `expect` with `toReceiveCall` and `toMatchCall`. Join it to your own with `mergeExpects`.
 *
 * @example
 * await expect(payments).toReceiveCall('POST /charges');
 */
export const expect: Expect<HttpMatchers> = base.extend(matchers);
