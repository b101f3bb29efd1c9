/**
 * Playwright retries a serial group as a whole, so a scenario's retry may be for another's failure. Each retry has a
 * new worker, so the scenario that failed leaves its name in the output folder, which is emptied before each run.
 */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { TestInfo } from '@playwright/test';
import type { TestGroup } from '../../playwright/test-group.js';

function noteFile({ project }: TestInfo, group: TestGroup, retry: number): string {
  const name = createHash('sha1').update(group.id).digest('hex');
  return join(project.outputDir, `.stages-retries-${process.ppid}`, `${name}-${retry}`);
}

export function noteFailureInGroup(testInfo: TestInfo, group: TestGroup | undefined): void {
  if (group?.order !== 'serial') return;
  const file = noteFile(testInfo, group, testInfo.retry);
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, testInfo.testId);
}

/** False only if each earlier attempt is known to have ended at another scenario. */
export function mayHaveFailedBefore(testInfo: TestInfo, group: TestGroup | undefined): boolean {
  return Array.from({ length: testInfo.retry }, (_, retry) => group && noteFile(testInfo, group, retry)).some(
    (file) => !file || !existsSync(file) || readFileSync(file, 'utf8') === testInfo.testId,
  );
}
