import type { Caller, Handlers } from '../../channel/server.js';
import { noteSessionCode } from '../up/changes/session-code.js';
import { hosted } from '../configured.js';
import { Streaks } from './fail-fast-streaks.js';
import { briefly, failureOf, ResourceError, throwAll, type Failure } from '../failure.js';
import { withNeeds } from '../graph.js';
import type { Death, HostCalls, HostNotice } from './calls.js';
import { dismissWatchdog, guard } from '../leftovers/guard.js';
import { StartAttempts } from './start-attempts.js';
import { StackSource } from './stack-source.js';
import { hurry, within } from '../time-limit.js';

const TIME_FOR_WORKERS_TO_LEAVE = 4000;

type Worker = Caller<HostNotice>;

function outlivesCrash(name: string): boolean {
  return hosted.nodes.some((node) => node.name === name && node.definition.outlivesCrash);
}

/** The resource host, in the runner's process. It serves the stack to workers, and remembers what they must not forget. */
export class ResourceHost {
  /** Each with its slot, once it has taken that over, and the resources that it has asked for. */
  readonly #workers = new Map<Worker, { slot?: number; asked: Set<string> }>();
  readonly #attempts = new StartAttempts();
  readonly #runFailures: Failure[] = [];
  /** For each story, the worker that got it in full. Every failure brings a new worker, and those get it briefly. */
  readonly #firstToHear = new Map<string, Worker | undefined>();
  /** Those that fail the run. */
  #deaths: Death[] = [];
  readonly #streaks = new Streaks(hosted.failFastAfter ?? Infinity);
  #run = hosted.run;
  readonly #source: StackSource;
  #stopping?: Promise<void>;

  constructor(configFile: string | undefined) {
    this.#source = new StackSource(configFile, {
      died: (death) => {
        this.#deaths.push(death);
        for (const [worker, { slot, asked }] of this.#workers) {
          const getsANewOne = outlivesCrash(death.name) && !asked.has(death.name);
          if (slot !== undefined && (death.slot ?? slot) === slot && !getsANewOne) this.#tellDeath(worker, death);
        }
      },
      stopFailed: (failure) => this.#runFailures.push(failure),
    });
  }

  admit(worker: Worker): Handlers<HostCalls> {
    // An editor also has the config read during a run, when it lists files. No worker outlasts its run.
    if (this.#run !== hosted.run && !this.#workers.size) this.#beginRun();
    this.#workers.set(worker, { asked: new Set() });
    worker.onGone(() => {
      this.#workers.delete(worker);
      if (!this.#workers.size) this.#source.lastWorkerLeft();
    });
    const handlers = Object.entries(this.#handlersFor(worker)).map(([method, handle]) => [
      method,
      async (request: never) => {
        try {
          return await handle(request);
        } catch (error) {
          throw new ResourceError(this.#wordedFor(worker, failureOf(error)));
        }
      },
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
      await this.#source.stop();
      await dismissWatchdog();
      throwAll([...this.#deaths.map(({ failure }) => failure), ...this.#runFailures]);
    })());
  }

  #handlersFor(worker: Worker): Handlers<HostCalls> {
    const source = this.#source;
    let slot = 0;
    return {
      hello: async (request) => {
        worker.onGone(guard({ kind: 'worker', pid: request.pid }));
        slot = request.slot;
        await source.workerCame(request.pid);
        for (const death of await (await source.stack()).enterSlot({ slot })) this.#tellDeath(worker, death);
        if (this.#workers.has(worker)) this.#workers.set(worker, { slot, asked: new Set() });
      },
      handle: async ({ name }) => {
        if (this.#stopping) throw new Error(`The resource "${name}" cannot start, because the run is ending.`);
        const stack = await source.stack();
        for (const need of withNeeds(hosted.nodes.filter((node) => node.name === name)))
          this.#workers.get(worker)?.asked.add(need.name);
        try {
          return await stack.handle({ name, slot });
        } finally {
          // A start may have imported more.
          noteSessionCode();
        }
      },
      isSlotHealthy: async () => (await source.stack()).isHealthy({ slot }),
      distrustSlot: async () => (await source.stack()).distrust({ slot }),
      tellStore: async (request) => (await source.stack()).tellStore({ ...request, slot }),
      takeStarts: async () => ({
        starts: await (await source.stack()).takeStarts({ slot }),
        warmSince: source.warmSince,
      }),
      logs: async (request) => (await source.stack()).logs({ ...request, slot }),
      mayStart: ({ key }) => this.#attempts.refuseIfSpent(key, slot),
      startEnded: ({ key, failure }) => this.#attempts.note(key, slot, failure && briefly(failure)),
      told: ({ name }) => {
        const told = this.#deaths.findLast(
          (death) => death.name === name && (death.slot === slot || outlivesCrash(name)),
        );
        this.#deaths = this.#deaths.filter((death) => death !== told);
      },
      failRun: ({ failure }) => void this.#runFailures.push(failure),
      reasonsToSpare: (reach) => this.#streaks.reasonsToSpare(reach),
      stepPassed: ({ step }) => this.#streaks.passed(step),
      stepFailed: (failure) => this.#streaks.failed(failure),
    };
  }

  /** UI mode and watch mode keep one host for many runs. What failed or died in one is tried again in the next. */
  #beginRun(): void {
    this.#run = hosted.run;
    this.#deaths = [];
    for (const memory of [this.#attempts, this.#firstToHear, this.#streaks]) memory.clear();
    this.#source.endRun();
  }

  /** Each death in a slot is an event of its own, though its words may be those of an earlier one. */
  #tellDeath(worker: Worker, death: Death): void {
    const failure = death.slot === undefined ? this.#wordedFor(worker, death.failure) : death.failure;
    worker.notify({ kind: 'died', ...death, failure });
  }

  #wordedFor(worker: Worker, failure: Failure): Failure {
    const story = failure.story?.whole;
    if (story === undefined) return failure;
    if (!this.#firstToHear.has(story)) this.#firstToHear.set(story, worker);
    return this.#firstToHear.get(story) === worker ? failure : briefly(failure);
  }
}
