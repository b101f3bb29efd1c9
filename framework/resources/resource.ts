import { inspect } from 'node:util';
import type { TestInfo } from '@playwright/test';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import type { Store, StoreTraits } from './stores/store.js';

/** What one start of a resource serves: the whole run, one parallel slot, one worker, or one test file in a worker. */
export type Scope = 'run' | 'slot' | 'worker' | 'file';

declare const types: unique symbol;

/**
 * Something that scenarios need running. `Handle` is what its `start` returns, and `Client` is its fixture's value.
 * `InSlot` is what a resource with scope `slot` is given for it.
 *
 * @example
 * const cache: Resource<{ port: number }> = resource({ start: () => ({ port: 6379 }) });
 */
export interface Resource<Handle = unknown, Client = Handle, S extends Scope = Scope, InSlot = Handle> {
  readonly scope: S;
  readonly [types]?: { handle: Handle; client: Client; inSlot: InSlot };
}

/** Resources by name. */
export type ResourceNeeds = Record<string, Resource>;

/** What a resource with scope `S` is given for its needs: their handles in the runner, their clients in a worker. */
export type Needed<N extends ResourceNeeds, S extends Scope> = {
  [K in keyof N]: NonNullable<N[K][typeof types]>[S extends 'run' ? 'handle' : S extends 'slot' ? 'inSlot' : 'client'];
};

/**
 * The tools of `start` and `connect`.
 *
 * @example
 * resource({ start: (_needs, { tempDir }) => ({ uploads: tempDir() }) });
 */
export interface ResourceContext {
  /** The resource's key in `defineResources`, or else in the `needs` that name it. */
  readonly name: string;
  /** Playwright's `parallelIndex` of the slot or the worker that it serves. A `run` resource's `start` has none. */
  readonly slot?: number;
  /** Aborts when the start times out or fails, and when the resource begins to stop. */
  readonly signal: AbortSignal;
  /** Registers clean-up. Callbacks run in reverse order, also when the start fails later on. */
  onStop(stop: () => unknown): void;
  /** Adds lines to the resource's log. A failed scenario gets the lines that were logged during it. */
  log(text: string): void;
  /** Says that the service is gone. Its scenarios and the run fail with `cause`. Ignored once it is stopping. */
  died(cause: unknown): void;
  /** Makes a private temporary directory, which is removed after the stop, or after the process is killed. */
  tempDir(): string;
}

/** The tools of one slot's copy of a store. */
export interface CopyContext extends ResourceContext {
  /** The next scenario to begin or end in the slot shows it. */
  warn(text: string): void;
}

/**
 * What `beforeScenario` knows of the scenario.
 *
 * @example
 * resource({ start: () => ({}), beforeScenario: (_client, { testInfo }) => console.log(testInfo.title) });
 */
export interface ScenarioContext {
  readonly testInfo: TestInfo;
  /** The scenario before this one had the same `journeyName`, so what it left should stay. */
  readonly continuesJourney: boolean;
  /** Runs when the scenario, its hooks and its fixtures have finished, so `testInfo.status` is known. */
  onEnd(end: () => unknown): void;
}

/** What our own resources know besides. */
export interface ScenarioDetails extends ScenarioContext {
  /** The Playwright option of that name. */
  readonly seedsDatabase?: boolean;
  /** It has a `journeyName`, so the next scenario may go on from it. */
  readonly inJourney?: boolean;
  /** The clients of the resource's needs in this worker. */
  needs?(): Promise<Record<string, unknown>>;
}

/** What a ready-made resource takes as `beforeScenario`. */
export type BeforeScenario<Client, N extends ResourceNeeds> = (
  client: Client,
  scenario: ScenarioContext,
  needs: Needed<N, 'worker'>,
) => unknown;

/** The options that every kind of resource takes. */
export interface ResourceOptions<N extends ResourceNeeds, S extends Scope> {
  /**
   * The default is `run`: started on first use, in the runner's process, once for all workers. With `slot`, each
   * parallel slot has its own, which stays when a failure makes Playwright replace the slot's worker.
   */
  scope?: S;
  /** They start before this one, at the same time, and stop after it. They need not be in `defineResources`. */
  needs?: N;
  /** Milliseconds for each of `start`, `connect` and `beforeScenario`. The default is 60,000, and 0 is no limit. */
  timeout?: number;
  /** Milliseconds for each `onStop` callback. The default is 30,000, and 0 is no limit. */
  stopTimeout?: number;
  /** Files, folders or globs, from the config's folder. Under `up` and in UI mode, a change starts it again. */
  watch?: string | URL | readonly (string | URL)[];
}

export const RESOURCE_OPTIONS = ['scope', 'needs', 'timeout', 'stopTimeout', 'watch'] as const;

