import { stripVTControlCharacters } from 'node:util';
import type { TestInfo } from '@playwright/test';
import { addHint, wasAborted } from '../../playwright/failures.js';
import { hasExpired, type KnownIssueRecord } from '../../record/known-issue.js';
import { ABOUT_ANNOTATION, type AboutRecord } from '../../record/record.js';
import type { Recording } from '../attempt-recording.js';

/** The scenario's own first, and then those of its groups. */
function issuesOf({ annotations }: TestInfo): KnownIssueRecord[] {
  return annotations
    .filter(({ type }) => type === ABOUT_ANNOTATION)
    .flatMap(({ description = '{}' }) => (JSON.parse(description) as AboutRecord).knownIssue ?? [])
    .reverse();
}

/**
 * Makes Playwright expect the failure, if every error is a known one. A timeout of the whole test never is: its code
 * may still be running, and only a failure makes Playwright replace the worker.
 */
export function settleKnownIssue(recording: Recording): void {
  const { testInfo } = recording;
  const issues = testInfo.status === 'failed' ? issuesOf(testInfo) : [];
  if (!issues.length) return;
  // `test.fail()` would excuse any error.
  testInfo.expectedStatus = 'passed';
  if (recording.hasMistakes || wasAborted(testInfo)) return;
  const inForce = issues.filter((issue) => !hasExpired(issue, new Date()));
  const matches = testInfo.errors.map(({ message, value }) => {
    const text = stripVTControlCharacters(message ?? value ?? '');
    return inForce.find(({ error }) => new RegExp(error.source, error.flags).test(text));
  });
  const [first] = matches;
  if (!first || matches.includes(undefined)) return;
  // `failFast` has fixed the status of a scenario that it did not try.
  if (Object.getOwnPropertyDescriptor(testInfo, 'expectedStatus')?.get) return;
  // Playwright would take the failure that caused the retry for expected too.
  if (testInfo.retry > 0)
    return addHint(testInfo.errors[0], `This is the known issue ${first.link}, but another failure caused this retry.`);

  // Fixtures and `afterAll` hooks can still fail, and that would pass for the expected failure.
  Object.defineProperty(testInfo, 'expectedStatus', {
    get: () => (testInfo.errors.length === matches.length ? 'failed' : 'passed'),
    set: () => undefined,
    configurable: true,
  });
  recording.knownIssue = first.link;
  testInfo.annotations.push({ type: 'known issue', description: recording.mask(first.link) });
}
