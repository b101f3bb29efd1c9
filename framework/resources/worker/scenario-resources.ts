import { setTimeout as sleep } from 'node:timers/promises';
import type { TestInfo } from '@playwright/test';
import { recordingOf } from '../../engine/attempt-recording.js';
import { addEvidence, failedRecordingOf, failedSpansOf } from '../../engine/evidence/add-evidence.js';
import { interruptStep } from '../../engine/step-interruption.js';
import { ledgerOf } from '../../engine/verdict/ledger.js';
import { interruptTest } from '../../playwright/interrupt-test.js';
import {
  LOG_ATTACHMENT_PREFIX,
  RECORD_VERSION,
  RESOURCES_ATTACHMENT,
  type ResourcesRecord,
} from '../../record/record.js';
import { explain, failureOf, ResourceError, throwAll, type Failure } from '../failure.js';
import type { ResourceNode } from '../graph.js';
import { withinTimeout } from '../lifetime.js';
import { logEvidence } from '../logs/evidence.js';
import type { LogLine } from '../logs/log.js';
import type { Resource, ScenarioDetails } from '../resource.js';
import { OwnPrograms } from './own-programs.js';
import type { WorkerResources } from './worker-resources.js';

/** A service's last lines and the news of its death arrive a moment after the failure that they explain. */
const TIME_FOR_LAST_WORDS = 50;
/** A death is best told by a step. When none runs or begins in this time, the test is waiting in other code. */
const TIME_FOR_NEXT_STEP = 500;

/** What resources do around one scenario: reset before it, and explain its failure after it. */
export class ScenarioResources {
  readonly #began = Date.now();
  readonly #prepared = new Set<Resource>();
  readonly #ends: { node: ResourceNode; end: () => unknown }[] = [];
  readonly #worker: WorkerResources;
  readonly #testInfo: TestInfo;
  readonly #details: Omit<ScenarioDetails, 'onEnd'>;
  readonly #needed?: Set<ResourceNode>;
  #patience?: NodeJS.Timeout;
  #heardLastWords = false;

  /** @param needed What the scenario has asked for so far. Without it, all that the worker has counts as needed. */
  constructor(worker: WorkerResources, details: Omit<ScenarioDetails, 'onEnd'>, needed?: Set<ResourceNode>) {
    this.#worker = worker;
    this.#testInfo = details.testInfo;
    this.#details = details;
    this.#needed = needed;
    worker.onDeath = () => this.#cutShort();
    const ledger = ledgerOf(this.#testInfo);
    ledger.askBeforeVerdict(async () => {
      await this.#explain();
      // A new worker would have the resources checked, but this one is to stay.
      if (ledger.wentWrong && ledger.isContinued && !(await worker.isSlotHealthy()))
        ledger.note({ hasDeadResource: true });
    });
    const programs = new OwnPrograms();
    ledger.tellOfOwnCode((isOwnCode) => programs.follow(isOwnCode));
    ledger.tellAfterVerdict(async ({ restartsSlot }) => {
      if (ledger.wentWrong || restartsSlot) programs.guard();
      if (restartsSlot) await worker.distrustSlot();
    });
  }

  /** Runs `beforeScenario` of each ready resource that has not had it for this scenario. */
  async prepare(): Promise<void> {
    throwAll(this.#worker.deathsAmong(this.#needed));
    for (const { node, hooks } of this.#worker.ready.values()) {
      const { resource, name } = node;
      if (!hooks.beforeScenario || this.#prepared.has(resource) || this.#worker.deathsAmong([node]).length) continue;
      this.#prepared.add(resource);
      const scenario = {
        ...this.#details,
        needs: () => this.#worker.clientsNeededBy(node),
        onEnd: (end: () => unknown) => void this.#ends.push({ node, end }),
      };
      await withinTimeout(node, () => hooks.beforeScenario?.(scenario)).catch((cause: unknown) => {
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
    clearTimeout(this.#patience);
    this.#worker.onDeath = undefined;
    const deaths = await this.#explain(failures.length > 0);
    await ledgerOf(this.#testInfo).resourcesEnded();
    if (this.#heardLastWords) this.#attachLogs(await this.#worker.logs(this.#began));
    throwAll(failures.filter(({ message }) => !deaths.some((death) => message.includes(death.message))));
  }

  /** A scenario cannot pass without its services, so it need not wait for anything any more. */
  #cutShort(): void {
    const [death] = this.#worker.deathsAmong(this.#needed);
    if (!death || this.#patience) return;
    const error = new ResourceError(death);
    const takeBack = interruptStep(this.#testInfo, error);
    this.#patience = setTimeout(() => takeBack() && interruptTest(this.#testInfo, error), TIME_FOR_NEXT_STEP);
  }

  /** Tells the ledger of the deaths of what the scenario needs, and gives them. */
  async #explain(failing = false): Promise<Failure[]> {
    const testInfo = this.#testInfo;
    const ledger = ledgerOf(testInfo);
    const failed = failing || ledger.wentWrong;
    if (!this.#heardLastWords && (failed || this.#worker.deathsAmong(this.#needed).length)) {
      if (this.#worker.ready.size) await sleep(TIME_FOR_LAST_WORDS);
      await this.#worker.logs(Infinity);
      this.#heardLastWords = true;
    }
    const deaths = this.#worker.deathsAmong(this.#needed);
    ledger.note({ hasResources: this.#worker.ready.size > 0 });
    if (this.#worker.deathsAmong().length) ledger.note({ hasDeadResource: true });
    for (const death of deaths) {
      if (testInfo.expectedStatus === 'passed') this.#worker.markTold(death);
      ledger.errors.addFromOutside(new ResourceError(death), 'death');
    }
    return deaths;
  }

  #attachLogs(logs: { name: string; lines: LogLine[] }[]): void {
    const failed = failedRecordingOf(this.#testInfo);
    for (const { name, lines } of logs) {
      if (failed) addEvidence(failed, logEvidence(name, lines, failedSpansOf(failed)));
      const log = lines.map(({ text }) => `${text}\n`).join('');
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
