/** A failure from outside the scenario, such as the death of a service. It explains whatever else went wrong. */
import type { TestInfo } from '@playwright/test';
import { failTest } from '../../playwright/failures.js';
import type { Entry, HookEntry, StepEntry } from '../../record/record.js';
import { recordingOf } from '../attempt-recording.js';

interface Outside {
  /** No step has failed with it yet. */
  untold?: Error;
  failStep?: (error: Error) => void;
  explainers?: (() => Promise<void>)[];
}

const outsides = new WeakMap<TestInfo, Outside>();

function outsideOf(testInfo: TestInfo): Outside {
  const outside = outsides.get(testInfo) ?? {};
  outsides.set(testInfo, outside);
  return outside;
}

/** Fails the step that is running, or else the next. The function returned takes that back, if no step has come. */
export function failStepFromOutside(testInfo: TestInfo, error: Error): () => boolean {
  const outside = outsideOf(testInfo);
  if (outside.failStep) outside.failStep(error);
  else outside.untold ??= error;
  return () => {
    const untold = outside.untold === error;
    if (untold) outside.untold = undefined;
    return untold;
  };
}

/** For the step that begins now, until it calls the function returned. */
export function onOutsideFailure(testInfo: TestInfo, failStep: (error: Error) => void): () => void {
  const outside = outsideOf(testInfo);
  const { untold } = outside;
  outside.untold = undefined;
  outside.failStep = failStep;
  if (untold) queueMicrotask(() => failStep(untold));
  return () => void (outside.failStep === failStep && (outside.failStep = undefined));
}

/** The record refers to errors by position, so their order has to be settled before it is written. The first to ask has the last word. */
export function explainBeforeRecord(testInfo: TestInfo, explain: () => Promise<void>): void {
  (outsideOf(testInfo).explainers ??= []).unshift(explain);
}

export async function awaitExplanation(testInfo: TestInfo): Promise<void> {
  for (const explain of outsides.get(testInfo)?.explainers ?? []) await explain();
}

function holdersIn(entries: Entry[]): (StepEntry | HookEntry)[] {
  return entries.flatMap((entry) =>
    entry.kind === 'section' ? [] : [...holdersIn(entry.kind === 'step' ? (entry.steps ?? []) : []), entry],
  );
}

/** Makes `error` the first of the test, and of its first failed step. It is added unless the test has it already. */
export function leadWith(testInfo: TestInfo, error: Error): void {
  const { errors } = testInfo;
  const recording = recordingOf(testInfo);
  let at = errors.findIndex(({ message }) => message?.includes(error.message));
  if (at < 0) {
    at = errors.length;
    failTest(testInfo, error, {});
  }
  if (at === 0 || recording?.closed) return;
  errors.unshift(...errors.splice(at, 1));
  const failed = holdersIn(recording?.entries ?? []).filter((entry) => entry.errors?.length);
  // An entry that had only this error keeps it, so that it is not left failed for no reason.
  for (const entry of failed)
    entry.errors = entry.errors?.map((each) => (each === at ? 0 : each < at ? each + 1 : each));
  const [first] = failed;
  if (first) first.errors = [0, ...(first.errors ?? []).filter((each) => each !== 0)];
}
