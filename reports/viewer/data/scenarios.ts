/** What the viewer derives from scenarios. */
import { allSteps, failuresOf, STATUSES, targetOf } from '../../model/queries.js';
import type {
  Attempt,
  Entry,
  Execution,
  Failure,
  Scenario,
  Status,
  StatusCounts,
  Step,
} from '../../model/report-types.js';

export function totalOf(counts: StatusCounts): number {
  return STATUSES.reduce((sum, status) => sum + counts[status], 0);
}

export function needsAttention({ status }: { status: Status }): boolean {
  return status === 'failed' || status === 'interrupted' || status === 'flaky';
}

export function executionsOf({ cases }: Scenario): Execution[] {
  return cases.flatMap(({ executions }) => executions);
}

export function inProject(executions: Execution[], project: string): Execution[] {
  return executions.filter((execution) => targetOf(execution) === project);
}

export function attemptsOf(scenario: Scenario): Attempt[] {
  return executionsOf(scenario).flatMap(({ attempts }) => attempts);
}

export function stepsOf(scenario: Scenario): Step[] {
  return attemptsOf(scenario).flatMap(({ entries }) => allSteps(entries));
}

export function durationOf(executions: Execution[]): number {
  return executions.flatMap(({ attempts }) => attempts).reduce((sum, { duration }) => sum + duration, 0);
}

export interface Breakage {
  failure: Failure;
  entry?: Entry;
  attempt: Attempt;
}

/** The first error of each attempt that went wrong, the latest attempt of an execution first. */
export function breakagesOf(scenario: Scenario): Breakage[] {
  return executionsOf(scenario)
    .filter(({ status }) => status === scenario.status)
    .concat(executionsOf(scenario).filter(({ status }) => status !== scenario.status))
    .filter(needsAttention)
    .flatMap(({ attempts }) => attempts.toReversed())
    .flatMap((attempt) =>
      failuresOf(attempt)
        .slice(0, 1)
        .map((found) => ({ ...found, attempt })),
    );
}
