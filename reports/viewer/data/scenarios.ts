/** What the viewer derives from scenarios. */
import { allSteps, attemptsOf, executionsOf, failuresOf, targetOf } from '../../model/queries.js';
import type { Attempt, Entry, Execution, Failure, Scenario, Status, Step } from '../../model/report-types.js';

export function needsAttention({ status }: { status: Status }): boolean {
  return status === 'failed' || status === 'interrupted' || status === 'flaky';
}

export function executionsIn(executions: Execution[], project: string): Execution[] {
  return executions.filter((execution) => targetOf(execution) === project);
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
