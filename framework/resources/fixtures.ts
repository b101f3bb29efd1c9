import { test as base, type TestInfo, type TestType, type WorkerInfo } from '@playwright/test';
import { needing } from '../playwright/fixture-needs.js';
import { fixturesNamedBy } from '../playwright/named-fixtures.js';
import { isDryRun, REHEARSAL_FIXTURE, standIn } from '../scenario/rehearsal.js';
import { failureOf, type Failure } from './failure.js';
import type { Graph, ResourceNode } from './graph.js';
import { setProjectFolder } from './project-folder.js';
import { attachStarts, ScenarioResources } from './scenario-resources.js';
import { WorkerResources } from './worker-resources.js';

const WORKER_FIXTURE = '_stagesResources';
const SCENARIO_FIXTURE = '_stagesResourcesInScenario';

type Use<T> = (value: T) => Promise<void>;
type AnyTest = TestType<object, object>;

/** `undefined` in a rehearsal. */
type Given = { [WORKER_FIXTURE]: WorkerResources | undefined };

/** Resources have time limits of their own, and a fixture with its own limit does not spend the test's. */
const OURS = { box: true, timeout: 0 };

/** Every listed resource by its key, from all calls of `defineResources`: `mergeTests` can join them. */
const listed = new Map<string, ResourceNode>();
let scenario: ScenarioResources | undefined;

async function workerFixture(
  given: { [REHEARSAL_FIXTURE]: boolean },
  use: Use<unknown>,
  info: WorkerInfo,
): Promise<void> {
  setProjectFolder(info.config);
  const worker = given[REHEARSAL_FIXTURE] || isDryRun() ? undefined : new WorkerResources();
  await use(worker);
  await worker?.stop();
}

async function scenarioFixture({ [WORKER_FIXTURE]: worker }: Given, use: Use<void>, testInfo: TestInfo): Promise<void> {
  if (!worker) return use();
  await worker.enterFile(testInfo.file);
  const exposed = (): ResourceNode[] | undefined => {
    const named = fixturesNamedBy(testInfo).map((name) => listed.get(name));
    return named.every((node) => node !== undefined) ? named : undefined;
  };
  const current = (scenario = new ScenarioResources(worker, testInfo, exposed));
  let failure: Failure | undefined;
  await current.prepare().catch((error: unknown) => (failure = failureOf(error)));
  if (!failure) await use();
  scenario = undefined;
  await current.end(failure);
}

/**
 * Playwright sets fixtures up one after another. So the first resource that a test asks for also starts the others
 * that the test names, and their own fixtures then find them ready.
 */
async function clientOf(node: ResourceNode, graph: Graph, worker: WorkerResources): Promise<unknown> {
  const testInfo = base.info();
  await worker.enterFile(testInfo.file);
  const others = scenario ? fixturesNamedBy(testInfo).flatMap((name) => graph[name] ?? []) : [];
  const othersReady = Promise.all(others.map((other) => worker.get(other, testInfo))).catch(() => undefined);
  try {
    const client = await worker.get(node, testInfo);
    await othersReady;
    await scenario?.prepare();
    return client;
  } catch (error) {
    if (!scenario) await attachStarts(worker, testInfo);
    throw error;
  }
}

let shared: AnyTest | undefined;

/** Playwright's `test` with a fixture for each key. A `file` resource is a test fixture, as its value changes. */
export function testWith(graph: Graph): AnyTest {
  shared ??= base.extend({
    [REHEARSAL_FIXTURE]: [false, { scope: 'worker', box: true }],
    [WORKER_FIXTURE]: [needing([REHEARSAL_FIXTURE], workerFixture), { ...OURS, scope: 'worker' }],
    [SCENARIO_FIXTURE]: [needing([WORKER_FIXTURE], scenarioFixture), { ...OURS, auto: true }],
  } as object);
  const fixtures = Object.entries(graph).map(([key, node]) => {
    listed.set(key, node);
    const fixture = async ({ [WORKER_FIXTURE]: worker }: Given, use: Use<unknown>): Promise<void> =>
      use(worker ? await clientOf(node, graph, worker) : standIn(key));
    return [key, [needing([WORKER_FIXTURE], fixture), { ...OURS, scope: node.scope === 'file' ? 'test' : 'worker' }]];
  });
  return shared.extend(Object.fromEntries(fixtures) as object);
}
