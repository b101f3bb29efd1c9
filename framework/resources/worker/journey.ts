import type { TestInfo } from '@playwright/test';
import { groupOf } from '../../playwright/test-group.js';

export interface JourneyPlace {
  /** This worker's last scenario was of the same journey. */
  continues: boolean;
  /** Its next one is too. */
  goesOn: boolean;
}

/** The journey of this worker's last scenario. A retry or a repeat has a worker of its own. */
let last: { name: string; group: unknown } | undefined;

/**
 * A journey is the scenarios in a row that have one name, within one group. Playwright may give two groups to one
 * worker or to two, so they are always two journeys.
 */
export function enterJourney(testInfo: TestInfo, name: string | undefined): JourneyPlace | undefined {
  const before = last;
  last = undefined;
  if (!name) return undefined;
  const group = groupOf(testInfo);
  const { config, project } = testInfo;
  const workers = Math.min(config.workers, project.workers ?? Infinity);
  if (group?.order === 'parallel' && (workers > 1 || config.shard)) {
    throw new Error(
      `The scenarios of the journey "${name}" run in parallel, so they cannot build on each other.\n` +
        'Put them in a describe.serial.',
    );
  }
  last = { name, group: group && group.order !== 'parallel' ? group.identity : testInfo.file };
  const next = group?.next?.option('journeyName');
  // Where it cannot be known, it may go on.
  const goesOn = !group || group.order === 'parallel' || next === name || typeof next === 'function';
  return { continues: before?.name === name && before.group === last.group, goesOn };
}
