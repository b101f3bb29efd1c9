import { setTimeout as sleep } from 'node:timers/promises';
import type { TestInfo } from '@playwright/test';
import { recordingOf } from '../engine/attempt-recording.js';
import { LOG_ATTACHMENT_PREFIX, RECORD_VERSION, RESOURCES_ATTACHMENT, type ResourcesRecord } from '../record/record.js';
import { explain, failureOf, throwAll, type Failure } from './failure.js';
import type { ResourceNode } from './graph.js';
import { withinTimeout } from './lifetime.js';
import type { Resource, ScenarioDetails } from './resource.js';
import type { WorkerResources } from './worker-resources.js';

/** A service's last lines and the news of its death arrive a moment after the failure that they explain. */
const TIME_FOR_LAST_WORDS = 50;

/** What resources do around one scenario: reset before it, and explain its failure after it. */
export class ScenarioResources {
  readonly #began = Date.now();
  readonly #prepared = new Set<Resource>();
  readonly #ends: { node: ResourceNode; end: () => unknown }[] = [];
  readonly #worker: WorkerResources;
  readonly #testInfo: TestInfo;
  readonly #details: Omit<ScenarioDetails, 'onEnd'>;
  readonly #needed?: Set<ResourceNode>;

  /** @param needed What the scenario has asked for so far. Without it, all that the worker has counts as needed. */
  constructor(worker: WorkerResources, details: Omit<ScenarioDetails, 'onEnd'>, needed?: Set<ResourceNode>) {
    this.#worker = worker;
    this.#testInfo = details.testInfo;
    this.#details = details;
    this.#needed = needed;
  }

  /** Runs `beforeScenario` of each ready resource that has not had it for this scenario. */
  async prepare(): Promise<void> {
    this.#tell(this.#worker.deathsAmong(this.#needed));
    for (const { node, client } of this.#worker.ready.values()) {
      const { definition, resource, name } = node;
      if (!definition.beforeScenario || this.#prepared.has(resource) || this.#worker.deathsAmong([node]).length)
        continue;
      this.#prepared.add(resource);
      const scenario = {
        ...this.#details,
        needs: () => this.#worker.clientsNeededBy(node),
        onEnd: (end: () => unknown) => void this.#ends.push({ node, end }),
      };
      await withinTimeout(node, () => definition.beforeScenario?.(client, scenario)).catch((cause: unknown) => {
        throw explain(`The resource "${name}" failed to get ready for the scenario: `, cause);
      });
    }
  }

  /** @param failure What `prepare` threw before the scenario began. */
  async end(failure?: Failure): Promise<void> {
    const failures = failure ? [failure] : [];
    for (const { node, end } of this.#ends.reverse()) {
      await withinTimeout(node, end).catch((cause: unknown) => {
        failures.push(failureOf(explain(`The resource "${node.name}" failed after the scenario: `, cause)));
      });
    }
    await attachStarts(this.#worker, this.#testInfo);
    const failed = failures.length > 0 || this.#testInfo.status === 'failed' || this.#testInfo.status === 'timedOut';
    if (failed || this.#worker.deathsAmong(this.#needed).length) await this.#attachLogs();
    const told = [...this.#testInfo.errors, ...failures].map(({ message }) => message ?? '');
    const deaths = this.#worker.deathsAmong(this.#needed);
    this.#tell([...deaths.filter(({ message }) => !told.some((text) => text.includes(message))), ...failures]);
  }

  #tell(failures: Failure[]): void {
    if (this.#testInfo.expectedStatus === 'passed') for (const failure of failures) this.#worker.markTold(failure);
    throwAll(failures);
  }

  async #attachLogs(): Promise<void> {
    if (this.#worker.ready.size) await sleep(TIME_FOR_LAST_WORDS);
    for (const { name, lines } of await this.#worker.logs(this.#began)) {
      const log = `${lines.join('\n')}\n`;
      const masked = recordingOf(this.#testInfo)?.mask(log) ?? log;
      if (lines.length) attach(this.#testInfo, LOG_ATTACHMENT_PREFIX + name, 'text/plain', masked);
    }
  }
}

export async function attachStarts(worker: WorkerResources, testInfo: TestInfo): Promise<void> {
  const record: ResourcesRecord = { version: RECORD_VERSION, ...(await worker.takeStarts()) };
  if (record.starts.length || record.warmSince)
    attach(testInfo, RESOURCES_ATTACHMENT, 'application/json', JSON.stringify(record));
}

function attach(testInfo: TestInfo, name: string, contentType: string, text: string): void {
  testInfo.attachments.push({ name, contentType, body: Buffer.from(text) });
}
