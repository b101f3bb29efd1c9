/** What the formats for other tools have in common. They know only a flat list of tests, and fewer statuses. */
import { some } from '../model/building.js';
import { countOf } from '../model/kinds.js';
import { capitalised, isIncomplete, passedOnRetry, targetOf, withCauses } from '../model/queries.js';
import type { Case, Execution, Failure, Report, Scenario, StepStatus } from '../model/report-types.js';
import { caseHeading, summaryLines } from '../text/phrases.js';

export function testsOf(scenarios: Scenario[]): { scenario: Scenario; one: Case; execution: Execution }[] {
  return scenarios.flatMap((scenario) =>
    scenario.cases.flatMap((one) => one.executions.map((execution) => ({ scenario, one, execution }))),
  );
}

export function errorMessage(failures: Failure[]): string | undefined {
  return some(failures)
    ?.map((failure) =>
      withCauses(failure)
        .map(({ message, stack }) => (stack ? `${message}\n${stack}` : message))
        .join('\nCaused by: '),
    )
    .join('\n\n');
}

export function exportedStatusOf(execution: Execution): StepStatus {
  const { status, attempts } = execution;
  if (status === 'interrupted') return 'failed';
  // Pending is neither a pass nor a broken build.
  if (status === 'expected-failure' || status === 'known-issue') return 'pending';
  if (status !== 'flaky') return status;
  // Playwright also calls a test flaky whose retry was skipped, or failed as expected.
  if (attempts.at(-1)?.status === 'skipped') return passedOnRetry(execution) ? 'passed' : 'failed';
  return passedOnRetry(execution) ? 'passed' : 'pending';
}

export function nameOf(
  { contexts = [], title }: Scenario,
  one: Case,
  { project, environment, repeat }: Execution,
  { run }: Report,
): string {
  const qualifiers = [
    one.number !== undefined && caseHeading(one),
    targetOf({ project: run.projects.length > 1 ? project : undefined, environment }),
    repeat && `repeat ${repeat}`,
  ];
  return [
    [...contexts, capitalised(title)].join(' › '),
    ...qualifiers.flatMap((text) => (text ? `(${text})` : [])),
  ].join(' ');
}

/** What failed the run although no test did. Each becomes a failed test, or an importer would show a passing run. */
export function runFailuresOf(report: Report): Failure[] {
  const { status, errors = [], notices = [] } = report.run;
  const isExplained = status === 'passed' || countOf(report.totals, 'failed') > 0 || errors.length > 0;
  if (isExplained && !isIncomplete(report.run)) return errors;
  return [...errors, { message: [...summaryLines(report), ...notices].join('\n') }];
}
