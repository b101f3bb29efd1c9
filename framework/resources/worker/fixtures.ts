import { test as base, type TestInfo, type TestType, type WorkerInfo } from '@playwright/test';
import { limitedStandIn } from '../../engine/limited-stand-in.js';
import { REHEARSAL_FIXTURE } from '../../engine/rehearsal.js';
import { ledgerOf } from '../../engine/verdict/ledger.js';
import type { Relay } from '../../playwright/call-site.js';
import { needing, type Use } from '../../playwright/fixture-needs.js';
import { watchFixturePools } from '../../playwright/fixture-pool.js';
import { whenPlanned } from '../../playwright/planned-fixtures.js';
import { isDryRun } from '../../support/command-line.js';
import { failureOf, type Failure } from '../failure.js';
import type { Graph, ResourceNode } from '../graph.js';
import { setProjectFolder } from '../project-folder.js';
import { enterJourney } from './journey.js';
import { attachStarts, ScenarioResources } from './scenario-resources.js';
import { beginSetupTest, signInFixtures } from './sign-in.js';
import { WorkerResources } from './worker-resources.js';

const WORKER_FIXTURE = '_stagesResources';
const SCENARIO_FIXTURE = '_stagesResourcesInScenario';

type AnyTest = TestType<object, object>;

/** `undefined` in a rehearsal. */
type Given = { [WORKER_FIXTURE]: WorkerResources | undefined; journeyName?: string; seedsDatabase?: boolean };

/** Resources have time limits of their own, and a fixture with its own limit does not spend the test's. */
const OURS = { box: true, timeout: 0 };

/** The resources that a test and its hooks have asked for so far, directly or through other fixtures. */
const plans = new WeakMap<TestInfo, Set<ResourceNode>>();
let scenario: ScenarioResources | undefined;

function resourcesAskedBy(testInfo: TestInfo): Set<ResourceNode> {
  const plan = plans.get(testInfo) ?? new Set();
  plans.set(testInfo, plan);
  return plan;
}

async function workerFixture(
  given: { [REHEARSAL_FIXTURE]: boolean },
  use: Use<unknown>,
  info: WorkerInfo,
): Promise<void> {
  setProjectFolder(info.config);
  const worker = given[REHEARSAL_FIXTURE] || isDryRun() ? undefined : new WorkerResources(info.parallelIndex);
  await use(worker);
  await worker?.stop();
}

async function scenarioFixture(
  { [WORKER_FIXTURE]: worker, journeyName, seedsDatabase = false }: Given,
  use: Use<void>,
  testInfo: TestInfo,
): Promise<void> {
  if (!worker) return use();
  await worker.enterFile(testInfo.file);
  const journey = enterJourney(testInfo, journeyName);
  ledgerOf(testInfo).note({ journeyGoesOn: journey?.goesOn });
  const endTurn = seedsDatabase ? await beginSetupTest(worker, testInfo) : undefined;
  const details = { testInfo, continuesJourney: !!journey?.continues, inJourney: !!journey, seedsDatabase };
  const current = (scenario = new ScenarioResources(worker, details, plans.get(testInfo)));
  let failure: Failure | undefined;
  await current.prepare().catch((error: unknown) => (failure = failureOf(error)));
  if (!failure) await use();
  scenario = undefined;
  await current.end(failure).finally(endTurn);
}

/**
 * Playwright sets fixtures up one after another. So the first resource that a test asks for also starts the others
 * that the test needs, and their own fixtures then find them ready.
 */
async function clientOf(node: ResourceNode, worker: WorkerResources): Promise<unknown> {
  const testInfo = base.info();
  await worker.enterFile(testInfo.file);
  const others = [...(plans.get(testInfo) ?? [])];
  const othersReady = Promise.all(others.map((other) => worker.get(other))).catch(() => undefined);
  try {
    const client = await worker.get(node);
    await othersReady;
    await worker.completeStores();
    await scenario?.prepare();
    return client;
  } catch (error) {
    if (!scenario) await attachStarts(worker, testInfo);
    throw error;
  }
}

let shared: AnyTest | undefined;

/** Playwright's `test` with a fixture for each key. A `file` resource is a test fixture, as its value changes. */
export function testWith(graph: Graph, fromCaller: Relay): AnyTest {
  watchFixturePools(base);
  shared ??= base.extend({
    [REHEARSAL_FIXTURE]: [false, { scope: 'worker', box: true }],
    [WORKER_FIXTURE]: [needing([REHEARSAL_FIXTURE], workerFixture), { ...OURS, scope: 'worker' }],
    journeyName: [undefined, { option: true, box: true }],
    seedsDatabase: [false, { option: true, box: true }],
    [SCENARIO_FIXTURE]: [
      whenPlanned(needing([WORKER_FIXTURE, 'journeyName', 'seedsDatabase'], scenarioFixture), resourcesAskedBy),
      { ...OURS, auto: true },
    ],
    ...signInFixtures(WORKER_FIXTURE, resourcesAskedBy),
  } as object);
  const fixtures = Object.entries(graph).map(([key, node]) => {
    const fixture = async ({ [WORKER_FIXTURE]: worker }: Given, use: Use<unknown>): Promise<void> =>
      use(worker ? await clientOf(node, worker) : limitedStandIn(key));
    const watched = whenPlanned(needing([WORKER_FIXTURE], fixture), (testInfo) => resourcesAskedBy(testInfo).add(node));
    return [key, [watched, { ...OURS, scope: node.scope === 'file' ? 'test' : 'worker' }]];
  });
  // Playwright reports a clash with one of its own fixtures at the caller of `extend`.
  return fromCaller(shared.extend, Object.fromEntries(fixtures) as object) as AnyTest;
}
