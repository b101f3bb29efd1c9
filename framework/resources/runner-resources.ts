import type { Caller, Handlers } from '../channel/server.js';
import { hosted } from './configured.js';
import { failureOf, ResourceError, throwAll, type Failure } from './failure.js';
import type { ResourceNode } from './graph.js';
import { packHandle } from './handle.js';
import type { HostCalls, HostNotice } from './host-calls.js';
import { dismissWatchdog, guard } from './leftovers/guard.js';
import { Running } from './running.js';
import { hurry, within } from './time-limit.js';

const TIME_FOR_WORKERS_TO_LEAVE = 4000;

/** The resource host, in the runner's process. It owns the `run` resources, and remembers what workers must not forget. */
export class RunnerResources {
  readonly #workers = new Set<Caller<HostNotice>>();
  readonly #deaths = new Map<string, Failure>();
  readonly #failedStarts = new Map<string, Failure>();
  readonly #runFailures: Failure[] = [];
  #run = hosted.run;
  readonly #running: Running;
  #recovery?: Promise<void>;
  #stopping?: Promise<void>;

  constructor() {
    const died = ({ name }: ResourceNode, failure: Failure): void => {
      this.#deaths.set(name, failure);
      this.#broadcast({ kind: 'died', name, failure });
    };
    this.#running = new Running({ died, stopFailed: (failure) => this.#runFailures.push(failure) }, (node, lifetime) =>
      this.#running
        .needsOf(node)
        .then((needs) => this.#running.start(node, lifetime, needs))
        .catch((error: unknown) => {
          this.#failedStarts.set(node.name, failureOf(error));
          throw error;
        }),
    );
  }

  admit(worker: Caller<HostNotice>): Handlers<HostCalls> {
    this.#workers.add(worker);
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
    this.#broadcast({ kind: 'interrupted' });
  }

  /** Stops everything, once. It rejects when a resource died or failed to stop, here or in a worker. */
  stop(): Promise<void> {
    return (this.#stopping ??= (async () => {
      const leaving = [...this.#workers].map((worker) => new Promise<void>(worker.onGone));
      // Workers are left only after an interruption. Their resources should stop before ours, but may hang.
      await within(TIME_FOR_WORKERS_TO_LEAVE, () => Promise.all(leaving), Error).catch(() => undefined);
      await this.#running.stop();
      await dismissWatchdog();
      throwAll([...this.#deaths.values(), ...this.#runFailures]);
    })());
  }

  #handlersFor(worker: Caller<HostNotice>): Handlers<HostCalls> {
    return {
      hello: async ({ pid }) => {
        worker.onGone(guard({ kind: 'worker', pid }));
        if (this.#run !== hosted.run) this.#recovery = this.#forgetFailures();
        await this.#recovery;
        for (const [name, failure] of this.#deaths) worker.notify({ kind: 'died', name, failure });
      },
      handle: async ({ name }) => {
        if (this.#stopping) throw new Error(`The resource "${name}" cannot start, because the run is ending.`);
        return packHandle(name, await this.#running.get(this.#named(name)));
      },
      takeStarts: () => this.#running.takeStarts(),
      logs: ({ names, since }) =>
        Object.fromEntries(names.map((name) => [name, this.#running.logOf(this.#named(name), since)])),
      mayStart: ({ key }) => {
        const failure = this.#failedStarts.get(key);
        if (failure) throw new ResourceError(failure);
      },
      startFailed: ({ key, failure }) => void this.#failedStarts.set(key, this.#failedStarts.get(key) ?? failure),
      failRun: ({ failure }) => void this.#runFailures.push(failure),
    };
  }

  /** UI mode and watch mode keep one host for many runs. What failed or died in one is tried again in the next. */
  #forgetFailures(): Promise<void> {
    this.#run = hosted.run;
    const broken = new Set([...this.#deaths.keys(), ...this.#failedStarts.keys()]);
    for (const memory of [this.#deaths, this.#failedStarts]) memory.clear();
    return this.#running.stop(({ name }) => broken.has(name));
  }

  #named(name: string): ResourceNode {
    const node = hosted.nodes.find((each) => each.name === name && each.scope === 'run');
    if (node) return node;
    throw new Error(
      `The resource "${name}" was not there when the runner loaded the config. ` +
        'Restart Playwright, and define the same resources in every process.',
    );
  }

  #broadcast(notice: HostNotice): void {
    for (const worker of this.#workers) worker.notify(notice);
  }
}
