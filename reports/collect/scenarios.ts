import type { FullProject } from '@playwright/test/reporter';
import { hasExpired } from '../../framework/record/known-issue.js';
import { markDifferences } from '../analysis/differences.js';
import { foldCases, type Row } from '../analysis/outline.js';
import { compareText, distinctBy, flag, groupBy, some, uniqueNames } from '../model/building.js';
import { worstOf } from '../model/queries.js';
import type { Case, KnownIssue, Scenario, Warning } from '../model/report-types.js';
import { fromRootDir, recordedLine, type Context } from './context.js';
import { plainWording } from './entries.js';
import { executionOf } from './executions.js';
import { kindTeller } from './kinds.js';
import type { RecordedTest } from './read-records.js';
import { withRerunsFolded } from './reruns.js';
import { idOf, titleOf, type Family } from './source-order.js';
import type { StoryCollector } from './stories.js';
import type { TagCollector } from './tags.js';

interface Run extends Context, Pick<TagCollector, 'tagsOf'>, Pick<StoryCollector, 'storyOf'> {
  projects: string[];
  configuredProjects: FullProject[];
  startTime: Date;
}

export function scenariosOf(families: Family[], run: Run): Scenario[] {
  const { clean } = run;
  const lineOf = ([{ test }]: Family): string => `${test.location.file}:${test.location.line}`;
  const alone = new Set(groupBy(families, lineOf).flatMap((onLine) => (onLine.length === 1 ? onLine : [])));
  const uniqueId = uniqueNames('-');
  const kindOf = kindTeller(families, run.configuredProjects);

  return families.map((family) => {
    const [first] = family;
    const [file, title] = [clean(first.file), clean(titleOf(first))];
    const contexts = first.contexts.map((context) => clean(context));
    const sharesLine = run.partial || first.row !== undefined || !alone.has(family);
    const tags = run.tagsOf(family);
    const rows = groupBy(family, ({ test }) => test.title)
      .sort(([a], [b]) => (a.row?.number ?? 0) - (b.row?.number ?? 0))
      .map((tests) => rowOf(tests, { sharesLine, tagCount: tags.length }, run));
    const cases = rows.map((row) => row.case);
    const outline = first.row && foldCases(rows, (word) => plainWording.get(word));
    if (!outline && cases.length > 1) markDifferences(cases);
    const attempts = cases.flatMap(({ executions }) => executions.flatMap((execution) => execution.attempts));
    return {
      id: uniqueId(idOf(file, contexts, title)),
      title,
      file,
      line: lineInFile(first, run),
      contexts: some(contexts),
      story: run.storyOf(family),
      description: clean(first.about.findLast(({ description }) => description)?.description),
      tags: some(tags),
      ...kindOf(family),
      knownIssues: some(knownIssuesOf(first, run)),
      status: worstOf(cases),
      duration: attempts.reduce((sum, { duration }) => sum + duration, 0),
      cases,
      totalCases: first.row?.total,
      outline,
      warnings: some(warningsOf(family, run)),
    };
  });
}

function rowOf(tests: Family, { sharesLine, tagCount }: { sharesLine: boolean; tagCount: number }, run: Run): Row {
  const { clean, projects } = run;
  const { row } = tests[0];
  const repeated = tests.some(({ test }) => test.repeatEachIndex > 0);
  const beganAt = ({ test }: RecordedTest): number => test.results[0]?.startTime.getTime() ?? 0;
  const all = tests
    .toSorted(
      (a, b) =>
        projects.indexOf(a.project) - projects.indexOf(b.project) ||
        compareText(a.environment ?? '', b.environment ?? '') ||
        a.test.repeatEachIndex - b.test.repeatEachIndex ||
        beganAt(a) - beganAt(b),
    )
    .map((test) => {
      const tags = run.tagsOf([test]);
      const execution = executionOf(test, { sharesLine, repeated }, run);
      return { test: test.test, execution: { ...execution, tags: tags.length < tagCount ? tags : undefined } };
    });
  const executions = withRerunsFolded(all);
  const fields = (row?.fields ?? []).map(({ name, text, label }) => ({
    name: clean(name),
    text: clean(text),
    label: clean(label),
  }));
  const shown: Case = {
    number: row?.number,
    name: clean(row?.name),
    fields: some(fields.map(({ name, text, label }) => ({ name, text: label ?? text }))),
    status: worstOf(executions),
    executions,
  };
  return { case: shown, fields };
}

/** A test that a helper in another file declares is placed at its nearest group in the loaded file. */
function lineInFile({ test, file }: RecordedTest, context: Context): number {
  for (let node: typeof test | typeof test.parent | undefined = test; node; node = node.parent) {
    if (node.location && fromRootDir(node.location.file, context) === file) return Math.max(1, node.location.line);
  }
  return 1;
}

function knownIssuesOf({ about, test }: RecordedTest, { clean, startTime }: Run): KnownIssue[] {
  return about
    .flatMap(({ knownIssue }) => knownIssue ?? [])
    .map((issue) => ({
      link: clean(issue.link),
      error: clean(`/${issue.error.source}/${issue.error.flags}`),
      until: issue.until,
      expired: flag(hasExpired(issue, test.results.at(-1)?.startTime ?? startTime)),
    }));
}

function warningsOf(family: Family, context: Context): Warning[] {
  const warnings = family
    .flatMap(({ records }) => records.flatMap((record) => record?.warnings ?? []))
    .map(({ check, message, location }) => ({
      check,
      message: context.clean(message),
      location: recordedLine(location, context),
    }));
  return distinctBy(warnings, (warning) => JSON.stringify(warning));
}
