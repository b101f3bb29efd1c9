import { ResourceError, type Failure } from '../failure.js';

const TRIES_AFTER_A_GOOD_START = 3;

/**
 * Every failure brings a new worker, which would wait for the same broken start. So what has never started gets one
 * try for the whole run. What has, and misses a restart, gets a few in a row in each slot.
 */
export class StartAttempts {
  readonly #hasStarted = new Set<string>();
  #failures: { key: string; slot?: number; failure: Failure }[] = [];

  /** Throws the first failure when there are no tries left. */
  refuseIfSpent(key: string, slot: number | undefined): void {
    const hasStarted = this.#hasStarted.has(key);
    const missed = this.#failures.filter((each) => each.key === key && (!hasStarted || each.slot === slot));
    if (missed[0] && missed.length >= (hasStarted ? TRIES_AFTER_A_GOOD_START : 1))
      throw new ResourceError(missed[0].failure);
  }

  note(key: string, slot: number | undefined, failure: Failure | undefined): void {
    if (failure) return void this.#failures.push({ key, slot, failure });
    this.#hasStarted.add(key);
    this.#failures = this.#failures.filter((each) => each.key !== key || each.slot !== slot);
  }

  /** For another run. */
  clear(): void {
    this.#failures = [];
  }
}
