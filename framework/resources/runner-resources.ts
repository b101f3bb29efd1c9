import type { Caller, Handlers } from '../channel/server.js';
import { hosted } from './configured.js';
import { failureOf, ResourceError, throwAll, type Failure } from './failure.js';
import type { Death, HostCalls, HostNotice } from './host-calls.js';
import { dismissWatchdog, guard } from './leftovers/guard.js';
import { Stack } from './stack.js';
import { hurry, within } from './time-limit.js';

const TIME_FOR_WORKERS_TO_LEAVE = 4000;

/** The resource host, in the runner's process. It serves the stack to workers, and remembers what they must not forget. */
export class RunnerResources {
  /** Each with its slot, once it has been given that. */
  readonly #workers = new Map<Caller<HostNotice>, number | undefined>();
  readonly #failedStarts = new Map<string, Failure>();
  readonly #runFailures: Failure[] = [];
  /** Those that fail the run. */
  #deaths: Death[] = [];
  #run = hosted.run;
  readonly #stack = new Stack(hosted.nodes, {
    died: (death) => {
      this.#deaths.push(death);
      for (const [worker, slot] of this.#workers) {
        if (slot !== undefined && (death.slot ?? slot) === slot) worker.notify({ kind: 'died', ...death });
      }
    },
    stopFailed: (failure) => this.#runFailures.push(failure),
  });
  #recovery?: Promise<void>;
  #stopping?: Promise<void>;

  admit(worker: Caller<HostNotice>): Handlers<HostCalls> {
    this.#workers.set(worker, undefined);
    worker.onGone(() => this.#workers.delete(worker));
    const handlers = Object.entries(this.#handlersFor(worker)).map(([method, handle]) => [
      method,
      (request: never) =>
        Promise.resolve(this.#recovery)
          .then((): unknown => handle(request))
          .catch((error: unknown) => Promise.reject(new ResourceError(failureOf(error)))),
    ]);
    return Object.fromEntries(handlers) as Handlers<HostCalls>;
  }

  interrupt(): void {
    hurry();
    for (const worker of this.#workers.keys()) worker.notify({ kind: 'interrupted' });
  }

  /** Stops everything, once. It rejects when a resource died or failed to stop, here or in a worker. */
  stop(): Promise<void> {
    return (this.#stopping ??= (async () => {
      const leaving = [...this.#workers.keys()].map((worker) => new Promise<void>(worker.onGone));
      // Workers are left only after an interruption. Their resources should stop before ours, but may hang.
      await within(TIME_FOR_WORKERS_TO_LEAVE, () => Promise.all(leaving), Error).catch(() => undefined);
      await this.#stack.stop();
      await dismissWatchdog();
      throwAll([...this.#deaths.map(({ failure }) => failure), ...this.#runFailures]);
    })());
  }

  #handlersFor(worker: Caller<HostNotice>): Handlers<HostCalls> {
    let slot = 0;
    return {
      hello: async (request) => {
        worker.onGone(guard({ kind: 'worker', pid: request.pid }));
        slot = request.slot;
        if (this.#run !== hosted.run) this.#recovery = this.#forgetFailures();
        await this.#recovery;
        for (const death of await this.#stack.enterSlot({ slot })) worker.notify({ kind: 'died', ...death });
        if (this.#workers.has(worker)) this.#workers.set(worker, slot);
      },
      handle: ({ name }) => {
        if (this.#stopping) throw new Error(`The resource "${name}" cannot start, because the run is ending.`);
        return this.#stack.handle({ name, slot });
      },
      takeStarts: () => this.#stack.takeStarts({ slot }),
      logs: (request) => this.#stack.logs({ ...request, slot }),
      mayStart: ({ key }) => {
        const failure = this.#failedStarts.get(key);
        if (failure) throw new ResourceError(failure);
      },
      startFailed: ({ key, failure }) => void this.#failedStarts.set(key, this.#failedStarts.get(key) ?? failure),
      told: ({ name }) => {
        const told = this.#deaths.findLast((death) => death.name === name && death.slot === slot);
        this.#deaths = this.#deaths.filter((death) => death !== told);
      },
      failRun: ({ failure }) => void this.#runFailures.push(failure),
    };
  }

  /** UI mode and watch mode keep one host for many runs. What failed or died in one is tried again in the next. */
  #forgetFailures(): Promise<void> {
    this.#run = hosted.run;
    this.#deaths = [];
    this.#failedStarts.clear();
    return this.#stack.beginRun();
  }
}
