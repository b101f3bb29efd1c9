import { basename } from 'node:path';
import type { Site } from '../../playwright/call-site.js';
import type { StepActivity } from '../../playwright/running-test.js';
import { isDryRun } from '../../support/command-line.js';
import type { Warning } from '../../record/record.js';
import { honestyLevel } from '../../scenario/settings.js';
import { type Recording, sourceLine } from '../attempt-recording.js';
import { type Call, titleOf } from '../call.js';

/** Warns, or fails the scenario, as the options say. A dry run only warns. */
export function object(recording: Recording, check: Warning['check'], message: string, site: Site | undefined): void {
  const level = honestyLevel(check, recording.options);
  if (level === 'off') return;
  if (level === 'fail' && !isDryRun()) recording.failForMistake(`Honesty check ${check}`, message, site);
  else recording.warnings.push({ check, message, location: sourceLine(recording.testInfo, site) });
}

/** For a step that passed. */
export function checkAssertions(
  recording: Recording,
  call: Call,
  activity: StepActivity,
  assertedOtherwise: boolean,
): void {
  const { entry, options, site } = call;
  const swallowed = activity.assertions.find(({ failed }) => failed);
  if (swallowed) {
    const place = swallowed.site ? ` at ${basename(swallowed.site.file)}:${swallowed.site.line}` : '';
    const message =
      `"${titleOf(recording, entry)}" passed, although an assertion failed${place}. ` +
      'Let the error out of the try block, or retry with expect(...).toPass().';
    object(recording, 'swallowed-assertion', message, site);
  }
  if (
    entry.phase === 'then' &&
    !entry.hidden &&
    !activity.assertions.length &&
    !assertedOtherwise &&
    !options.asserts
  ) {
    const message =
      `"${titleOf(recording, entry)}" ran no assertion. ` +
      'Add an expect(), or give the step { asserts: true } if it checks by other means.';
    object(recording, 'no-assertion', message, site);
  }
}

/** `earlier` are the calls of the same section. */
export function checkOrder(recording: Recording, call: Call, earlier: Call[]): void {
  if (call.entry.phase !== 'given' || call.hook === 'afterEach' || earlier.at(-1)?.entry.phase === 'given') return;
  if (!earlier.some(({ entry }) => entry.phase === 'when')) return;
  const message = `"${titleOf(recording, call.entry)}" comes after a When step. Move it up, or begin a new section() before it.`;
  object(recording, 'given-after-when', message, call.site);
}

/** For a scenario that ran to its end. */
export function checkHasThen(recording: Recording): void {
  if (recording.entries.some((entry) => entry.kind === 'step' && entry.phase === 'then')) return;
  object(recording, 'no-then', 'The scenario has no Then step, so it states no outcome. Add one.', recording.testInfo);
}
