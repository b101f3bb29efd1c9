// How evenly `balanceShards` and Playwright's own sharding divide a suite whose slow scenarios sit in a few files.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deal, guesser } from '../../reports/shards/deal.js';
import { printRatio, timeNode } from './measure.js';
import { PLAYWRIGHT_CLI, workspace } from './workspace.js';

const SHARDS = 4;
const FILES = 10;

const specOf = (file: number): string => `import { expect, test } from '@playwright/test';
  import { scenarios, stage } from 'playwright-stages';
  class Work extends stage() {
    async it_takes(ms) { expect(await new Promise((done) => setTimeout(done, ms, true))).toBe(true); }
  }
  const scenario = scenarios(test, { then: Work });
  for (let n = 0; n < 8; n++) scenario('scenario ' + n, ({ then }) => then.it_takes((${file < 2 ? 400 : 40} * (4 + n)) / 4));`;

const cwd = workspace('shards', {
  'playwright.config.ts': `import { withStages } from 'playwright-stages';
    export default withStages({ fullyParallel: true, workers: 1, reporter: 'dot' }, { balanceShards: !!process.env.BALANCED });`,
  ...Object.fromEntries(Array.from({ length: FILES }, (_, file) => [`${file}.spec.ts`, specOf(file)])),
});

function slowestOverMean(times: number[]): number {
  return Math.max(...times) / (times.reduce((sum, time) => sum + time) / times.length);
}

async function measure(name: string, BALANCED?: string): Promise<void> {
  const times: number[] = [];
  let scenarios = 0;
  for (let shard = 1; shard <= SHARDS; shard++) {
    const args = [PLAYWRIGHT_CLI, 'test', '--shard', `${shard}/${SHARDS}`];
    times.push((await timeNode(args, { cwd, env: { BALANCED }, prints: /passed/ })).ms);
    scenarios += (JSON.parse(readFileSync(join(cwd, 'stages-report/report.json'), 'utf8')) as { scenarios: [] })
      .scenarios.length;
  }
  if (scenarios !== 8 * FILES) throw new Error(`The shards ran ${scenarios} scenarios.`);
  console.log(`\n${name}: ${times.map((ms) => `${ms.toFixed(0)} ms`).join(', ')}`);
  printRatio('the slowest over the mean', slowestOverMean(times), BALANCED ? { atMost: 1.1 } : {});
}

/** Tonight each scenario takes up to a fifth more or less than its history says, and every twentieth has no history. */
function simulate(count: number, shards: number): void {
  let seed = 1;
  const random = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
  const tests = Array.from({ length: count }, (_, at) => {
    const file = Math.floor(at / 20);
    const usual = Math.round((file % 100 < 5 ? 30_000 : 2000) * (0.5 + random()));
    return {
      id: `${at}`,
      file: `${file}`,
      duration: at % 20 === 7 ? undefined : usual,
      tonight: usual * (0.8 + 0.4 * random()),
    };
  });
  const began = performance.now();
  const guess = guesser(tests);
  const dealt = deal(
    tests.map((test) => ({ ...test, duration: guess(test) })),
    shards,
  );
  console.log(
    `\n${count} simulated scenarios on ${shards} shards, divided in ${(performance.now() - began).toFixed(0)} ms`,
  );
  const loadsOf = (owners: [tonight: number, shard: number][]): number[] =>
    Array.from({ length: shards }, (_, at) =>
      owners.reduce((sum, [time, shard]) => sum + (shard === at + 1 ? time : 0), 0),
    );
  const inOrder = tests.map(({ tonight }, at): [number, number] => [tonight, Math.floor((at * shards) / count) + 1]);
  printRatio('the slowest over the mean, in equal parts by number', slowestOverMean(loadsOf(inOrder)));
  const balanced = [...dealt].map(([{ tonight }, shard]): [number, number] => [tonight, shard]);
  printRatio('the slowest over the mean, balanced', slowestOverMean(loadsOf(balanced)), { atMost: 1.1 });
}

// Makes the history.
await timeNode([PLAYWRIGHT_CLI, 'test', '--workers', '2'], { cwd, prints: /80 passed/ });
await measure("Playwright's own shards");
await measure('With balanceShards', '1');
simulate(10_000, 50);
