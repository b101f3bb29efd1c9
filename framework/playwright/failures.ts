import { isAbsolute } from 'node:path';
import { inspect, stripVTControlCharacters, types } from 'node:util';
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

/** What a test that threw `thrown` would have as its errors. */
export function errorsOf(thrown: unknown, origin: Origin): TestInfoError[] {
  const error = isError(thrown) ? thrown : new Error(`${inspect(thrown)} was thrown.`);
  const parts = error instanceof AggregateError ? (error.errors as unknown[]).filter(isError) : [];
  return [error, ...parts].map((part) => serialise(part, origin));
}

/** The message without colours. */
export function plainMessageOf({ message, value }: TestInfoError): string {
  return stripVTControlCharacters(message ?? value ?? '');
}

/** For an error that Playwright recorded by itself: a soft assertion, or the test's timeout. */
export function withOrigin(error: TestInfoError, origin: Origin): TestInfoError {
  const message = error.message ?? error.value ?? '';
  return { ...error, stack: message + userFrames((error.stack ?? '').replace(message, ''), origin) };
}

export function withHint(error: TestInfoError, hint: string): TestInfoError {
  const { message, stack } = error;
  if (!message) return error;
  const longer = `${message}\n\n${hint}`;
  return { ...error, message: longer, stack: stack?.replace(message, () => longer) };
}

export function withMask(error: TestInfoError, mask: (text: string) => string): TestInfoError {
  const masked: TestInfoError = { ...error, ...(error.cause && { cause: withMask(error.cause, mask) }) };
  for (const key of ['message', 'stack', 'value', 'errorContext']) {
    const text: unknown = Reflect.get(error, key);
    if (typeof text !== 'string') continue;
    // A diff colours the part of a value that differs, which splits the value.
    const plain = stripVTControlCharacters(text);
    if (mask(plain) !== plain) Reflect.set(masked, key, mask(plain));
  }
  return masked;
}

/** An error to throw out of `test.step`, so that Playwright marks the step with what the test already has. */
export function asThrowable({ message = '', stack }: TestInfoError): Error {
  return Object.assign(new Error(message), { name: '', stack });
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
