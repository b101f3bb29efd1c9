/** Tells the slot's stores what happens in this worker, and shows what they answer. */
import { relative } from 'node:path';
import type { TestInfo } from '@playwright/test';
import { addEvidence, failedRecordingOf } from '../../engine/evidence/add-evidence.js';
import { ledgerOf } from '../../engine/verdict/ledger.js';
import { runningTest } from '../../playwright/planned-fixtures.js';
import { hosted } from '../configured.js';
import { needsOf, type ResourceNode } from '../graph.js';
import { inProject } from '../project-folder.js';
import type { ScenarioDetails } from '../resource.js';
import type { StoreEvent, StoreReply } from '../stores/events.js';
import { connectedProjects, earlierProjects, sourcesOfSetup } from '../stores/project-order.js';
import type { TestPlace } from '../stores/setup-layers.js';

type Tell = (store: ResourceNode, event: StoreEvent) => Promise<StoreReply>;

function placeOf(testInfo: TestInfo, isSetup: boolean): TestPlace {
  const { title, file, line, testId, project, retry } = testInfo;
  return {
    name: `"${title}" (${relative(inProject('.'), file)}:${line})`,
    id: testId,
    file,
    project: project.name,
    isRetry: retry > 0,
    isSetup,
    sources: [...(isSetup ? sourcesOfSetup : earlierProjects)(testInfo)],
    related: [...connectedProjects(testInfo)],
    runner: process.ppid,
  };
}

export function isApplication({ scope }: ResourceNode): boolean {
  return scope === 'slot' || scope === 'worker';
}

export class WorkerStores {
  readonly #tell: Tell;
  /** Those whose seeded state is not whole until their applications have started. */
  readonly #waiting: ResourceNode[] = [];

  constructor(tell: Tell) {
    this.#tell = tell;
  }

  async takeOver(store: ResourceNode): Promise<void> {
    await this.#tell(store, { kind: 'worker came' });
    if (store.definition.store?.startup === 'kept') this.#waiting.push(store);
    else await this.#release(store);
  }

  /** Otherwise a scenario that uses only the store would find it as the scenarios before it happened to leave it. */
  async startApplications(start: (application: ResourceNode) => Promise<unknown>): Promise<void> {
    // The list grows when an application needs another such store.
    for (const { resource } of this.#waiting) {
      const needsIt = (node: ResourceNode): boolean => needsOf(node).some((need) => need.resource === resource);
      await Promise.all(hosted.nodes.filter(isApplication).filter(needsIt).map(start));
    }
    await Promise.all(this.#waiting.splice(0).map((store) => this.#release(store)));
  }

  async beginScenario(store: ResourceNode, scenario: ScenarioDetails): Promise<void> {
    const { testInfo, continuesJourney, seedsDatabase = false, onEnd } = scenario;
    const test = placeOf(testInfo, seedsDatabase);
    show(store, testInfo, await this.#tell(store, { kind: 'scenario begins', test, continuesJourney }));
    onEnd(async () => {
      const outcome = { passed: testInfo.status === 'passed', wantsEvidence: Boolean(failedRecordingOf(testInfo)) };
      const reply = await this.#tell(store, { kind: 'scenario ends', ...outcome });
      show(store, testInfo, reply);
      // A group keeps its worker, and the next reset then says why it cannot go on.
      const ledger = ledgerOf(testInfo);
      if (reply.needsNewWorker && !ledger.isContinued) ledger.note({ hasDeadResource: true });
    });
  }

  async #release(store: ResourceNode): Promise<void> {
    const testInfo = runningTest();
    await this.#tell(store, { kind: 'worker is ready', test: testInfo && placeOf(testInfo, false) });
  }
}

function show({ name, definition }: ResourceNode, testInfo: TestInfo, { warnings = [], evidence }: StoreReply): void {
  for (const description of warnings) {
    testInfo.annotations.push({ type: 'warning', description });
    console.warn(`Warning from the ${definition.store?.noun} "${name}": ${description}`);
  }
  const recording = evidence && failedRecordingOf(testInfo);
  if (recording) addEvidence(recording, { ...evidence, note: evidence.note && recording.mask(evidence.note) });
}
