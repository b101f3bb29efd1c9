import type { FullProject, FullResult, TestCase, TestError } from '@playwright/test/reporter';
import type { RunMetadata } from '../../framework/record/run-metadata.js';
import { failureGroupsOf } from '../analysis/failure-groups.js';
import type { FileContent } from '../files/write-folder.js';
import { compareText, countStatuses, distinctBy, flag, some } from '../model/building.js';
import { kindOf, type Kind } from '../model/kinds.js';
import { keywordsOf, type KeywordChoice } from '../model/keywords.js';
import { isIncomplete, type Gaps } from '../model/queries.js';
import { REPORT_VERSION, type Report, type Run, type Scenario, type Totals } from '../model/report-types.js';
import { misdealOf } from '../shards/coverage.js';
import { cleanerOf, type Context, type Places } from './context.js';
import { tallyOf } from './executions.js';
import { failureOf } from './failures.js';
import { lackingFirstRun } from './first-runs.js';
import { catalogueOf, resourcesOf, warmSinceOf } from './inventory.js';
import { readRecords } from './read-records.js';
import { scenariosOf } from './scenarios.js';
import { familiesOf } from './source-order.js';
import { storyCollector } from './stories.js';
import { tagCollector } from './tags.js';
import { secretsOfUnrunCases } from './unrun-secrets.js';

/** A run as Playwright told it. */
export interface FinishedRun
  extends Places, KeywordChoice, Pick<Context, 'traces'>, Omit<RunMetadata, 'options' | 'filtered' | 'origins'> {
  configuredProjects: FullProject[];
  tests: TestCase[];
  result: FullResult;
  errors: TestError[];
  title: string;
  shard?: Run['shard'];
  dryRun: boolean;
  partial: boolean;
  merged: boolean;
  notices: string[];
}

function countKinds(all: Scenario[]): Omit<Totals, 'tests'> {
  const ofKind = (kind: Kind): Scenario[] => all.filter((scenario) => kindOf(scenario) === kind);
  const [setupTests, plainTests] = [some(ofKind('setup test')), some(ofKind('plain test'))];
  return {
    scenarios: countStatuses(ofKind('scenario')),
    setupTests: setupTests && countStatuses(setupTests),
    plainTests: plainTests && countStatuses(plainTests),
  };
}

function mergeNotices({ sources }: FinishedRun, { misdealt }: Gaps, onlyRerunOf: string[]): string[] {
  return [
    onlyRerunOf.length > 0 &&
      'This report is incomplete: the merge had a rerun of the failures, but no blob of the run itself. ' +
        `Add the blobs of the first run of ${onlyRerunOf.join(', and of ')}.`,
    misdealt &&
      `The shards did not divide the tests alike: ${misdealt.missing} never ran, and ${misdealt.repeated} ran twice. ` +
        'With balanceShards, every shard needs the same tests and the same history file.',
    sources.length > 1 && `The blobs are of different commits: ${sources.map(({ commit }) => commit).join(', ')}.`,
  ].filter((notice) => typeof notice === 'string');
}

/** Makes the model, without its history. It reads attachments, and writes nothing. */
export function collectReport(run: FinishedRun): { report: Report; attachments: Map<string, FileContent> } {
  const recorded = readRecords(run.tests, run.environments);
  const secrets = [...run.secrets, ...recorded.secrets];
  const clean = cleanerOf([...secrets, ...secretsOfUnrunCases(recorded.tests)]);
  const context: Context = {
    ...run,
    dryRun: run.dryRun || recorded.tests.some(({ records }) => records.some((record) => record?.dryRun)),
    hasSecrets: secrets.length > 0,
    clean,
    files: new Map(),
  };
  const { status, startTime, duration } = run.result;
  const families = familiesOf(recorded.tests);
  const projects = [...new Set(recorded.tests.map(({ project }) => project))];
  const environments = [...new Set(recorded.tests.flatMap(({ environment }) => environment ?? []))].sort(compareText);
  const { tagsOf, all: allTags } = tagCollector(context);
  const { storyOf, all: allStories } = storyCollector(recorded.tests, context);
  const scenarios = scenariosOf(families, { ...run, ...context, projects, startTime, tagsOf, storyOf });

  const tests: Totals['tests'] = { passed: 0, failed: 0, flaky: 0, interrupted: 0, skipped: 0, didNotRun: 0 };
  for (const test of run.tests) tests[tallyOf(test)]++;
  // Every shard reports the same load error.
  const errors = distinctBy(
    run.errors.map((error) => failureOf(error, context)),
    (error) => JSON.stringify(error),
  );
  const missingShards = some(run.missingShards.map((shard) => clean(shard)));
  const onlyRerunOf = run.merged ? lackingFirstRun(recorded.tests, run) : [];
  const gaps: Gaps = {
    missingShards,
    misdealt: missingShards ? undefined : misdealOf(recorded.tests, run.plans),
    onlyRerun: flag(onlyRerunOf.length),
  };
  const [source] = run.sources;

  const report: Report = {
    version: REPORT_VERSION,
    title: clean(run.title),
    ...keywordsOf(scenarios, run),
    run: {
      status:
        status === 'timedout'
          ? 'timed-out'
          : status === 'passed' && (tests.failed > 0 || isIncomplete(gaps))
            ? 'failed'
            : status,
      startedAt: startTime.toISOString(),
      duration: Math.round(duration),
      dryRun: flag(context.dryRun),
      warmSince: warmSinceOf(recorded),
      shard: run.shard,
      ...gaps,
      root: clean(run.root) || undefined,
      testFolder: clean(run.testFolder) || undefined,
      source: source && {
        ...source,
        branch: clean(source.branch),
        job: source.job && { name: clean(source.job.name), url: clean(source.job.url) },
      },
      projects: projects.map((project) => clean(project)),
      environments: some(environments.map((environment) => clean(environment))),
      errors: some(errors),
      notices: some(
        [...run.notices, ...mergeNotices(run, gaps, onlyRerunOf), ...recorded.notices].map((notice) => clean(notice)),
      ),
    },
    totals: { ...countKinds(scenarios), tests },
    scenarios,
    stories: allStories(),
    tags: allTags(),
    failureGroups: failureGroupsOf(scenarios),
    resources: resourcesOf(recorded, context),
    catalogue: catalogueOf(recorded, families, context),
    trend: [],
  };
  return { report, attachments: context.files };
}
