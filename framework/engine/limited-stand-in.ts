/**
 * A stand-in never changes, so a loop that waits for it to would never end. One that does not await stops every timer
 * too, the test's timeout among them. So the stand-ins of a test throw once they have been used too often.
 */
import type { TestInfo } from '@playwright/test';
import { runningTest } from '../playwright/planned-fixtures.js';
import { standIn } from '../wording/stand-in.js';
import { UsageError } from './usage-error.js';

const MOST_USES = 100_000;
/** A loop that sleeps would take until the timeout to get that far. After a failure, its rounds show it sooner. */
const MOST_ROUNDS = 5;
const SHORTEST_ROUND = 200;

interface Usage {
  total: number;
  /** How often each property was read after a pause, and when that last was. */
  byName: Map<string, { rounds: number; at: number }>;
}

const usages = new WeakMap<TestInfo, Usage>();

function isUsedUp(testInfo: TestInfo, name: string): boolean {
  const usage = usages.get(testInfo) ?? { total: 0, byName: new Map() };
  usages.set(testInfo, usage);
  if (++usage.total > MOST_USES) return true;
  if (testInfo.status === 'passed') return false;
  const { rounds = 0, at = -Infinity } = usage.byName.get(name) ?? {};
  if (performance.now() - at >= SHORTEST_ROUND) usage.byName.set(name, { rounds: rounds + 1, at: performance.now() });
  return rounds > MOST_ROUNDS;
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
