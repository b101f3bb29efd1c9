import { setImmediate as nextTurn } from 'node:timers/promises';
import { test } from '@playwright/test';
import type { StepEntry } from '../record/record.js';
import { PHASES } from '../scenario/binding.js';
import type { Recording } from './attempt-recording.js';
import { type Call, titleOf } from './call.js';
import type { Cast } from './cast.js';
import { currentStep } from './current-step.js';
import { failUncheckedErrors } from './expected-error.js';
import { Guard } from './guard.js';
import { checkOrder } from './honesty/checks.js';
import { Lifecycle } from './lifecycle.js';
import { failLooseEnds, placeOf } from './honesty/loose-ends.js';
import { perform } from './perform.js';
import { checkUnusedPage } from './honesty/unused-page.js';
import { UsageError } from './usage-error.js';

/** After a failure steps return at once, so a loop that waits for their effect would never end. */
const MAX_SKIPPED_STEPS = 1000;

/** The steps of one scenario. They go on one queue, so they run in the order written, awaited or not. */
export class ScenarioRun {
  /** Then steps that the scenario named and has not called. */
  readonly uncalled = new Map<object, string>();
  readonly #guard: Guard;
  /** Absent in a rehearsal, which only records. */
  readonly #live?: { cast: Cast; lifecycle: Lifecycle };
  #tail: Promise<void> = Promise.resolve();
  #queued = 0;
  #skippedCalls = 0;
  /** The last call since the scenario's body, or an afterEach, was last seen to end. */
  #last?: Call;
  #section: Call[] = [];
  /** A hidden step, whose keyword is due to the next step. */
  #hidden?: StepEntry;
  /** `failed` skips all but the steps of an afterEach, and `abandoned` those too. */
  #state: 'running' | 'failed' | 'abandoned' = 'running';
  #inAfterEach = false;
  #finished?: Promise<void>;
  #drained = false;

  constructor(
    readonly recording: Recording,
    cast: Cast | undefined,
  ) {
    this.#guard = new Guard(recording);
    this.#live = cast && { cast, lifecycle: new Lifecycle(recording, cast, this.#guard) };
    recording.run = this;
  }

  /** Resolves when the step has had its turn, whatever came of it. */
  enqueue(call: Call): Promise<void> {
    this.#admit(call);
    if (this.#drained) return Promise.resolve();
    if (call.hook === 'afterEach' && !this.#inAfterEach) {
      this.#inAfterEach = true;
      this.#callerEnded();
      void this.#queue(() => {
        if (this.#state === 'failed') this.#state = 'running';
      });
    }
    this.#passKeywordOn(call.entry);
    this.#last = call;
    return this.#queue(() => this.#take(call));
  }

