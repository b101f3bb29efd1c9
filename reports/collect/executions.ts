import type { TestCase } from '@playwright/test/reporter';
import { failuresOf } from '../model/queries.js';
import type { Attempt, Execution, Totals } from '../model/report-types.js';
import { attemptOf } from './attempts.js';
import { rerunCommand } from './commands.js';
import type { Context } from './context.js';
import type { RecordedTest } from './read-records.js';

/** The line of Playwright's own summary that counts this test. */
export function tallyOf(test: TestCase): keyof Totals['tests'] {
  const outcome = test.outcome();
  if (outcome !== 'skipped') return ({ expected: 'passed', unexpected: 'failed', flaky: 'flaky' } as const)[outcome];
  if (test.results.some(({ status }) => status === 'interrupted')) return 'interrupted';
  return test.results.length === 0 || test.expectedStatus !== 'skipped' ? 'didNotRun' : 'skipped';
}

/** Playwright's result decides. A record can only make a test look worse than passed. */
function statusOf({ test, records }: RecordedTest, context: Context): Pick<Execution, 'status' | 'detail' | 'reason'> {
  const reasonOf = (...types: string[]): string | undefined =>
    context.clean(test.annotations.find(({ type, description }) => types.includes(type) && description)?.description);
  const tally = tallyOf(test);
  if (tally === 'flaky' || tally === 'interrupted') return { status: tally };
  if (tally === 'failed') {
    const last = test.results.findLast(({ status }) => status !== 'skipped')?.status;
    return {
      status: 'failed',
      detail: last === 'timedOut' ? 'timed-out' : last === 'passed' ? 'unexpected-pass' : undefined,
    };
  }
  const { pending, knownIssue } = records.at(-1) ?? {};
  if (knownIssue && tally === 'passed') return { status: 'known-issue', reason: context.clean(knownIssue) };
  if (pending) return { status: 'pending', reason: context.clean(pending.reason) };
  // A global timeout leaves the running test without a result, and Playwright counts it as one that did not run.
  if (tally === 'didNotRun' && test.results.at(-1)?.steps.length) return { status: 'interrupted' };
  if (tally === 'didNotRun') return { status: 'skipped', detail: 'did-not-run' };
  if (context.dryRun) return { status: 'skipped', detail: 'dry-run' };
  if (tally === 'skipped') return { status: 'skipped', reason: reasonOf('skip', 'fixme') };
  return test.expectedStatus === 'passed'
    ? { status: 'passed' }
    : { status: 'expected-failure', reason: reasonOf('fail') };
}

/** Gives an attempt that went wrong without any error a reason to show. */
function explained(attempt: Attempt, test: TestCase): Attempt {
  const unexpectedPass = attempt.status === 'passed' && test.expectedStatus === 'failed';
  const failed = attempt.status === 'failed' || attempt.status === 'timed-out';
  if ((!unexpectedPass && !failed) || failuresOf(attempt).length > 0) return attempt;
  const message = unexpectedPass
    ? 'Expected to fail, but passed.'
    : 'Playwright failed the test without giving an error.';
  return { ...attempt, errors: [{ message }] };
}

export interface Neighbours {
  /** Another test is declared on its line. */
  sharesLine: boolean;
  /** It ran several times in its project. */
  repeated: boolean;
}

export function executionOf(recorded: RecordedTest, { sharesLine, repeated }: Neighbours, context: Context): Execution {
  const { test, records, evidence, project, environment } = recorded;
  const verdict = statusOf(recorded, context);
  const needsAttention = ['failed', 'flaky', 'interrupted'].includes(verdict.status);
  return {
    project: context.clean(project) || undefined,
    environment: context.clean(environment),
    repeat: repeated ? test.repeatEachIndex + 1 : undefined,
    ...verdict,
    attempts: test.results.map((result, at) =>
      explained(attemptOf(result, records[at], evidence[at] ?? [], context), test),
    ),
    rerun: needsAttention ? rerunCommand(recorded, sharesLine, context) : undefined,
  };
}
