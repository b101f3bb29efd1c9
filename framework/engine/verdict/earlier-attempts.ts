/**
 * Why a retry runs. Playwright retries a serial group as a whole, so it may be for another scenario's failure. Each
 * retry has a new worker, so the scenario that failed leaves a note in the output folder, which is emptied before each run.
 */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { TestInfo } from '@playwright/test';
import type { TestGroup } from '../../playwright/test-group.js';
import type { Facts } from './facts.js';

type Before = Facts['failedBefore'];

/** One for all that are retried together. */
function folderOf({ project, testId }: TestInfo, group: TestGroup | undefined, retry: number): string {
  const name = group?.order === 'serial' ? createHash('sha1').update(group.place).digest('hex') : testId;
  return join(project.outputDir, `.stages-retries-${process.ppid}`, `${name}-${retry}`);
}

export function noteFailure(testInfo: TestInfo, group: TestGroup | undefined, { status, marked }: Facts): void {
  if (group?.order !== 'serial' && marked !== 'failed') return;
  const folder = folderOf(testInfo, group, testInfo.retry);
  const how: Before = status === 'failed' ? 'with an error' : 'otherwise';
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, testInfo.testId), how);
}

/** An attempt without a note may have failed in any way, as when its worker crashed. */
export function failureBefore(testInfo: TestInfo, group: TestGroup | undefined): Before {
  const attempts = Array.from({ length: testInfo.retry }, (_, retry): Before => {
    const folder = folderOf(testInfo, group, retry);
    const note = join(folder, testInfo.testId);
    return !existsSync(folder) ? 'with an error' : existsSync(note) ? (readFileSync(note, 'utf8') as Before) : 'no';
  });
  return attempts.includes('with an error') ? 'with an error' : attempts.includes('otherwise') ? 'otherwise' : 'no';
}
