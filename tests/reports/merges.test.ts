/** What a merge makes of blobs that are not just the shards of one run on one machine. */
import { readFileSync, renameSync, rmSync } from 'node:fs';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import { config, expect, test } from '../support/project.js';
import { executionOf, merge, reportOf, runIntoBlobs, scenarioOf, spec, STAGES, textOf } from './support.js';

test('a rerun of the failures shows as retries, and another whole run does not', async ({ project }) => {
  project.write({
    ...STAGES,
    'playwright.config.ts': config({
      playwright: `projects: [{ name: 'setup', testMatch: 'in.setup.ts' }, { name: 'main', dependencies: ['setup'], metadata: { team: 'a' } }],`,
    }),
    'in.setup.ts': spec(`test('signs in', () => {});`),
    'a.spec.ts': spec(`
      scenario('recovers', ({ when }) => when.the_customer_orders_the_book().then.all_is_well());
      scenario('stays broken', ({ when }) => when.it_breaks('always'));
      scenario('passes', ({ then }) => then.all_is_well());`),
  });
  const runAs = (name: string, args: string[], BROKEN?: string) =>
    runIntoBlobs(project, [...args, '--reporter', 'blob'], { BROKEN, PLAYWRIGHT_BLOB_OUTPUT_NAME: `${name}.zip` });
  await runAs('night', [], '1');
  await runAs('again', ['--last-failed']);
  await merge(project);
  expect(textOf(project)).toMatch(/^3 scenarios: 1 failed, 1 flaky, 1 passed\n1 setup test: 1 passed\n/);
  const attempts = (title: string) => executionOf(project, title).attempts.map(({ status }) => status);
  expect(['recovers', 'stays broken', 'signs in'].map(attempts)).toEqual([
    ['failed', 'passed'],
    ['failed', 'failed'],
    ['passed'],
  ]);
  expect(project.json('stages-report/history.json').runs).toHaveLength(1);

  renameSync(project.path('blobs/night.zip'), project.path('night.zip'));
  expect((await merge(project)).exitCode).toBe(1);
  expect(textOf(project)).toContain('the merge had a rerun of the failures, but no blob of the run itself.');

  renameSync(project.path('night.zip'), project.path('blobs/night.zip'));
  rmSync(project.path('blobs/again.zip'));
  await runAs('elsewhere', []);
  await merge(project);
  expect(scenarioOf(project, 'recovers').status).toBe('failed');
});

test("places are from the project's root, also when Windows wrote the blob", async ({ project }) => {
  project.write({
    ...STAGES,
    'playwright.config.ts': config({
      playwright: `testDir: 'scenarios',`,
      stages: `report: { formats: ['failures'] }`,
    }),
    'merge.config.ts': `export default { testDir: 'scenarios' };`,
    'scenarios/a.spec.ts': spec(`\n\nscenario('broken', ({ when }) => when.it_breaks('now'));`).replace(
      './stages',
      '../stages',
    ),
  });
  const check = () => {
    const ticket = project.read('stages-report/failures/broken.md');
    expect(ticket).toMatch(
      /\nscenarios\/a\.spec\.ts:3 · [^]*\nat stages\.ts:17\n[^]*\nnpx playwright test scenarios\/a\.spec\.ts:3\b/,
    );
    expect(project.read('stages-report/report.json')).toMatch(/at Shop\.it_breaks \(stages\.ts:17:\d+\)/);
    expect(reportOf(project).run).toMatchObject({ root: 'scenarios', testFolder: 'scenarios' });
  };
  await runIntoBlobs(project, ['--reporter', 'blob,playwright-stages/reporter']);
  check();

  const files = unzipSync(readFileSync(project.path('blobs/report.zip')));
  const onWindows = strFromU8(files['report.jsonl']!)
    .replace('"pathSeparator":"/"', '"pathSeparator":"\\\\"')
    .replace(new RegExp(`(?:file://)?${project.dir}([\\w./-]*)`, 'g'), (_, rest) =>
      `C:/work/shop${rest}`.replaceAll('/', '\\\\'),
    );
  project.write({ 'blobs/report.zip': Buffer.from(zipSync({ ...files, 'report.jsonl': strToU8(onWindows) })) });
  for (const args of [[], ['-c', 'merge.config.ts']]) {
    rmSync(project.path('stages-report'), { recursive: true });
    await project.startPlaywright(['merge-reports', ...args, '--reporter', 'playwright-stages/reporter', 'blobs'])
      .finished;
    check();
  }
});
