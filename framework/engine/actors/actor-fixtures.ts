import type { BrowserContext, Page, TestInfo } from '@playwright/test';
import { contextOf, MAKERS, OPTIONS_WITHOUT_FIXTURE, withOptions } from '../../playwright/context-options.js';
import type { Fixtures } from '../../playwright/fixture-needs.js';
import {
  contextOptionsIn,
  type FixturePool,
  type LiveFixture,
  poolOf,
  type Registration,
  setUp,
} from '../../playwright/fixture-pool.js';
import { asFixtureStep, runningHook } from '../../playwright/running-test.js';
import type { ActorPart } from '../../scenario/binding.js';
import type { Method } from '../../stage/definition.js';
import { didYouMean } from '../../support/nearest.js';
import { type ActorPlan, fixturesOf, planActor, type PlannedFixture, type FixtureSource } from './actor-plan.js';
import { recordingOf } from '../attempt-recording.js';
import { UsageError } from '../usage-error.js';

/** Runs a piece of the user's code that is no step, and says whether the scenario can go on. */
export type RunAside = (work: { name: string; body(): unknown; method?: Method; timeout?: number }) => Promise<boolean>;

const plans = new WeakMap<FixturePool, Map<ActorPart, ActorPlan>>();

export function actorPlanOf(testInfo: TestInfo, part: ActorPart): ActorPlan | undefined {
  const pool = poolOf(testInfo);
  if (!pool) return undefined;
  const known = plans.get(pool) ?? new Map<ActorPart, ActorPlan>();
  plans.set(pool, known);
  if (!known.has(part)) known.set(part, planActor(pool, part));
  return known.get(part);
}

/** One actor's own instances of the fixtures that rest on `page` or `context`. Playwright sets up the others. */
export class ActorFixtures {
  readonly #part: ActorPart;
  readonly #shared: Fixtures;
  readonly #testInfo: TestInfo;
  readonly #plan: ActorPlan | undefined;
  readonly #live = new Map<Registration, LiveFixture>();
  readonly #closers: (() => Promise<void>)[] = [];
  #optionsApplied = false;
  #opened?: Promise<boolean>;

  constructor(part: ActorPart, shared: Fixtures, testInfo: TestInfo) {
    this.#part = part;
    this.#shared = shared;
    this.#testInfo = testInfo;
    this.#plan = actorPlanOf(testInfo, part);
  }

  /** The value of a fixture that one of the actor's stages needs. */
  get(name: string): unknown {
    return this.#given(name, this.#plan?.sources.get(name) as FixtureSource);
  }

