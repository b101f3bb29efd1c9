/**
 * What setup tests leave in one store, for `seedsDatabase`. They take turns, and each starts from what the one before
 * left, so their ids never collide. The slots of dependent projects lay the result over the seeded state.
 */
import { isRunning } from '../leftovers/signals.js';
import type { Stamps } from './store.js';

/** A test, and where it stands among Playwright's projects. */
export interface TestPlace {
  /** With its file and line, for messages. */
  name: string;
  id: string;
  file: string;
  project: string;
  isRetry: boolean;
  isSetup: boolean;
  /** The projects whose setup tests it starts from. */
  sources: string[];
  /** The projects that dependencies join to its own. */
  related: string[];
  /** The runner's process. One of UI mode keeps its layers for many runs. */
  runner: number;
}

interface Version {
  test: TestPlace;
  layer: unknown;
  /** The start of the store whose seeded state it lay over. */
  source: unknown;
  /** The parts that the applications had written as they started, where that is kept. */
  startedParts: Stamps;
}

export class SetupLayers {
  #versions: Version[] = [];

  /** What a test starts from. */
  wantedBy(test: TestPlace): Version | undefined {
    return (test.isSetup ? this.#before(test) : this.#versions).findLast(
      (version) => version.test.runner === test.runner && test.sources.includes(version.test.project),
    );
  }

  publish(version: Version): void {
    this.#versions = [...this.#before(version.test).filter(({ test }) => isRunning(test.runner)), version];
  }

  /** A test that runs again, in UI mode or in the retry of a serial group, must not find its own rows. */
  #before({ id, runner, related, file, project, isRetry }: TestPlace): Version[] {
    const own = this.#versions.findIndex(({ test }) => test.id === id && test.runner === runner);
    if (own < 0) return this.#versions;
    const lost = this.#versions
      .slice(own)
      .filter(({ test }) => test.runner === runner && related.includes(test.project));
    if (isRetry && lost.some(({ test }) => test.file !== file || test.project !== project)) {
      throw new Error(
        'This setup test passed and now runs again, but other setup tests have built on its rows since.\n' +
          'Give its project `workers: 1`, or take it out of its serial group.',
      );
    }
    return this.#versions.filter((version) => !lost.includes(version));
  }
}
