import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { callerOf } from '../playwright/call-site.js';

export const MAX_CASES = 100_000;
export const MAX_BYTES = 32 * 2 ** 20;

/** Something is wrong with the cases, or with how they were asked for. */
export class CaseError extends Error {}

/** One value cannot be read. Its message ends a sentence that starts with the value: "is not a number". */
export class ValueError extends Error {}

export function tooManyCases(source: string): CaseError {
  return new CaseError(`${source} has more than 100,000 cases, which is the limit. Split them or leave some out.`);
}

export function tooManyBytes(source: string): CaseError {
  return new CaseError(`${source} is larger than 32 MB, which is the limit. Split it or leave some cases out.`);
}

/** Runs `action` for the public function `callee`. The stack of a {@link CaseError} then starts at the user's line. */
export function forCallerOf<R>(callee: (...args: never[]) => unknown, action: () => R): R {
  try {
    return action();
  } catch (error) {
    if (error instanceof CaseError) Error.captureStackTrace(error, callee);
    throw error;
  }
}

/** A relative path starts at the folder of the file that called `callee`. */
export function pathFromCallerOf(callee: (...args: never[]) => unknown, path: string | URL): string {
  const caller = callerOf(callee)();
  const text = String(path);
  return resolve(caller ? dirname(caller.file) : '', text.startsWith('file:') ? fileURLToPath(text) : text);
}

/** A value as an error quotes it. */
export function cited(value: unknown): string {
  const digits = (_key: string, part: unknown): unknown => (typeof part === 'bigint' ? String(part) : part);
  const text = typeof value === 'bigint' ? String(value) : (JSON.stringify(value, digits) ?? String(value));
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

export function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}
