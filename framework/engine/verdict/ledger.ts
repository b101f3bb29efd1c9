/** Where every feature records its facts about one attempt, and the only way from them to Playwright's result. */
import type { TestInfo } from '@playwright/test';
import { wasAborted } from '../../playwright/failures.js';
import { canReplaceWorker, replaceWorker } from '../../playwright/replace-worker.js';
import { hasUnhandledError, watchRunnables } from '../../playwright/runnables.js';
import { groupOf } from '../../playwright/test-group.js';
import { TestResult } from '../../playwright/test-result.js';
import type { KnownIssueRecord } from '../../record/known-issue.js';
import { AbandonedCode, couldWakeCode } from './abandoned-code.js';
import { decide, failsTheRun, type Result, type Verdict } from './decide.js';
import { AttemptErrors } from './errors.js';
import { explanationOf } from './explanations.js';
import type { Facts } from './facts.js';
import { mayHaveFailedBefore, noteFailureInGroup } from './group-retries.js';
import { linkThatExcuses } from './known-issue.js';
import { StrayCode } from './stray-code.js';

/** What only a scenario has. A plain test that uses resources gets a verdict too. */
export interface ScenarioFacts extends Pick<Facts, 'incomplete' | 'tried'> {
  knownIssues: KnownIssueRecord[];
  hasLooseEnds(): boolean;
}

/** What features note as they learn it. */
interface Notes {
  untried?: boolean;
  hasResources?: boolean;
  hasDeadResource?: boolean;
  journeyGoesOn?: boolean;
}

export interface Outcome {
  result: Result;
  failsTheRun: boolean;
  /** The link of the known issue that matched. */
  link?: string;
}

const PLAIN_TEST: ScenarioFacts = { incomplete: false, tried: 'no', knownIssues: [], hasLooseEnds: () => false };

const ledgers = new WeakMap<TestInfo, Ledger>();
let replacementIsDue = false;

export function ledgerOf(testInfo: TestInfo): Ledger {
  const ledger = ledgers.get(testInfo) ?? new Ledger(testInfo);
  ledgers.set(testInfo, ledger);
  return ledger;
}

export class Ledger {
  readonly errors: AttemptErrors;
  readonly #testInfo: TestInfo;
  readonly #result: TestResult;
  readonly #abandoned = new AbandonedCode();
  readonly #stray = new StrayCode();
  readonly #notes: Notes = {};
  readonly #witnesses: (() => Promise<void>)[] = [];
  readonly #listeners: ((outcome: Outcome) => Promise<void>)[] = [];
  #isScenario = false;
  #settled?: { facts: Facts; outcome: Outcome };

