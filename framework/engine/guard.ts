import type { Site } from '../playwright/call-site.js';
import { declarationOf } from '../playwright/declaration.js';
import { addHint, failTest, isSkipSignal, type Origin, pointAt, skipTest } from '../playwright/failures.js';
import type { Method } from '../stage/definition.js';
import type { Recording } from './attempt-recording.js';
import { type RunningStep, within } from './current-step.js';
import { onOutsideFailure } from './verdict/outside-failure.js';
import { UsageError } from './usage-error.js';

/** A piece of the user's code: a step or a hook. */
export interface Work {
  step: RunningStep;
  body: () => unknown;
  method?: Method;
  site: Site | undefined;
  timeout?: number;
}

/** `soft` has failed an assertion that lets the scenario go on. */
export type StepOutcome = 'passed' | 'soft' | 'failed' | 'skipped';

type Outcome = { kind: 'done' | 'abandoned' } | { kind: 'threw'; error: unknown; hung?: true };

/** Runs the user's code, one piece at a time, and turns whatever goes wrong into errors of the test. */
export class Guard {
  #abandon?: () => void;
  readonly #recording: Recording;

  constructor(recording: Recording) {
    this.#recording = recording;
  }

  /** Stops waiting for the work that is running. Nothing can stop the work itself. */
  abandon(): void {
    this.#abandon?.();
  }

  async run(work: Work): Promise<StepOutcome> {
    const { testInfo } = this.#recording;
    const { entry, seen } = work.step;
    const origin = (): Origin => ({ stage: work.method && declarationOf(work.method), scenario: work.site });
    const claimErrorsFrom = (first: number): void => {
      for (let at = first; at < testInfo.errors.length; at++) (entry.errors ??= []).push(at);
    };

    const errorsBefore = testInfo.errors.length;
    // Each `expect` and action maps its whole stack to source, so the user's code starts on a short one.
    const running = within(work.step, () => Promise.resolve().then(work.body));
    const outcome = await this.#outcomeOf(running, work);
    seen.end = true;

    for (const error of testInfo.errors.slice(errorsBefore)) pointAt(error, origin());
    const skipped = outcome.kind === 'threw' && isSkipSignal(testInfo, outcome.error);
    if (outcome.kind === 'threw' && !skipped) failTest(testInfo, outcome.error, origin());
    for (const hint of seen.hints?.values() ?? []) addHint(testInfo.errors[errorsBefore], hint);
    claimErrorsFrom(errorsBefore);

    if (outcome.kind === 'abandoned' || (outcome.kind === 'threw' && outcome.hung)) {
      // Closing the page ends a hung action, and only its error says what it was waiting for.
      running.catch((error: unknown) => {
        if (this.#recording.closed || testInfo.status === 'interrupted') return;
        const first = testInfo.errors.length;
        failTest(testInfo, error, origin());
        claimErrorsFrom(first);
      });
    }

    if (skipped) skipTest(testInfo);
    if (testInfo.errors.length > errorsBefore) return outcome.kind === 'done' ? 'soft' : 'failed';
    return outcome.kind === 'done' ? 'passed' : 'skipped';
  }

  #outcomeOf(running: Promise<unknown>, { step, timeout }: Work): Promise<Outcome> {
    return new Promise((resolve) => {
      const settle = (outcome: Outcome): void => {
        clearTimeout(timer);
        stopListening();
        resolve(outcome);
      };
      const expire = (): void => {
        settle({
          kind: 'threw',
          error: new UsageError(`${step.name} exceeded its timeout of ${timeout}ms.`),
          hung: true,
        });
      };
      const timer = timeout ? setTimeout(expire, timeout) : undefined;
      const stopListening = onOutsideFailure(this.#recording.testInfo, (error) => settle({ kind: 'threw', error }));
      this.#abandon = () => settle({ kind: 'abandoned' });
      running.then(
        () => settle({ kind: 'done' }),
        (error: unknown) => settle({ kind: 'threw', error }),
      );
    });
  }
}
