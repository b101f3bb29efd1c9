import type { KnownIssueRecord } from '../record/known-issue.js';

/**
 * A failure that is known, and that should not fail the run until it is mended.
 *
 * @example
 * const rounding: KnownIssue = { link: 'https://tracker.example/7', error: /off by one/, until: '2099-01-31' };
 */
export interface KnownIssue {
  /** Where the issue is tracked. */
  link: string;
  /** What the error's message matches, or a text that it contains. Any other failure fails the run. */
  error: RegExp | string;
  /** The last day on which it is excused, in UTC, such as `2099-01-31`. */
  until?: string;
}

function isDay(text: unknown): boolean {
  const time = typeof text === 'string' && /^\d{4}-\d\d-\d\d$/.test(text) ? Date.parse(text) : NaN;
  return !Number.isNaN(time) && new Date(time).toISOString().startsWith(text as string);
}

/** A mistake here would excuse more failures, or for longer, than the user meant. */
export function knownIssueRecordOf(given: KnownIssue): KnownIssueRecord {
  const refuse = (problem: string): never => {
    throw new TypeError(
      `${problem}\nWrite: knownIssue: { link: 'https://...', error: /its message/, until: '2099-01-31' }`,
    );
  };
  if (typeof given !== 'object' || !given || Array.isArray(given)) refuse('A known issue is one object.');
  const { link, error, until, ...others } = given;
  for (const name of Object.keys(others)) refuse(`A known issue has no \`${name}\`.`);
  if (typeof link !== 'string' || !link.trim()) refuse('A known issue needs a `link`.');
  const pattern = typeof error === 'string' ? new RegExp(error.replace(/[\\^$*+?.()|[\]{}]/g, '\\$&')) : error;
  if (!(pattern instanceof RegExp))
    refuse(`The known issue ${link} needs an \`error\`, which tells it from other failures.`);
  const record = { source: pattern.source, flags: pattern.flags.replace(/[gy]/g, '') };
  if (new RegExp(record.source, record.flags).test(''))
    refuse(`The \`error\` of the known issue ${link} matches an empty text, so it would excuse any failure.`);
  if (until !== undefined && !isDay(until))
    refuse(`The \`until\` of the known issue ${link} is ${JSON.stringify(until)}, which is no day.`);
  return { link, error: record, until };
}
