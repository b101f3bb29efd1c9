import { test } from '@playwright/test';
import { recordingOf } from './attempt-recording.js';

/**
 * Prints a heading between the steps of a long scenario. A new section may begin with Given again.
 *
 * @example
 * section('The next morning');
 */
export function section(title: string): void {
  const run = recordingOf(test.info())?.run;
  if (!run) throw new Error(`section('${title}') needs a scenario that takes given, when or then.`);
  run.section(title);
}
