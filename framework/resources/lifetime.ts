import { explain, failureOf, messageOf, type Failure } from './failure.js';
import type { ResourceNode } from './graph.js';
import type { Hooks, OwnContext } from './hooks.js';
import { guardChildProcesses, guardedTempDir } from './leftovers/guard.js';
import { Log } from './logs/log.js';
import { owner } from './ownership.js';
import { cleanUpWithin, within } from './time-limit.js';

const DEFAULT_TIMEOUT = 60_000;
const DEFAULT_STOP_TIMEOUT = 30_000;
/** An error that a service has outlived by so long is not what it died of. */
const LONGEST_DYING = 10_000;
const PROGRESS_EVERY = 5000;
const TIME_FOR_CHECK = 5000;

/** Where a lifetime tells what no caller is waiting to hear. */
export interface Witness {
  died(node: ResourceNode, failure: Failure): void;
  stopFailed(failure: Failure): void;
  logged?(node: ResourceNode, line: string): void;
  uses?(node: ResourceNode, file: string): void;
}

/** Runs one of a resource's functions within the resource's own timeout. */
export function withinTimeout<T>({ definition }: ResourceNode, work: () => T | Promise<T>): Promise<T> {
  const ms = definition.timeout ?? DEFAULT_TIMEOUT;
  return within(ms, work, () => new Error(`It timed out after ${ms} ms. If it needs longer, raise its timeout.`));
}

/** One resource in one process, from its start to its stop: its context, log and clean-up. */
export class Lifetime {
  readonly log = new Log((line) => this.#witness.logged?.(this.#node, line));
  readonly hooks: Hooks = {};
  readonly #aborter = new AbortController();
  readonly #stops: (() => unknown)[] = [];
  readonly #removals: (() => unknown)[] = [];
  readonly #context: OwnContext;
  #stopping?: Promise<void>;
  #failOpening?: (cause: unknown) => void;
  #dead = false;
  readonly #node: ResourceNode;
  readonly #witness: Witness;

  constructor(node: ResourceNode, witness: Witness, slot?: number) {
    this.#node = node;
    this.#witness = witness;
    this.#context = {
      name: node.name,
      slot,
      signal: this.#aborter.signal,
      log: (text) => this.log.add(String(text)),
      onStop: (stop) => this.#register(this.#stops, stop),
      died: (cause) => this.#died(cause),
      register: (hooks) => void Object.assign(this.hooks, hooks),
      tempDir: () => {
        const { path, remove } = guardedTempDir();
        this.#register(this.#removals, remove);
        return path;
      },
    };
  }

  /** Runs `start` or `connect`. When it fails, what it had opened is stopped before the error is thrown. */
  async open<T>(verb: 'start' | 'connect', work: (context: OwnContext) => T | Promise<T>): Promise<T> {
    const began = performance.now();
    const progress = setInterval(() => this.#showProgress(verb, performance.now() - began), PROGRESS_EVERY);
    try {
      this.#aborter.signal.throwIfAborted();
      const cutShort = new Promise<never>((_resolve, reject) => (this.#failOpening = reject));
      guardChildProcesses();
      const crashed = (error: unknown): void => (this.#stopping ? this.#stopFailed(error) : this.#died(error));
      const uses = (file: string): void => this.#witness.uses?.(this.#node, file);
      const owned = async (): Promise<T> => owner.run({ crashed, uses }, work, this.#context);
      return await withinTimeout(this.#node, () => Promise.race([owned(), cutShort]));
    } catch (cause) {
      clearInterval(progress);
      const error = explain(`The resource "${this.#node.name}" failed to ${verb}: `, cause, this.log);
      await this.stop();
      throw error;
    } finally {
      clearInterval(progress);
      this.#failOpening = undefined;
    }
  }

  /** Rejects unless the resource's `check` passes in time. */
  async check(): Promise<void> {
    const late = (): Error => new Error(`It did not answer within ${TIME_FOR_CHECK} ms.`);
    await within(TIME_FOR_CHECK, () => this.hooks.check?.(), late);
  }

  /** Never rejects: the witness hears of each callback that failed. */
  stop(): Promise<void> {
    if (!this.#stopping) {
      const reason = new Error('It was stopped before it was ready.');
      this.#stopping = Promise.resolve().then(() => this.#drain());
      this.#failOpening?.(reason);
      this.#aborter.abort(reason);
    }
    return this.#stopping;
  }

  /** A start that timed out runs on, and what it opens afterwards is closed at once. */
  #register(list: (() => unknown)[], stop: () => unknown): void {
    if (typeof stop !== 'function') throw new TypeError('onStop takes a function: onStop(() => server.close()).');
    list.push(stop);
    if (this.#stopping) this.#stopping = this.#stopping.then(() => this.#drain());
  }

  async #drain(): Promise<void> {
    for (let stop; (stop = this.#stops.pop() ?? this.#removals.pop());) {
      const limit = this.#node.definition.stopTimeout ?? DEFAULT_STOP_TIMEOUT;
      await cleanUpWithin(limit, stop).catch((cause: unknown) => this.#stopFailed(cause));
    }
  }

  #stopFailed(cause: unknown): void {
    this.#witness.stopFailed(failureOf(explain(`The resource "${this.#node.name}" failed to stop: `, cause, this.log)));
  }

  #died(cause: unknown): void {
    if (this.#stopping || this.#dead) return;
    this.#dead = true;
    if (this.#failOpening) return this.#failOpening(cause);
    const heading = `The resource "${this.#node.name}" died during the run: `;
    // A process that is killed outright has no last words.
    const recent = /\bSIGKILL\b/.test(messageOf(cause)) ? 0 : this.log.countSince(Date.now() - LONGEST_DYING);
    this.#witness.died(this.#node, failureOf(explain(heading, cause, this.log, recent)));
  }

  #showProgress(verb: string, ms: number): void {
    const [latest] = this.log.tail(1);
    const detail = latest ? `: ${latest.slice(0, 160)}` : '';
    process.stderr.write(`Waiting for "${this.#node.name}" to ${verb} (${Math.round(ms / 1000)} s)${detail}\n`);
  }
}
