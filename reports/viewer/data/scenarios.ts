/** What the viewer derives from scenarios. */
import { allSteps, failuresOf, STATUSES } from '../../model/queries.js';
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

export function countStatuses(items: readonly { status: Status }[]): StatusCounts {
  const counts = Object.fromEntries(STATUSES.map((status) => [status, 0])) as StatusCounts;
  for (const { status } of items) counts[status]++;
  return counts;
}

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
  return executions.filter((execution) => (execution.project ?? '') === project);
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

/** Keeps the order in which keys first appear. An item can have several keys. */
export function groupBy<Item, Key>(items: readonly Item[], keysOf: (item: Item) => Iterable<Key>): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    for (const key of keysOf(item)) {
      const group = groups.get(key);
      if (group) group.push(item);
      else groups.set(key, [item]);
    }
  }
  return groups;
}
