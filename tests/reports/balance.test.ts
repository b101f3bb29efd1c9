import { rmSync } from 'node:fs';
import fc from 'fast-check';
import { deal, guesser } from '../../reports/shards/deal.js';
import { playwrightIsBefore } from '../support/paths.js';
import { config, expect, type Project, test } from '../support/project.js';
import { elsewhere } from '../support/skips.js';
import { merge, reportOf, runIntoBlobs, spec, STAGES, textOf } from './support.js';

const IS_OLD = playwrightIsBefore('1.65');
const SAYS = `const says = ({ then }) => then.the_step_does(() => expect(console.log('%%' + test.info().title)).toBe(process.env.BROKEN));`;
const FILES = {
  ...STAGES,
  'playwright.config.ts': config({
    playwright: `fullyParallel: true, projects: [{ name: 'setup', testMatch: 'in.setup.ts' }, { name: 'main', dependencies: ['setup'] }],`,
    stages: 'balanceShards: true',
  }),
  'in.setup.ts': spec(`test('signs in', () => {});`),
  'a.spec.ts': spec(`${SAYS} for (const title of ['slow 1', 'slow 2']) scenario(title, says);`),
  'b.spec.ts':
    spec(`${SAYS} scenario.describe.serial(() => { for (const title of ['first', 'second']) scenario(title, says); });
    for (const title of ['quick 1', 'quick 2']) scenario(title, says);`),
};

function setDurations(project: Project, titles: Map<string, string>, durationOf: (title: string) => number) {
  const history = project.json('stages-report/history.json');
  for (const [id, title] of titles) history.scenarios[id].durations = [durationOf(title)];
  project.write({ 'stages-report/history.json': JSON.stringify(history) });
}

test('shards are balanced by the history, and a merge fails when they read different ones', async ({ project }) => {
  const whole = await project.write(FILES).run();
  if (IS_OLD)
    return expect(whole.output).toMatch(/balanceShards needs Playwright 1\.65 or later, and this is 1\.(5\d|6[0-4])/);
  const titles = new Map(reportOf(project).scenarios.map(({ id, title }) => [id, title]));
  const shard = async (which: string) =>
    (await runIntoBlobs(project, ['--shard', which, '--reporter', 'blob,dot'])).marks;

  const durations: Record<string, number> = {
    'slow 1': 9000,
    'slow 2': 8000,
    first: 800,
    second: 700,
    'quick 1': 600,
    'quick 2': 100,
  };
  setDurations(project, titles, (title) => durations[title] ?? 1);
  expect([await shard('1/2'), await shard('2/2')]).toEqual([
    ['slow 1', 'quick 1'],
    ['slow 2', 'first', 'second', 'quick 2'],
  ]);
  expect((await merge(project)).exitCode).toBe(0);
  expect(textOf(project)).toMatch(/^6 scenarios: 6 passed\n1 setup test: 1 passed\n/);

  setDurations(project, titles, (title) => (title === 'slow 2' ? 90_000 : 1000));
  expect(await shard('2/2')).toEqual(['slow 1', 'first', 'second', 'quick 1', 'quick 2']);
  const runs = project.json('stages-report/history.json').runs.length;
  expect((await merge(project)).exitCode).toBe(1);
  expect(textOf(project)).toContain('The run failed: it is incomplete.');
  expect(textOf(project)).toContain('The shards did not divide the tests alike: 1 never ran, and 2 ran twice.');
  expect(project.json('stages-report/history.json').runs).toHaveLength(runs);
});

test('without a history or fullyParallel, files stay whole and are balanced by their number of tests', async ({
  project,
}) => {
  test.skip(IS_OLD, elsewhere('it needs Playwright 1.65'));
  project.write({ ...FILES, 'playwright.config.ts': config({ stages: 'balanceShards: true' }) });
  project.write({ 'c.spec.ts': spec(`${SAYS} scenario('last', says);`) });
  rmSync(project.path('in.setup.ts'));
  expect((await project.run(['--shard', '2/2'])).marks).toEqual(['slow 1', 'slow 2', 'last']);
});

test('a group that runs in order stays whole, however deep, and a rerun runs what failed on this shard', async ({
  project,
}) => {
  test.skip(IS_OLD, elsewhere('it needs Playwright 1.65'));
  project.write({
    ...STAGES,
    'playwright.config.ts': config({ stages: 'balanceShards: true' }),
    'a.spec.ts': spec(`${SAYS}
      const each = (...titles) => titles.forEach((title) => scenario(title, says));
      each('a1', 'a2', 'a3');
      scenario.describe.parallel(() => {
        each('b');
        scenario.describe(() => {
          scenario.describe.configure({ mode: 'default' });
          each('c1');
          scenario.describe(() => each('c2'));
        });
      });`),
  });
  const marks = async (...args: string[]) => (await project.run(args)).marks;
  expect([await marks('--shard', '1/3'), await marks('--shard', '2/3')]).toEqual([
    ['a1', 'a2', 'a3'],
    ['c1', 'c2'],
  ]);
  await project.run(['--shard', '2/3'], { BROKEN: '1' });
  expect(await marks('--shard', '3/3', '--last-failed')).toEqual(['c1', 'c2']);
});

test('each bundle gets one shard, in whatever order they come, and no shard is a bundle ahead of another', () => {
  const durations = fc.array(fc.nat(60_000), { minLength: 1, maxLength: 200 });
  const property = fc.property(durations, fc.integer({ min: 1, max: 12 }), (times, shards) => {
    const bundles = times.map((duration, at) => ({ id: `${at}`, duration }));
    const [dealt, reversed] = [deal(bundles, shards), deal(bundles.toReversed(), shards)];
    const loads = Array<number>(shards).fill(0);
    for (const bundle of bundles) loads[dealt.get(bundle)! - 1]! += bundle.duration;
    expect(loads).toHaveLength(shards);
    expect(Math.max(...loads) - Math.min(...loads)).toBeLessThanOrEqual(Math.max(...times));
    expect(bundles.map((bundle) => reversed.get(bundle))).toEqual(bundles.map((bundle) => dealt.get(bundle)));
  });
  fc.assert(property, { seed: 14, numRuns: 100 });
});

test("a new scenario is guessed at its file's mean, or else at the suite's", () => {
  const guess = guesser([
    { file: 'a', duration: 100 },
    { file: 'a', duration: 300 },
    { file: 'b', duration: 5000 },
    { file: 'c' },
  ]);
  expect([guess({ file: 'a' }), guess({ file: 'c' }), guess({ file: 'a', duration: 7 })]).toEqual([200, 1800, 7]);
});
