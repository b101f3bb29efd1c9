import { hosted } from '../configured.js';
import { failureOf, ResourceError, throwAll, type Failure } from '../failure.js';
import { isHosted, needsOf, withNeeds, type ResourceNode } from '../graph.js';
import { unpackHandle } from '../host/handle.js';
import { HOST_VARIABLE, type Starts } from '../host/calls.js';
import type { Hooks } from '../hooks.js';
import { HostLink } from './host-link.js';
import { lastWords } from '../logs/last-words.js';
import { dismissWatchdog } from '../leftovers/guard.js';
import type { Lifetime, Witness } from '../lifetime.js';
import type { LogLine } from '../logs/log.js';
import type { Resource } from '../resource.js';
import { Running } from '../running.js';
import type { StoreEvent, StoreReply } from '../stores/events.js';
import { betweenStartEvents } from '../stores/stores.js';
import { isApplication, WorkerStores } from './worker-stores.js';

/** The resources of one worker: its own, and its clients of the host's. */
export class WorkerResources {
  /** The resources that are ready, each after its needs, with their clients. */
  readonly ready = new Map<Resource, { node: ResourceNode; client: unknown; hooks: Hooks }>();
  /** Hears of each death that this worker learns of. */
  onDeath?: () => void;
  readonly #asked = new Set<ResourceNode>();
  readonly #deaths = new Map<Resource, Failure>();
  readonly #runFailures: Failure[] = [];
  readonly #running: Running;
  readonly #stores = new WorkerStores((store, event) => this.#tellStore(store, event));
  readonly #slot: number;
  #link?: HostLink;
  #hostMayHaveStarts = false;
  #stopping = false;
  #file = '';

  constructor(slot: number) {
    const witness: Witness = {
      died: ({ resource }, failure) => {
        this.#deaths.set(resource, failure);
        this.#runFailures.push(failure);
        this.onDeath?.();
      },
      stopFailed: (failure) => this.#runFailures.push(failure),
    };
    this.#running = new Running(witness, (node, lifetime) => this.#open(node, lifetime), slot);
    this.#slot = slot;
  }

  /** The client of `node`. It opens on the first call. */
  get(node: ResourceNode): Promise<unknown> {
    const address = hosted.nodes.length ? process.env[HOST_VARIABLE] : undefined;
    if (address) this.#link ??= new HostLink(address, this.#slot, () => this.onDeath?.());
    this.#asked.add(node);
    return this.#running.get(node);
  }

  /** Starts what must have run before a test may use the stores that are open by now. */
  completeStores(): Promise<void> {
    return this.#stores.startApplications((application) => this.get(application));
  }

  clientsNeededBy(node: ResourceNode): Promise<Record<string, unknown>> {
    return this.#running.needsOf(node);
  }

