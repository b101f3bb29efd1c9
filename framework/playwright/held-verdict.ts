/**
 * Where a step fails or skips, a plain test's function would end. A scenario's runs on, and what it does from there
 * must not count, while the hooks and fixtures that Playwright runs afterwards keep their say.
 *
 * No API tells where one function ends and the next begins. Playwright starts each through `_runWithTimeout`, so that
 * is watched. If a release stops doing so, the verdict is held until `release`, which errs towards a failure, and
 * tests/engine/verdicts.test.ts fails.
 */
import type { TestInfo } from '@playwright/test';

/** A hook, a fixture or the body. Only those that follow the body have a `slot` of time of their own. */
interface Runnable {
  type: string;
  slot?: unknown;
}

interface Unpublished {
  _runWithTimeout?(runnable: Runnable, work: unknown): unknown;
  _hasUnhandledError?: boolean;
}

const MARKS = ['fail', 'skip', 'fixme'];

/** Undoes each later change of the verdict, until the code that a plain test would not have run has ended. */
export function holdVerdict(testInfo: TestInfo): { release(): void } {
  const { status, expectedStatus } = testInfo;
  const errors = [...testInfo.errors];
  const annotations = new Set(testInfo.annotations);
  const skipped = status === 'skipped';
  const unpublished = testInfo as Unpublished;
  let held = true;

  function restore(): void {
    testInfo.expectedStatus = expectedStatus;
    const kept = testInfo.annotations.filter((each) => annotations.has(each) || !MARKS.includes(each.type));
    testInfo.annotations.splice(0, Infinity, ...kept);
    if (skipped) return;
    testInfo.status = status;
    testInfo.errors.unshift(...errors.filter((error) => !testInfo.errors.includes(error)));
  }

  const run = unpublished._runWithTimeout?.bind(testInfo);
  unpublished._runWithTimeout = (next, work) => {
    if (held) {
      restore();
      if (skipped && !unpublished._hasUnhandledError) {
        testInfo.status = status;
        testInfo.errors.length = errors.length;
      }
      // After a failure Playwright still runs the other `beforeEach` hooks, but not the body.
      held = !next.slot && (next.type === 'test' || (skipped && next.type === 'beforeEach'));
    }
    return run?.(next, work);
  };

  return {
    release() {
      if (held) restore();
      held = false;
    },
  };
}
