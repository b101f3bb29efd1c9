import { inspect } from 'node:util';
import { LIBRARY_FOLDER } from '../playwright/call-site.js';

/** An error as plain data, which can cross between processes. `frames` are the stack's lines in the user's code. */
export interface Failure {
  message: string;
  frames: string[];
}

const LOG_LINES_SHOWN = 20;

/** An error whose stack holds only the frames of its first cause. */
export class ResourceError extends Error {
  constructor(readonly failure: Failure) {
    super(failure.message);
    this.stack = [`Error: ${failure.message}`, ...failure.frames].join('\n');
    Object.defineProperty(this, 'failure', { enumerable: false });
  }
}

export function messageOf(cause: unknown, depth = 0): string {
  if (typeof cause === 'string') return cause;
  if (!(cause instanceof Error)) return inspect(cause);
  const inner: unknown[] = cause instanceof AggregateError ? cause.errors : cause.cause ? [cause.cause] : [];
  const reasons = depth < 3 ? inner.map((each) => messageOf(each, depth + 1)) : [];
  const untold = reasons.filter((reason) => !cause.message.includes(reason));
  return [cause.message, ...untold].filter(Boolean).join('\nCaused by: ') || cause.name;
}

export function failureOf(cause: unknown): Failure {
  if (cause instanceof ResourceError) return cause.failure;
  const stack = cause instanceof Error ? (cause.stack ?? '').replace(cause.message, '') : '';
  const frames = stack
    .split('\n')
    .filter((line) => /^\s+at .*:\d+/.test(line) && !line.includes(LIBRARY_FOLDER) && !line.includes('node:'));
  return { message: messageOf(cause), frames };
}

/** `heading`, then the cause, then the end of the service's log. */
export function explain(heading: string, cause: unknown, log?: { tail(count: number): string[] }): ResourceError {
  const { message, frames } = failureOf(cause);
  const tail = log?.tail(LOG_LINES_SHOWN).map((line) => `  | ${line}`) ?? [];
  const ending = tail.length ? `\n\nThe end of its log:\n${tail.join('\n')}` : '';
  return new ResourceError({ message: `${heading}${message}${ending}`, frames });
}

/** Throws one error that tells all the failures, if there are any. */
export function throwAll(failures: Failure[]): void {
  const last = failures.at(-1);
  if (!last) return;
  const earlier = failures.slice(0, -1).map(({ message, frames }) => [message, ...frames.slice(0, 1)].join('\n'));
  throw new ResourceError({ message: [...new Set([...earlier, last.message])].join('\n\n'), frames: last.frames });
}