  /** Stops the `file` resources of the file before. */
  async enterFile(file: string): Promise<void> {
    if (file === this.#file) return;
    this.#file = file;
    await this.#running.stop(({ scope }) => scope === 'file');
    for (const { node } of this.ready.values()) {
      if (node.scope === 'file') for (const memory of [this.ready, this.#deaths]) memory.delete(node.resource);
    }
  }

  /** Why `nodes`, or something that they need, has died. By default, all that this worker has asked for. */
  deathsAmong(nodes: Iterable<ResourceNode> = this.#asked): Failure[] {
    if (!this.#deaths.size && !this.#link?.deaths.size) return [];
    return withNeeds(nodes).flatMap(
      (node) => this.#deaths.get(node.resource) ?? this.#link?.deaths.get(hostedName(node) ?? '') ?? [],
    );
  }

  /** A scenario has failed for this death, so the run need not: a retry gets a new worker and a new start. */
  markTold(failure: Failure): void {
    if (this.#runFailures.includes(failure)) this.#runFailures.splice(this.#runFailures.indexOf(failure), 1);
    for (const [name, death] of this.#link?.deaths ?? []) {
      if (death === failure) this.#link?.call('told', { name }).catch(() => undefined);
    }
  }

  /** If the host cannot tell, it has gone, and that is told as a death. */
  async isSlotHealthy(): Promise<boolean> {
    return (await this.#link?.call('isSlotHealthy', {}).catch(() => undefined)) ?? true;
  }

  async distrustSlot(): Promise<void> {
    await this.#link?.call('distrustSlot', {}).catch(() => undefined);
  }

  async takeStarts(): Promise<Starts> {
    const ask = this.#hostMayHaveStarts;
    this.#hostMayHaveStarts = false;
    const inHost = ask ? await this.#link?.call('takeStarts', {}).catch(() => undefined) : undefined;
    return { ...inHost, starts: [...(inHost?.starts ?? []), ...this.#running.takeStarts()] };
  }

  /** What each resource that this worker has asked for logged from `since` on. By then its death is known too. */
  async logs(since: number): Promise<{ name: string; lines: LogLine[] }[]> {
    const nodes = withNeeds(this.#asked);
    const names = nodes.flatMap((node) => (isHosted(node) && hostedName(node)) || []);
    await lastWords();
    const inHost = await this.#link?.call('logs', { names, since }).catch(() => undefined);
    return nodes.map((node) => ({
      name: node.name,
      lines: [...(inHost?.[hostedName(node) ?? ''] ?? []), ...this.#running.logOf(node, since)],
    }));
  }

  /** Failures go to the host where there is one: thrown here, they could be lost with a test that is retried. */
  async stop(): Promise<void> {
    this.#stopping = true;
    await this.#running.stop();
    await dismissWatchdog();
    const link = this.#link;
    const runFailures = this.#runFailures;
    if (!link) return throwAll(runFailures);
    await Promise.all(runFailures.map((failure) => link.call('failRun', { failure }))).catch(() =>
      throwAll(runFailures),
    );
  }

  async #open(node: ResourceNode, lifetime: Lifetime): Promise<unknown> {
    const { definition } = node;
    const handle = await (isHosted(node) ? this.#handleFromHost(node) : this.#startHere(node, lifetime));
    const client = definition.connect ? await this.#connect(node, lifetime, handle) : handle;
    const { hooks } = lifetime;
    const registered = hooks.beforeScenario;
    if (definition.beforeScenario) hooks.beforeScenario = (scenario) => definition.beforeScenario?.(client, scenario);
    if (definition.store) {
      hooks.beforeScenario = async (scenario) => {
        await registered?.(scenario);
        await this.#stores.beginScenario(node, scenario);
      };
    }
    for (const need of needsOf(node)) await this.ready.get(need.resource)?.hooks.afterDependantStart?.();
    this.ready.set(node.resource, { node, client, hooks });
    return client;
  }

  #connect(node: ResourceNode, lifetime: Lifetime, handle: unknown): Promise<unknown> {
    return this.#asStart(node, false, () =>
      lifetime.open('connect', async (context) => {
        if (node.definition.store) await this.#stores.takeOver(node);
        return node.definition.connect?.(handle, context);
      }),
    );
  }

  #asStart(node: ResourceNode, asApplication: boolean, start: () => Promise<unknown>): Promise<unknown> {
    return betweenStartEvents(node, asApplication, (store, event) => this.#tellStore(store, event), start);
  }

  async #tellStore(store: ResourceNode, event: StoreEvent): Promise<StoreReply> {
    const name = hostedName(store);
    if (!this.#link || !name) throw notHosted(store);
    return this.#link.call('tellStore', { name, event }).catch((error: unknown) => {
      // Its death is what the scenario is told, and the host has stopped it for that.
      if (event.kind === 'scenario ends' && this.deathsAmong([store]).length) return {};
      throw error;
    });
  }

  async #handleFromHost(node: ResourceNode): Promise<unknown> {
    const name = hostedName(node);
    if (!this.#link || !name) throw notHosted(node);
    if (node.scope === 'slot') await this.#takeOverNeeds(node);
    const packed = await this.#link.call('handle', { name }).finally(() => (this.#hostMayHaveStarts = true));
    const [death] = this.deathsAmong([node]);
    if (death) throw new ResourceError(death);
    // A need that resets itself must do so here too, though the scenario reaches it only through `node`.
    const resetting = needsOf(node).filter(joinsScenarios);
    await Promise.all(resetting.map((need) => this.#running.get(need)));
    return unpackHandle(packed);
  }

  /** What starts again for this worker must not boot on what the last one left. The host tells of any failure. */
  async #takeOverNeeds({ needs }: ResourceNode): Promise<void> {
    const takeOver = (need: ResourceNode): Promise<unknown> =>
      joinsScenarios(need) ? this.#running.get(need) : this.#handleFromHost(need);
    await Promise.all(Object.values(needs).map(takeOver)).catch(() => undefined);
  }

  /** Every failure brings a new worker, so only the host can remember that a start has been tried. */
  async #startHere(node: ResourceNode, lifetime: Lifetime): Promise<unknown> {
    const name = hostedName(node);
    const link = name === undefined ? undefined : this.#link;
    const key = JSON.stringify([name, node.scope === 'file' && this.#file]);
    await link?.call('mayStart', { key });
    const needs = await this.#running.needsOf(node);
    const tell = async (failure?: Failure): Promise<void> => {
      if (!this.#stopping) await link?.call('startEnded', { key, failure }).catch(() => undefined);
    };
    try {
      const handle = await this.#asStart(node, isApplication(node), () => this.#running.start(node, lifetime, needs));
      await tell();
      return handle;
    } catch (error) {
      await tell(failureOf(error));
      throw error;
    }
  }
}

function joinsScenarios({ definition }: ResourceNode): boolean {
  return Boolean(definition.joinsScenarios || definition.beforeScenario);
}

function hostedName(node: ResourceNode): string | undefined {
  return hosted.nodes.find(({ resource }) => resource === node.resource)?.name;
}

function notHosted({ name, scope }: ResourceNode): ResourceError {
  const advice =
    hosted.nodes.length && process.env[HOST_VARIABLE]
      ? `it is not among the resources that the config passes to withStages.\nAdd it to that defineResources({ ... }).`
      : `the config does not host it. In playwright.config.ts, write:\n\n` +
        `  export default withStages(defineConfig({ ... }), { resources });\n\n` +
        `Call withStages last: a later defineConfig(a, b) or globalSetup replaces the global setup that it adds.`;
  return new ResourceError({ message: `The resource "${name}" has scope '${scope}', but ${advice}`, frames: [] });
}
