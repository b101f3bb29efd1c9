import { types } from 'node:util';
import { test } from '@playwright/test';
import { callerOf, type Site } from '../playwright/call-site.js';
import { isPublicMethod, locate } from '../playwright/declaration.js';
import { isSkipSignal } from '../playwright/failures.js';
import type { StepEntry } from '../record/record.js';
import type { Stage } from '../stage/base-stage.js';
import type { Method, StageDefinition, StepDefinition } from '../stage/definition.js';
import { sourceLine } from './attempt-recording.js';
import { titleOf, wordStep } from './call.js';
import { currentStep, type RunningStep, within } from './current-step.js';

const prototypes = new WeakMap<StageDefinition, object>();

/**
 * Lets us see the calls that a stage makes to its own methods. They go through a prototype between the instance and
 * its class, because `#private` members do not work through a Proxy.
 */
export function watchInnerCalls(instance: Stage, stage: StageDefinition): void {
  let prototype = prototypes.get(stage);
  if (!prototype) {
    prototype = Object.create(stage.Class.prototype as object) as object;
    for (const step of stage.steps.values()) {
      Object.defineProperty(prototype, step.name, { value: watched(stage, step), writable: true, configurable: true });
    }
    prototypes.set(stage, prototype);
  }
  Object.setPrototypeOf(instance, prototype);
}

function watched(stage: StageDefinition, step: StepDefinition): Method {
  return function innerCall(...args) {
    const outer = currentStep();
    const invoke = (): unknown => step.method.apply(this, args);
    if (!outer) return invoke();
    const { recording } = outer;
    const site = callerOf(innerCall);
    const { pending, asserts, format } = step.options;
    if (asserts) outer.seen.assertion = true;

    if (outer.nested) locate([...stage.steps.values()].map(({ method }) => method));
    const shownIn =
      outer.nested && outer.entry.kind === 'step' && isPublicMethod(step.method, step.name) ? outer.entry : undefined;
    const entry: StepEntry = {
      kind: 'step',
      phase: shownIn?.phase ?? 'given',
      keyword: '',
      words: [],
      status: 'skipped',
    };
    // A plain call is not printed, but its secrets are still secret.
    const problem = shownIn || format ? wordStep(recording, entry, step, args) : undefined;
    if (shownIn) {
      shownIn.steps ??= [];
      if (shownIn.steps.some(({ hidden }) => !hidden)) entry.keyword = 'and';
      entry.location = sourceLine(recording.testInfo, site());
      shownIn.steps.push(entry);
      if (problem) throw problem;
    }
    if (pending) {
      entry.status = 'pending';
      recording.markPending(pending);
      return undefined;
    }

    const result = shownIn
      ? runNested({ ...outer, entry, name: step.id, nested: !!step.options.nested }, entry, step, site(), invoke)
      : invoke();
    if (!(result instanceof Promise)) return result;
    const call = { name: step.id, site };
    recording.innerCalls.add(call);
    return result.finally(() => recording.innerCalls.delete(call));
  };
}

function runNested(
  running: RunningStep,
  entry: StepEntry,
  step: StepDefinition,
  location: Site | undefined,
  invoke: () => unknown,
): unknown {
  const { recording } = running;
  const { testInfo } = recording;
  const errorsBefore = testInfo.errors.length;
  const started = performance.now();
  const end = (status: StepEntry['status']): void => {
    entry.status = testInfo.errors.length > errorsBefore ? 'failed' : status;
    entry.duration = Math.round(performance.now() - started);
  };
  const fail = (error: unknown): never => {
    end(isSkipSignal(testInfo, error) ? 'skipped' : 'failed');
    throw error;
  };
  const run = (): unknown => {
    // It stays failed if it never ends.
    entry.status = 'failed';
    try {
      const result = within(running, invoke);
      if (result instanceof Promise) return result.then((value: unknown) => (end('passed'), value), fail);
      end('passed');
      return result;
    } catch (error) {
      return fail(error);
    }
  };
  const title = titleOf(recording, entry);
  if (types.isAsyncFunction(step.method)) return test.step(title, run, { location });
  // `test.step` starts its body later, and the caller of a plain method relies on it having run.
  void test.step(title, () => undefined, { location });
  return run();
}
