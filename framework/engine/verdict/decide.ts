/** The one decision: what an attempt's result is, and whether its worker may run another scenario. */
import type { Facts } from './facts.js';

export type Result =
  /** Passed, failed, skipped or interrupted, as Playwright has it, and `test.fail()` counts. */
  | 'as it is'
  /** It fails the run, whatever `test.fail()` or `test.skip()` says. */
  | 'failed'
  | 'expected failure'
  | 'known issue'
  /** It has no error, but it is not passed. Playwright counts it as skipped. */
  | 'incomplete'
  /** Its failure shows only that the feature is not built. Playwright counts it as skipped. */
  | 'still pending';

/** Why it failed, where its errors do not tell. */
export type Reason = 'pending passes' | 'another failure first' | 'group needs worker' | 'worker cannot end';

export interface Verdict {
  result: Result;
  reason?: Reason;
  worker: 'goes on' | 'is replaced';
  /** The resources of the worker's slot start again too. Nobody can see whether they are still at work for it. */
  restartsSlot: boolean;
}

type Row<Answer> = [when: (facts: Facts) => boolean, then: Answer, because?: Reason];

const wentWrong = ({ status }: Facts): boolean => status === 'failed' || status === 'timedOut';
const isUnbuilt = (f: Facts): boolean =>
  f.tried === 'with steps' && !f.aborted && !f.failedFromOutside && !f.failedOnlyInCleanUp;
const isKnown = (f: Facts): boolean => f.knownIssue === 'matches' && f.mistakes === 'none' && !f.aborted;
const isAsMarked = (f: Facts): boolean => f.status === 'failed' && f.marked === 'failed';
const hasFailedBefore = (f: Facts): boolean => f.failedBefore !== 'no';
const leavesHarm = ({ leaves }: Facts): boolean => leaves === 'running code' || leaves === 'a dead resource';

/** The first row that applies gives the result. */
// prettier-ignore
const RESULTS: Row<Result>[] = [
  [(f) => f.status === 'interrupted',                                  'as it is'],
  [(f) => f.untried,                                                   'failed'],
  [(f) => f.status === 'passed' && f.incomplete,                       'incomplete'],
  [(f) => f.status === 'passed' && f.tried !== 'no',                   'failed', 'pending passes'],
  [(f) => wentWrong(f) && isUnbuilt(f),                                'still pending'],
  // Playwright has one expected status for all attempts, so it would take the first failure for an expected one too.
  [(f) => f.status === 'failed' && isKnown(f) && hasFailedBefore(f),   'failed', 'another failure first'],
  [(f) => f.status === 'failed' && isKnown(f),                         'known issue'],
  [(f) => f.status === 'failed' && f.knownIssue !== 'none',            'failed'],
  [(f) => f.status === 'failed' && f.mistakes === 'all',               'failed'],
  [(f) => isAsMarked(f) && f.failedBefore === 'under fail',            'failed', 'another failure first'],
  [(f) => isAsMarked(f),                                               'expected failure'],
];

/**
 * The first row that applies says what becomes of the worker. With a reason, the next scenario can be protected only by
 * a failure, which ends the group and the worker, so nothing excuses this one.
 */
// prettier-ignore
const WORKERS: Row<Verdict['worker']>[] = [
  [(f) => leavesHarm(f) && !f.canReplaceWorker,                        'goes on', 'worker cannot end'],
  [(f) => leavesHarm(f) && f.continuedBy === 'a journey',              'goes on', 'group needs worker'],
  [(f) => f.leaves === 'running code' && f.continuedBy !== 'nothing',  'goes on', 'group needs worker'],
  [(f) => leavesHarm(f),                                               'is replaced'],
  // In a group, its code was followed and its resources were checked.
  [(f) => f.continuedBy !== 'nothing' || !f.canReplaceWorker,          'goes on'],
  [(f) => wentWrong(f) && f.leaves === 'unknown',                      'is replaced'],
];

/** Whether Playwright counts an attempt with this result as one that failed. */
export function failsTheRun(result: Result, { status, marked }: Facts): boolean {
  return result === 'failed' || (result === 'as it is' && status !== 'skipped' && status !== marked);
}

export function decide(facts: Facts): Verdict {
  const [, result = 'as it is', reason] = RESULTS.find(([applies]) => applies(facts)) ?? [];
  const [, worker = 'goes on', obstacle] = WORKERS.find(([applies]) => applies(facts)) ?? [];
  // A resource that died beside a scenario that did not need it is not that scenario's doing. It fails the run.
  const isExcused = (wentWrong(facts) || facts.leaves === 'running code') && !failsTheRun(result, facts);
  if (isExcused && obstacle) return { result: 'failed', reason: obstacle, worker, restartsSlot: false };
  return { result, reason, worker, restartsSlot: isExcused && worker === 'is replaced' };
}
