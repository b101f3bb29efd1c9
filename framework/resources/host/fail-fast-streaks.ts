/** `failFast`, as the host keeps it: which Given steps keep failing alike, and who need not wait for them again. */

const TRY_EVERY = 10;

export interface Reach {
  /** The step, in one project. */
  step: string;
  /** Its sentence, which differs with its arguments. */
  sentence: string;
  /** The same for all attempts at one scenario. */
  scenario: string;
}

export interface StepFailure extends Reach {
  /** Equal for two failures that are alike. */
  likeness: string;
  /** How to name the scenario, and its error, to those that are not tried. */
  where: string;
  message: string;
}

interface Streak {
  /** One for each scenario. */
  failures: StepFailure[];
  /** The scenarios that have reached the step since it counts as broken. */
  latecomers: Set<string>;
}

export class Streaks {
  readonly #after: number;
  readonly #streaks = new Map<string, Streak>();

  constructor(after: number) {
    this.#after = after;
  }

  /** The first failures, if the step is not to be tried this time. */
  reasonsToSpare({ step, sentence, scenario }: Reach): StepFailure[] | undefined {
    const { failures = [], latecomers = new Set() } = this.#streaks.get(step) ?? {};
    if (failures.length < this.#after) return undefined;
    // When it has failed with one set of arguments only, those may be the cause.
    const sentences = new Set(failures.map((failure) => failure.sentence));
    if (sentences.size === 1 && !sentences.has(sentence)) return undefined;
    // The others are sent to these scenarios for the cause, and the last of them may only be flaky.
    const first = failures.slice(0, this.#after);
    if (first.some((failure) => failure.scenario === scenario)) return undefined;
    const isRetry = latecomers.has(scenario) || failures.some((failure) => failure.scenario === scenario);
    if (!isRetry && latecomers.add(scenario).size % TRY_EVERY === 0) return undefined;
    return first;
  }

  passed(step: string): void {
    this.#streaks.delete(step);
  }

  failed(failure: StepFailure): void {
    const streak = this.#streaks.get(failure.step);
    if (streak?.failures[0]?.likeness !== failure.likeness) {
      this.#streaks.set(failure.step, { failures: [failure], latecomers: new Set() });
    } else if (!streak.failures.some(({ scenario }) => scenario === failure.scenario)) streak.failures.push(failure);
  }

  clear(): void {
    this.#streaks.clear();
  }
}
