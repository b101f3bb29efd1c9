/** Where every feature records its facts about one attempt, and the only way from them to Playwright's result. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { TestInfo } from '@playwright/test';
import { wasAborted } from '../../playwright/failures.js';
import { canReplaceWorker, replaceWorker } from '../../playwright/replace-worker.js';
import { hasUnhandledError, watchRunnables } from '../../playwright/runnables.js';
import { groupOf } from '../../playwright/test-group.js';
import { TestResult } from '../../playwright/test-result.js';
import type { KnownIssueRecord } from '../../record/known-issue.js';
import { AbandonedCode, couldWakeCode, hasBriefWork } from './abandoned-code.js';
import { decide, failsTheRun, type Result, type Verdict } from './decide.js';
import { AttemptErrors } from './errors.js';
import { explanationOf, lostGroupWarning } from './explanations.js';
import type { Facts } from './facts.js';
import { failureBefore, noteAttempt } from './earlier-attempts.js';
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
  restartsSlot: boolean;
  /** The link of the known issue that matched. */
  link?: string;
}

/** An action ends a moment after its page has closed. */
const TIME_FOR_ACTION = 200;
/** Where the worker has to stay. What ends in this time has acted within its own scenario. */
const TIME_IN_GROUP = 5000;
const PAUSE = 20;

const PLAIN_TEST: ScenarioFacts = { incomplete: false, tried: 'no', knownIssues: [], hasLooseEnds: () => false };

const ledgers = new WeakMap<TestInfo, Ledger>();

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
  #onOwnCode?: (isOwnCode: boolean) => void;
  /** Known once the body and the hooks before it are over. */
  #failedInBody?: boolean;
  #isScenario = false;
  #endsWorker = false;
  #settled?: { facts: Facts; outcome: Outcome };

  constructor(testInfo: TestInfo) {
    this.#testInfo = testInfo;
    this.#result = new TestResult(testInfo);
    this.errors = new AttemptErrors(testInfo, this.#result);
    watchRunnables(testInfo, {
      begins: (next, start) => {
        this.errors.markAsEchoes(this.#result.beforeRunnable(next));
        if (next.slot) this.#failedInBody ??= this.wentWrong;
        // These belong to the group or the worker, so what they throw is not the failure that `test.fail()` expects.
        const isShared = next.type === 'afterAll' || next.type === 'teardown';
        if (isShared && (this.#endsWorker || testInfo.expectedStatus === 'failed'))
          this.#result.expect(testInfo.expectedStatus);
        const isOwnCode = !next.fixture && !next.type.endsWith('All') && !this.#settled;
        this.#onOwnCode?.(isOwnCode);
        return isOwnCode && this.isContinued ? this.#stray.follow(start) : start();
      },
      abandoned: (work) => this.noteAbandoned(work, {}),
    });
  }

  get wentWrong(): boolean {
    return this.#testInfo.status === 'failed' || this.#testInfo.status === 'timedOut';
  }

  /** The next test needs this worker. */
  get isContinued(): boolean {
    return this.#continuedBy() !== 'nothing';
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
      const isWanted = this.wentWrong && (this.#settled?.outcome.failsTheRun ?? true);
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

  /** `listener` hears whether each thing that begins to run is the test's body or one of its hooks. */
  tellOfOwnCode(listener: (isOwnCode: boolean) => void): void {
    this.#onOwnCode = listener;
  }

  tellAfterVerdict(listener: (outcome: Outcome) => Promise<void>): void {
    this.#listeners.push(listener);
  }

  /** The engine will call `hearWitnesses` and `settle`. */
  beginScenario(): void {
    this.#isScenario = true;
  }

  async hearWitnesses(): Promise<void> {
    if (this.#hasRunningCode) await this.#letCodeEnd();
    for (let tries = TIME_FOR_ACTION; tries && this.wentWrong && hasBriefWork(); tries--) await sleep(1);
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
    const { result, restartsSlot } = verdict;
    const outcome: Outcome = { result, failsTheRun: failsTheRun(result, facts), restartsSlot, link };
    this.#settled = { facts, outcome };
    this.#stray.stop();

    this.#writeResult(verdict, facts, link);
    this.#seeToWorker(verdict);
    const group = groupOf(testInfo);
    noteAttempt(testInfo, group, facts, outcome.failsTheRun);
    // Playwright skips the rest of a group only after a failure, and only of a serial one.
    const losesWorker = outcome.failsTheRun ? group?.order !== 'serial' : this.#endsWorker;
    if (losesWorker && this.isContinued) console.warn(`Warning: ${lostGroupWarning(testInfo.title, facts)}`);
    for (const listener of this.#listeners) await listener(outcome);
    return outcome;
  }

  /** The resources end after a scenario's verdict, so a death can still come that the worker must not keep. */
  async resourcesEnded(): Promise<void> {
    if (!this.#isScenario) await this.hearWitnesses().then(() => this.settle(PLAIN_TEST));
    else if (this.#settled && this.#notes.hasDeadResource)
      this.#seeToWorker(decide({ ...this.#settled.facts, leaves: 'a dead resource' }));
  }

  async #letCodeEnd(): Promise<void> {
    // In a journey nothing would reset what a step does after its timeout, so that is not waited for.
    const waitsLong = this.isContinued && !(this.#notes.journeyGoesOn && this.#abandoned.isRunning);
    const deadline = performance.now() + (waitsLong ? TIME_IN_GROUP : TIME_FOR_ACTION);
    while (this.#hasRunningCode && performance.now() < deadline) await sleep(PAUSE);
  }

  get #hasRunningCode(): boolean {
    return this.#abandoned.isRunning || (this.wentWrong && this.#stray.isRunning);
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
    const runsOn = this.#hasRunningCode || (status !== 'passed' && hasLooseEnds());
    const mayRunOn = hasResources || couldWakeCode() || hasUnhandledError(testInfo);
    return {
      status,
      marked: expectedStatus === 'failed' || expectedStatus === 'skipped' ? expectedStatus : 'passed',
      aborted: wasAborted(testInfo),
      untried,
      mistakes: !mistakes ? 'none' : mistakes < errors.length ? 'some' : 'all',
      failedFromOutside: this.errors.fromOutside.length > 0,
      failedOnlyInCleanUp: this.#failedInBody === false && errors.length > 0 && !this.errors.isAnyOwned,
      incomplete,
      tried,
      knownIssue: link ? 'matches' : knownIssues.length ? 'differs' : 'none',
      failedBefore: failureBefore(testInfo, groupOf(testInfo)),
      leaves: hasDeadResource ? 'a dead resource' : runsOn ? 'running code' : mayRunOn ? 'unknown' : 'nothing',
      continuedBy: this.#continuedBy(),
      canReplaceWorker: canReplaceWorker(testInfo),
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
    if (worker === 'goes on') return;
    this.#endsWorker = true;
    replaceWorker(this.#testInfo);
  }
}
