import type { Site } from '../playwright/call-site.js';
import { declarationOf } from '../playwright/declaration.js';
import { isSkipSignal, type Origin } from '../playwright/failures.js';
import type { Method } from '../stage/definition.js';
import type { Recording } from './attempt-recording.js';
import { type RunningStep, within } from './current-step.js';
import { onInterruption } from './step-interruption.js';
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

/** `abandoned` and `cut short` work is still running. */
type Ending = { kind: 'done' | 'abandoned' } | { kind: 'threw' | 'cut short'; error: unknown };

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
    const { testInfo, ledger } = this.#recording;
    const { errors } = ledger;
    const { entry: owner, seen } = work.step;
    const origin = (): Origin => ({ stage: work.method && declarationOf(work.method), scenario: work.site });

    const errorsBefore = testInfo.errors.length;
    // Each `expect` and action maps its whole stack to source, so the user's code starts on a short one.
    const running = within(work.step, () => Promise.resolve().then(work.body));
    const ending = await this.#endingOf(running, work);
    seen.end = true;

    errors.claim(owner, errorsBefore, origin);
    if (ending.kind === 'threw' && isSkipSignal(testInfo, ending.error)) ledger.noteSkip();
    else if ('error' in ending) errors.add(ending.error, { origin: origin(), owner });
    if (ending.kind === 'abandoned' || ending.kind === 'cut short')
      ledger.noteAbandoned(running, { origin: origin(), owner });

    const [first] = errors.of(owner);
    for (const hint of seen.hints?.values() ?? []) errors.addHint(first, hint);
    if (first) return ending.kind === 'done' ? 'soft' : 'failed';
    return ending.kind === 'done' ? 'passed' : 'skipped';
  }

  #endingOf(running: Promise<unknown>, { step, timeout }: Work): Promise<Ending> {
    return new Promise((resolve) => {
      const settle = (ending: Ending): void => {
        clearTimeout(timer);
        stopListening();
        resolve(ending);
      };
      const expire = (): void =>
        settle({ kind: 'cut short', error: new UsageError(`${step.name} exceeded its timeout of ${timeout}ms.`) });
      const timer = timeout ? setTimeout(expire, timeout) : undefined;
      const stopListening = onInterruption(this.#recording.testInfo, (error) => settle({ kind: 'cut short', error }));
      this.#abandon = () => settle({ kind: 'abandoned' });
      running.then(
        () => settle({ kind: 'done' }),
        (error: unknown) => settle({ kind: 'threw', error }),
      );
    });
  }
}