  get page(): Page | undefined {
    return (this.#latest('page') as Page | undefined) ?? this.context?.pages().at(-1);
  }

  /** Once the actor is in the scenario. Without `page` or `context`, it is that of whichever fixture has one. */
  get context(): BrowserContext | undefined {
    if (!this.#opened) return undefined;
    const others = [...(this.#plan?.sources.values() ?? [])].map((source) => this.#valueOf(source));
    for (const value of [this.#latest('page'), this.#latest('context'), ...others]) {
      const context = contextOf(value);
      if (context) return context;
    }
    return undefined;
  }

  /** Called before the actor's first step or hook, so an actor who is not in the scenario costs nothing. */
  open(run: RunAside, everyone: Iterable<ActorFixtures>): Promise<boolean> {
    return (this.#opened ??= this.#open(run, everyone));
  }

  /** Runs every teardown, whatever fails. The contexts stay open until `closeContexts`. */
  async tearDown(run: RunAside): Promise<void> {
    for (const [fixture, live] of [...this.#live].reverse()) await this.#run(run, fixture, live.tearDown);
  }

  async closeContexts(run: RunAside): Promise<void> {
    for (const body of this.#closers) await run({ name: `Closing ${this.#part.name}'s browser context`, body });
  }

  async #open(run: RunAside, everyone: Iterable<ActorFixtures>): Promise<boolean> {
    if (!fixturesOf(this.#part.roles).length) return true;
    const name = `${this.#part.name}'s fixtures`;
    if (!(await run({ name, body: () => this.#requirePlan() }))) return false;
    for (const planned of this.#plan?.own ?? []) if (!(await this.#setUp(run, planned))) return false;
    return run({ name, body: () => this.#requireOwnContext(everyone) });
  }

  async #setUp(run: RunAside, { fixture, needs }: PlannedFixture): Promise<boolean> {
    const testInfo = this.#testInfo;
    const values = [...needs].map(([name, source]) => [name, this.#given(name, source, fixture)]);
    // As in Playwright, a fixture with a timeout of its own does not spend the test's.
    const budget = fixture.timeout !== undefined && runningHook(testInfo) !== 'afterEach' ? testInfo.timeout : 0;
    const began = performance.now();
    if (budget) testInfo.setTimeout(0);
    const goesOn = await this.#run(run, fixture, async () => {
      const live = await setUp(fixture, Object.fromEntries(values) as Fixtures, testInfo);
      this.#live.set(fixture, live);
      recordingOf(testInfo)?.pages.watch(contextOf(live.value), this.#part.name);
    });
    if (budget) testInfo.setTimeout(budget + Math.round(performance.now() - began));
    return goesOn;
  }

  #run(run: RunAside, { name: key, fn, timeout }: Registration, work: () => Promise<void>): Promise<boolean> {
    const name = `${this.#part.name}'s fixture "${key}"`;
    const method = typeof fn === 'function' ? (fn as Method) : undefined;
    return run({ name, body: () => asFixtureStep(this.#testInfo, name, work), method, timeout });
  }

  /** What `asker`, or else a stage, gets for its need `name`. */
  #given(name: string, source: FixtureSource, asker?: Registration): unknown {
    const { options } = this.#part;
    const plan = this.#plan as ActorPlan;
    const isMain = !!asker && plan.isMain(asker);
    // Any other fixture may make its context later.
    if (!isMain && !plan.hasBrowser && MAKERS.includes(name)) this.#optionsApplied = true;
    const join = (given: object | undefined): object => {
      const derived = Object.fromEntries([...plan.derived].map(([option, from]) => [option, this.#valueOf(from)]));
      if (!isMain && plan.hasBrowser) return { ...derived, ...options, ...given };
      this.#optionsApplied = true;
      return { ...derived, ...given, ...options };
    };
    // Playwright's own `context` takes the browser only to ask it things.
    const carries = Object.keys(options).length > 0 && !(name === 'browser' && asker && plan.isBuiltInContext(asker));
    const closeLater = (close: () => Promise<void>): void => void this.#closers.push(close);
    return withOptions(name, this.#valueOf(source), { join: carries ? join : undefined, closeLater });
  }

  #valueOf(source: FixtureSource): unknown {
    if (source.kind === 'own') return this.#live.get(source.fixture)?.value;
    return Reflect.get(source.kind === 'option' ? this.#part.options : this.#shared, source.name);
  }

  #latest(name: string): unknown {
    return [...this.#live].findLast(([fixture]) => fixture.name === name)?.[1].value;
  }

  /**
   * A page from `browser.newContext()` is no way out. `test.use`, `mergeTests` and the config add overrides and
   * automatic fixtures that never pass through us, and one that only routes or listens hands on the same page.
   */
  #requirePlan(): void {
    const { name, options } = this.#part;
    const pool = poolOf(this.#testInfo);
    if (!pool || ![...(this.#plan?.shared ?? [])].every((fixture) => fixture in this.#shared)) {
      throw new UsageError(
        `${name} cannot be given fixtures of their own, because Playwright ${this.#testInfo.config.version} ` +
          'keeps them where this version of playwright-stages does not look.\n' +
          'That holds for a plain `page`, `context` or `request` too: nothing else tells whether your project overrides ' +
          'or guards them, and a scenario could pass without that.\nUpdate playwright-stages, or use an earlier Playwright.',
      );
    }
    const known = [...contextOptionsIn(pool), ...OPTIONS_WITHOUT_FIXTURE];
    const unknown = Object.keys(options).find(
      (option) => !known.includes(option) && pool.resolve(option)?.scope !== 'test',
    );
    if (unknown)
      throw new UsageError(
        `${name} was given \`${unknown}\`, which is no option of a browser context.${didYouMean(unknown, known)}`,
      );
  }

  /** A fixture can hand out anything, such as one page that it keeps for the whole worker. */
  #requireOwnContext(everyone: Iterable<ActorFixtures>): void {
    const { name, options } = this.#part;
    const { context } = this;
    const advice = 'Build their fixtures on `page` or `context`, or on browser.newContext() in a fixture of the test.';
    const other = context && [...everyone].find((actor) => actor !== this && actor.context === context);
    if (other) throw new UsageError(`${name} was given the browser context that ${other.#part.name} has.\n${advice}`);
    const read = [
      ...(this.#plan?.own ?? []).flatMap(({ needs }) => [...needs.keys()]),
      ...fixturesOf(this.#part.roles),
    ];
    const lost = this.#optionsApplied ? [] : Object.keys(options).filter((option) => !read.includes(option));
    if (lost.length)
      throw new UsageError(`None of ${name}'s fixtures was made with their \`${lost.join('`, `')}\`.\n${advice}`);
  }
}
