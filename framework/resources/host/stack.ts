import type { Inputs } from '../up/changes/inputs.js';
import { failureOf, messageOf, ResourceError, type Failure } from '../failure.js';
import { isHosted, needsOf, withNeeds, type ResourceNode } from '../graph.js';
import type { Hooks } from '../hooks.js';
import { packHandle } from './handle.js';
import type { Death } from './calls.js';
import { lastWords } from '../logs/last-words.js';
import type { Lifetime, Witness } from '../lifetime.js';
import type { LogLine } from '../logs/log.js';
import type { Scope } from '../resource.js';
import { Running, type Start } from '../running.js';
import type { StoreEvent, StoreReply } from '../stores/events.js';
import { betweenStartEvents, Stores } from '../stores/stores.js';
import { StartAttempts } from './start-attempts.js';

/** Where a stack tells what no caller is waiting to hear. */
export interface StackWitness {
  died(death: Death): void;
  stopFailed(failure: Failure): void;
  logged?(node: ResourceNode, slot: number | undefined, line: string): void;
}

/** A resource that is ready. With a slot, one with scope `run` is that slot's share of it. */
export interface Opened {
  node: ResourceNode;
  slot?: number;
  hooks: Hooks;
  value: Promise<unknown>;
}

/** What a run asks of a stack, which may be in another process. */
export interface StackCalls {
  beginRun(request: { occasion: 'warm run' | 'edit' | 'run of a session' }): string[];
  enterSlot(request: { slot: number }): Death[];
  isHealthy(request: { slot: number }): boolean;
  distrust(request: { slot: number }): void;
  handle(request: { name: string; slot: number }): string;
  tellStore(request: { name: string; slot: number; event: StoreEvent }): StoreReply;
  takeStarts(request: { slot: number }): Start[];
  logs(request: { names: string[]; slot: number; since: number }): Record<string, LogLine[]>;
}

/** Why each resource of this scope that fails its check does so. */
async function failedChecks(running: Running, scope: Scope): Promise<Map<ResourceNode, unknown>> {
  const causes = new Map<ResourceNode, unknown>();
  const checked = running.opened().filter(({ node }) => node.scope === scope);
  await Promise.all(checked.map(({ node, lifetime }) => lifetime.check().catch((cause) => causes.set(node, cause))));
  return causes;
}

/** The resources that outlive workers: those with scope `run`, and on top of them those of each parallel slot. */
export class Stack {
  readonly #nodes: ResourceNode[];
  readonly #witness: StackWitness;
  readonly #run: Running;
  readonly #slots = new Map<number, Running>();
  readonly #stores: Stores;
  readonly #attempts = new StartAttempts();
  readonly #distrusted = new Set<number>();
  #deaths: Death[] = [];
  #clearingDead: Promise<void> = Promise.resolve();
  #inputs?: Inputs;
  #used = false;
  #stopped = false;

  constructor(nodes: ResourceNode[], witness: StackWitness) {
    this.#nodes = nodes;
    this.#witness = witness;
    this.#stores = new Stores(nodes);
    this.#run = new Running(this.#witnessIn(undefined), (node, lifetime) => this.#start(node, lifetime, undefined));
  }

  /** From now on, `beginRun` stops a resource whose files have changed since its start. */
  watchWith(inputs: Inputs): void {
    this.#inputs = inputs;
  }

