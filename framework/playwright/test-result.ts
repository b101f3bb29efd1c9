/**
 * The one writer of a test's status, expected status and errors. It decides nothing, and only the ledger in
 * engine/verdict/ may use it. ESLint checks both.
 */
import type { TestInfo, TestInfoError } from '@playwright/test';
import { hasUnhandledError, type Runnable } from './runnables.js';

type Status = TestInfo['expectedStatus'];

interface Snapshot {
  status: TestInfo['status'];
  expectedStatus: Status;
  errors: TestInfoError[];
  annotations: Set<object>;
}

const MARKS = ['fail', 'skip', 'fixme'];

export class TestResult {
  readonly #testInfo: TestInfo;
  /** The result as it was when the code that is running ceased to count. */
  #held?: Snapshot;
  /** How a plain test would have ended, until its body is over. */
  #ended?: 'failed' | 'skipped';

  constructor(testInfo: TestInfo) {
    this.#testInfo = testInfo;
  }

  /** Fails the test as a thrown error would, but lets its function run on. */
  addError(error: TestInfoError): void {
    const testInfo = this.#testInfo;
    if (testInfo.status === 'passed' || testInfo.status === 'skipped') testInfo.status = 'failed';
    testInfo.errors.push(error);
    // Only an error that Playwright caught itself reaches the trace, and no API adds one.
    (testInfo as { _tracing?: { appendForError?(error: TestInfoError): void } })._tracing?.appendForError?.(error);
  }

  amendError(error: TestInfoError, changes: TestInfoError): void {
    Object.assign(error, changes);
  }

  putErrorsFirst(first: TestInfoError[]): void {
    const { errors } = this.#testInfo;
    errors.splice(0, Infinity, ...new Set([...first, ...errors]));
  }

  /** Ends the test as skipped. Any errors are dropped. */
  skip(): void {
    this.#testInfo.errors.length = 0;
    this.#testInfo.status = 'skipped';
    this.#testInfo.expectedStatus = 'skipped';
  }

  /**
   * No later `test.fail()` or `test.skip()` changes it. Outer fixtures and `afterAll` hooks can still fail, and such an
   * error is not the one that was expected.
   */
  expect(status: Status): void {
    const { errors } = this.#testInfo;
    const expectedErrors = errors.length;
    Object.defineProperty(this.#testInfo, 'expectedStatus', {
      get: () => (errors.length === expectedErrors ? status : 'passed'),
      set: () => undefined,
      configurable: true,
    });
  }

  /**
   * Where a step fails or skips, a plain test's function would end. A scenario's runs on, so that its other sentences
   * are recorded. What it does to the result from here is undone.
   */
  hold(): void {
    this.release();
    this.#ended = this.#testInfo.status === 'skipped' ? 'skipped' : 'failed';
    this.#held = this.#snapshot();
  }

  /**
   * The hooks and fixtures that a plain test would still run keep their say. Gives the errors that have come from code
   * that it would not have run.
   */
  beforeRunnable(next: Runnable): TestInfoError[] {
    const [testInfo, held] = [this.#testInfo, this.#held];
    this.#restore();
    // An error that nothing awaited may come from any code.
    const extra =
      held && !hasUnhandledError(testInfo) ? testInfo.errors.filter((error) => !held.errors.includes(error)) : [];
    if (held?.status === 'skipped' && !hasUnhandledError(testInfo)) {
      testInfo.status = 'skipped';
      testInfo.errors.length = held.errors.length;
    }
    if (next.slot) this.#ended = undefined;
    // After a failure Playwright still runs the other `beforeEach` hooks, but not the body.
    const isUnreached = next.type === 'test' || (this.#ended === 'skipped' && next.type === 'beforeEach');
    if (this.#ended && isUnreached) this.#held = this.#snapshot();
    return extra;
  }

  /** Where runnables cannot be watched, the result is held until this, which errs towards a failure. */
  release(): void {
    this.#restore();
    this.#ended = undefined;
  }

  #snapshot(): Snapshot {
    const { status, expectedStatus, errors, annotations } = this.#testInfo;
    return { status, expectedStatus, errors: [...errors], annotations: new Set(annotations) };
  }

  #restore(): void {
    const [testInfo, held] = [this.#testInfo, this.#held];
    this.#held = undefined;
    if (!held) return;
    testInfo.expectedStatus = held.expectedStatus;
    const kept = testInfo.annotations.filter((each) => held.annotations.has(each) || !MARKS.includes(each.type));
    testInfo.annotations.splice(0, Infinity, ...kept);
    if (held.status === 'skipped') return;
    testInfo.status = held.status;
    testInfo.errors.unshift(...held.errors.filter((error) => !testInfo.errors.includes(error)));
  }
}

/** Leaves a test before it has begun, so there is nothing to weigh. It throws, as `test.skip()` does. */
export function skipUnbegunTest(testInfo: TestInfo, reason: string): void {
  testInfo.skip(true, reason);
}
