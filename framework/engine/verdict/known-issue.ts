import type { TestInfo, TestInfoError } from '@playwright/test';
import { plainMessageOf } from '../../playwright/failures.js';
import { hasExpired, type KnownIssueRecord } from '../../record/known-issue.js';
import { ABOUT_ANNOTATION, type AboutRecord } from '../../record/record.js';

/** The scenario's own first, and then those of its groups. */
export function knownIssuesOf({ annotations }: TestInfo): KnownIssueRecord[] {
  return annotations
    .filter(({ type }) => type === ABOUT_ANNOTATION)
    .flatMap(({ description = '{}' }) => (JSON.parse(description) as AboutRecord).knownIssue ?? [])
    .reverse();
}

/** The link of the first error's issue, if each of the errors has one that is in force. */
export function linkThatExcuses(issues: KnownIssueRecord[], errors: TestInfoError[], now: Date): string | undefined {
  const inForce = issues.filter((issue) => !hasExpired(issue, now));
  const matches = errors
    .map(plainMessageOf)
    .map((text) => inForce.find(({ error }) => new RegExp(error.source, error.flags).test(text)));
  return matches.includes(undefined) ? undefined : matches[0]?.link;
}
