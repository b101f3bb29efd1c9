/**
 * Playwright retries a serial group as a whole, so a scenario's retry may be for another's failure. Each retry has a
 * new worker, so the scenario that failed leaves its name in the output folder, which is emptied before each run.
 */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestInfo } from '@playwright/test';
import type { TestGroup } from '../../playwright/test-group.js';

function folderOf({ project }: TestInfo, { place }: TestGroup, retry: number): string {
  const name = createHash('sha1').update(place).digest('hex');
  return join(project.outputDir, `.stages-retries-${process.ppid}`, `${name}-${retry}`);
}

export function noteFailureInGroup(testInfo: TestInfo, group: TestGroup | undefined): void {
  if (group?.order !== 'serial') return;
  const folder = folderOf(testInfo, group, testInfo.retry);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, testInfo.testId), '');
}

/** False only if each earlier attempt is known to have ended at another scenario. */
export function mayHaveFailedBefore(testInfo: TestInfo, group: TestGroup | undefined): boolean {
  const folders = Array.from({ length: testInfo.retry }, (_, retry) => group && folderOf(testInfo, group, retry));
  return folders.some((folder) => !folder || !existsSync(folder) || existsSync(join(folder, testInfo.testId)));
}
