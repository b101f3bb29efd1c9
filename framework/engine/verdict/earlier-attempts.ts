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

export function noteAttempt(testInfo: TestInfo, group: TestGroup | undefined, facts: Facts, fails: boolean): void {
  const how: Before = facts.status === 'failed' && facts.marked === 'failed' ? 'under fail' : 'otherwise';
  // Outside a serial group, a retry shows that this attempt failed, if only by a later error in an `afterAll`.
  if (group?.order === 'serial' ? !fails : how === 'otherwise') return;
  const folder = folderOf(testInfo, group, testInfo.retry);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, testInfo.testId), how);
}

/** It is `no` only if each earlier attempt is known to have ended at another scenario. */
export function failureBefore(testInfo: TestInfo, group: TestGroup | undefined): Before {
  const attempts = Array.from({ length: testInfo.retry }, (_, retry): Before => {
    const folder = folderOf(testInfo, group, retry);
    const note = join(folder, testInfo.testId);
    return !existsSync(folder) ? 'otherwise' : existsSync(note) ? (readFileSync(note, 'utf8') as Before) : 'no';
  });
  return attempts.includes('under fail') ? 'under fail' : attempts.includes('otherwise') ? 'otherwise' : 'no';
}
