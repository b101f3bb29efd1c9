import type {
  PlaywrightTestArgs,
  PlaywrightTestOptions,
  PlaywrightWorkerArgs,
  PlaywrightWorkerOptions,
  TestType,
} from '@playwright/test';
import { rawCallerOf, relayAt } from '../playwright/call-site.js';
import { testWith } from './worker/fixtures.js';
import { buildGraph, type Graph } from './graph.js';
import type { Resource, ResourceNeeds } from './resource.js';

type ClientOf<R> = R extends Resource<unknown, infer Client> ? Client : never;
type FileKeys<R extends ResourceNeeds> = { [K in keyof R]: R[K]['scope'] extends 'file' ? K : never }[keyof R];

type ResourceTestOptions = {
  /**
   * Scenarios in a row in one group, with the same name, keep their database and their mail addresses.
   *
   * @example
   * scenario.use({ journeyName: 'the first week' });
   */
  journeyName: string | undefined;
  /**
   * For a setup project: the rows that it leaves become the seeded state of the projects that depend on it.
   *
   * @example
   * projects: [{ name: 'setup', testMatch: 'seed.setup.ts', use: { seedsDatabase: true } }]
   */
  seedsDatabase: boolean;
};

/**
 * What {@link defineResources} returns. Pass it to `withStages`, and build your fixtures on its `test`.
 *
 * @example
 * export const test = resources.test.extend({ baseURL: ({ shop }, use) => use(shop.url) });
 */
export interface Resources<R extends ResourceNeeds = Record<never, never>> {
  /** Playwright's `test`, with a fixture for each resource. Those with scope `file` are test fixtures. */
  readonly test: TestType<
    PlaywrightTestArgs & PlaywrightTestOptions & ResourceTestOptions & { [K in FileKeys<R>]: ClientOf<R[K]> },
    PlaywrightWorkerArgs & PlaywrightWorkerOptions & { [K in Exclude<keyof R, FileKeys<R>>]: ClientOf<R[K]> }
  >;
}

const GRAPH = Symbol.for('playwright-stages.resources');

/**
 * Names the project's resources. Each becomes a Playwright fixture of `resources.test`, named by its key.
 *
 * @example
 * export const resources = defineResources({ mail: smtpServer(), db: postgres() });
 * // playwright.config.ts
 * export default withStages(defineConfig({}), { resources });
 */
export function defineResources<R extends ResourceNeeds>(listed: R): Resources<R> {
  if (typeof listed !== 'object' || listed === null || Array.isArray(listed)) {
    throw new TypeError('defineResources takes the resources by name: defineResources({ db, shop }).');
  }
  const graph = buildGraph(listed);
  return { test: testWith(graph, relayAt(rawCallerOf(defineResources))), [GRAPH]: graph } as unknown as Resources<R>;
}

export function graphOf(resources: unknown): Graph {
  const graph = (resources as { [GRAPH]?: Graph } | null)?.[GRAPH];
  if (graph) return graph;
  throw new TypeError('The resources option of withStages takes what defineResources({ ... }) returns.');
}
