import { mkdirSync, readdirSync, renameSync, rmSync } from 'node:fs';
import { config, expect, Project, test } from '../support/project.js';
import { reportOf, spec, STAGES, textOf } from './support.js';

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

async function runIntoBlobs(project: Project, args: string[]) {
  await project.run(args);
  mkdirSync(project.path('blobs'), { recursive: true });
  for (const blob of readdirSync(project.path('blob-report')))
    renameSync(project.path(`blob-report/${blob}`), project.path(`blobs/${blob}`));
}

const merge = (project: Project) =>
  project.startPlaywright(['merge-reports', '--reporter', 'playwright-stages/reporter', 'blobs']).finished;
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
  await merge(project);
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
