import { expect, test } from '@playwright/test';
import { decide, failsTheRun, type Verdict } from '../../framework/engine/verdict/decide.js';
import type { Facts } from '../../framework/engine/verdict/facts.js';

/** The first value of each is that of a scenario that passes. */
const VALUES: { [Name in keyof Facts]: Facts[Name][] } = {
  status: ['passed', 'failed', 'timedOut', 'skipped', 'interrupted'],
  marked: ['passed', 'failed', 'skipped'],
  aborted: [false, true],
  untried: [false, true],
  mistakes: ['none', 'some', 'all'],
  failedFromOutside: [false, true],
  incomplete: [false, true],
  tried: ['no', 'without steps', 'with steps'],
  knownIssue: ['none', 'matches', 'differs'],
  failedBefore: ['no', 'under fail', 'otherwise'],
  leaves: ['nothing', 'unknown', 'running code', 'a dead resource'],
  continuedBy: ['nothing', 'a serial group', 'a journey'],
  canReplaceWorker: [true, false],
  failedOnlyInCleanUp: [false, true],
};
const PASSES = Object.fromEntries(Object.entries(VALUES).map(([name, [first]]) => [name, first])) as unknown as Facts;

function forEveryCombination(visit: (facts: Facts) => void, facts = { ...PASSES }, left = Object.entries(VALUES)) {
  if (!left.length) return visit(facts);
  const [[name, values], ...rest] = left as [[string, unknown[]], ...typeof left];
  for (const value of values) forEveryCombination(visit, Object.assign(facts, { [name]: value }), rest);
}

type Seen = Facts & Verdict & { fails: boolean; wentWrong: boolean; harms: boolean };

/** Each law is a condition, and what must then hold. */
const LAWS: Record<string, [(seen: Seen) => boolean, (seen: Seen) => boolean]> = {
  'what is incomplete or only tried never stands as passed': [
    (s) => s.status === 'passed' && (s.incomplete || s.tried !== 'no'),
    (s) => s.result === 'incomplete' || s.result === 'failed',
  ],
  'a failure without any mark fails the run': [
    (s) => s.wentWrong && s.marked !== 'failed' && s.knownIssue !== 'matches' && s.tried !== 'with steps',
    (s) => s.fails,
  ],
  'only a pending scenario can time out and not fail': [
    (s) => s.status === 'timedOut' && s.tried !== 'with steps',
    (s) => s.fails,
  ],
  'nothing excuses a step that was not tried': [(s) => s.untried, (s) => s.fails],
  'a known issue is a matching failure with no mistake, abort or earlier failure': [
    (s) => s.result === 'known issue',
    (s) =>
      s.status === 'failed' &&
      s.knownIssue === 'matches' &&
      s.mistakes === 'none' &&
      !s.aborted &&
      s.failedBefore === 'no',
  ],
  'test.fail() excuses neither mere mistakes nor what a known issue does not': [
    (s) => s.result === 'expected failure',
    (s) => s.status === 'failed' && s.marked === 'failed' && s.mistakes !== 'all' && s.knownIssue === 'none',
  ],
  'no retry makes an earlier error an expected one': [
    (s) => s.failedBefore === 'under fail',
    (s) => s.result !== 'expected failure' && s.result !== 'known issue',
  ],
  'errors are dropped only for a feature that is not built': [
    (s) => s.result === 'still pending' || (s.result === 'incomplete' && s.wentWrong),
    (s) => s.wentWrong && s.tried === 'with steps' && !s.aborted && !s.failedFromOutside && !s.failedOnlyInCleanUp,
  ],
  'running code never meets another scenario': [
    (s) => s.leaves === 'running code',
    (s) => s.fails || s.worker === 'is replaced',
  ],
  'nor does the dead resource of a failure': [
    (s) => s.wentWrong && s.harms,
    (s) => s.fails || s.worker === 'is replaced',
  ],
  'outside a group, a failure that may have left something ends the worker': [
    (s) => s.canReplaceWorker && s.wentWrong && s.leaves !== 'nothing' && s.continuedBy === 'nothing',
    (s) => s.worker === 'is replaced',
  ],
  'a serial group loses its worker only with a dead resource': [
    (s) => s.continuedBy === 'a serial group' && s.worker === 'is replaced',
    (s) => s.leaves === 'a dead resource',
  ],
  'a journey never loses its worker': [(s) => s.continuedBy === 'a journey', (s) => s.worker !== 'is replaced'],
  'a worker is replaced only where it can be': [(s) => !s.canReplaceWorker, (s) => s.worker === 'goes on'],
  'a pass keeps its result and its worker': [
    (s) => s.status === 'passed' && !s.untried && !s.incomplete && s.tried === 'no' && !s.harms,
    (s) => s.result === 'as it is' && s.worker === 'goes on',
  ],
  'a reason goes with a failure': [(s) => !!s.reason, (s) => s.result === 'failed'],
  "an excused failure restarts the slot's resources with the worker": [
    (s) => s.wentWrong && s.worker === 'is replaced',
    (s) => s.restartsSlot === !s.fails,
  ],
};

