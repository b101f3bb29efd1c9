/** A merge that lacks a part of the run must not pass. */
import { renameSync } from 'node:fs';
import type { TestCase } from '@playwright/test/reporter';
import { readRunMetadata } from '../../framework/record/run-metadata.js';
import { filterOf, missingShardsOf, nameOfShard, type RunPart } from '../../framework/record/run-parts.js';
import { lackingFirstRun } from '../../reports/collect/first-runs.js';
import type { RecordedTest } from '../../reports/collect/read-records.js';
import { misdealOf } from '../../reports/shards/coverage.js';
import { config, expect, test } from '../support/project.js';
import { merge, reportOf, runIntoBlobs, spec, STAGES, textOf } from './support.js';

const RERUN = { 'playwright-stages rerun': true };

function recorded(title: string, { project = '', tag = '', rerun = false, dependencies = [] as string[] } = {}) {
  const test = {
    title,
    tags: tag ? [tag] : [],
    repeatEachIndex: 0,
    titlePath: () => ['', project, 'a.spec.ts', title],
    parent: { project: () => ({ metadata: rerun ? RERUN : {}, dependencies }) },
  } as unknown as TestCase;
  return { test, project, file: 'a.spec.ts', contexts: [] } as unknown as RecordedTest;
}

test('a rerun needs the first run of each of its environments, projects and tests', () => {
  // As in the blobs of earlier releases, the metadata has no parts.
  const lacking = (tags: string[], ...tests: RecordedTest[]) =>
    lackingFirstRun(tests, { environments: tags.map((tag) => [tag]), parts: [], hasRerun: true });
  const rerun = true;
  const [both, staging] = [['@staging', '@prod'], recorded('pays', { tag: '@staging' })];
  expect(lacking(both, staging, recorded('pays', { tag: '@prod', rerun }))).toEqual(['@prod']);
  expect(lacking(both, staging)).toEqual(['@prod']);
  expect(lacking(['@staging'], staging, recorded('pays', { rerun }))).toEqual(['"pays"']);
  expect(lacking(['@staging'], staging, recorded('pays', { tag: '@staging', rerun }))).toEqual([]);
  expect(lacking([], recorded('pays', { project: 'a' }), recorded('pays', { project: 'b', rerun }))).toEqual([
    '"pays" in the project b',
  ]);
  expect(lacking([], recorded('pays'), ...['pays', 'one', 'two'].map((title) => recorded(title, { rerun })))).toEqual([
    '"one" and 1 more',
  ]);
  const afterSetup = [
    recorded('signs in', { project: 'setup', rerun }),
    recorded('pays', { rerun, dependencies: ['setup'] }),
  ];
  expect(lacking([], recorded('pays'), ...afterSetup)).toEqual([]);
});

test('an empty rerun is no run, and an empty run is one', () => {
  const lacking = (...parts: RunPart[]) => lackingFirstRun([], { environments: [], parts, hasRerun: true });
  const run = { environment: '', filter: '' };
  expect(lacking({ ...run, rerun: true })).toEqual(['the config without a tag']);
  expect(lacking({ ...run, rerun: true }, run)).toEqual([]);
});

test('a filter is the arguments that choose tests', () => {
  for (const [line, filter] of [
    ['--shard 1/2 --reporter=dot,blob -j 2 --output out-1 -c e2e --headed', ''],
    ['--shard=1/2 --project=a b --workers 2', '--project a b'],
    ['--workers 2 a.spec.ts --headed b.spec.ts -g pays -- mine', 'a.spec.ts b.spec.ts -g pays'],
  ])
    expect(filterOf(['test', ...line!.split(' ')])).toBe(filter);
  expect(filterOf(['test', `${process.cwd()}/a.spec.ts`])).toBe('./a.spec.ts');
});

test('a shard stands in only for one with the same environment and filter', () => {
  const part = (shard: string | undefined, filter = '', environment = ''): RunPart => ({ shard, filter, environment });
  const missing = (parts: RunPart[], older: string[] = []) =>
    missingShardsOf(
      [...older, ...parts.filter(({ shard }) => shard).map((each) => nameOfShard({ ...each, filter: '' }))],
      parts,
    );
  expect(missing([part('1/2', 'a'), part('2/2', 'a'), part('1/2', 'b')])).toEqual(['2/2 with b']);
  expect(missing([part('1/2'), part('2/2', 'a')])).toEqual(['2/2', '1/2 with a']);
  expect(missing([part('1/2', 'a', '@prod'), part('2/2', 'a'), part(undefined)])).toEqual(['2/2 of @prod with a']);
  expect(missing([part('1/2'), part('2/2'), part('2/2', 'a')])).toEqual([]);
  expect(missing([part('1/2', 'a'), part('2/2', 'a'), part(undefined, 'b')])).toEqual([]);
  expect(missing([part('1/2', 'a')], ['2/2'])).toEqual([]);
  expect(missing([part('1/3')], ['2/3'])).toEqual(['3/3']);
  expect(readRunMetadata({ 'playwright-stages shard 1/2 of @prod': true }).missingShards).toEqual(['2/2 of @prod']);
});

test("one project's balanced shards do not hide a test that another's left out", () => {
  const plan = (filter?: string) => ({ environment: '', tests: 2, setup: [], filter });
  const ofA = ['one', 'two'].map((title) => recorded(title, { project: 'a' }));
  expect(misdealOf([...ofA, recorded('one', { project: 'b' })], [plan('a'), plan('a'), plan('b')])).toEqual({
    missing: 1,
    repeated: 0,
  });
  expect(misdealOf(ofA, [plan('a'), plan()])).toBeUndefined();
});

const FILES = {
  ...STAGES,
  'playwright.config.ts': config({
    playwright: `fullyParallel: true, tag: process.env.TAG, projects: [{ name: 'a' }, { name: 'b' }],`,
  }),
  'a.spec.ts': spec(`
    scenario('order', ({ when }) => when.the_customer_orders_the_book().then.all_is_well());
    scenario('other', ({ then }) => then.all_is_well());`),
};

test('a whole run of one environment and only a rerun of another are incomplete', async ({ project }) => {
  const runAs = (name: string, env: object, ...args: string[]) =>
    runIntoBlobs(project, ['--reporter', 'blob', ...args], { ...env, PLAYWRIGHT_BLOB_OUTPUT_NAME: `${name}.zip` });
  project.write(FILES);
  await runAs('staging', { TAG: '@staging' });
  await runAs('prod', { TAG: '@prod', BROKEN: '1' });
  await runAs('again', { TAG: '@prod' }, '--last-failed');
  await merge(project);
  expect(reportOf(project).run.onlyRerun).toBeUndefined();

  renameSync(project.path('blobs/prod.zip'), project.path('prod.zip'));
  expect([(await merge(project)).exitCode, reportOf(project).run]).toMatchObject([
    1,
    { status: 'failed', onlyRerun: true },
  ]);
  expect(textOf(project)).toContain('Add the blobs of the first run of @prod.');
});

test("one project's first shard and another's second are incomplete", async ({ project }) => {
  project.write(FILES);
  await runIntoBlobs(project, ['--project', 'a', '--shard', '1/2', '--reporter', 'blob']);
  await runIntoBlobs(project, ['--project', 'b', '--shard', '2/2', '--reporter', 'blob']);
  expect([(await merge(project)).exitCode, reportOf(project).run]).toMatchObject([
    1,
    { status: 'failed', missingShards: ['2/2 with --project a', '1/2 with --project b'] },
  ]);
});