  constructor(testInfo: TestInfo) {
    this.#testInfo = testInfo;
    this.#result = new TestResult(testInfo);
    this.errors = new AttemptErrors(testInfo, this.#result);
    watchRunnables(testInfo, {
      begins: (next, start) => {
        this.errors.markAsEchoes(this.#result.beforeRunnable(next));
        const isOwnCode = !next.fixture && !next.type.endsWith('All') && !this.#settled;
        return isOwnCode && this.#continuedBy() !== 'nothing' ? this.#stray.follow(start) : start();
      },
      abandoned: (work) => this.noteAbandoned(work, {}),
    });
  }

  note(notes: Notes): void {
    Object.assign(this.#notes, notes);
  }

  /** A step has called `test.skip()`. That never hides a failure. */
  noteSkip(): void {
    if (this.#testInfo.status === 'passed') this.#result.skip();
  }

  /** Closing the page ends a hung action, and only its error says what it was waiting for. So that is still added. */
  noteAbandoned(work: Promise<unknown>, where: Omit<Parameters<AttemptErrors['add']>[1], 'role'>): void {
    this.#abandoned.add(work, (error) => {
      const isWanted = this.#wentWrong && (this.#settled?.outcome.failsTheRun ?? true);
      if (isWanted) this.errors.add(error, { ...where, role: 'echo' });
    });
  }

  /** A plain test would have ended here. Until `release`, what the scenario's own function does next does not count. */
  hold(): void {
    this.#result.hold();
  }

  release(): void {
    this.#result.release();
  }

  /** `witness` gets to add what it knows before a scenario is judged. */
  askBeforeVerdict(witness: () => Promise<void>): void {
    this.#witnesses.push(witness);
  }

  tellAfterVerdict(listener: (outcome: Outcome) => Promise<void>): void {
    this.#listeners.push(listener);
  }

  /** The engine will call `hearWitnesses` and `settle`. */
  beginScenario(): void {
    this.#isScenario = true;
  }

  async hearWitnesses(): Promise<void> {
    await this.#abandoned.waitBriefly();
    if (this.#wentWrong && !this.#abandoned.isRunning) await this.#stray.waitForEnd();
    // The resources were the first to ask, and should hear of a death that comes while the others answer.
    for (const witness of this.#witnesses.toReversed()) await witness();
  }

  /** Decides, and tells Playwright. */
  async settle(scenario: ScenarioFacts): Promise<Outcome> {
    const testInfo = this.#testInfo;
    this.#result.putErrorsFirst(this.errors.fromOutside);
    const counted = this.errors.withRole('death', 'wrong call', 'failure', 'mistake');
    const link = linkThatExcuses(scenario.knownIssues, counted, new Date());
    const facts = this.#factsOf(scenario, link);
    const verdict = decide(facts);
    const outcome: Outcome = { result: verdict.result, failsTheRun: failsTheRun(verdict.result, facts), link };
    this.#settled = { facts, outcome };
    this.#stray.stop();

    this.#writeResult(verdict, facts, link);
    this.#seeToWorker(verdict);
    if (outcome.failsTheRun) noteFailureInGroup(testInfo, groupOf(testInfo));
    for (const listener of this.#listeners) await listener(outcome);
    return outcome;
  }

  /** The resources end after a scenario's verdict, so a death can still come that the worker must not keep. */
  async resourcesEnded(): Promise<void> {
    if (!this.#isScenario) await this.hearWitnesses().then(() => this.settle(PLAIN_TEST));
    else if (this.#settled && this.#notes.hasDeadResource)
      this.#seeToWorker(decide({ ...this.#settled.facts, leaves: 'a dead resource' }));
  }

  get #wentWrong(): boolean {
    return this.#testInfo.status === 'failed' || this.#testInfo.status === 'timedOut';
  }

  #continuedBy(): Facts['continuedBy'] {
    if (this.#notes.journeyGoesOn) return 'a journey';
    const group = groupOf(this.#testInfo);
    return group?.order === 'serial' && group.next ? 'a serial group' : 'nothing';
  }

  #factsOf({ incomplete, tried, knownIssues, hasLooseEnds }: ScenarioFacts, link: string | undefined): Facts {
    const testInfo = this.#testInfo;
    const { status = 'passed', expectedStatus, errors } = testInfo;
    const { untried = false, hasResources, hasDeadResource } = this.#notes;
    const mistakes = this.errors.withRole('mistake').length;
    const isCutShort = (this.#wentWrong && this.#stray.isRunning) || (status !== 'passed' && hasLooseEnds());
    const runsOn = isCutShort || this.#abandoned.isRunning || hasUnhandledError(testInfo);
    const mayRunOn = hasResources || couldWakeCode();
    return {
      status,
      marked: expectedStatus === 'failed' || expectedStatus === 'skipped' ? expectedStatus : 'passed',
      aborted: wasAborted(testInfo),
      untried,
      mistakes: !mistakes ? 'none' : mistakes < errors.length ? 'some' : 'all',
      failedFromOutside: this.errors.fromOutside.length > 0,
      incomplete,
      tried,
      knownIssue: link ? 'matches' : knownIssues.length ? 'differs' : 'none',
      failedBefore: mayHaveFailedBefore(testInfo, groupOf(testInfo)),
      leaves: hasDeadResource ? 'a dead resource' : runsOn ? 'running code' : mayRunOn ? 'unknown' : 'nothing',
      continuedBy: this.#continuedBy(),
      canReplaceWorker: canReplaceWorker(testInfo),
      replacementIsDue,
    };
  }

  #writeResult({ result, reason }: Verdict, facts: Facts, link: string | undefined): void {
    const testInfo = this.#testInfo;
    const [first] = testInfo.errors;
    const explanation = reason && explanationOf(reason, facts, link);
    if (explanation && first) this.errors.addHint(first, explanation);
    else if (explanation) this.errors.add(new Error(explanation), { origin: { scenario: testInfo }, role: 'mistake' });

    if (result === 'failed') this.#result.expect('passed');
    if (result === 'known issue') this.#result.expect('failed');
    if (result === 'incomplete' || result === 'still pending') this.#result.skip();
  }

  #seeToWorker({ worker }: Verdict): void {
    replacementIsDue = worker === 'is replaced after the group';
    if (worker === 'is replaced') replaceWorker(this.#testInfo);
  }
}
