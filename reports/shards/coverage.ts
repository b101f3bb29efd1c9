import type { ShardPlan } from '../../framework/record/run-metadata.js';
import type { RecordedTest } from '../collect/read-records.js';
import { isRerun } from '../collect/reruns.js';
import { groupBy } from '../model/building.js';
import type { Run } from '../model/report-types.js';

/** Checks that the balanced shards of a merge, which each worked out the division for itself, ran every test once. */
export function misdealOf(tests: RecordedTest[], plans: ShardPlan[]): Run['misdealt'] {
  const hasEnvironments = tests.some(({ environment }) => environment);
  const found = { missing: 0, repeated: 0 };
  for (const ofEnvironment of groupBy(plans, ({ environment }) => environment)) {
    const [{ environment }] = ofEnvironment;
    const setup = ofEnvironment.flatMap((plan) => plan.setup);
    // Each filter, such as one project of a matrix, has a division of its own.
    const tellFilters = ofEnvironment.every(({ filter }) => filter !== undefined);
    const divisions = tellFilters ? groupBy(ofEnvironment, ({ filter = '' }) => filter) : [ofEnvironment];
    const planned = divisions.reduce((sum, alike) => sum + Math.max(...alike.map((plan) => plan.tests)), 0);
    const divided = tests
      .filter((each) => !hasEnvironments || (each.environment ?? '') === environment)
      .filter(({ test, project }) => !setup.includes(project) && !isRerun(test));
    const { size } = new Set(divided.map(({ test }) => JSON.stringify([test.titlePath(), test.repeatEachIndex])));
    found.missing += Math.max(0, planned - size);
    found.repeated += divided.length - size;
  }
  return found.missing + found.repeated > 0 ? found : undefined;
}
