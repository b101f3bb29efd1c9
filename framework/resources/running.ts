import { randomUUID } from 'node:crypto';
import type { ResourcesRecord } from '../record/record.js';
import { explain } from './failure.js';
import { withNeeds, type ResourceNode } from './graph.js';
import { Lifetime, type Witness } from './lifetime.js';
import type { LogLine } from './logs/log.js';
import type { Resource } from './resource.js';

export type Start = ResourcesRecord['starts'][number];

interface Entry {
  node: ResourceNode;
  lifetime: Lifetime;
  value: Promise<unknown>;
  outcome?: 'opened' | 'failed';
}

/** The resources that one process has opened. Each opens once, whoever asks, and stops before what it needs. */
export class Running {
  readonly #entries = new Map<Resource, Entry>();
  readonly #starts: Start[] = [];
  readonly #witness: Witness;
  readonly #open: (node: ResourceNode, lifetime: Lifetime) => Promise<unknown>;
  readonly #slot?: number;

  constructor(witness: Witness, open: (node: ResourceNode, lifetime: Lifetime) => Promise<unknown>, slot?: number) {
    this.#slot = slot;
    this.#witness = witness;
    this.#open = open;
  }

  /** The outcome of the first attempt to open `node`. */
  get(node: ResourceNode): Promise<unknown> {
    const known = this.#entries.get(node.resource);
    if (known) return known.value;
    const lifetime = new Lifetime(node, this.#witness, this.#slot);
    const entry: Entry = { node, lifetime, value: this.#open(node, lifetime) };
    this.#entries.set(node.resource, entry);
    entry.value.then(
      () => (entry.outcome = 'opened'),
      () => (entry.outcome = 'failed'),
    );
    return entry.value;
  }

  opened(): Omit<Entry, 'outcome'>[] {
    return [...this.#entries.values()].filter(({ outcome }) => outcome === 'opened');
  }

  /** Forgets each failure to open, so that the next `get` tries again. */
  stopFailed(): Promise<void> {
    return this.stop(({ resource }) => this.#entries.get(resource)?.outcome === 'failed');
  }

  /** Opens all needs of `node` at the same time. */
  async needsOf(node: ResourceNode): Promise<Record<string, unknown>> {
    const opening = Object.entries(node.needs).map(async ([key, need]) => {
      try {
        return [key, await this.get(need)] as const;
      } catch (cause) {
        throw explain(`The resource "${node.name}" cannot start without "${need.name}".\n`, cause);
      }
    });
    return Object.fromEntries(await Promise.all(opening));
  }

  /** Calls the definition's `start`, and records it for the report. */
  async start(node: ResourceNode, lifetime: Lifetime, needs: Record<string, unknown>): Promise<unknown> {
    const began = performance.now();
    const record = (outcome: { failed?: true }): void => {
      const duration = Math.round(performance.now() - began);
      this.#starts.push({ id: randomUUID(), name: node.name, scope: node.scope, duration, ...outcome });
    };
    try {
      const handle = await lifetime.open('start', (context) => node.definition.start(needs, context));
      if (node.definition.check) lifetime.hooks.check = () => node.definition.check?.(handle);
      record({});
      return handle;
    } catch (error) {
      record({ failed: true });
      throw error;
    }
  }

  /** The starts that nobody has taken yet. */
  takeStarts(): Start[] {
    return this.#starts.splice(0);
  }

  logOf(node: ResourceNode, since: number): LogLine[] {
    return this.#entries.get(node.resource)?.lifetime.log.since(since) ?? [];
  }

  /** Stops and forgets the chosen resources and their dependants. Those that are independent stop together. */
  async stop(chosen: (node: ResourceNode) => boolean = () => true): Promise<void> {
    const leaving = [...this.#entries.values()].filter(({ node }) => withNeeds([node]).some(chosen));
    const stops = new Map<Entry, Promise<void>>();
    const stop = (entry: Entry): Promise<void> => {
      const dependants = leaving.filter(
        (other) => other !== entry && withNeeds([other.node]).some(({ resource }) => resource === entry.node.resource),
      );
      if (!stops.has(entry))
        stops.set(
          entry,
          Promise.all(dependants.map(stop)).then(() => entry.lifetime.stop()),
        );
      return stops.get(entry) as Promise<void>;
    };
    await Promise.all(leaving.map(stop));
    for (const entry of leaving) {
      if (this.#entries.get(entry.node.resource) === entry) this.#entries.delete(entry.node.resource);
    }
  }
}
