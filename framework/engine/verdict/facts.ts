/** All that bears on the verdict of one attempt. No feature writes a result: each only adds to these. */
export interface Facts {
  /** What happened, as it would be for a plain test. */
  status: 'passed' | 'failed' | 'timedOut' | 'skipped' | 'interrupted';
  /** What `test.fail()` and `test.skip()` have made Playwright expect. */
  marked: 'passed' | 'failed' | 'skipped';
  /** `test.abort()` was called. */
  aborted: boolean;
  /** `failFast` failed a step without trying it. */
  untried: boolean;
  /** How many of the errors say that the scenario is wrongly written, as a missing `await` does. */
  mistakes: 'none' | 'some' | 'all';
  /** A resource died, or a fake server got a call that nobody expected. */
  failedFromOutside: boolean;
  /** The body and all steps went well, and then an `afterEach` or a fixture's teardown failed. */
  failedOnlyInCleanUp: boolean;

  /** Some of it is pending or was only recorded, so it cannot have passed. */
  incomplete: boolean;
  /** It is pending, and was run to see whether it works by now. Until it has a step, only a fixture can have failed. */
  tried: 'no' | 'without steps' | 'with steps';

  /** Whether it has a known issue, and whether that is in force and matches each error. */
  knownIssue: 'none' | 'matches' | 'differs';
  /** How an earlier attempt may have failed the run. `under fail` is with an error that `test.fail()` did not excuse. */
  failedBefore: 'no' | 'under fail' | 'otherwise';

  /** What it leaves in its worker. `unknown`: the worker has timers, connections or resources, and they may be its. */
  leaves: 'nothing' | 'unknown' | 'running code' | 'a dead resource';
  /** What the next test in this worker belongs to, together with this one. */
  continuedBy: 'nothing' | 'a serial group' | 'a journey';
  canReplaceWorker: boolean;
}
