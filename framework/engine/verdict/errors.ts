import type { TestInfo, TestInfoError } from '@playwright/test';
import { errorsOf, type Origin, withHint, withMask, withOrigin } from '../../playwright/failures.js';
import type { TestResult } from '../../playwright/test-result.js';
import type { HookEntry, StepEntry } from '../../record/record.js';

/**
 * - `mistake`: the scenario is wrongly written.
 * - `echo`: it only follows from an earlier error, and a plain test would have ended before it.
 * - `death` and `wrong call`: it comes from outside the scenario, and explains the others.
 */
export type ErrorRole = 'failure' | 'mistake' | 'echo' | OutsideRole;
type OutsideRole = 'death' | 'wrong call';

type Owner = StepEntry | HookEntry;

/** What each error of one attempt means, and which step or hook it belongs to. */
export class AttemptErrors {
  readonly #testInfo: TestInfo;
  readonly #result: TestResult;
  /** Those that Playwright added by itself have none until they are claimed. */
  readonly #roles = new Map<TestInfoError, ErrorRole>();
  readonly #owners = new Map<TestInfoError, Owner>();
  #mask?: (text: string) => string;

  constructor(testInfo: TestInfo, result: TestResult) {
    this.#testInfo = testInfo;
    this.#result = result;
  }

  add(
    thrown: unknown,
    { origin = {}, role = 'failure', owner }: { origin?: Origin; role?: ErrorRole; owner?: Owner },
  ): void {
    for (const plain of errorsOf(thrown, origin)) {
      const error = this.#mask ? withMask(plain, this.#mask) : plain;
      this.#result.addError(error);
      this.#roles.set(error, role);
      if (owner) this.#owners.set(error, owner);
    }
  }

  /** The test may have it already, because a step or a fixture was ended with it. */
  addFromOutside(error: Error, role: OutsideRole): void {
    const had = this.#testInfo.errors.find(({ message }) => message?.includes(error.message));
    if (had) this.#roles.set(had, role);
    else this.add(error, { role });
  }

  /** Gives `owner` what Playwright has added from position `first` on: soft assertions, and the test's timeout. */
  claim(owner: Owner, first: number, origin: () => Origin): void {
    for (const error of this.#testInfo.errors.slice(first)) {
      if (this.#roles.has(error)) continue;
      this.#result.amendError(error, withOrigin(error, origin()));
      this.#roles.set(error, 'failure');
      this.#owners.set(error, owner);
    }
  }

  markAsEchoes(errors: TestInfoError[]): void {
    for (const error of errors) if (!this.#roles.has(error)) this.#roles.set(error, 'echo');
  }

  of(owner: Owner): TestInfoError[] {
    return this.#testInfo.errors.filter((error) => this.#owners.get(error) === owner);
  }

  withRole(...roles: ErrorRole[]): TestInfoError[] {
    const { errors } = this.#testInfo;
    return roles.flatMap((role) => errors.filter((error) => (this.#roles.get(error) ?? 'failure') === role));
  }

  get fromOutside(): TestInfoError[] {
    return this.withRole('death', 'wrong call');
  }

  get isAnyOwned(): boolean {
    return this.#testInfo.errors.some((error) => this.#owners.has(error));
  }

  get areAllOwned(): boolean {
    return this.#testInfo.errors.every((error) => this.#owners.has(error));
  }

  addHint(error: TestInfoError | undefined, hint: string): void {
    if (error) this.#result.amendError(error, withHint(error, hint));
  }

  /** Also those that are added later. */
  mask(mask: (text: string) => string): void {
    this.#mask = mask;
    for (const error of this.#testInfo.errors) this.#result.amendError(error, withMask(error, mask));
  }
}
