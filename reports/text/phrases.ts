/** What the text, Markdown, Gherkin and Cucumber outputs all say in the same words. */
import { counted } from '../../framework/support/counted.js';
import { blockadeOf, headline } from '../model/errors.js';
import { distinctBy, groupBy } from '../model/building.js';
import { countOf, countsByKind, kindOf, totalOf } from '../model/kinds.js';
import { standingsOf } from '../model/known-issues.js';
import { place } from '../model/places.js';
import {
  allSteps,
  capitalised,
  executionsOf,
  failuresOf,
  isIncomplete,
  sentenceOf,
  shownAttempt,
  shownCells,
  shownExecution,
  STATUSES,
  targetOf,
  worstOf,
} from '../model/queries.js';
import type {
  Case,
  Entry,
  Execution,
  Outline,
  Report,
  Scenario,
  SourceLine,
  Status,
  StatusCounts,
  Step,
  Story,
} from '../model/report-types.js';

export function statusWord(status: Status): string {
  return status === 'expected-failure' ? 'failed as expected' : status.replace('-', ' ');
}

export function caseStatusWord(one: Case): string {
  return shownExecution(one)?.detail === 'did-not-run' ? 'did not run' : statusWord(one.status);
}

/** A place that a terminal can open, from the folder that the run was started in. */
export function placeInTerminal({ file, line }: SourceLine, { run }: Report): string {
  return place({ file, line }, { testFolder: run.root });
}

export function keywordOf({ keyword }: Step, { keywords }: Pick<Report, 'keywords'>): string {
  return keyword === undefined ? '' : Object.hasOwn(keywords, keyword) ? (keywords[keyword] ?? '') : keyword;
}

/** A hidden step is printed only when it, or a step within it, failed. */
export function isPrinted(entry: Entry): boolean {
  return entry.kind !== 'step' || !entry.hidden || allSteps([entry]).some(({ status }) => status === 'failed');
}

function entryText(entry: Entry, report: Report): string {
  return entry.kind === 'step' ? `${keywordOf(entry, report)} ${sentenceOf(entry.words)}`.trim() : entry.title;
}

function failureLine({ run, totals, scenarios }: Report): string {
  if (isIncomplete(run)) return 'The run failed: it is incomplete.';
  if (countOf(totals, 'failed') > 0) return '';
  const recovered = !run.errors && scenarios.flatMap(executionsOf).some(({ reran }) => reran);
  return recovered ? 'The run failed, and each failure passed in a rerun.' : 'The run failed.';
}

/** Such as `3 scenarios: 1 failed, 2 passed`, and then whatever else a reader must know about the run. */
export function summaryLines(report: Report): string[] {
  const { run, totals, scenarios } = report;
  const list = (counts: [string, number][]): string =>
    counts.flatMap(([word, count]) => (count > 0 ? `${count} ${word}` : [])).join(', ');
  const byStatus = (counts: StatusCounts): string =>
    list(
      STATUSES.map((status) => [
        (counts[status] ?? 0) > 1 && status === 'known-issue' ? 'known issues' : statusWord(status),
        counts[status] ?? 0,
      ]),
    );
  const kinds = countsByKind(totals);
  const blockade = blockadeOf(scenarios.filter((scenario) => kindOf(scenario) === 'scenario'));
  const { failed, interrupted, flaky, skipped, didNotRun, passed } = totals.tests;
  const byTally = list(Object.entries({ failed, interrupted, flaky, skipped, 'did not run': didNotRun, passed }));
  const tests = failed + interrupted + flaky + skipped + didNotRun + passed;
  const verdicts = {
    passed: '',
    failed: failureLine(report),
    'timed-out': 'The run failed: it reached its global timeout.',
    interrupted: 'The run was interrupted.',
  };
  return [
    kinds.length > 0 ? '' : 'No scenarios ran.',
    ...kinds.map(([kind, counts]) => `${counted(totalOf(counts), kind)}: ${byStatus(counts)}`),
    blockade ? `${counted(blockade.count, 'scenario')} could not begin: ${blockade.cause}.` : '',
    byTally !== list(STATUSES.map((status) => [statusWord(status), countOf(totals, status)])) && !run.dryRun
      ? `Playwright counts ${counted(tests, 'test')}: ${byTally}`
      : '',
    verdicts[run.status],
    run.dryRun ? 'This was a dry run: no step ran.' : '',
    run.warmSince
      ? `This was a warm run, on resources that have been up since ${run.warmSince.replace(/T(.{8}).*/, ' $1 UTC')}.`
      : '',
    run.shard ? `This is shard ${run.shard.current} of ${run.shard.total}.` : '',
  ].filter(Boolean);
}

export function narrativeOf({ asA, iWant, soThat }: Story): string[] {
  const article = /^(an?|the) /i.test(asA ?? '') ? '' : /^([aeio]|u(?!s[ae]|ni))/i.test(asA ?? '') ? 'an ' : 'a ';
  return [asA && `As ${article}${asA}`, iWant && `I want ${iWant}`, soThat && `So that ${soThat}`].flatMap(
    (line) => line || [],
  );
}

export function caseHeading({ number, name, fields = [] }: Case): string {
  const about = name ?? fields.map((field) => `${field.name} = ${field.text}`).join(', ');
  return `Case ${number}${about && `: ${about}`}`;
}

