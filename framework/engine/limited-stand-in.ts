/**
 * A stand-in never changes, so a loop that waits for it to would never end. One that does not await stops every timer
 * too, the test's timeout among them. So the stand-ins of a test throw once they have been used too often.
 */
import type { TestInfo } from '@playwright/test';
import { runningTest } from '../playwright/planned-fixtures.js';
import { standIn } from '../wording/stand-in.js';
import { UsageError } from './usage-error.js';

const MOST_USES = 100_000;
/** A loop that sleeps would take until the timeout to get that far. After a failure, so many reads show it sooner. */
const MOST_SLOW_READS = 5;
const SLOW = 1000;

interface Usage {
  total: number;
  byName: Map<string, { reads: number; since: number }>;
}

const usages = new WeakMap<TestInfo, Usage>();

function isUsedUp(testInfo: TestInfo, name: string): boolean {
  const usage = usages.get(testInfo) ?? { total: 0, byName: new Map() };
  usages.set(testInfo, usage);
  if (++usage.total > MOST_USES) return true;
  if (testInfo.status === 'passed') return false;
  const reading = usage.byName.get(name) ?? { reads: 0, since: performance.now() };
  usage.byName.set(name, reading);
  return ++reading.reads > MOST_SLOW_READS && performance.now() - reading.since > SLOW;
}

export function limitedStandIn(path: string): unknown {
  return standIn(path, (name) => {
    const testInfo = runningTest();
    if (testInfo && !isUsedUp(testInfo, name)) return;
    throw new UsageError(
      `The scenario was stopped in a loop that would never end: <${path}> only stands in for a value, and never changes.\n` +
        'Move the loop into a step.',
    );
  });
}
