import { inspect } from 'node:util';
import { isError } from '../playwright/failures.js';
import { stage, type StageClass } from '../stage/stage.js';
import { step } from '../stage/step.js';
import type { ExpectedError, Recording } from './attempt-recording.js';
import { currentStep } from './current-step.js';
import { UsageError } from './usage-error.js';

function summarise(error: unknown): string {
  return isError(error) ? `${error.constructor.name}: ${error.message}` : inspect(error);
}

function threwNothing(expected: ExpectedError): string {
  return `"${expected.step}" was expected to throw an error, but it ended without one.`;
}

export function failUncheckedErrors(recording: Recording): void {
  for (const expected of recording.expectedErrors) {
    if (expected.checked) continue;
    const message = expected.thrown
      ? `"${expected.step}" threw an error that no step checked: ${summarise(expected.thrown.error)}\n` +
        'Bind ThenError, and follow the call with then.an_error_is_thrown(...).'
      : threwNothing(expected);
    recording.failCheck('Expected error', message, expected.site);
  }
}

type ErrorCheck = (abstract new (...args: never[]) => unknown) | string | RegExp;

function passes(error: unknown, check: ErrorCheck): boolean {
  if (typeof check === 'function') return error instanceof check;
  const message = isError(error) ? error.message : String(error);
  return typeof check === 'string' ? message.includes(check) : message.search(check) >= 0;
}

function wanted(check: ErrorCheck): string {
  if (typeof check === 'function') return `to be a ${check.name}`;
  return typeof check === 'string' ? `to contain "${check}"` : `to match ${check}`;
}

function worded(check: ErrorCheck): string {
  return typeof check === 'function' ? check.name : typeof check === 'string' ? `"${check}"` : String(check);
}

const Base: StageClass<Record<never, never>> = stage();

/**
 * The Then stage for a call that is marked with `expectingError()`. Extend it to check more with `thrownError`.
 *
 * @example
 * await when.the_stack_is_popped().expectingError();
 * await then.an_error_is_thrown(RangeError, /empty/);
 */
export class ThenError extends Base {
  /** Checks the error against each argument: a class, a text that its message contains, or a pattern. */
  @step({ title: 'an error is thrown: $', format: [worded] })
  an_error_is_thrown(...matching: [ErrorCheck, ...ErrorCheck[]]): void {
    const error = this.thrownError;
    const unmet = matching.findIndex((check) => !passes(error, check));
    if (unmet < 0) return;
    const message = `Expected the error ${wanted(matching[unmet] as ErrorCheck)}, but it was ${summarise(error)}`;
    throw new Error(message, { cause: error });
  }

  /** What the last marked call threw. Reading it counts as checking it, and fails if nothing was thrown. */
  protected get thrownError(): unknown {
    const running = currentStep();
    const expected = running?.recording.expectedErrors.at(-1);
    if (!running || !expected) {
      throw new UsageError('No earlier step was expected to throw. Mark the call: when.it_happens().expectingError()');
    }
    expected.checked = true;
    running.seen.assertion = true;
    if (!expected.thrown) throw new Error(threwNothing(expected));
    return expected.thrown.error;
  }
}
