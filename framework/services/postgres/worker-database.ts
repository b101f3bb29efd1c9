import { existsSync, writeFileSync } from 'node:fs';
import { relative } from 'node:path';
import type { TestInfo } from '@playwright/test';
import { runningTest } from '../../playwright/planned-fixtures.js';
import { messageOf } from '../../resources/failure.js';
import { inProject } from '../../resources/project-folder.js';
import type { ResourceContext, ScenarioDetails } from '../../resources/resource.js';
import { openDatabase, type Database, type OpenDatabase } from './database.js';
import { clone } from './databases.js';
import { Resetter } from './reset/resetter.js';
import { addRowEvidence } from './row-evidence.js';
import { SetupLayers } from './setup-layers.js';
import type { SlotCopy } from './slot-copy.js';

const MOST_CHANGES_TOLD = 5;
const MAKES_A_TABLE = /\bcreate\b|\bselect\b[^;]*\binto\b/i;

function listed(changes: string[]): string {
  const more = changes.length - MOST_CHANGES_TOLD;
  return changes.slice(0, MOST_CHANGES_TOLD).join(', ') + (more > 0 ? `, and ${more} more` : '');
}

/** One worker's client of its slot's database, and what happens to that database around each scenario. */
export class WorkerDatabase {
  readonly #copy: SlotCopy;
  readonly #context: ResourceContext;
  readonly #open: OpenDatabase;
  readonly #resetter: Resetter;
  readonly #layers: SetupLayers;
  #testInfo?: TestInfo;
  /** A table that came through the fixture is the scenario's own, and not the application's. */
  #fixtureMadeATable = false;

  constructor(copy: SlotCopy, context: ResourceContext) {
    this.#copy = copy;
    this.#context = context;
    this.#layers = new SetupLayers(copy.family.layers);
    this.#open = openDatabase(copy.url, (sql) => (this.#fixtureMadeATable ||= MAKES_A_TABLE.test(sql)));
    this.#resetter = new Resetter(copy.family, copy.database, {
      log: context.log,
      warn: (text) => this.#warn(text),
      beforeCopy: this.#open.disconnect,
    });
    context.onStop(this.#open.close);
    context.onStop(() => this.#resetter.disconnect());
  }

  get database(): Database {
    return this.#open.database;
  }

  /** The worker's own resources start next, and must not find what the last worker has left. */
  async takeOver(isNeededBySlot: boolean): Promise<void> {
    await this.#clean(isNeededBySlot);
    await this.#laySetupRows();
  }

  /**
   * For `beforeAll`, worker fixtures and an application's start, which all come before the first reset. The rows may
   * need columns that this start adds, so here they can fail. The id differs, so that the first reset lays them again.
   */
  async #laySetupRows(): Promise<void> {
    const testInfo = runningTest();
    const layer = testInfo && this.#layers.wantedBy(testInfo, false);
    if (!layer) return;
    await this.#resetter
      .reset(undefined, { id: `${layer.id} early`, read: () => ({ ...layer.read(), statements: [] }) })
      .catch((cause: unknown) => {
        this.#context.log(`what the setup tests left comes only with the first scenario: ${messageOf(cause)}`);
      });
  }

  async #clean(isNeededBySlot: boolean): Promise<void> {
    const { family, database, usedMark } = this.#copy;
    const wasUsed = existsSync(usedMark);
    writeFileSync(usedMark, '');
    if (!isNeededBySlot) return wasUsed ? clone(family, database) : undefined;
    if (!wasUsed) return this.#resetter.adopt();
    // The slot's application may have started again since the last worker.
    const outside = await this.#resetter.reset(undefined);
    if (outside.length) this.#context.log(`these changes of the schema stay: ${listed(outside)}`);
  }

  async afterDependantStart(): Promise<void> {
    this.#fixtureMadeATable = false;
    await this.#resetter.adopt();
  }

  async beforeScenario({ testInfo, continuesJourney, seedsDatabase = false, onEnd }: ScenarioDetails): Promise<void> {
    this.#testInfo = testInfo;
    if (!continuesJourney) {
      await this.#open.forgetSessions();
      const outside = await this.#resetter.reset(testInfo.title, this.#layers.wantedBy(testInfo, seedsDatabase));
      if (outside.length) {
        this.#warn(
          `The schema was changed before ${nameOf(testInfo)}, outside any scenario: ${listed(outside)}. That stays.`,
        );
      }
    }
    this.#fixtureMadeATable = false;
    onEnd(() => this.#afterScenario(testInfo, seedsDatabase && testInfo.status === 'passed'));
  }

  async #afterScenario(testInfo: TestInfo, seeds: boolean): Promise<void> {
    await addRowEvidence(testInfo, this.#context.name, this.#resetter);
    const found = await this.#resetter.endScenario(!this.#fixtureMadeATable).catch((cause: unknown) => {
      if (seeds) throw cause;
      // The next reset meets the same trouble, and says what it does about it.
    });
    if (!found) return;
    const { changes, stays, outOfReach } = found;
    if (seeds && changes.length && !stays) {
      throw new Error(
        `A setup test seeds rows, but this one changed the schema: ${listed(changes)}. Do that in a migration.`,
      );
    }
    if (changes.length) {
      const outcome = stays
        ? 'It looks like a table that the application makes on first use, so it stays, emptied.'
        : 'The reset undoes that.';
      this.#warn(`The scenario ${nameOf(testInfo)} changed the schema: ${listed(changes)}. ${outcome}`);
    }
    if (outOfReach.length)
      this.#warn(
        `No reset takes back what changed during ${nameOf(testInfo)}, or just before it: ${listed(outOfReach)}.`,
      );
    if (seeds) await this.#layers.publish(testInfo, await this.#resetter.exportLayer());
  }

  #warn(text: string): void {
    const { name, log } = this.#context;
    log(text);
    this.#testInfo?.annotations.push({ type: 'warning', description: text });
    console.warn(`Warning from the database "${name}": ${text}`);
  }
}

function nameOf({ title, file, line }: TestInfo): string {
  return `"${title}" (${relative(inProject('.'), file)}:${line})`;
}
