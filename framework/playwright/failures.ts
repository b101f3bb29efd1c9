import { isAbsolute } from 'node:path';
import { inspect, types } from 'node:util';
import type { TestInfo, TestInfoError } from '@playwright/test';
import { LIBRARY_FOLDER, type Site, siteOfFrame } from './call-site.js';

/** The user's lines that a stack must show: the stage's first, then the scenario's. */
export interface Origin {
  stage?: Site;
  scenario?: Site;
}

const PLAYWRIGHT = /[\\/]node_modules[\\/](playwright|playwright-core|@playwright[\\/]test)[\\/]/;

/** The frames of `stack` without Node's, Playwright's and ours, and with the origin's lines where they were missing. */
function userFrames(stack: string, { stage, scenario }: Origin): string {
  const frames = stack.split('\n').flatMap((text) => {
    const site = siteOfFrame(text);
    if (!site || !isAbsolute(site.file) || site.file.startsWith(LIBRARY_FOLDER) || PLAYWRIGHT.test(site.file))
      return [];
    return [{ ...site, name: /at (.*?) \(.*\)$/.exec(text)?.[1] }];
  });
  const add = ({ file, line, column }: Site): number => frames.push({ file, line, column, name: undefined });
  if (stage && !stage.file.startsWith(LIBRARY_FOLDER) && !frames.some(({ file }) => file === stage.file)) add(stage);
  if (scenario && !frames.some(({ file, line }) => file === scenario.file && line === scenario.line)) add(scenario);
  return frames
    .map(
      ({ name, file, line, column }) =>
        `\n    at ${name ? `${name} (` : ''}${file}:${line}:${column}${name ? ')' : ''}`,
    )
    .join('');
}

export function isError(value: unknown): value is Error {
  return value instanceof Error || types.isNativeError(value);
}

function serialise(error: Error, origin: Origin, depth = 0): TestInfoError {
  const message = `${error.name ? `${error.name}: ` : ''}${error.message}`;
  const cause = isError(error.cause) && depth < 5 ? serialise(error.cause, {}, depth + 1) : undefined;
  // Playwright writes this snapshot of the page into error-context.md.
  const errorContext = (error as { matcherResult?: { ariaSnapshot?: string } }).matcherResult?.ariaSnapshot;
  const stack = message + userFrames((error.stack ?? '').replace(error.message, ''), origin);
  return { message, stack, ...(cause && { cause }), ...(errorContext && { errorContext }) };
}

/** Fails the test as a thrown error would, but lets the test function run on. */
export function failTest(testInfo: TestInfo, thrown: unknown, origin: Origin): void {
  if (testInfo.status === 'passed' || testInfo.status === 'skipped') testInfo.status = 'failed';
  const error = isError(thrown) ? thrown : new Error(`${inspect(thrown)} was thrown.`);
  const parts = error instanceof AggregateError ? (error.errors as unknown[]).filter(isError) : [];
  for (const part of [error, ...parts]) {
    const serialised = serialise(part, origin);
    testInfo.errors.push(serialised);
    // Only an error that Playwright caught itself reaches the trace, and no API adds one.
    (testInfo as { _tracing?: { appendForError?(error: TestInfoError): void } })._tracing?.appendForError?.(serialised);
  }
}

/** Gives the origin to an error that Playwright recorded by itself: a soft assertion, or the test's timeout. */
export function pointAt(error: TestInfoError, origin: Origin): void {
  const message = error.message ?? error.value ?? '';
  error.stack = message + userFrames((error.stack ?? '').replace(message, ''), origin);
}

export function addHint(error: TestInfoError | undefined, hint: string): void {
  const message = error?.message;
  if (!message) return;
  error.message = `${message}\n\n${hint}`;
  error.stack = error.stack?.replace(message, () => `${message}\n\n${hint}`);
}

/** An error to throw out of `test.step`, so that Playwright marks the step with what the test already has. */
export function asThrowable({ message = '', stack }: TestInfoError): Error {
  return Object.assign(new Error(message), { name: '', stack });
}

/** Ends a test that has not failed as skipped. */
export function skipTest(testInfo: TestInfo): void {
  if (testInfo.status !== 'passed') return;
  testInfo.status = 'skipped';
  testInfo.expectedStatus = 'skipped';
}

/** `test.skip()` and `test.fixme()` change the expected status, and then throw this to leave the test. */
export function isSkipSignal(testInfo: TestInfo, thrown: unknown): boolean {
  return testInfo.expectedStatus === 'skipped' && isError(thrown) && thrown.message.startsWith('Test is skipped');
}

/** `test.abort()` leaves this mark, whatever becomes of the error that it throws. */
export function wasAborted(testInfo: TestInfo): boolean {
  return testInfo.annotations.some(({ type }) => type === 'abort');
}

/** A failed assertion, a skip or the timeout of a `test.step`, also where other code has wrapped it. */
export function comesFromTheTest(thrown: unknown, depth = 0): boolean {
  if (!isError(thrown) || depth > 5) return false;
  if ('matcherResult' in thrown || thrown.name === 'AssertionError') return true;
  if (/^Test(Skip|Abort)Error$|^StepSkipError$/.test(thrown.constructor.name)) return true;
  if (/^Step timeout of \d+ms exceeded\.$/.test(thrown.message)) return true;
  const wrapped = [thrown.cause, ...(thrown instanceof AggregateError ? (thrown.errors as unknown[]) : [])];
  return wrapped.some((inner) => comesFromTheTest(inner, depth + 1));
}
