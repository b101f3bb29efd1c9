import { readdirSync, rmSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { playwrightIsBefore } from '../support/paths.js';
import { config, type Env, expect, Project, test } from '../support/project.js';
import { elsewhere } from '../support/skips.js';
import { merge, reportOf, runIntoBlobs, spec, STAGES, textOf } from './support.js';

const FILES = {
  ...STAGES,
  'playwright.config.ts': config({
    playwright: 'fullyParallel: true,',
    stages: `report: { title: 'Nightly', language: 'de' }`,
  }),
  'a.spec.ts': spec(`
    scenario.story({ title: 'Orders' });
    scenario('first', ({ then }) => then.all_is_well());
    for (const name of ['z', 'y']) scenario.describe(name, () => {
      scenario('one', ({ then }) => then.all_is_well());
      scenario.skip('two', ({ then }) => then.all_is_well());
    });
    scenario.each(['a', 'b', 'lost', 'd', 'e', 'f', 'g'])('cases', ({ then }, outcome) => then.the_order_is(outcome));
    scenario('last', ({ when }) => when.step('it is saved', () => attach.file('note.csv')).then.all_is_well());`),
  'b.spec.ts': spec(`test('plain', () => {});`),
  'note.csv': 'a,b\n',
};

/** A report without what differs between any two runs. */
function timeless(project: Project) {
  const varying = ['duration', 'startedAt', 'trend'];
  return JSON.parse(JSON.stringify(reportOf(project), (key, value) => (varying.includes(key) ? undefined : value)));
}

const runsInHistory = (project: Project) => project.json('stages-report/history.json').runs.length;

test('three merged shards give the report of one run, and only a whole merge enters the history', async ({
  project,
}) => {
  await project.write(FILES).run();
  const whole = { text: textOf(project), model: timeless(project) };
  expect(whole.text).toContain('   | 3 | lost    | Failed |\n');
  expect(whole.text).toContain(' Dann all is well\n');

  await runIntoBlobs(project, ['--shard', '1/3', '--reporter', 'blob']);
  await runIntoBlobs(project, ['--shard', '2/3', '--reporter', 'blob,playwright-stages/reporter']);
  expect(textOf(project)).toContain('This is shard 2 of 3.\n');
  // Where a shard ends differs between releases of Playwright.
  expect(textOf(project)).toMatch(/This run had [45] of its 7 cases\.\n/);
  expect((await merge(project)).exitCode).toBe(1);
  expect(textOf(project)).toContain('Warning: This report is incomplete: the merge had no blob of shard 3/3.\n');
  expect(runsInHistory(project)).toBe(1);

  await runIntoBlobs(project, ['--shard', '3/3', '--reporter', 'blob']);
  for (const folder of ['stages-report', 'test-results']) rmSync(project.path(folder), { recursive: true });
  expect((await merge(project)).exitCode).toBe(0);
  expect(textOf(project)).toBe(whole.text);
  expect(timeless(project)).toEqual(whole.model);
  const [copy] = readdirSync(project.path('stages-report/attachments'));
  expect(project.read(`stages-report/attachments/${copy}`)).toBe('a,b\n');

  await merge(project);
  expect([runsInHistory(project), reportOf(project).trend.length]).toEqual([1, 1]);
});

test('a merge of filtered runs stays out of the history', async ({ project }) => {
  await runIntoBlobs(project.write(FILES), ['--grep', 'first', '--reporter', 'blob']);
  await merge(project);
  expect(textOf(project)).toMatch(/^1 scenario: 1 passed\n/);
  expect(project.has('stages-report/history.json')).toBe(false);
});

const ALL_FORMATS = `report: { formats: ['markdown', 'summary', 'gherkin', 'cucumber'] }`;
const cucumberOf = (
  project: Project,
): { name: string; tags: { name: string }[]; steps: { result: { status: string } }[] }[] =>
  project.json('stages-report/cucumber.json').flatMap(({ elements }: { elements: object[] }) => elements);

test('a merge that lacks a shard fails in every format, also where the config names the shard', async ({
  project,
  page,
}) => {
  project.write({
    ...STAGES,
    'playwright.config.ts': config({
      playwright: 'fullyParallel: true, shard: { current: 1, total: 2 },',
      stages: ALL_FORMATS,
    }),
    'a.spec.ts': spec(`for (const title of ['one', 'two']) scenario(title, ({ then }) => then.all_is_well());`),
  });
  await runIntoBlobs(project, ['--reporter', 'blob']);
  const { exitCode, output } = await merge(project);
  expect([exitCode, reportOf(project).run]).toMatchObject([1, { status: 'failed', missingShards: ['2/2'] }]);
  const files = ['scenarios.txt', 'scenarios.md', 'summary.md', 'features/a.feature', 'cucumber.json'];
  for (const text of [output, ...files.map((name) => project.read(`stages-report/${name}`))])
    expect(text).toContain('The run failed: it is incomplete.');
  expect(cucumberOf(project).map(({ steps }) => steps[0]!.result.status)).toEqual(['failed', 'passed']);
  await page.goto(pathToFileURL(project.path('stages-report/index.html')).href);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('The run is incomplete');
});

test("blobs of two configs' tags are two environments, each with its own shards", async ({ project, page }) => {
  test.skip(playwrightIsBefore('1.57'), elsewhere('a config has a `tag` since Playwright 1.57'));
  project.write({
    ...STAGES,
    'playwright.config.ts': config({ playwright: 'fullyParallel: true, tag: process.env.TAG,', stages: ALL_FORMATS }),
    'a.spec.ts': spec(`
      scenario('order', { tag: '@staging' }, ({ when }) => when.the_customer_orders_the_book().then.all_is_well());
      scenario('tagged', ({ then }) => then.$_equals_$(test.info().tags.length, 1));`),
  });
  const runShard = (shard: string, env: Env) => runIntoBlobs(project, ['--shard', shard, '--reporter', 'blob'], env);
  await runShard('2/2', { TAG: '@staging' });
  await runShard('1/2', { TAG: '@staging' });
  await runShard('1/2', { TAG: '@live', BROKEN: '1' });
  await merge(project);
  expect(reportOf(project).run).toMatchObject({ environments: ['@live', '@staging'], missingShards: ['2/2 of @live'] });
  expect(textOf(project)).toContain('Failed on @live, passed on @staging\n');
  expect(
    cucumberOf(project)
      .slice(1)
      .map(({ name }) => name),
  ).toEqual(['Order (@live)', 'Order (@staging)', 'Tagged (@staging)']);
  expect(cucumberOf(project).at(-1)!.steps[0]!.result.status).toBe('passed');
  await page.goto(pathToFileURL(project.path('stages-report/index.html')).href);
  await page.getByRole('link', { name: /^Projects/ }).click();
  await expect(page.getByRole('row').first()).toHaveText(/Scenario\s*@live\s*@staging/);
  await expect(page.getByRole('row', { name: /Order/ })).toHaveText(/Failed.*Passed/);
});
