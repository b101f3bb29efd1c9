import { serveReport } from '../reports/support.js';
import { expect } from '../support/project.js';
import { test } from './consumer.js';
import { GitHub, GitLab } from './pipelines.js';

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
  test(`a week of nights on ${name}`, async ({ installed: consumer, page, context }) => {
    await consumer.succeeds('npx playwright-stages init --workflow');
    consumer.write({ 'acceptance/scenarios/export.spec.ts': HANGING });
    const pipeline = new Service(consumer);
    const report = () => consumer.json('stages-report/report.json');

    const hung = await test.step('a shard that hangs on Friday is reported', async () => {
      const { minutes, command } = pipeline.shardJob();
      expect([minutes, /--global-timeout (\d+)/.exec(command)?.[1]]).toEqual([60, '2700000']);
      const { failed } = await pipeline.play({ night: 5, limit: 20_000, env: { HANG: '1' } });
      expect(failed).toHaveLength(1);
      expect(report().run.status).toBe('timed-out');
      const why = 'Timed out waiting 20s for the test suite to run';
      expect(consumer.read('stages-report/scenarios.txt')).toContain(why);
      if (Service === GitHub) expect(consumer.read('job-summary.md')).toContain(why);
      return failed;
    });

    await test.step('Saturday passes', async () => {
      expect(await pipeline.play({ night: 6 })).toEqual({ failed: [], merged: true });
      expect(report().run.status).toBe('passed');
    });

    // By Monday there is a history, which Friday's shards did not have.
    await test.step("Friday's shard can be run again on Monday", async () => {
      expect(await pipeline.play({ night: 5, again: { day: 8, shards: hung } })).toEqual({ failed: [], merged: true });
      expect([report().run.status, report().totals.tests.passed]).toEqual(['passed', 5]);
    });

    await test.step('the next night shows what broke, with its trace', async () => {
      consumer.write({
        'acceptance/example-shop.ts': consumer.read('acceptance/example-shop.ts').replace('copies / 3', 'copies / 4'),
      });
      expect(await pipeline.play({ night: 9 })).toEqual({ failed: [expect.any(Number)], merged: true });
      const { run, scenarios } = report();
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
  });
}
