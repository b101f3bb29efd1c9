/** The stores of a stack, in all its slots. It ties each copy's life to that of the applications that started on it. */
import { needsOf, withNeeds, type ResourceNode } from '../graph.js';
import type { ResourceContext } from '../resource.js';
import type { Running } from '../running.js';
import type { StoreEvent, StoreReply } from './events.js';
import { SetupLayers } from './setup-layers.js';
import { SlotStore, type Setting } from './slot-store.js';

interface Copy {
  node: ResourceNode;
  slot?: number;
  store: SlotStore;
}

/** The stores that a resource needs, directly or through others. */
function storesNeededBy(node: ResourceNode): ResourceNode[] {
  return needsOf(node).filter(({ definition }) => definition.store);
}

/** Tells a store where the start of a resource that needs it begins and ends. */
export async function betweenStartEvents<T>(
  node: ResourceNode,
  isApplication: boolean,
  tell: (store: ResourceNode, event: StoreEvent) => Promise<unknown>,
  start: () => Promise<T>,
): Promise<T> {
  const tellAll = (kind: 'start begins' | 'start ends'): Promise<unknown> =>
    Promise.all(
      storesNeededBy(node).map((store) => tell(store, { kind, dependant: { name: node.name, isApplication } })),
    );
  let value: T;
  try {
    await tellAll('start begins');
    value = await start();
  } catch (error) {
    await tellAll('start ends').catch(() => undefined);
    throw error;
  }
  await tellAll('start ends');
  return value;
}

export class Stores {
  readonly #neededBySlots: ResourceNode[];
  readonly #copies = new Set<Copy>();
  readonly #shared = new Map<ResourceNode, Pick<Setting, 'setup' | 'told'>>();

  constructor(nodes: ResourceNode[]) {
    this.#neededBySlots = withNeeds(nodes.filter(({ scope }) => scope === 'slot'));
  }

  /** Makes a slot's copy, and gives its handle. */
  async open(node: ResourceNode, source: unknown, context: ResourceContext): Promise<unknown> {
    const definition = node.definition.store;
    if (!definition) throw new Error(`"${node.name}" is no store.`);
    const shared = this.#shared.get(node) ?? { setup: new SetupLayers(), told: new Set<string>() };
    this.#shared.set(node, shared);
    const warnings: string[] = [];
    const { handle, store } = await definition.copy(source, { ...context, warn: (text) => void warnings.push(text) });
    const outlastsWorkers = this.#neededBySlots.includes(node);
    const setting = { ...definition, ...shared, source, warnings, outlastsWorkers, log: context.log };
    const copy = { node, slot: context.slot, store: new SlotStore(store, setting) };
    this.#copies.add(copy);
    context.onStop(() => this.#copies.delete(copy));
    return handle;
  }

  async tell(node: ResourceNode, slot: number | undefined, event: StoreEvent): Promise<StoreReply> {
    const copy = this.#in(slot).find((each) => each.node === node);
    if (!copy) throw new Error(`The resource "${node.name}" has stopped.`);
    return copy.store.hear(event);
  }

  /** An application that starts again must not find the rows or tables of its last start. */
  async beforeWorker(slot: number, running: Running): Promise<void> {
    for (const copy of this.#in(slot)) {
      await copy.store.afterWorker();
      if (copy.store.needsNewStart) await spoil(copy, running);
    }
    await this.#spoilDeserted(slot, running, ({ store }) => store.remembersStart);
  }

  /** Before another run, nothing may stay that a cold run would lack. Gives a sentence for each copy that must go. */
  async beforeRun(slot: number, running: Running): Promise<string[]> {
    await this.#spoilDeserted(slot, running, () => true);
    const sentences: string[] = [];
    for (const copy of this.#in(slot)) {
      const drift = await copy.store.beforeRun();
      if (!drift) continue;
      sentences.push(`Starting "${copy.node.name}" again: ${drift}.`);
      await spoil(copy, running);
    }
    await this.#spoilDeserted(slot, running, () => true);
    for (const { told } of this.#shared.values()) told.clear();
    return sentences;
  }

  /** Its seeded state will be another one, so what setup tests left no longer fits. */
  forget(node: ResourceNode): void {
    this.#shared.delete(node);
  }

  #in(slot: number | undefined): Copy[] {
    return [...this.#copies].filter((copy) => copy.slot === slot);
  }

  /** Each application that stops with one copy may leave another deserted. */
  async #spoilDeserted(slot: number, running: Running, chosen: (copy: Copy) => boolean): Promise<void> {
    const isDeserted = (copy: Copy): boolean =>
      chosen(copy) && copy.store.hasLostApplication(running.opened().map(({ node }) => node.name));
    for (let copy; (copy = this.#in(slot).find(isDeserted));) await spoil(copy, running);
  }
}

async function spoil({ node, store }: Copy, running: Running): Promise<void> {
  await running.stop((other) => needsOf(other).includes(node));
  store.spoil();
}
