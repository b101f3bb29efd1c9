import type { Inputs } from '../up/changes/inputs.js';
import { failureOf, messageOf, ResourceError, type Failure } from '../failure.js';
import { isHosted, withNeeds, type ResourceNode } from '../graph.js';
import { packHandle } from './handle.js';
import type { Death } from './calls.js';
import { lastWords } from '../logs/last-words.js';
import type { Lifetime, Witness } from '../lifetime.js';
import type { LogLine } from '../logs/log.js';
import type { Scope } from '../resource.js';
import { Running, type Start } from '../running.js';

/** Where a stack tells what no caller is waiting to hear. */
export interface StackWitness {
  died(death: Death): void;
  stopFailed(failure: Failure): void;
  logged?(node: ResourceNode, slot: number | undefined, line: string): void;
}

/** What a run asks of a stack, which may be in another process. */
export interface StackCalls {
  beginRun(request: { isWarm: boolean }): string[];
  enterSlot(request: { slot: number }): Death[];
  isHealthy(request: { slot: number }): boolean;
  distrust(request: { slot: number }): void;
  handle(request: { name: string; slot: number }): string;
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
  readonly #failedStarts = new Map<string, Failure>();
  readonly #distrusted = new Set<number>();
  #deaths: Death[] = [];
  #inputs?: Inputs;
  #used = false;
  #stopped = false;

  constructor(nodes: ResourceNode[], witness: StackWitness) {
    this.#nodes = nodes;
    this.#witness = witness;
    this.#run = new Running(this.#witnessIn(undefined), (node, lifetime) => this.#start(this.#run, node, lifetime));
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
    const death = this.#deathsFor(slot).find((each) => needed.includes(each.name));
    if (death) throw new ResourceError(death.failure);
    return packHandle(node, await this.#slot(slot).get(node));
  }

  /** A new worker takes the slot over. What died or hangs there is stopped, to start again. Gives what stays dead. */
  async enterSlot({ slot }: { slot: number }): Promise<Death[]> {
    this.#used = true;
    const running = this.#slot(slot);
    if (this.#distrusted.delete(slot)) await running.stop(({ scope }) => scope === 'slot');
    await this.#stopDead((death) => death.slot === slot);
    if (!this.#deathsFor(slot).length) await this.#stopUnhealthy(running, 'slot', (chosen) => running.stop(chosen));
    // The news of a death can come while the check runs.
    await this.#stopDead((death) => death.slot === slot);
    return this.#deathsFor(slot);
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
  async beginRun({ isWarm }: { isWarm: boolean }): Promise<string[]> {
    const everywhere = [...this.#slots.values(), this.#run];
    const stale = this.#inputs?.takeChanged() ?? new Map<ResourceNode, string>();
    for (const { node, lifetime } of everywhere.flatMap((running) => running.opened())) {
      const reason = stale.get(node) ?? (await lifetime.hooks.beforeRun?.({ wereUsed: this.#used, isWarm }));
      if (reason) stale.set(node, reason);
    }
    this.#used = false;
    await this.#stopEverywhere((node) => stale.has(node));
    await this.#stopDead(() => true);
    await this.#stopUnhealthy(this.#run, 'run', (chosen) => this.#stopEverywhere(chosen));
    await Promise.all([...this.#slots.values()].map((running) => this.#stopUnusedShares(running)));
    for (const running of everywhere) {
      await running.stopFailed();
      running.takeStarts();
    }
    this.#failedStarts.clear();
    return [...stale].map(([{ name }, cause]) => `Starting "${name}" again: ${cause}.`);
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
          node.scope === 'run' ? this.#shareOf(node, lifetime) : this.#start(running, node, lifetime),
        slot,
      );
    this.#slots.set(slot, running);
    return running;
  }

  /** A start that has failed in one slot is not tried in the next. */
  async #start(running: Running, node: ResourceNode, lifetime: Lifetime): Promise<unknown> {
    const failure = this.#failedStarts.get(node.name);
    if (failure) throw new ResourceError(failure);
    const needs = await running.needsOf(node);
    this.#inputs?.noteStart(node);
    return running.start(node, lifetime, needs).catch((error: unknown) => {
      this.#failedStarts.set(node.name, this.#failedStarts.get(node.name) ?? failureOf(error));
      throw error;
    });
  }

  /** What one slot has of a `run` resource. */
  async #shareOf(node: ResourceNode, lifetime: Lifetime): Promise<unknown> {
    const handle = await this.#run.get(node);
    const { definition } = node;
    return definition.perSlot ? lifetime.open('start', (context) => definition.perSlot?.(handle, context)) : handle;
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

  async #stopDead(chosen: (death: Death) => boolean): Promise<void> {
    for (let death; (death = this.#deaths.find(chosen));) {
      const { name, slot } = death;
      const isDead = (node: ResourceNode): boolean => node.name === name;
      await (slot === undefined ? this.#stopEverywhere(isDead) : this.#slot(slot).stop(isDead));
      this.#deaths = this.#deaths.filter((other) => other.name !== name || other.slot !== slot);
    }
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

  /** An application that starts again must not boot on the rows that the last scenario left in its slot's database. */
  #stopUnusedShares(running: Running): Promise<void> {
    const neededBy = (nodes: ResourceNode[]): ResourceNode[] =>
      withNeeds(nodes.filter(({ scope }) => scope === 'slot'));
    const inUse = neededBy(running.opened().map(({ node }) => node));
    const unused = neededBy(this.#nodes).filter((node) => node.definition.perSlot && !inUse.includes(node));
    return running.stop((node) => unused.includes(node));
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
