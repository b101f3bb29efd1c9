/**
 * A test is a row of runnables: its hooks, its body, and each fixture's set-up and teardown. No API tells where one
 * ends and the next begins, or that Playwright has stopped waiting for one. It starts each through `_runWithTimeout`,
 * so that is watched. If a release stops doing so, the watcher hears nothing, and tests/verdict/contract.test.ts fails.
 */
import type { TestInfo } from '@playwright/test';

export interface Runnable {
  /** `test` for the body and the fixtures that it names, and otherwise the kind of hook. */
  type: string;
  /** Only what follows the body has a time of its own. */
  slot?: unknown;
  /** Set for a fixture's set-up or teardown. */
  fixture?: unknown;
}

export interface RunnableWatcher {
  /** It must call `start`, and give what that gives. */
  begins(next: Runnable, start: () => Promise<unknown>): Promise<unknown>;
  /** Playwright has gone on without waiting for `work`, as after a timeout. What that throws is now the watcher's. */
  abandoned(work: Promise<unknown>): void;
}

interface Unpublished {
  _runWithTimeout?(runnable: Runnable, work: () => Promise<unknown>): Promise<unknown>;
  _hasUnhandledError?: boolean;
}

export function watchRunnables(testInfo: TestInfo, watcher: RunnableWatcher): void {
  const unpublished = testInfo as Unpublished;
  const run = unpublished._runWithTimeout?.bind(testInfo);
  if (!run) return;
  unpublished._runWithTimeout = (next, work) => {
    let running: Promise<unknown> | undefined;
    let abandoned = false;
    const ended = (error?: { thrown: unknown }): void => {
      running = undefined;
      if (error && !abandoned) throw error.thrown;
    };
    // It starts from a promise, so that no frame of ours is in the stack of what it throws.
    const start = (): Promise<unknown> =>
      (running = watcher.begins(next, () => Promise.resolve().then(work))).then(
        () => ended(),
        (thrown: unknown) => ended({ thrown }),
      );
    return run(next, start).catch((error: unknown) => {
      abandoned = true;
      if (running) watcher.abandoned(running);
      throw error;
    });
  };
}

/** Whether an error has come that nothing awaited. Playwright then stops the worker. */
export function hasUnhandledError(testInfo: TestInfo): boolean {
  return !!(testInfo as Unpublished)._hasUnhandledError;
}
