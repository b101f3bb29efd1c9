import { serveReport } from '../reports/support.js';
import { expect } from '../support/project.js';
import { test as base } from './consumer.js';
import { GitHub, GitLab } from './pipelines.js';

const test = base.extend({
  consumer: async ({ consumer, tarball }, use) => {
    await consumer.succeeds(
      'npm init -y && npm install @playwright/test "$TARBALL" && npx playwright-stages init --workflow',
      { TARBALL: tarball },
    );
    await use(consumer);
  },
});

const HANGING = `import { scenarios, stage } from 'playwright-stages';
  import { test } from '../resources.js';
  class Export extends stage({}) {
    async the_export_ends() {
      if (process.env.HANG) { test.setTimeout(0); await new Promise(() => {}); }
      test.expect(1).toBe(1);
    }
  }
  scenarios(test, Export)('the stock is exported', ({ then }) => then.the_export_ends());`;

for (const [name, Service] of Object.entries({ 'GitHub Actions': GitHub, GitLab })) {
  test(`two nights on ${name}: the second shows what broke`, async ({ consumer, page, context }) => {
    const pipeline = new Service(consumer);
    expect(await pipeline.play({ night: 1 })).toEqual({ failed: [], merged: true });
    expect(consumer.json('stages-report/report.json').run.status).toBe('passed');

    consumer.write({
      'acceptance/example-shop.ts': consumer.read('acceptance/example-shop.ts').replace('copies / 3', 'copies / 4'),
    });
    expect(await pipeline.play({ night: 2 })).toEqual({ failed: [expect.any(Number)], merged: true });
    const { run, scenarios } = consumer.json('stages-report/report.json');
    expect(run.status).toBe('failed');
    expect(JSON.stringify(scenarios[1])).toContain('newly-failing');
    expect(consumer.read('stages-report/scenarios.txt')).toMatch(/\| 2 \| +3 \| +20 \| Failed \|/);
    if (Service === GitHub) expect(consumer.read('job-summary.md')).toMatch(/every third copy is free/i);

    await consumer.succeeds(
      'cp -r stages-report artifact; rm -rf stages-report test-results blob-report all-blob-reports .storage',
    );
    await page.goto(`${await serveReport(consumer, 'artifact')}#/scenario/${scenarios[1].id}`);
    const [viewer] = await Promise.all([
      context.waitForEvent('page'),
      page.getByRole('link', { name: 'Open the trace' }).click(),
    ]);
    await expect(viewer.getByRole('treeitem', { name: /Then the total is 20 EUR/ })).toBeVisible({ timeout: 60_000 });
  });

  test(`on ${name}, a shard that hangs on Friday is reported, and can be run again on Monday`, async ({ consumer }) => {
    const pipeline = new Service(consumer);
    const { minutes, command } = pipeline.shardJob();
    expect([minutes, /--global-timeout (\d+)/.exec(command)?.[1]]).toEqual([60, '2700000']);
    consumer.write({ 'acceptance/scenarios/export.spec.ts': HANGING });

    const { failed } = await pipeline.play({ night: 5, limit: 20_000, env: { HANG: '1' } });
    expect(failed).toHaveLength(1);
    expect(consumer.json('stages-report/report.json').run.status).toBe('timed-out');
    const why = 'Timed out waiting 20s for the test suite to run';
    expect(consumer.read('stages-report/scenarios.txt')).toContain(why);
    if (Service === GitHub) expect(consumer.read('job-summary.md')).toContain(why);

    // By Monday there is a history, which Friday's shards did not have.
    expect(await pipeline.play({ night: 6 })).toEqual({ failed: [], merged: true });

    expect(await pipeline.play({ night: 5, again: { day: 8, shards: failed } })).toEqual({ failed: [], merged: true });
    const { run, totals } = consumer.json('stages-report/report.json');
    expect([run.status, totals.tests.passed]).toEqual(['passed', 5]);
  });
}
