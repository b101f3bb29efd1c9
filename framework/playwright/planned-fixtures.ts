import { test, type TestInfo } from '@playwright/test';

/**
 * Calls `planned` when Playwright has decided that the running test or hook needs the fixture `fn`, directly or
 * through other fixtures, which is before it sets any of them up.
 *
 * No API tells this. Playwright keeps the list of a fixture's parameters on its function, and walks that list when it
 * plans the set-up, so the list that it stores on `fn` is made to notice. If a release stops doing that, `planned` is
 * never called, and tests/resources/contract.test.ts fails.
 */
export function whenPlanned<F extends (...args: never[]) => unknown>(fn: F, planned: (testInfo: TestInfo) => void): F {
  return needingPerTest(fn, (testInfo) => void planned(testInfo));
}

/** By the same means, lets `needs` name the fixtures that `fn` gets in each test, in place of its parameters. */
export function needingPerTest<F extends (...args: never[]) => unknown>(
  fn: F,
  needs: (testInfo: TestInfo) => string[] | undefined,
): F {
  function walk(this: string[]): Iterator<string> {
    const testInfo = runningTest();
    return ((testInfo && needs(testInfo)) ?? this).values();
  }
  return new Proxy(fn, {
    set(target, key, value) {
      if (Array.isArray(value)) Object.defineProperty(value, Symbol.iterator, { value: walk, configurable: true });
      return Reflect.set(target, key, value);
    },
  });
}

/** Playwright also walks every list while it loads a file. */
export function runningTest(): TestInfo | undefined {
  try {
    return test.info();
  } catch {
    return undefined;
  }
}
