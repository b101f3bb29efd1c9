/** Decides when one slot's copy of a store is reset, captured, kept or made anew. It outlives the slot's workers. */
import { messageOf } from '../failure.js';
import type { Dependant, StoreEvent, StoreReply } from './events.js';
import type { SetupLayers, TestPlace } from './setup-layers.js';
import type { Review, Stamps, Store, StoreEvidence, StoreTraits } from './store.js';
import {
  listed,
  NeedsNewStart,
  OF_OLD_SETUP,
  ofChangesOutside,
  ofChangesThatWent,
  ofErasedStartup,
  ofOtherStartup,
  ofScenario,
} from './warnings.js';

const NO_CHANGES: Review = { stay: [], undone: [], outOfReach: [], atRisk: [] };

/** What a slot's copy shares with the others, and where it stands among the resources. */
export interface Setting extends StoreTraits {
  source: unknown;
  setup: SetupLayers;
  /** Warnings that this run has had, and that it needs only once. */
  told: Set<string>;
  /** A resource with scope `slot` needs it, and may be connected to it when a worker comes. */
  outlastsWorkers: boolean;
  /** Those that no scenario has carried yet. The store adds its own. */
  warnings: string[];
  log(text: string): void;
}

function differing(before: Stamps, now: Stamps): string[] {
  return Object.keys({ ...before, ...now }).filter((part) => before[part] !== now[part]);
}

export class SlotStore {
  readonly #store: Store;
  readonly #setting: Setting;
  #turn: Promise<unknown> = Promise.resolve();
  /**
   * `new`: only applications have written to it, as they started. `clean`: the same, again, after a reset.
   * `used`: tests or people may have. `spoiled`: nothing may use it before it is made anew.
   */
  #condition: 'new' | 'clean' | 'used' | 'spoiled' = 'new';
  /** Those that have started on this copy. */
  readonly #applications = new Set<string>();
  /** What they wrote as they started, where that is kept. */
  #startup: unknown[] = [];
  #startedParts: Stamps = {};
  /** The copy holds something of their start, so a second start on it would not be as the first. */
  remembersStart = false;
  /** No reset in place would keep what they did to the schema. */
  needsNewStart = false;
  /** The parts that no reset takes back, as they are when only applications have touched them. */
  #asStarted?: Stamps;
  /** Starts that overlap count as one. */
  #starts?: { open: Set<string>; all: Dependant[]; before?: Stamps; hadDrifted: boolean };
  #scenario?: TestPlace;
  #changedOutside: string[] = [];
  /** They hold for as long as the copy does, so each run is told. */
  #standingWarnings: string[] = [];

  constructor(store: Store, setting: Setting) {
    this.#store = store;
    this.#setting = setting;
  }

