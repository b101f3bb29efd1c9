/**
 * Code that a scenario started and that no step waits for, such as the other half of a failed `Promise.all`. It can be
 * seen only by following every promise, timer and process, so that is done only where a failure's worker has to stay.
 */
import { type AsyncHook, AsyncLocalStorage, createHook } from 'node:async_hooks';
import { isUsersFile, rawCallersOf } from '../../playwright/call-site.js';

const FRAMES_READ = 12;
const FOLLOWED = ['PROMISE', 'Timeout', 'PROCESSWRAP'];
/** What lies between the code that makes a promise, a timer or a process, and the hook that hears of it. */
const ON_THE_WAY = /^node:(internal\/(async_hooks|promise_hooks|timers|child_process)|timers|child_process)/;

const inScenario = new AsyncLocalStorage<StrayCode>();

export class StrayCode {
  /** The ids of the promises, timers and processes that are not over. A library's own do not count, because many never end. */
  readonly #waiting = new Set<number>();
  readonly #init = (id: number, type: string): void => {
    if (!FOLLOWED.includes(type) || inScenario.getStore() !== this) return;
    const maker = rawCallersOf(this.#init, FRAMES_READ).find(({ file }) => !ON_THE_WAY.test(file));
    if (maker && isUsersFile(maker.file)) this.#waiting.add(id);
  };
  #hook?: AsyncHook;

  get isRunning(): boolean {
    return this.#waiting.size > 0;
  }

  /** Follows what `start` sets going, until `stop`. */
  follow<T>(start: () => T): T {
    const forget = (id: number): void => void this.#waiting.delete(id);
    this.#hook ??= createHook({ init: this.#init, promiseResolve: forget, destroy: forget }).enable();
    return inScenario.run(this, start);
  }

  stop(): void {
    this.#hook?.disable();
  }
}
