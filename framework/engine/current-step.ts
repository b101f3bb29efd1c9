import { AsyncLocalStorage } from 'node:async_hooks';
import type { HookEntry, StepEntry } from '../record/record.js';
import type { Recording } from './attempt-recording.js';

/** A step or hook, as the code inside it sees it. */
export interface RunningStep {
  recording: Recording;
  entry: StepEntry | HookEntry;
  /** How messages name it: `Stage.method`, or an ad-hoc step's sentence. */
  name: string;
  actor?: string;
  /** The steps that it calls are printed beneath it. */
  nested: boolean;
  /** Shared with the steps beneath it. */
  seen: {
    assertion: boolean;
    page: boolean;
    end: boolean;
    /** What may explain a failure, by the state that was found unset. */
    hints?: Map<string, string>;
  };
}

const storage = new AsyncLocalStorage<RunningStep>();

export function within<T>(step: RunningStep, work: () => T): T {
  return storage.run(step, work);
}

/** The step whose code is running. A listener that an earlier step registered is in none. */
export function currentStep(): RunningStep | undefined {
  const step = storage.getStore();
  return step?.seen.end ? undefined : step;
}

/** Tells the honesty checks that the current step asserted something without `expect`. */
export function noteAssertion(): void {
  const step = currentStep();
  if (step) step.seen.assertion = true;
}
