import { stripVTControlCharacters } from 'node:util';
import { skipTest, wasAborted } from '../../playwright/failures.js';
import type { Recording } from '../attempt-recording.js';

/** Settles a pending scenario that was run to see whether it works by now. */
export function settleTried(recording: Recording): void {
  const { testInfo, entries } = recording;
  if (testInfo.status === 'passed') {
    if (entries.some((entry) => entry.kind === 'step' && entry.status === 'pending')) return;
    const message = 'This scenario is marked as pending, but it passes. Remove `.pending`.';
    return recording.failForMistake('Pending scenario', message, testInfo);
  }
  // Without any step, it was a fixture that failed, and that is not the missing feature.
  if (testInfo.status === 'skipped' || testInfo.status === 'interrupted' || !entries.length) return;
  if (wasAborted(testInfo)) return;

  const reasonOf = (positions: number[] = []): string | undefined => {
    const message = testInfo.errors[positions[0] ?? -1]?.message;
    return message && stripVTControlCharacters(message).split('\n')[0];
  };
  const steps = entries.filter((entry) => entry.kind !== 'hook');
  const excuse = (entry: (typeof steps)[number]): void => {
    if (entry.kind !== 'step' || entry.status !== 'failed') return;
    Object.assign(entry, { status: 'pending', reason: reasonOf(entry.errors), errors: undefined });
    entry.steps?.forEach(excuse);
  };
  steps.forEach(excuse);
  recording.markPending(reasonOf([0]));
  entries.splice(0, entries.length, ...steps);
  testInfo.errors.length = 0;
  testInfo.status = 'passed';
  skipTest(testInfo);
}
