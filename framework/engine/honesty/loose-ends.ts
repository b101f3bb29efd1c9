import { relative } from 'node:path';
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Site } from '../../playwright/call-site.js';
import { firstUnfinished } from '../../playwright/running-test.js';
import type { Recording } from '../attempt-recording.js';

export function placeOf(site: Site | undefined): string {
  return site ? ` at ${relative(process.cwd(), site.file)}:${site.line}` : '';
}

export function firstLooseEnd({ innerCalls, steps, testInfo }: Recording): { what: string; site?: Site } | undefined {
  const [call] = innerCalls;
  if (call) return { what: `The call of ${call.name}`, site: call.site() };
  const found = firstUnfinished(testInfo);
  if (!found) return undefined;
  const step = found.inside.map((id) => steps.get(id)).find(Boolean);
  const what = found.title === undefined ? 'An assertion' : `The test.step "${found.title}"`;
  // Newer Playwrights know the line of a `test.step` only if something awaits it.
  return { what: step ? `${what} in ${step.name}` : what, site: found.site ?? step?.site };
}

/** What is still running at a scenario's end could only fail after the test has passed. */
export async function failLooseEnds(recording: Recording): Promise<void> {
  if (recording.testInfo.status !== 'passed' || !firstLooseEnd(recording)) return;
  await nextTurn();
  const loose = firstLooseEnd(recording);
  if (!loose) return;
  const message = `${loose.what}${placeOf(loose.site)} was still running when the scenario ended.\nPut \`await\` before it.`;
  recording.failForMistake('Missing await', message, loose.site ?? recording.testInfo);
}
