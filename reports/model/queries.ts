/** Questions that every renderer asks of the model. Nothing here needs Node, so the HTML viewer bundles it too. */
import type {
  Attempt,
  Case,
  Entry,
  Execution,
  Failure,
  Outline,
  Run,
  Scenario,
  Status,
  Step,
  Table,
  Word,
} from './report-types.js';

/** From worst to best. */
export const STATUSES: readonly Status[] = [
  'failed',
  'interrupted',
  'flaky',
  'known-issue',
  'pending',
  'skipped',
  'expected-failure',
  'passed',
];

export function worstOf(items: readonly { status: Status }[]): Status {
  return STATUSES.find((status) => items.some((item) => item.status === status)) ?? 'skipped';
}

export function executionsOf({ cases }: Scenario): Execution[] {
  return cases.flatMap(({ executions }) => executions);
}

export function attemptsOf(scenario: Scenario): Attempt[] {
  return executionsOf(scenario).flatMap(({ attempts }) => attempts);
}

/** The execution that stands for a case: the first of the worst, preferring one that recorded steps. */
export function shownExecution({ executions, status }: Case): Execution | undefined {
  const hasSteps = (execution: Execution): boolean => execution.attempts.some(({ entries }) => entries.length > 0);
  const worst = executions.filter((execution) => execution.status === status);
  return worst.find(hasSteps) ?? (status === 'skipped' ? executions.find(hasSteps) : undefined) ?? worst[0];
}

/** The attempt that stands for an execution: the last, unless a serial group skipped it after an earlier one ran. */
export function decisiveAttempt({ attempts }: Execution): Attempt | undefined {
  return attempts.findLast(({ status }) => status !== 'skipped') ?? attempts.at(-1);
}

/** A flaky execution need not have passed: its retry may have been skipped, or have failed as expected. */
export function passedOnRetry(execution: Execution): boolean {
  const attempt = decisiveAttempt(execution);
  return attempt?.status === 'passed' && failuresOf(attempt).length === 0;
}

/** The attempt whose steps stand for a case. Differences between cases are marked in it. */
export function shownAttempt(shownCase: Case): Attempt | undefined {
  const execution = shownExecution(shownCase);
  return execution && decisiveAttempt(execution);
}

/** Where an execution ran, such as `chromium @staging`. It is empty for the default project. */
export function targetOf({ project, environment }: Pick<Execution, 'project' | 'environment'>): string {
  return [project, environment].filter(Boolean).join(' ');
}

/** A case's row in the table of an outline, for people to read. */
export function shownCells({ cells = [] }: Case, { columns }: Outline): string[] {
  return columns.map(({ whenEmpty }, at) => cells[at] || (whenEmpty ? `(${whenEmpty})` : ''));
}

/** The failure, and then what caused it. */
export function withCauses(failure: Failure): Failure[] {
  return [failure, ...(failure.cause ? withCauses(failure.cause) : [])];
}

export type Gaps = Pick<Run, 'missingShards' | 'misdealt' | 'onlyRerun'>;

/** A merge that does not have each test of its run once. */
export function isIncomplete({ missingShards, misdealt, onlyRerun }: Gaps): boolean {
  return Boolean(missingShards ?? misdealt ?? onlyRerun);
}

export function sentenceOf(words: readonly Word[]): string {
  let sentence = '';
  for (const word of words)
    sentence += typeof word === 'string' ? word : word.placeholder ? `<${word.text}>` : word.text;
  return sentence;
}

/** Every step, each before its nested steps. */
export function allSteps(entries: readonly Entry[]): Step[] {
  const steps: Step[] = [];
  for (const entry of entries) {
    if (entry.kind !== 'step') continue;
    steps.push(entry);
    if (entry.steps) for (const nested of allSteps(entry.steps)) steps.push(nested);
  }
  return steps;
}

/** Every error of an attempt with the step or hook that has it, those outside any step last. */
export function failuresOf(attempt: Attempt): { failure: Failure; entry?: Entry }[] {
  const within = (entry: Entry): { failure: Failure; entry: Entry }[] => {
    if (entry.kind === 'section') return [];
    const nested = entry.kind === 'step' ? (entry.steps ?? []).flatMap(within) : [];
    return [...nested, ...(entry.errors ?? []).map((failure) => ({ failure, entry }))];
  };
  return [...attempt.entries.flatMap(within), ...(attempt.errors ?? []).map((failure) => ({ failure }))];
}

export function isNumber(cell: string): boolean {
  return /^[-+]?(\d+(\.\d+)?|\.\d+)(e[-+]?\d+)?$/i.test(cell);
}

/** For each column, whether all its body cells are numbers, which makes it right-aligned. */
export function numericColumns({ header, rows }: Pick<Table, 'header' | 'rows'>): boolean[] {
  const body = header === 'horizontal' || header === 'both' ? rows.slice(1) : rows;
  return (rows[0] ?? []).map((_, column) => body.length > 0 && body.every((row) => isNumber(row[column] ?? '')));
}

export function capitalised(text: string): string {
  return text.replace(/^\p{Ll}/u, (letter) => letter.toUpperCase());
}

/** Such as `840 ms`, `2.4 s` or `3 min 5 s`. */
export function readableDuration(milliseconds: number): string {
  if (milliseconds < 1000) return `${Math.round(milliseconds)} ms`;
  if (milliseconds < 59_950) return `${(milliseconds / 1000).toFixed(1)} s`;
  const seconds = Math.round(milliseconds / 1000);
  if (seconds < 3600) return `${Math.floor(seconds / 60)} min ${seconds % 60} s`;
  return `${Math.floor(seconds / 3600)} h ${Math.floor((seconds % 3600) / 60)} min`;
}