  hear(event: StoreEvent): Promise<StoreReply> {
    return this.#inTurn(async () => {
      if (event.kind === 'worker came') await this.#takeOver();
      if (event.kind === 'worker is ready') await this.#layEarly(event.test);
      if (event.kind === 'start begins') await this.#beginStart(event.dependant);
      if (event.kind === 'start ends') await this.#endStart(event.dependant);
      if (event.kind === 'scenario begins') return this.#beginScenario(event.test, event.continuesJourney);
      return event.kind === 'scenario ends' ? this.#endScenario(event.passed, event.wantsEvidence) : {};
    });
  }

  /** Whether one that started on this copy is not among the slot's `running` resources. */
  hasLostApplication(running: string[]): boolean {
    return [...this.#applications].some((name) => !running.includes(name));
  }

  /** Before a new worker. The last one may have changed the schema in a hook, or ended in the middle of a scenario. */
  afterWorker(): Promise<void> {
    return this.#inTurn(async () => {
      // If it fails, the next reset meets the same trouble.
      if (this.#condition === 'used' && !this.#starts) await this.#review().catch(() => undefined);
    });
  }

  /** Before another run: what no reset would take back, if anything. Anybody may have used it by then. */
  beforeRun(): Promise<string | undefined> {
    return this.#inTurn(async () => {
      this.#changedOutside = [];
      this.#setting.warnings.length = 0;
      if (!this.#applications.size) return void this.spoil();
      if (this.needsNewStart) return 'the schema changed';
      this.#condition = 'used';
      return this.#drift();
    });
  }

  /** Its applications have stopped. The next to come gets a new copy. */
  spoil(): void {
    this.#condition = 'spoiled';
    this.remembersStart = this.needsNewStart = false;
    this.#applications.clear();
  }

  #inTurn<T>(work: () => Promise<T>): Promise<T> {
    const result = this.#turn.then(work);
    this.#turn = result.catch(() => undefined);
    return result;
  }

  async #renewIfSpoiled(): Promise<void> {
    if (this.#condition !== 'spoiled') return;
    await this.#store.renew();
    this.#condition = 'new';
    this.#startup = [];
    this.#startedParts = {};
    this.#standingWarnings = [];
    this.#scenario = undefined;
  }

  /** What starts for this worker must not find what the last one left. */
  async #takeOver(): Promise<void> {
    // A killed worker does not tell that its start has ended.
    if (this.#starts) this.#condition = 'used';
    this.#starts = undefined;
    if (!this.#setting.outlastsWorkers && this.#condition !== 'new') this.spoil();
    if (this.#condition === 'spoiled' && this.#changedOutside.length)
      this.#setting.warnings.push(ofChangesThatWent(this.#changedOutside.splice(0)));
    await this.#renewIfSpoiled();
    if (this.#condition !== 'used') return;
    await this.#reset([]);
    this.#condition = 'clean';
  }

  async #layEarly(test: TestPlace | undefined): Promise<void> {
    if (this.#condition === 'new') await this.#noteAsStarted();
    this.#condition = 'used';
    const layers = test ? this.#setupFor(test) : [];
    if (!layers.length) return;
    await this.#reset(layers, true).catch((cause: unknown) => {
      this.#setting.log(`what the setup tests left comes only with the first scenario: ${messageOf(cause)}`);
    });
  }

  async #beginStart(dependant: Dependant): Promise<void> {
    await this.#renewIfSpoiled();
    if (!this.#starts) {
      // What has changed by now is not this start's doing.
      await this.#review();
      const hadDrifted = this.#condition !== 'new' && Boolean(await this.#drift());
      this.#starts = { open: new Set(), all: [], before: await this.#written(), hadDrifted };
    }
    this.#starts.open.add(dependant.name);
    this.#starts.all.push(dependant);
  }

  async #endStart({ name, isApplication }: Dependant): Promise<void> {
    if (isApplication) this.#applications.add(name);
    this.remembersStart ||= isApplication && this.#setting.startup === 'kept';
    const starts = this.#starts;
    if (!starts?.open.delete(name) || starts.open.size) return;
    this.#starts = undefined;
    const { startup, log } = this.#setting;
    const { stay } = (await this.#store.review?.({ inScenario: false })) ?? NO_CHANGES;
    if (stay.length) log(`these changes of the schema stay: ${stay.join(', ')}`);
    const hasApplication = starts.all.some((dependant) => dependant.isApplication);
    this.remembersStart ||= hasApplication && stay.length > 0;
    if (hasApplication && !starts.hadDrifted) await this.#noteAsStarted();

    if (startup === 'kept' && hasApplication && this.#condition !== 'used') {
      this.#startup = [await this.#store.capture([])];
      this.#startedParts = { ...this.#startedParts, ...(await this.#written()) };
      return;
    }
    const now = await this.#written();
    const parts = starts.before && now ? differing(starts.before, now) : [];
    const names = starts.all.map((dependant) => dependant.name);
    if (parts.length) this.#standingWarnings.push(ofErasedStartup([...new Set(names)].sort(), parts.sort(), startup));
  }

  async #beginScenario(test: TestPlace, continuesJourney: boolean): Promise<StoreReply> {
    this.#condition = 'used';
    if (!continuesJourney) await this.#reset(this.#setupFor(test));
    if (test.isSetup) await this.#store.beginSetup?.();
    this.#scenario = test;
    const outside = this.#changedOutside.splice(0);
    if (outside.length) this.#setting.warnings.push(ofChangesOutside(test.name, outside));
    return { warnings: this.#takeWarnings() };
  }

  async #endScenario(passed: boolean, wantsEvidence: boolean): Promise<StoreReply> {
    const test = this.#scenario;
    const evidence = wantsEvidence ? await this.#evidence() : undefined;
    if (!test?.isSetup || !passed) {
      // If it fails, the next reset meets the same trouble, and says what it does about it.
      const review = await this.#review().catch(() => undefined);
      if (review) this.#scenario = undefined;
      return { evidence, warnings: this.#takeWarnings(), needsNewWorker: this.needsNewStart };
    }
    const { undone } = await this.#review();
    this.#scenario = undefined;
    if (undone.length) {
      this.#setting.warnings.length = 0;
      throw new Error(
        `A setup test seeds rows, but this one changed the schema: ${listed(undone)}. Do that in a migration.`,
      );
    }
    const { setup, source } = this.#setting;
    const layer = await this.#store.capture(this.#startup);
    this.#store.reviewSetup?.(layer);
    setup.publish({ test, source, layer, startedParts: this.#startedParts });
    return { warnings: this.#takeWarnings() };
  }

  /** A scenario whose worker was killed has not ended, so what has changed since is its doing. */
  async #reset(setup: unknown[], isEarly = false): Promise<void> {
    const inScenario = Boolean(this.#scenario);
    const stay = await this.#store
      .reset([...this.#startup, ...setup], { inScenario, isEarly })
      .catch((error: unknown) => {
        this.needsNewStart ||= error instanceof NeedsNewStart;
        throw error;
      });
    this.#scenario = undefined;
    if (!inScenario) this.#changedOutside.push(...stay);
  }

  async #review(): Promise<Review> {
    const test = this.#scenario;
    const review = (await this.#store.review?.({ inScenario: Boolean(test) })) ?? NO_CHANGES;
    if (test) this.#setting.warnings.push(...ofScenario(test.name, review));
    else this.#changedOutside.push(...review.stay);
    this.needsNewStart ||= review.atRisk.length > 0;
    return review;
  }

  #setupFor(test: TestPlace): unknown[] {
    const version = this.#setting.setup.wantedBy(test);
    if (!version) return [];
    const [theirs, ours] = [version.startedParts, this.#startedParts];
    const unlike = Object.keys({ ...theirs, ...ours }).filter((part) => part in theirs !== part in ours);
    const warnings = [
      version.source !== this.#setting.source && OF_OLD_SETUP,
      unlike.length > 0 && ofOtherStartup(unlike.sort()),
    ];
    for (const warning of warnings)
      if (warning && !this.#standingWarnings.includes(warning)) this.#standingWarnings.push(warning);
    return [version.layer];
  }

  #takeWarnings(): string[] {
    const { warnings, told, log } = this.#setting;
    const news = this.#standingWarnings.filter((warning) => !told.has(warning) && told.add(warning));
    const all = [...warnings.splice(0), ...news];
    for (const warning of all) log(warning);
    return all;
  }

  #evidence(): Promise<StoreEvidence> {
    return this.#store.changes().catch((cause: unknown) => ({ note: messageOf(cause) }));
  }

  /** It is only for a warning, so it fails no start. */
  async #written(): Promise<Stamps | undefined> {
    return this.#setting.startup === 'erased' ? undefined : this.#store.written().catch(() => undefined);
  }

  async #noteAsStarted(): Promise<void> {
    this.#asStarted = await this.#lasting();
  }

  async #drift(): Promise<string | undefined> {
    const now = await this.#lasting();
    if (!now || !this.#asStarted) return 'its state could not be read';
    const parts = differing(this.#asStarted, now);
    return parts.length ? `${listed(parts)} changed` : undefined;
  }

  /** Any other copy is made anew for each run. */
  async #lasting(): Promise<Stamps | undefined> {
    if (!this.#setting.outlastsWorkers) return {};
    return this.#store.lasting ? this.#store.lasting().catch(() => undefined) : {};
  }
}
