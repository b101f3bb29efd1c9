import type { TestInfo } from '@playwright/test';

/** What Playwright is waiting for. Only what follows the body, and a fixture with its own timeout, has a `slot`. */
interface Runnable {
  type: string;
  slot?: unknown;
  fixture?: { phase: string; slot?: unknown };
}

/**
 * Ends the test with `error`, whatever it is waiting for, as Playwright does for any error that nobody catches. That
 * would also cut a teardown short, and no API tells whether one is running. Where the unpublished member does not tell
 * either, nothing happens, and tests/resources/bad-night.test.ts fails.
 */
export function interruptTest(testInfo: TestInfo, error: Error): void {
  const running = (testInfo as { _timeoutManager?: { _running?: { runnable?: Runnable } } })._timeoutManager?._running;
  const { type = '', slot, fixture } = running?.runnable ?? {};
  if (!['test', 'beforeEach'].includes(type) || slot || fixture?.slot || fixture?.phase === 'teardown') return;
  process.nextTick(() => {
    throw error;
  });
}
