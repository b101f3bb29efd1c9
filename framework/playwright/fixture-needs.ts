import type { TestType } from '@playwright/test';

export type Fixtures = Record<string, unknown>;
export type AnyTest = TestType<Fixtures, Fixtures>;
export type Use<T> = (value: T) => Promise<void>;

/**
 * Makes Playwright set up the named fixtures for `fn`. It learns what a function needs by reading the first
 * parameter from `fn.toString()`, so an own `toString` can declare needs that are known only at run time.
 */
export function needing<F extends (...args: never[]) => unknown>(names: Iterable<string>, fn: F): F {
  const source = `async ({ ${[...new Set(names)].join(', ')} }) => {}`;
  return Object.defineProperty(fn, 'toString', { value: () => source });
}

/** Hides the fixture in Playwright's reports, but not the steps that run during its teardown. */
export const UNSEEN = { scope: 'test', box: 'self' };
/** A fixture that shares the test's time budget loses its teardown once that is spent. Ours bound their own waits. */
export const UNHURRIED = { ...UNSEEN, timeout: 0 };
