/** The reporter behind `balanceShards`. It reports nothing, but only a reporter can choose the tests of a shard. */
import type { FullConfig, Reporter, Suite, TestCase, TestRun } from '@playwright/test/reporter';
import { clearLastingReporter } from '../../framework/playwright/standalone/variables.js';
import { addShardPlan, isOfRerun } from '../../framework/record/run-metadata.js';
import { usualTime } from '../analysis/history.js';
import { supportingProjects } from '../collect/kinds.js';
import { readRecords } from '../collect/read-records.js';
import { idOf, titleOf } from '../collect/source-order.js';
import { openHistory } from '../files/history-file.js';
import { indexBy } from '../model/building.js';
import { settingsOf } from '../settings.js';
import { deal, guesser } from './deal.js';

/** What a test must stay with: the outermost group or file whose tests run in order. */
function bundleOf(test: TestCase, testRun: TestRun): TestCase | Suite {
  let bundle: TestCase | Suite = test;
  let isInParallel = false;
  for (let suite: Suite = test.parent; suite.type !== 'project' && suite.parent; suite = suite.parent) {
    if (testRun.mode(suite) === 'parallel') isInParallel = true;
    else if (!isInParallel || testRun.mode(suite) === 'serial') bundle = suite;
  }
  return bundle;
}

export default class ShardBalancer implements Reporter {
  constructor() {
    clearLastingReporter('shard-balancer.js');
  }

  printsToStdio(): boolean {
    return false;
  }

  async preprocess({ config, suite, testRun }: { config: FullConfig; suite: Suite; testRun: TestRun }): Promise<void> {
    const { shard } = config;
    if (!shard) return;
    // The last run's failures are this shard's, wherever a newer history would put them.
    if (isOfRerun(config.metadata)) return testRun.skipSharding();
    const file = settingsOf(config, {}).history?.file;
    if (!file)
      throw new Error('balanceShards reads the durations in the history, which the report option `history` turns off.');
    const { history, notice } = openHistory(file);
    if (notice) console.warn(`Warning: ${notice}`);

    const setup = supportingProjects(suite.suites.map((project) => project.project()));
    const divided = suite.suites.filter(({ title }) => !setup.has(title)).flatMap((project) => project.allTests());
    const tests = readRecords(divided, []).tests.map((recorded) => {
      const id = idOf(recorded.file, recorded.contexts, titleOf(recorded));
      return { test: recorded.test, file: recorded.file, duration: usualTime(history.scenarios[id]) };
    });
    const guess = guesser(tests);
    const bundles = [...indexBy(tests, ({ test }) => [bundleOf(test, testRun)]).values()].map((members) => ({
      members,
      id: members[0].test.id,
      duration: members.reduce((sum, each) => sum + (each.test.expectedStatus === 'skipped' ? 0 : guess(each)), 0),
    }));

    testRun.skipSharding();
    for (const [{ members }, owner] of deal(bundles, shard.total)) {
      if (owner !== shard.current) for (const { test } of members) testRun.exclude(test);
    }
    addShardPlan(config.metadata, shard.current, {
      environment: config.tags.join(' '),
      tests: tests.length,
      setup: [...setup],
    });
  }
}
