/** Ends a step's wait with an error from outside the scenario, such as the death of a service. */
import type { TestInfo } from '@playwright/test';

interface Listening {
  /** No step has failed with it yet. */
  untold?: Error;
  failStep?: (error: Error) => void;
}

const tests = new WeakMap<TestInfo, Listening>();

function listeningIn(testInfo: TestInfo): Listening {
  const listening = tests.get(testInfo) ?? {};
  tests.set(testInfo, listening);
  return listening;
}

/** Ends the step that is running, or else the next. The function returned takes that back, if no step has come. */
export function interruptStep(testInfo: TestInfo, error: Error): () => boolean {
  const listening = listeningIn(testInfo);
  if (listening.failStep) listening.failStep(error);
  else listening.untold ??= error;
  return () => {
    const untold = listening.untold === error;
    if (untold) listening.untold = undefined;
    return untold;
  };
}

/** For the step that begins now, until it calls the function returned. */
export function onInterruption(testInfo: TestInfo, failStep: (error: Error) => void): () => void {
  const listening = listeningIn(testInfo);
  const { untold } = listening;
  listening.untold = undefined;
  listening.failStep = failStep;
  if (untold) queueMicrotask(() => failStep(untold));
  return () => void (listening.failStep === failStep && (listening.failStep = undefined));
}