/** The case table with its header, and which of its columns hold numbers. */
export function caseTable(cases: Case[], outline: Outline): { rows: string[][]; alignRight: boolean[] } {
  const { columns } = outline;
  const ifNamed = <Cell>(cell: Cell): Cell[] => (named ? [cell] : []);
  const named = cases.some(({ name }) => name !== undefined);
  return {
    rows: [
      ['#', ...ifNamed('Description'), ...columns.map(({ name }) => name), 'Status'],
      ...cases.map((one) => [
        `${one.number}`,
        ...ifNamed(one.name ?? ''),
        ...shownCells(one, outline),
        capitalised(caseStatusWord(one)),
      ]),
    ],
    alignRight: [true, ...ifNamed(false), ...columns.map(({ numeric }) => Boolean(numeric)), false],
  };
}

/** The status to put after a heading: none when the case passed, or when a printed step already shows it. */
export function headingMark(one: Case): string | undefined {
  if (one.status === 'passed') return undefined;
  const printed = allSteps((shownAttempt(one)?.entries ?? []).filter(isPrinted));
  const shows = (status: Status): boolean => printed.some((step) => step.status === status);
  const evident = ['failed', 'pending'].includes(one.status) && shows(one.status);
  return evident ? undefined : caseStatusWord(one);
}

function executionsNote({ executions, status }: Case): string[] {
  if (executions.every((execution) => execution.status === status)) return [];
  const describe = (group: Execution[]): string => {
    const worst = worstOf(group);
    const count = group.filter((execution) => execution.status === worst).length;
    const repeats = group.length > 1 ? ` in ${count} of ${group.length} ${group[0]?.repeat ? 'repeats' : 'runs'}` : '';
    const target = targetOf(group[0] ?? {});
    return `${statusWord(worst)}${repeats}${target && ` on ${target}`}`;
  };
  return [groupBy(executions, targetOf).map(describe).join(', ')];
}

/** What the steps and marks of a case do not say, each starting in lower case. */
function caseNotes(one: Case, inTable: boolean, report: Report): string[] {
  if (one.status === 'passed') return [];
  const execution = shownExecution(one);
  const attempt = shownAttempt(one);
  const failedTries = execution?.attempts.filter(({ status }) => status !== 'passed' && status !== 'skipped') ?? [];
  const failedAttempt = one.status === 'flaky' ? failedTries[0] : attempt;
  const failures = failedAttempt ? failuresOf(failedAttempt) : [];
  const failedAt =
    failures[0]?.entry ?? allSteps(failedAttempt?.entries ?? []).find(({ status }) => status === 'failed');
  const outside = failures.find(({ entry }) => !entry)?.failure;
  const failed =
    one.status === 'flaky' ? `failed in ${failedTries.length} of ${execution?.attempts.length} attempts` : 'failed';
  const reasons = [
    one.status === 'known-issue' ? undefined : execution?.reason,
    ...allSteps(attempt?.entries ?? []).map(({ reason }) => reason),
  ];
  return [
    failedAt && (inTable || one.status === 'flaky') ? [`${failed} at: ${entryText(failedAt, report)}`] : [],
    outside ? [`${failed} outside any step: ${headline(outside.message, 1).join('')}`] : [],
    one.status === 'known-issue' ? [`known issue: ${execution?.reason}`] : [],
    [...new Set(reasons)].flatMap((reason) => (reason ? `reason: ${reason}` : [])),
    executionsNote(one),
  ].flat();
}

/** The notes under the steps of one case. */
export function notesOfCase(one: Case, report: Report): string[] {
  return caseNotes(one, false, report).map(capitalised);
}

/** The notes under a case table. */
export function notesOfTable(cases: Case[], report: Report): string[] {
  return cases.flatMap((one) => caseNotes(one, true, report).map((note) => `Case ${one.number} ${note}`));
}

/** What the reader should do about a known issue, if anything. */
export function knownIssueLines({ scenarios, run }: Report): string[] {
  return standingsOf(scenarios).flatMap(({ issue: { link, until }, state, scenarios: [first, ...others] }) => {
    const where = `${first && place(first, run)}${others.length > 0 ? ` and ${others.length} more` : ''}`;
    if (state === 'unneeded') return `The known issue ${link} seems no longer needed: its scenarios pass (${where}).`;
    return state === 'expired' ? `The known issue ${link} was excused only until ${until} (${where}).` : [];
  });
}

export function warningLines({ warnings = [] }: Scenario, { run }: Report): string[] {
  const lines = warnings.map(
    ({ message, location }) => `Warning: ${message}${location ? ` (${place(location, run)})` : ''}`,
  );
  return distinctBy(lines, (line) => line);
}

export function notesOfScenario(scenario: Scenario, report: Report): string[] {
  const { cases, totalCases = 0, tags } = scenario;
  return [
    cases.length < totalCases ? [`This run had ${cases.length} of its ${totalCases} cases.`] : [],
    tags ? [`Tags: ${tags.join(' ')}`] : [],
    warningLines(scenario, report),
  ].flat();
}

/** The file and contexts of a scenario, which head it and its neighbours. */
export function placeHeading({ file, contexts = [] }: Scenario): string {
  return [file, ...contexts].join(' › ');
}
