/** A test's calls of a fake server's fixture: their errors start at the test's line, and none is left unfinished. */
import type { TestInfo } from '@playwright/test';

/** `site` has the caller's stack, and `progress` says how far a wait has come. */
export interface Call {
  name: string;
  site: Error;
  progress?: () => string;
}

export function callOf(name: string, method: unknown): Call {
  const site = new Error();
  Error.captureStackTrace(site, method as () => void);
  return { name, site };
}

/** The application did not do what the test expects, as opposed to a wrong call or a broken server. */
export class Disappointment extends Error {}

/** An error with this message, and the stack of the call. */
export function errorAt({ site }: Call, message: string, error = new Error()): Error {
  const frames = site.stack?.split('\n').slice(1) ?? [];
  return Object.assign(error, { message, stack: [`Error: ${message}`, ...frames].join('\n') });
}

/** Keeps the call in `calls` until it is done, and gives what it throws the caller's stack. */
export async function tracked<T>(calls: Set<Call>, call: Call, work: () => Promise<T>): Promise<T> {
  calls.add(call);
  try {
    return await work();
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    throw errorAt(call, message, error instanceof Disappointment ? error : undefined);
  } finally {
    calls.delete(call);
  }
}

/** Throws if the test passed without waiting for a call, or timed out in one. */
export function checkCallsEnded([call]: Set<Call>, status: TestInfo['status'], withoutProgress: string): void {
  if (!call) return;
  if (status === 'timedOut')
    throw errorAt(call, `The test timed out in ${call.name}. ${call.progress?.() ?? withoutProgress}`);
  if (status === 'passed')
    throw errorAt(call, `${call.name} had not finished when the test ended. Put \`await\` before it.`);
}

export interface MatcherResult {
  pass: boolean;
  message: () => string;
}

/** What a matcher says once `wait`, which is the wait for nothing under `.not`, has ended. */
export async function matcherResultOf(isNot: boolean, wait: Promise<unknown>): Promise<MatcherResult> {
  try {
    await wait;
    return { pass: !isNot, message: () => '' };
  } catch (error) {
    if (!(error instanceof Disappointment)) throw error;
    return { pass: isNot, message: () => error.message };
  }
}
