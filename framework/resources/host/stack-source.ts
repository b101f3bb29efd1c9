import type { Handlers } from '../../channel/server.js';
import { Inputs } from '../up/changes/inputs.js';
import { refuseOldSessionCode } from '../up/changes/session-code.js';
import { hosted } from '../configured.js';
import { isHosted } from '../graph.js';
import { Stack, type StackCalls, type StackWitness } from './stack.js';
import { borrowStack, UP_IS_GONE, type BorrowedStack } from '../up/borrow.js';

/** Longer than Playwright takes to replace a worker. */
const TIME_UNTIL_RUN_IS_OVER = 10_000;

/** Gives each run its stack: that of `up` where it can be had, and otherwise the runner's own. */
export class StackSource {
  readonly #configFile: string | undefined;
  readonly #witness: StackWitness;
  readonly #runAtSetup = hosted.run;
  readonly #inputs = new Inputs();
  #own?: Stack;
  #borrowed?: BorrowedStack;
  #choice?: Promise<Handlers<Omit<StackCalls, 'beginRun'>>>;
  #idle?: NodeJS.Timeout;
  #stopped = false;

  constructor(configFile: string | undefined, witness: StackWitness) {
    this.#configFile = configFile;
    this.#witness = witness;
  }

  get warmSince(): string | undefined {
    return this.#borrowed?.since;
  }

  /** UI mode, watch mode and editors keep one runner for many runs. */
  get #servesManyRuns(): boolean {
    return hosted.run !== this.#runAtSetup;
  }

  stack(): Promise<Handlers<Omit<StackCalls, 'beginRun'>>> {
    return (this.#choice ??= this.#choose());
  }

  /** The next call of `stack` chooses again, and nothing that failed, died or has changed is kept. */
  endRun(): void {
    this.#borrowed?.giveBack();
    this.#borrowed = this.#choice = undefined;
  }

  async workerCame(pid: number): Promise<void> {
    clearTimeout(this.#idle);
    await this.stack();
    this.#borrowed?.noteWorker(pid);
  }

  /** Nothing tells a global setup that one of many runs has ended, and an open editor must not hold `up` all day. */
  lastWorkerLeft(): void {
    clearTimeout(this.#idle);
    if (!this.#borrowed || !this.#servesManyRuns) return;
    this.#idle = setTimeout(() => this.endRun(), TIME_UNTIL_RUN_IS_OVER).unref();
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    this.endRun();
    await this.#own?.stop();
  }

  async #choose(): Promise<Handlers<Omit<StackCalls, 'beginRun'>>> {
    const failure = { message: UP_IS_GONE, frames: [] };
    const gone = (): void => hosted.nodes.filter(isHosted).forEach(({ name }) => this.#witness.died({ name, failure }));
    const borrowed = this.#stopped ? undefined : await borrowStack(this.#configFile, { ...this.#witness, gone });
    if (this.#stopped) {
      borrowed?.giveBack();
      throw new Error('No resource can start, because the run is ending.');
    }
    if (borrowed) {
      await this.#own?.stop();
      this.#own = undefined;
      return (this.#borrowed = borrowed);
    }
    refuseOldSessionCode();
    const own = (this.#own ??= new Stack(hosted.nodes, this.#witness));
    if (this.#servesManyRuns) own.watchWith(this.#inputs);
    for (const restart of await own.beginRun({ occasion: 'run of a session' })) process.stderr.write(`${restart}\n`);
    return own;
  }
}
