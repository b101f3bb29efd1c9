import { pathToFileURL } from 'node:url';
import { inspect } from 'node:util';
import { LIBRARY_FOLDER } from '../playwright/call-site.js';
import { excerptOf } from './logs/excerpt.js';

const NOT_THE_USERS = [LIBRARY_FOLDER, pathToFileURL(LIBRARY_FOLDER).href, 'node:'];

/** An error as plain data, which can cross between processes. `frames` are the stack's lines in the user's code. */
export interface Failure {
  message: string;
  frames: string[];
  /** The part of `message` that tells what went wrong with a resource, and a short form of it. */
  story?: { whole: string; brief: string };
}

const LINES_IN_BRIEF = 3;
/** A log line that has the last so many characters of the message only repeats it. */
const ECHO = 24;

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
    .filter((line) => /^\s+at .*:\d+/.test(line) && !NOT_THE_USERS.some((place) => line.includes(place)));
  return { message: messageOf(cause), frames };
}

/**
 * `heading`, then the cause, then what the service's log says about it.
 *
 * @param recent How many of the log's last lines can name the cause.
 */
export function explain(heading: string, cause: unknown, log?: { all(): string[] }, recent?: number): ResourceError {
  const { message, frames, story } = failureOf(cause);
  if (!log) return new ResourceError({ message: heading + message, frames, story });
  const quoted = (lines: string[]): string[] => lines.map((line) => `  | ${line}`);
  const excerpt = excerptOf(log.all(), recent);
  const ending = excerpt.lines.length ? ['', 'The end of its log:', ...quoted(excerpt.lines)] : [];
  const said = message.split('\n');
  const news = excerpt.cause.filter(
    (line) => !said.some((text) => text.length > ECHO && line.includes(text.slice(-ECHO))),
  );
  // The cause comes first, because summaries show only the first lines of an error.
  const lead = excerpt.lines.length > LINES_IN_BRIEF ? quoted(news) : [];
  const whole = heading + [...said, ...lead, ...ending].join('\n');
  const gist = said.length > LINES_IN_BRIEF ? [said[0], ...excerptOf(said.slice(1)).cause] : said;
  const brief = heading + [...gist, ...quoted(news)].join('\n');
  return new ResourceError({ message: whole, frames, story: { whole, brief } });
}

/** The failure in a few lines, for those who meet it after it has been told in full. */
export function briefly(failure: Failure): Failure {
  const { message, story } = failure;
  return story ? { message: message.replace(story.whole, () => story.brief), frames: [] } : failure;
}

/** Throws one error that tells all the failures, if there are any. */
export function throwAll(failures: Failure[]): void {
  const last = failures.at(-1);
  if (!last) return;
  const earlier = failures.slice(0, -1).map(({ message, frames }) => [message, ...frames.slice(0, 1)].join('\n'));
  throw new ResourceError({ message: [...new Set([...earlier, last.message])].join('\n\n'), frames: last.frames });
}
