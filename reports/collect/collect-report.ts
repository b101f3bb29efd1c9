import type { FullResult, TestCase, TestError } from '@playwright/test/reporter';
import type { RunMetadata } from '../../framework/record/run-metadata.js';
import { failureGroupsOf } from '../analysis/failure-groups.js';
import type { FileContent } from '../files/write-folder.js';
import { compareText, countStatuses, distinctBy, flag, some } from '../model/building.js';
import { keywordsOf, type KeywordChoice } from '../model/keywords.js';
import { REPORT_VERSION, type Report, type Run, type Totals } from '../model/report-types.js';
import { cleanerOf, portablePath, type Context, type Places } from './context.js';
import { tallyOf } from './executions.js';
import { failureOf } from './failures.js';
import { catalogueOf, resourcesOf, warmSinceOf } from './inventory.js';
import { readRecords } from './read-records.js';
import { scenariosOf } from './scenarios.js';
import { familiesOf } from './source-order.js';
import { storyCollector } from './stories.js';
import { tagCollector } from './tags.js';
import { secretsOfUnrunCases } from './unrun-secrets.js';

/** A run as Playwright told it. */
export interface FinishedRun
  extends Places, KeywordChoice, Pick<RunMetadata, 'secrets' | 'environments' | 'missingShards'> {
  tests: TestCase[];
  result: FullResult;
  errors: TestError[];
  title: string;
  shard?: Run['shard'];
  dryRun: boolean;
  partial: boolean;
  notices: string[];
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
  const families = familiesOf(recorded.tests);
  const projects = [...new Set(recorded.tests.map(({ project }) => project))];
  const environments = [...new Set(recorded.tests.flatMap(({ environment }) => environment ?? []))].sort(compareText);
  const { tagsOf, all: allTags } = tagCollector(context);
  const { storyOf, all: allStories } = storyCollector(recorded.tests, context);
  const scenarios = scenariosOf(families, { ...context, projects, tagsOf, storyOf });

  const tests: Totals['tests'] = { passed: 0, failed: 0, flaky: 0, interrupted: 0, skipped: 0, didNotRun: 0 };
  for (const test of run.tests) tests[tallyOf(test)]++;
  // Every shard reports the same load error.
  const errors = distinctBy(
    run.errors.map((error) => failureOf(error, context)),
    (error) => JSON.stringify(error),
  );
  const missingShards = some(run.missingShards.map((shard) => clean(shard)));
  const { status, startTime, duration } = run.result;

  const report: Report = {
    version: REPORT_VERSION,
    title: clean(run.title),
    ...keywordsOf(scenarios, run),
    run: {
      status:
        status === 'timedout'
          ? 'timed-out'
          : status === 'passed' && (tests.failed > 0 || missingShards)
            ? 'failed'
            : status,
      startedAt: startTime.toISOString(),
      duration: Math.round(duration),
      dryRun: flag(context.dryRun),
      warmSince: warmSinceOf(recorded),
      shard: run.shard,
      missingShards,
      root: clean(portablePath(run.cwd, run.rootDir)) || undefined,
      projects: projects.map((project) => clean(project)),
      environments: some(environments.map((environment) => clean(environment))),
      errors: some(errors),
      notices: some([...run.notices, ...recorded.notices].map((notice) => clean(notice))),
    },
    totals: { scenarios: countStatuses(scenarios), tests },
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
