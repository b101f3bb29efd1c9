import { setTimeout as sleep } from 'node:timers/promises';
import type { Caller, Handlers } from '../../framework/channel/server.js';
import {
  adopted,
  differenceIn,
  ownSurroundings,
  type CommandSurroundings,
} from '../../framework/resources/up/changes/surroundings.js';
import { isRunning } from '../../framework/resources/leftovers/signals.js';
import type { Loan, UpCalls } from '../../framework/resources/up/up-calls.js';
import { KeeperProcess, type Connected } from './keeper-process.js';

const SHORTEST_PAUSE = 700;
/** Looking for edits takes at most about a twentieth of the time. */
const PAUSE_PER_LOOK = 20;
const TIME_FOR_WORKERS_TO_GO = 6000;

/** Keeps the resources true to the files, and lends them to one run at a time. */
export class Supervisor {
  #config: string | undefined;
  #surroundings = ownSurroundings();
  #keeper: KeeperProcess;
  #slots = 1;
  #borrower?: Caller<never>;
  #workers: number[] = [];
  #turn: Promise<unknown> = Promise.resolve();
  #stopping = false;

  constructor(config: string | undefined) {
    this.#config = config;
    this.#keeper = new KeeperProcess(config, this.#surroundings);
  }

  async loaded(): Promise<Connected | undefined> {
    const keeper = await this.#keeper.connected;
    this.#config = keeper?.configFile;
    return keeper;
  }

  start(slots: number): Promise<boolean> {
    this.#slots = slots;
    return this.#inTurn(() => this.#startAll());
  }

  /** Starts again what an edit touches, whenever no run has the resources. It ends with `stop`. */
  async followEdits(): Promise<void> {
    for (let pause = SHORTEST_PAUSE; !this.#stopping;) {
      await sleep(pause, undefined, { ref: false });
      const followed = this.#inTurn(async () => {
        if (this.#borrower) return;
        const began = performance.now();
        const codeChange = this.#keeper.code.change();
        const link = (await this.#keeper.connected)?.link;
        const edited = !codeChange && (await link?.call('sawEdit', {}).catch(() => false));
        pause = Math.max(SHORTEST_PAUSE, edited ? 0 : PAUSE_PER_LOOK * (performance.now() - began));
        if (!codeChange && !edited) return link?.call('showNewAddresses', {}).catch(() => undefined);
        await this.#refresh('edit', this.#surroundings, codeChange);
        if (!(await this.#startAll()) && !this.#stopping) console.log('\nWaiting for an edit, or for a run.');
      });
      await followed.catch(
        (error: Error) => this.#stopping || console.error(`Starting again failed: ${error.message}.`),
      );
    }
  }

  admit(run: Caller<never>): Handlers<UpCalls> {
    return {
      ping: () => undefined,
      noteWorker: ({ pid }) => void (this.#workers = [...this.#workers.filter(isRunning), pid]),
      borrow: async (surroundings) => {
        if (this.#borrower) return { refusal: 'another run is using it' };
        this.#borrower = run;
        run.onGone(() => (this.#borrower = undefined));
        return this.#inTurn(() => this.#lend(surroundings));
      },
    };
  }

  stop(): Promise<boolean> {
    this.#stopping = true;
    return this.#keeper.stop({ hurry: true });
  }

  kill(): void {
    this.#keeper.kill();
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#turn.then(work);
    this.#turn = result.catch(() => undefined);
    return result;
  }

  async #startAll(): Promise<boolean> {
    const link = (await this.#keeper.connected)?.link;
    if (!(await this.#keeper.readCode())) return false;
    const started = await link?.call('startAll', { slots: this.#slots }).catch(() => false);
    if (this.#stopping || !(await this.#keeper.readCode()) || !started) return false;
    console.log('\nReady. Runs of `playwright test` now use these resources. Ctrl-C stops them.');
    return true;
  }

  async #lend(surroundings: CommandSurroundings): Promise<Loan | { refusal: string }> {
    for (const deadline = Date.now() + TIME_FOR_WORKERS_TO_GO; this.#workers.some(isRunning); await sleep(100)) {
      if (Date.now() > deadline) return { refusal: 'a worker of an earlier run is still using it' };
    }
    const earlier = await this.#keeper.connected;
    const difference = earlier && differenceIn(earlier.surroundings, surroundings);
    const restarts = await this.#refresh(
      'warm run',
      difference || !earlier ? adopted(surroundings) : this.#surroundings,
      difference,
    );
    const keeper = await this.#keeper.connected;
    if (!keeper) return { refusal: 'it could not load the config' };
    return { stack: keeper.address, since: this.#keeper.since, restarts };
  }

  /** Stops whatever is out of date, and gives a sentence for each cause. Loaded code goes only with its process. */
  async #refresh(
    occasion: 'edit' | 'warm run',
    surroundings: CommandSurroundings,
    knownCause: string | undefined,
  ): Promise<string[]> {
    const old = this.#keeper;
    const cause = knownCause ?? ((await old.readCode()) ? old.code.possibleChange() : 'the resources were not running');
    const restarts = cause
      ? [`Starting everything again: ${cause}.`]
      : ((await (await old.connected)?.link.call('beginRun', { occasion })) ?? []);
    for (const restart of restarts) console.log(`\n${restart}`);
    if (!cause) return restarts;

    await old.stop({ hurry: false });
    if (this.#stopping) throw new Error('it is stopping');
    this.#surroundings = surroundings;
    this.#keeper = new KeeperProcess(this.#config, surroundings);
    // A config that does not load tells no files, and the edit that mends it is most likely to one of the old ones.
    if (!(await this.#keeper.readCode())) this.#keeper.code.add(old.code.files);
    return restarts;
  }
}
