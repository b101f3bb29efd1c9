import type { TestDetails } from '@playwright/test';
import { ABOUT_ANNOTATION, type AboutRecord, RECORD_VERSION, type Story, type TagRecord } from '../record/record.js';
import { tagRecordsOf, type TagUse } from '../stage/tags.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { type KnownIssue, knownIssueRecordOf } from './known-issue.js';

/**
 * What {@link about} takes: Playwright's own details, and these.
 *
 * @example
 * const details: About = { tags: [Smoke], description: 'Prices are **without** VAT.' };
 */
export interface About extends TestDetails {
  tags?: readonly TagUse[];
  /** A longer text for the report, in Markdown. */
  description?: string;
  story?: Story;
  /** A failure that matches it is shown as known, and does not fail the run. */
  knownIssue?: KnownIssue;
}

export const PLAYWRIGHT_DETAILS = ['tag', 'annotation', 'lock'] as const;

function idsOf(tags: TagRecord[]): string[] {
  return tags.flatMap(({ id, parents = [] }) => [id, ...idsOf(parents)]);
}

/**
 * Makes the details of a scenario or a group from typed tags, a description, a story and a known issue.
 *
 * @example
 * scenario('a refund is paid out', about({ tags: [Issue(42)] }), async ({ given, when, then }) => {});
 */
export function about(details: About): TestDetails {
  // It hands `reason` and `run` on to a pending scenario.
  warnOfUnknownOptions('about()', details as About & { reason?: unknown; run?: unknown }, [
    'tags',
    'description',
    'story',
    'knownIssue',
    'reason',
    'run',
    ...PLAYWRIGHT_DETAILS,
  ]);
  warnOfUnknownStoryOptions(details.story);
  return detailsFrom(details);
}

export function warnOfUnknownStoryOptions(story: Story | undefined): void {
  warnOfUnknownOptions('A story', story, ['title', 'asA', 'iWant', 'soThat']);
}

export function detailsFrom({ tags, description, story, knownIssue, ...details }: About): TestDetails {
  const records = tagRecordsOf(tags);
  const record: AboutRecord = { version: RECORD_VERSION, story, description, tags: records };
  if (knownIssue !== undefined) record.knownIssue = knownIssueRecordOf(knownIssue);
  return {
    ...details,
    tag: [...new Set([...[details.tag ?? []].flat(), ...idsOf(records)])],
    annotation: [...[details.annotation ?? []].flat(), { type: ABOUT_ANNOTATION, description: JSON.stringify(record) }],
  };
}
