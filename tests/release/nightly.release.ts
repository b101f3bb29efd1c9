import { parse } from 'yaml';
import { blocksOf } from '../docs/pages.js';
import { serveReport } from '../reports/support.js';
import { expect } from '../support/project.js';
import { type Consumer, test } from './consumer.js';

interface Pipeline {
  shards: string[][];
  /** The folder in which the merge finds the blobs. */
  blobs: string;
  merge: string[];
  /** What survives from one night to the next. */
  cache: string;
}

function github(consumer: Consumer): Pipeline {
  const { jobs } = parse(consumer.read('.github/workflows/nightly-acceptance.yml'));
  type Job = { steps: { run?: string; uses?: string; with: { path: string } }[] };
  const commands = ({ steps }: Job) => steps.flatMap(({ run }) => run ?? []);
  const pathOf = ({ steps }: Job, action: string) => steps.find(({ uses }) => uses?.includes(action))!.with.path;
  expect(jobs.scenarios.steps.map((step: Job['steps'][0]) => step.with?.path)).toContain(pathOf(jobs.report, 'cache'));
  const shards: number[] = jobs.scenarios.strategy.matrix.shard;
  expect([pathOf(jobs.scenarios, 'upload'), pathOf(jobs.report, 'upload')]).toEqual(['blob-report', 'stages-report']);
  return {
    shards: shards.map((shard) =>
      commands(jobs.scenarios).map((line) =>
        line.replace('${{ matrix.shard }}', `${shard}`).replace('${{ strategy.job-total }}', `${shards.length}`),
      ),
    ),
    blobs: pathOf(jobs.report, 'download'),
    merge: commands(jobs.report),
    cache: pathOf(jobs.report, 'cache'),
  };
}

function gitlab(): Pipeline {
  const { scenarios, report } = parse(blocksOf('docs/nightly.md', 'yaml')[0]!);
  expect(scenarios.cache).toEqual({ ...report.cache, policy: 'pull', when: undefined });
  const onNode = (index: number) =>
    scenarios.script.map((line: string) => `CI_NODE_INDEX=${index + 1}; CI_NODE_TOTAL=${scenarios.parallel}; ${line}`);
  return {
    shards: Array.from({ length: scenarios.parallel }, (_, index) => onNode(index)),
    blobs: scenarios.artifacts.paths[0],
    merge: report.script,
    cache: report.cache.paths[0],
  };
}

/** Runs the pipeline's own commands. Its jobs share one installed folder, so the installs are left out. */
async function night(consumer: Consumer, { shards, blobs, merge, cache }: Pipeline) {
  const env = { CI: 'true', GITHUB_STEP_SUMMARY: consumer.path('job-summary.md') };
  const script = (lines: string[]) => lines.filter((line) => !/npm ci|playwright install/.test(line)).join('\n');
  await consumer.succeeds(
    `rm -rf artifacts ${blobs}; mkdir artifacts; cp ${cache} cached || true; rm -rf stages-report
    if [ -f cached ]; then mkdir stages-report; cp cached ${cache}; fi`,
  );
  const exitCodes = [];
  for (const lines of shards) {
    exitCodes.push((await consumer.shell(script(lines), env)).exitCode);
    await consumer.succeeds('mv blob-report/* artifacts; rmdir blob-report');
  }
  await consumer.succeeds(`mv artifacts ${blobs}`);
  await consumer.succeeds(script(merge), env);
  return exitCodes;
}

for (const [name, read] of Object.entries({ 'GitHub Actions': github, GitLab: gitlab })) {
  test(`two nights on ${name}: the second shows what broke`, async ({ consumer, tarball, page, context }) => {
    await consumer.succeeds(
      'npm init -y && npm install @playwright/test "$TARBALL" && npx playwright-stages init --workflow',
      { TARBALL: tarball },
    );
    const pipeline = read(consumer);
    expect(await night(consumer, pipeline)).toEqual([0, 0, 0]);
    expect(consumer.json('stages-report/report.json').run.status).toBe('passed');

    consumer.write({
      'acceptance/example-shop.ts': consumer.read('acceptance/example-shop.ts').replace('copies / 3', 'copies / 4'),
    });
    expect((await night(consumer, pipeline)).toSorted()).toEqual([0, 0, 1]);
    const { run, scenarios } = consumer.json('stages-report/report.json');
    expect(run.status).toBe('failed');
    expect(JSON.stringify(scenarios[1])).toContain('newly-failing');
    expect(consumer.read('stages-report/scenarios.txt')).toMatch(/\| 2 \| +3 \| +20 \| Failed \|/);
    if (read === github) expect(consumer.read('job-summary.md')).toMatch(/every third copy is free/i);

    await consumer.succeeds(`cp -r stages-report artifact; rm -rf stages-report test-results ${pipeline.blobs}`);
    await page.goto(`${await serveReport(consumer, 'artifact')}#/scenario/${scenarios[1].id}`);
    const [viewer] = await Promise.all([
      context.waitForEvent('page'),
      page.getByRole('link', { name: 'Open the trace' }).click(),
    ]);
    await expect(viewer.getByRole('treeitem', { name: /Then the total is 20 EUR/ })).toBeVisible({ timeout: 60_000 });
  });
}
