import type { TestDetails, TestInfo, TestType } from '@playwright/test';
import type { Relay } from '../playwright/call-site.js';
import type { Fixtures } from './actors.js';
import { PENDING_ANNOTATION, type PendingMode } from './pending.js';
import { isDryRun } from './rehearsal.js';
import { projectSettings } from './settings.js';

export type AnyTest = TestType<Fixtures, Fixtures>;
export type Body = (fixtures: Fixtures, testInfo: TestInfo) => unknown;

/**
 * The details of a pending scenario: Playwright's own, and these.
 *
 * @example
 * scenario.pending('a gift card is redeemed', { reason: 'Planned for spring' }, async ({ given }) => {});
 */
export interface PendingDetails extends TestDetails {
  reason?: string;
  /** Run the steps. A failure is then pending, and a pass fails until the mark is removed. */
  run?: boolean;
}

/** A bound test, and its variants for pending scenarios. */
export interface Tests {
  test: AnyTest;
  pending(mode: PendingMode): AnyTest;
}

/** Gives `wrapper` the fixtures that `body` names in its first parameter. */
export function withNeedsOf(body: (...args: never[]) => unknown, wrapper: Body): Body {
  return Object.defineProperty(wrapper, 'toString', { value: () => body.toString() });
}

/** Declares a pending scenario at the user's line. */
export function declarePending(tests: Tests, relay: Relay, title: string, details: PendingDetails, body: Body): void {
  const { reason, run = projectSettings().runPending, ...rest } = details;
  const mode: PendingMode = run && !isDryRun() ? 'tried' : 'recorded';
  const annotation = [...[rest.annotation ?? []].flat(), { type: PENDING_ANNOTATION, description: reason }];
  const recordOnly: Body = async (fixtures, testInfo) => {
    try {
      await body(fixtures, testInfo);
    } catch {
      // Plain code between the steps meets stand-ins, or a feature that is not there. The scenario stays pending.
    }
  };
  const declare: (title: string, details: TestDetails, body: Body) => void = tests.pending(mode);
  relay(declare, title, { ...rest, annotation }, mode === 'tried' ? body : withNeedsOf(body, recordOnly));
}