test('the laws hold for every combination of facts', () => {
  const laws = Object.entries(LAWS);
  const [applied, broken] = [new Set<string>(), new Map<string, Seen>()];
  let combinations = 0;
  forEveryCombination((facts) => {
    const verdict = decide(facts);
    const seen: Seen = Object.assign(facts, {
      result: verdict.result,
      reason: verdict.reason,
      worker: verdict.worker,
      restartsSlot: verdict.restartsSlot,
      fails: failsTheRun(verdict.result, facts),
      wentWrong: facts.status === 'failed' || facts.status === 'timedOut',
      harms: facts.leaves === 'running code' || facts.leaves === 'a dead resource',
    });
    combinations++;
    for (const [name, [applies, holds]] of laws) {
      if (!applies(seen)) continue;
      applied.add(name);
      if (!broken.has(name) && !holds(seen)) broken.set(name, { ...seen });
    }
  });
  expect([...broken]).toEqual([]);
  expect([combinations, applied.size]).toEqual([933_120, laws.length]);
});

test('each excuse is given where it is due', () => {
  const known = { status: 'failed', knownIssue: 'matches' } as const;
  const examples: [Partial<Facts>, string][] = [
    [{}, 'as it is, goes on'],
    [{ incomplete: true, marked: 'failed' }, 'incomplete, goes on'],
    [{ tried: 'with steps' }, 'failed, pending passes, goes on'],
    [{ tried: 'with steps', incomplete: true }, 'incomplete, goes on'],
    [{ tried: 'with steps', status: 'timedOut', leaves: 'running code' }, 'still pending, is replaced'],
    [{ ...known, tried: 'with steps' }, 'still pending, goes on'],
    [{ ...known, marked: 'failed' }, 'known issue, goes on'],
    [{ ...known, failedBefore: 'otherwise' }, 'failed, another failure first, goes on'],
    [{ ...known, leaves: 'unknown' }, 'known issue, is replaced'],
    [{ ...known, leaves: 'unknown', continuedBy: 'a journey' }, 'known issue, goes on'],
    [{ ...known, leaves: 'a dead resource', continuedBy: 'a serial group' }, 'known issue, is replaced'],
    [{ ...known, leaves: 'running code', continuedBy: 'a journey' }, 'failed, group needs worker, goes on'],
    [{ ...known, leaves: 'running code', canReplaceWorker: false }, 'failed, worker cannot end, goes on'],
    [{ status: 'failed', marked: 'failed', mistakes: 'some' }, 'expected failure, goes on'],
    [{ ...known, leaves: 'running code', continuedBy: 'a serial group' }, 'failed, group needs worker, goes on'],
    [{ status: 'failed', marked: 'failed', failedBefore: 'otherwise' }, 'expected failure, goes on'],
    [{ leaves: 'a dead resource' }, 'as it is, is replaced'],
  ];
  for (const [facts, expected] of examples) {
    const { result, reason, worker } = decide({ ...PASSES, ...facts });
    expect([result, reason, worker].filter(Boolean).join(', '), JSON.stringify(facts)).toBe(expected);
  }
});
