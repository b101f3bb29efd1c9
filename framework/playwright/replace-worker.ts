/**
 * Playwright replaces a worker only after an unexpected result, and no API asks for that. So the worker is told that
 * its test is a failure, which makes it run `afterAll`, tear its fixtures down and leave the other tests to the next.
 * The result that it reports stays as it is. tests/verdict/contract.test.ts fails when a release changes this.
 */
import type { TestInfo } from '@playwright/test';

interface Unpublished {
  _isFailure?(): boolean;
}

interface Message {
  params?: { method?: string; params?: { fatalUnknownTestIds?: string[] } };
}

export function canReplaceWorker(testInfo: TestInfo): boolean {
  return typeof (testInfo as Unpublished)._isFailure === 'function' && !!process.send;
}

let leaving = false;

/** Makes the running test the last of its worker. */
export function replaceWorker(testInfo: TestInfo): void {
  const send = process.send?.bind(process) as ((...args: unknown[]) => boolean) | undefined;
  if (leaving || !send) return;
  leaving = true;
  (testInfo as Unpublished)._isFailure = () => true;
  // The runner would hand its next test to the stopped worker, which would skip it. It starts a new worker when the
  // old one's last message has a list of the tests that it could not find, even an empty one.
  process.send = (message: Message, ...rest: unknown[]) => {
    const { method, params } = message.params ?? {};
    if (method === 'done' && params) params.fatalUnknownTestIds ??= [];
    return send(message, ...rest);
  };
}