  /** What the workers of `slot` get of a resource, packed. It is started if it has not been. */
  async handle({ name, slot }: { name: string; slot: number }): Promise<string> {
    if (this.#stopped) throw new Error(`The resource "${name}" cannot start, because the run is ending.`);
    const node = this.#named(name);
    const needed = withNeeds([node]).map((each) => each.name);
    await this.#stopDead((death) => this.#outlivesCrash(death));
    const death = this.#deathsFor(slot).find((each) => needed.includes(each.name));
    if (death) throw new ResourceError(death.failure);
    return packHandle(node, await this.#slot(slot).get(node));
  }

  /** A new worker takes the slot over. What died or hangs there is stopped, to start again. Gives what stays dead. */
  async enterSlot({ slot }: { slot: number }): Promise<Death[]> {
    this.#used = true;
    const running = this.#slot(slot);
    if (this.#distrusted.delete(slot)) await running.stop(({ scope }) => scope === 'slot');
    const startsAgain = (death: Death): boolean => death.slot === slot || this.#outlivesCrash(death);
    await this.#stopDead(startsAgain);
    if (!this.#deathsFor(slot).length) await this.#stopUnhealthy(running, 'slot', (chosen) => running.stop(chosen));
    // The news of a death can come while the check runs.
    await this.#stopDead(startsAgain);
    await Promise.all([running.stopFailed(), this.#run.stopFailed()]);
    await this.#stores.beforeWorker(slot, running);
    return this.#deathsFor(slot);
  }

  tellStore({ name, slot, event }: Parameters<StackCalls['tellStore']>[0]): Promise<StoreReply> {
    return this.#stores.tell(this.#named(name), slot, event);
  }

  /** Whether each of the slot's own resources passes its check. */
  async isHealthy({ slot }: { slot: number }): Promise<boolean> {
    return (await failedChecks(this.#slot(slot), 'slot')).size === 0;
  }

  /** The slot's own resources start again for its next worker, because they may still be at work for a scenario. */
  distrust({ slot }: { slot: number }): void {
    this.#distrusted.add(slot);
  }

  /** One stack can serve many runs. This stops what the next must not get, and gives a sentence for each change. */
  async beginRun({ occasion }: Parameters<StackCalls['beginRun']>[0]): Promise<string[]> {
    const stale = this.#inputs?.takeChanged() ?? new Map<ResourceNode, string>();
    for (const node of stale.keys()) this.#stores.forget(node);
    const next = { wereUsed: this.#used, isWarm: occasion !== 'run of a session' };
    const warnings = new Set<string>();
    for (const { node, hooks } of this.opened()) {
      const unseen = occasion === 'warm run' ? hooks.unseenInputs : undefined;
      const reason = stale.get(node) ?? unseen ?? (await hooks.beforeRun?.(next));
      if (reason) stale.set(node, reason);
      // A session runs its setup projects once, and what they saved would not fit a new start.
      else if (hooks.unseenInputs && !next.isWarm)
        warnings.add(`Warning: "${node.name}" may be out of date: ${hooks.unseenInputs}.`);
    }
    this.#used = false;
    await this.#stopEverywhere((node) => stale.has(node));
    await this.#stopDead(() => true);
    await this.#stopUnhealthy(this.#run, 'run', (chosen) => this.#stopEverywhere(chosen));
    const renewals = await Promise.all(
      [...this.#slots].map(([slot, running]) => this.#stores.beforeRun(slot, running)),
    );
    // Looking into a store can show that its server has crashed.
    await this.#stopDead(() => true);
    for (const running of [...this.#slots.values(), this.#run]) {
      await running.stopFailed();
      running.takeStarts();
    }
    this.#attempts.clear();
    return [
      ...[...stale].map(([{ name }, cause]) => `Starting "${name}" again: ${cause}.`),
      ...new Set(renewals.flat()),
      ...warnings,
    ];
  }

  opened(): Opened[] {
    const slots = [...this.#slots].sort(([a], [b]) => a - b);
    return [[undefined, this.#run] as const, ...slots].flatMap(([slot, running]) =>
      running.opened().map(({ node, lifetime, value }) => ({ node, slot, hooks: lifetime.hooks, value })),
    );
  }

  /** The starts in `slot` and for the whole run that nobody has taken yet. */
  takeStarts({ slot }: { slot: number }): Start[] {
    return [...this.#run.takeStarts(), ...this.#slot(slot).takeStarts()];
  }

  async logs({ names, slot, since }: Parameters<StackCalls['logs']>[0]): Promise<Record<string, LogLine[]>> {
    await lastWords();
    const linesOf = (node: ResourceNode): LogLine[] =>
      [this.#run, this.#slot(slot)].flatMap((running) => running.logOf(node, since));
    return Object.fromEntries(names.map((name) => [name, linesOf(this.#named(name))]));
  }

  async stop(): Promise<void> {
    this.#stopped = true;
    await this.#stopEverywhere(() => true);
  }

  #slot(slot: number): Running {
    const running: Running =
      this.#slots.get(slot) ??
      new Running(
        this.#witnessIn(slot),
        (node, lifetime) =>
          node.scope === 'run' ? this.#shareOf(node, lifetime, slot) : this.#start(node, lifetime, slot),
        slot,
      );
    this.#slots.set(slot, running);
    return running;
  }

  async #start(node: ResourceNode, lifetime: Lifetime, slot: number | undefined): Promise<unknown> {
    const running = slot === undefined ? this.#run : this.#slot(slot);
    this.#attempts.refuseIfSpent(node.name, slot);
    const needs = await running.needsOf(node);
    this.#inputs?.noteStart(node);
    const handle = await betweenStartEvents(
      node,
      true,
      (store, event) => this.#stores.tell(store, slot, event),
      () => this.#attempt(node.name, slot, running.start(node, lifetime, needs)),
    );
    for (const need of running.opened())
      if (needsOf(node).includes(need.node)) await need.lifetime.hooks.afterDependantStart?.();
    return handle;
  }

  /** What one slot has of a `run` resource. */
  async #shareOf(node: ResourceNode, lifetime: Lifetime, slot: number): Promise<unknown> {
    const handle = await this.#run.get(node);
    if (!node.definition.store) return handle;
    const key = `a copy of ${node.name}`;
    this.#attempts.refuseIfSpent(key, slot);
    return this.#attempt(
      key,
      slot,
      lifetime.open('start', (context) => this.#stores.open(node, handle, context)),
    );
  }

  #attempt(key: string, slot: number | undefined, start: Promise<unknown>): Promise<unknown> {
    start.then(
      () => this.#attempts.note(key, slot, undefined),
      (error: unknown) => this.#attempts.note(key, slot, failureOf(error)),
    );
    return start;
  }

  #witnessIn(slot: number | undefined): Witness {
    return {
      died: ({ name }, failure) => {
        const death = { name, slot, failure };
        this.#deaths.push(death);
        this.#witness.died(death);
      },
      stopFailed: (failure) => this.#witness.stopFailed(failure),
      logged: (node, line) => this.#witness.logged?.(node, slot, line),
      uses: (node, file) => this.#inputs?.noteUse(node, file),
    };
  }

  #deathsFor(slot: number): Death[] {
    return this.#deaths.filter((death) => (death.slot ?? slot) === slot);
  }

  #outlivesCrash({ name }: Death): boolean {
    return Boolean(this.#named(name).definition.outlivesCrash);
  }

  /** One at a time, or a late caller would stop what an earlier one has started again. */
  #stopDead(chosen: (death: Death) => boolean): Promise<void> {
    if (!this.#deaths.some(chosen)) return Promise.resolve();
    return (this.#clearingDead = this.#clearingDead.then(async () => {
      for (let death; (death = this.#deaths.find(chosen));) {
        const { name, slot } = death;
        const isDead = (node: ResourceNode): boolean => node.name === name;
        await (slot === undefined ? this.#stopEverywhere(isDead) : this.#slot(slot).stop(isDead));
        this.#deaths = this.#deaths.filter((other) => other.name !== name || other.slot !== slot);
      }
    }));
  }

  async #stopUnhealthy(
    running: Running,
    scope: Scope,
    stop: (chosen: (node: ResourceNode) => boolean) => Promise<void>,
  ): Promise<void> {
    const unhealthy = await failedChecks(running, scope);
    for (const [{ name }, cause] of unhealthy)
      process.stderr.write(`Starting "${name}" again, as it failed its check: ${messageOf(cause)}\n`);
    await stop((node) => unhealthy.has(node));
  }

  async #stopEverywhere(chosen: (node: ResourceNode) => boolean): Promise<void> {
    await Promise.all([...this.#slots.values()].map((slot) => slot.stop(chosen)));
    await this.#run.stop(chosen);
    for (const node of this.#nodes) if (withNeeds([node]).some(chosen)) this.#inputs?.forget(node);
  }

  #named(name: string): ResourceNode {
    const node = this.#nodes.find((each) => each.name === name && isHosted(each));
    if (node) return node;
    throw new Error(
      `The resource "${name}" was not there when the runner loaded the config. ` +
        'Restart Playwright, and define the same resources in every process.',
    );
  }
}