  /** The chain had an `await`, although it did not reach the last call. */
  countAsAwaited(): void {
    if (this.#last) this.#last.awaited = true;
  }

  section(title: string): void {
    this.#hidden = undefined;
    void this.#queue(() => {
      this.#section = [];
      this.recording.entries.push({ kind: 'section', title });
    });
  }

  /** Ends the scenario. It is called from teardown, by whichever of the stages and the page goes first. */
  finish(): Promise<void> {
    return (this.#finished ??= this.#finish());
  }

  #admit(call: Call): void {
    const refuse = (reason: string): never => {
      throw new UsageError(`"${titleOf(this.recording, call.entry)}"${placeOf(call.site)} ${reason}`);
    };
    const outer = currentStep();
    if (outer)
      refuse(`was called inside ${outer.name}.\nCall it from the scenario. Within a stage, call this.the_step().`);
    if (call.hook === 'beforeAll' || call.hook === 'afterAll') {
      refuse(
        `was called in ${call.hook}, which belongs to no scenario.\nUse beforeEach, or a resource for what is shared.`,
      );
    }
    if (this.#drained && this.#state !== 'abandoned') {
      refuse('was called after its scenario had ended.\nAn `await` is missing before the function that calls it.');
    }
    if (!(this.#live && this.#mayRun()) && ++this.#skippedCalls > MAX_SKIPPED_STEPS) {
      refuse(`is past the limit of ${MAX_SKIPPED_STEPS} skipped steps in one scenario.`);
    }
  }

  #passKeywordOn(entry: StepEntry): void {
    const hidden = this.#hidden;
    const opens = (keyword: string): boolean => PHASES.some((phase) => phase === keyword);
    if (hidden?.phase === entry.phase && !opens(entry.keyword) && (opens(hidden.keyword) || !entry.keyword)) {
      entry.keyword = hidden.keyword;
    }
    this.#hidden = entry.hidden && entry;
  }

  #queue(task: () => void | Promise<void>): Promise<void> {
    this.#queued++;
    this.#tail = this.#tail.then(async () => {
      try {
        await task();
      } catch (error) {
        this.recording.ledger.errors.add(error, {});
        this.#stop();
      } finally {
        this.#queued--;
      }
    });
    return this.#tail;
  }

  #stop(): void {
    if (this.#state !== 'running') return;
    this.#state = 'failed';
    this.recording.ledger.hold();
  }

  #abandon(): void {
    // A body that was waiting goes on now. One that skipped the test itself has ended.
    if (this.#state === 'running' && this.recording.testInfo.status !== 'skipped') this.recording.ledger.hold();
    this.#state = 'abandoned';
    this.#guard.abandon();
  }

  /** Playwright's status says `passed` or `failed` for as long as the test may go on. */
  #isCutShort(): boolean {
    const { status } = this.recording.testInfo;
    return status !== 'passed' && status !== 'failed';
  }

  #mayRun(): boolean {
    return this.#state === 'running' && !this.#isCutShort();
  }

  async #take(call: Call): Promise<void> {
    const { recording } = this;
    const { entry, options } = call;
    const live = this.#live;
    call.progress = 'running';

    const pending = this.#mayRun() && (options.pending || (!live && !!recording.pending));
    const due = live && !pending && this.#mayRun();
    if (due && !(await live.lifecycle.prepare(call))) this.#stop();
    recording.entries.push(entry);

    if (due && this.#mayRun()) {
      const outcome = await perform(recording, live.cast, this.#guard, call);
      if (outcome === 'failed' || outcome === 'skipped') this.#stop();
    } else {
      if (pending) {
        entry.status = 'pending';
        if (typeof pending === 'string') entry.reason = pending;
        recording.markPending(pending);
      }
      if (call.problem && !live) {
        entry.status = 'failed';
        recording.ledger.errors.add(call.problem, { origin: { scenario: call.site }, owner: entry });
      }
      await test.step.skip(titleOf(recording, entry), () => undefined, { location: call.site });
    }
    if (this.#mayRun()) checkOrder(recording, call, this.#section);
    this.#section.push(call);
    call.progress = 'over';
  }

  /** The function that made the last call has returned, or Playwright has given up on it. */
  #callerEnded(): void {
    const last = this.#last;
    this.#last = undefined;
    const waiting = !!last?.awaited && last.progress !== 'over';
    if (this.#isCutShort() || (waiting && this.#failedElsewhere())) return this.#abandon();
    if (!last || (last.awaited && !waiting)) return;
    const advice = last.awaited
      ? 'Put `await` before the call of the function that it is in. forEach does not wait: use a for loop.'
      : 'Put `await` before it.';
    const message = `The scenario ended without waiting for "${titleOf(this.recording, last.entry)}"${placeOf(last.site)}.\n${advice}`;
    void this.#queue(() => this.recording.failForMistake('Missing await', message, last.site));
  }

  /** A timeout or an unhandled error interrupts the test, but leaves the status of an earlier failure. */
  #failedElsewhere(): boolean {
    return !this.recording.ledger.errors.areAllOwned;
  }

  async #finish(): Promise<void> {
    const { recording } = this;
    const { testInfo } = recording;
    this.#callerEnded();
    await this.#drain();
    this.#drained = true;
    recording.ledger.release();
    if (!this.#live) return;

    const completed = this.#mayRun() && testInfo.status === 'passed';
    for (const name of completed ? this.uncalled.values() : []) {
      const message = `The step ${name} was named but not called. Write: await then.${name}()`;
      recording.failForMistake('Missing call', message, testInfo);
    }
    if (completed && !recording.pending) failUncheckedErrors(recording);
    await this.#live.lifecycle.end(completed);
    await Promise.all(recording.copies);
    await failLooseEnds(recording);
    if (completed) await checkUnusedPage(recording, this.#live.cast);
    await this.#live.lifecycle.dismissActors();
  }

  /** A body that was waiting for an abandoned step goes on now, and its remaining steps are recorded as skipped. */
  async #drain(): Promise<void> {
    const { testInfo, ledger } = this.recording;
    const expire = (): void => {
      ledger.errors.add(new Error(`Steps that were not awaited exceeded the timeout of ${testInfo.timeout}ms.`), {});
      this.#abandon();
    };
    const timer = this.#queued && testInfo.timeout ? setTimeout(expire, testInfo.timeout) : undefined;
    do {
      await this.#tail;
      await nextTurn();
    } while (this.#queued);
    clearTimeout(timer);
  }
}
