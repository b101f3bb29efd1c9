import type { EventRecord, EvidenceRecord } from '../../record/evidence.js';
import type { Span } from '../../record/record.js';
import { isErrorLine, isFrame, isOurNote } from './excerpt.js';
import type { LogLine } from './log.js';

const MOST_ERRORS = 10;
const MOST_OTHER_LINES = 20;
const LINES_AFTER_AN_ERROR = 3;
/** A line arrives a moment after the answer that it belongs to. */
const LATENESS = 50;

/** The lines of the failed steps, and the errors of all the scenario: an earlier step often has the cause. */
export function logEvidence(
  source: string,
  log: LogLine[],
  failed: Span[],
): Pick<EvidenceRecord, 'events' | 'moreEvents'> {
  const lines = log.filter(({ text }) => text.trim() && !isOurNote(text));
  const errors = lines.filter(({ text }) => isErrorLine(text));
  // The first errors may have caused the others.
  const shownErrors =
    errors.length > MOST_ERRORS ? errors.toSpliced(MOST_ERRORS / 2, errors.length - MOST_ERRORS) : errors;
  const backtraces = shownErrors.flatMap((error) => {
    const next = lines.slice(lines.indexOf(error) + 1).slice(0, LINES_AFTER_AN_ERROR);
    const end = next.findIndex(({ text }) => !isFrame(text) && !/^\s/.test(text));
    return end < 0 ? next : next.slice(0, end);
  });
  const during = lines.filter(
    ({ at, text }) => !isFrame(text) && failed.some(([began, ended]) => at >= began && at <= ended + LATENESS),
  );
  const shown = new Set([...shownErrors, ...backtraces, ...during.slice(-MOST_OTHER_LINES)]);
  const events = lines
    .filter((line) => shown.has(line))
    .map(({ at, text }): EventRecord => ({
      time: at,
      kind: 'log',
      source,
      text,
      ...(isErrorLine(text) && { error: true }),
    }));
  return { events, moreEvents: new Set([...errors, ...during].filter((line) => !shown.has(line))).size };
}