/** What {@link resource} takes. */
export interface ResourceDefinition<Handle, Client, N extends ResourceNeeds, S extends Scope> extends ResourceOptions<
  N,
  S
> {
  /** Starts the service. With scope `run` or `slot`, the handle is copied to the workers, so it must be plain data. */
  start(needs: Needed<N, S>, context: ResourceContext): Handle | Promise<Handle>;
  /** Opens a live client in each worker, which is then the fixture's value. Without it, the handle is. */
  connect?(handle: Handle, context: ResourceContext): Client | Promise<Client>;
  /** Runs in the worker before the scenario that first needs the resource, and before each one after it. */
  beforeScenario?(client: Client, scenario: ScenarioContext): unknown;
  /** Runs before a new worker gets a `slot` resource. If it throws or takes over 5 s, the resource starts again. */
  check?(handle: Handle): unknown;
}

export interface Definition extends ResourceDefinition<unknown, unknown, ResourceNeeds, Scope> {
  /** Of a `run` resource that gives each slot a copy. That copy's type is the fourth parameter of {@link Resource}. */
  store?: StoreTraits & { copy(source: unknown, context: CopyContext): Promise<{ handle: unknown; store: Store }> };
  /** Of a `run` resource that can be made again as it was. After a crash it starts again, like one with scope `slot`. */
  outlivesCrash?: boolean;
  /** Its `connect` registers `beforeScenario`, so a worker connects also if it needs it only through another resource. */
  joinsScenarios?: boolean;
  /** The files, folders or globs that it is made from. Under `up`, a change to them starts it again. */
  inputs?: readonly (string | URL)[];
  /** It runs code that only `watch` can name, so `up` warns when that is missing. */
  runsOwnCode?: boolean;
  beforeScenario?(client: unknown, scenario: ScenarioDetails): unknown;
}

const DEFINITION = Symbol.for('playwright-stages.resource');
const SCOPES: Scope[] = ['run', 'slot', 'worker', 'file'];
const LONGEST_TIMER = 2 ** 31 - 1;

/**
 * Defines something that scenarios need running. Nothing starts until a scenario uses it.
 *
 * @example
 * const shop = resource({
 *   scope: 'slot',
 *   needs: { db },
 *   async start({ db }, { onStop }) {
 *     const server = await startShop(db.url);
 *     onStop(() => server.close());
 *     return { url: server.url };
 *   },
 * });
 */
export function resource<
  Handle,
  Client = Handle,
  N extends ResourceNeeds = Record<never, never>,
  S extends Scope = 'run',
>(definition: ResourceDefinition<Handle, Client, N, S>): NoInfer<Resource<Handle, Client, S>> {
  warnOfUnknownOptions('resource()', definition, ['start', 'connect', 'beforeScenario', 'check', ...RESOURCE_OPTIONS]);
  return resourceFrom(definition);
}

export function resourceFrom<Handle, Client, N extends ResourceNeeds, S extends Scope>(
  definition: ResourceDefinition<Handle, Client, N, S>,
): Resource<Handle, Client, S> {
  if (typeof definition?.start !== 'function') {
    throw new TypeError('resource() needs a start function: resource({ start(needs, { onStop }) { ... } }).');
  }
  const scope = definition.scope ?? ('run' as S);
  if (!SCOPES.includes(scope)) {
    throw new TypeError(`A resource's scope is 'run', 'slot', 'worker' or 'file', but it was given '${scope}'.`);
  }
  for (const option of ['timeout', 'stopTimeout'] as const) {
    const ms = definition[option] ?? 0;
    if (typeof ms !== 'number' || !(ms >= 0 && ms <= LONGEST_TIMER)) {
      throw new TypeError(`A resource's ${option} is a number of milliseconds, or 0 for no limit, but it is ${ms}.`);
    }
  }
  for (const path of [definition.watch ?? []].flat()) {
    if ((typeof path === 'string' && path) || path instanceof URL) continue;
    throw new TypeError(`A resource's watch lists files, folders or globs, but one is ${inspect(path)}.`);
  }
  return Object.freeze({ scope, [DEFINITION]: definition });
}

/** Turns it into a definition's `beforeScenario`. */
export function givenNeeds<Client, N extends ResourceNeeds>(
  beforeScenario: BeforeScenario<Client, N> | undefined,
): ((client: Client, scenario: ScenarioDetails) => Promise<unknown>) | undefined {
  if (beforeScenario === undefined) return undefined;
  if (typeof beforeScenario !== 'function') {
    throw new TypeError(`The beforeScenario option is a function, but it is ${inspect(beforeScenario)}.`);
  }
  return async (client, scenario) =>
    beforeScenario(client, scenario, (await scenario.needs?.()) as Needed<N, 'worker'>);
}

export function definitionOf(value: unknown): Definition | undefined {
  return (value as { [DEFINITION]?: Definition } | undefined)?.[DEFINITION];
}
