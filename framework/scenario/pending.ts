import type { TestDetails, TestInfo } from '@playwright/test';
import type { Relay } from '../playwright/call-site.js';
import type { AnyTest, Fixtures } from '../playwright/fixture-needs.js';
import { isDryRun } from '../support/command-line.js';
import { ABOUT_ANNOTATION } from '../record/record.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import type { Engine } from './engine-contract.js';
import { projectSettings } from './settings.js';
import { PLAYWRIGHT_DETAILS } from './about.js';

/** The visible annotation of `scenario.pending`. Its description is the reason. */
export const PENDING_ANNOTATION = 'pending';

/** `recorded` is a rehearsal. `tried` runs, and is expected to fail. */
export type PendingMode = 'recorded' | 'tried';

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

export function warnOfUnknownDetails(caller: string, details: PendingDetails): void {
  // What about() made has been checked there.
  const isChecked = [details?.annotation ?? []].flat().some(({ type }) => type === ABOUT_ANNOTATION);
  if (!isChecked) warnOfUnknownOptions(caller, details, ['reason', 'run', ...PLAYWRIGHT_DETAILS]);
}

/** A bound test, and its variants for pending scenarios. */
export interface Tests {
  test: AnyTest;
  engine: Engine;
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
