/** Works out which fixtures an actor has for themselves, and which are the scenario's. */
import type { Use } from '../../playwright/fixture-needs.js';
import {
  contextOptionsIn,
  type FixturePool,
  isMachinery,
  isOverride,
  type Registration,
} from '../../playwright/fixture-pool.js';
import type { ActorPart, Role } from '../../scenario/binding.js';

/** The fixture behind `given`, `when` and `then`. Playwright names it when a stage needs one that the test lacks. */
export const RUN_FIXTURE = 'boundStages';

/** Overrides of ours that only look on at the scenario's value, and that an actor does without. */
export const onlookers = new WeakSet<object>();

/** The options that change who `request` is to the application. */
const IDENTITY = ['storageState', 'httpCredentials', 'extraHTTPHeaders', 'clientCertificates', 'baseURL'];

const MAIN = ['page', 'context', 'request'];

/** Where a fixture's value comes from. */
export type FixtureSource = { kind: 'own'; fixture: Registration } | { kind: 'option' | 'shared'; name: string };

export interface PlannedFixture {
  fixture: Registration;
  needs: Map<string, FixtureSource>;
}

export interface ActorPlan {
  /** In the order of set-up. */
  own: PlannedFixture[];
  /** What Playwright must set up for them. */
  shared: Set<string>;
  /** What the actor's stages get. */
  sources: Map<string, FixtureSource>;
  /** The options of a context that the team's fixtures work out from the actor's. */
  derived: Map<string, FixtureSource>;
  /** The actor has a `page` or a `context`. Any further context is then a helper's, and keeps its own options. */
  hasBrowser: boolean;
  /** Whether it is `page`, `context` or `request`, or one that they are built on. */
  isMain(fixture: Registration): boolean;
  /** Whether it is Playwright's own `context`, and no override of it. */
  isBuiltInContext(fixture: Registration): boolean;
  /** Whether the test's fixture of this name rests on `page` or `context`. */
  restsOnPage(name: string): boolean;
}

export function fixturesOf(roles: Role[]): string[] {
  return roles.flatMap(({ stage }) =>
    [...stage.needs].filter(([, need]) => need.kind === 'fixture').map(([name]) => name),
  );
}

/** Stands for Playwright's own `request` where the actor has a page or a context, so that they share its cookies. */
function requestOf(holder: 'page' | 'context'): Registration {
  const fn = (needs: Record<string, { request: unknown }>, use: Use<unknown>): Promise<void> =>
    use(needs[holder]?.request);
  return { name: 'request', scope: 'test', auto: false, deps: [holder], fn };
}

export function planActor(pool: FixturePool, { roles, options }: ActorPart): ActorPlan {
  const resolve = (name: string, asker?: Registration): Registration => {
    const found = pool.resolve(name, asker) as Registration;
    return onlookers.has(found.fn as object) ? resolve(name, found) : found;
  };

  /** Tells whether a fixture is, or rests on, one of `names`. It does not look behind the steps or a worker's fixture. */
  function reaching(names: string[]): (fixture: Registration) => boolean {
    const known = new Map<Registration, boolean>();
    return function reaches(fixture): boolean {
      const { name, deps, scope } = fixture;
      const isOpaque = name === RUN_FIXTURE || scope === 'worker';
      const found =
        known.get(fixture) ??
        (names.includes(name) || (!isOpaque && deps.some((need) => reaches(resolve(need, fixture)))));
      known.set(fixture, found);
      return found;
    };
  }

  const given = Object.keys(options);
  const usesOption = reaching(given);
  const hasIdentity = IDENTITY.some((name) => usesOption(resolve(name)));
  const usesPage = reaching(['context', 'page']);
  const differs = reaching([...given, 'browser', ...(hasIdentity ? ['request', 'playwright'] : [])]);
  const usesSteps = reaching([RUN_FIXTURE]);
  // Playwright's own machinery reads every option. It gets the actor's by other means.
  const isOwn = (fixture: Registration): boolean =>
    fixture.name === 'request' ||
    usesPage(fixture) ||
    (fixture.scope === 'test' && !fixture.auto && !isMachinery(fixture) && differs(fixture));

  const needed = fixturesOf(roles);
  const hasBrowser = needed.some((name) => usesPage(resolve(name)));
  const holder = reaching(['context'])(resolve('page')) ? 'context' : 'page';
  const request = hasBrowser && !reaching(['request'])(resolve(holder)) ? requestOf(holder) : undefined;
  const restsOnPage = (name: string): boolean => !!pool.resolve(name) && usesPage(resolve(name));
  const plan: ActorPlan = {
    own: [],
    shared: new Set(),
    sources: new Map(),
    derived: new Map(),
    hasBrowser,
    isMain: (fixture) => MAIN.some((name) => reaching([fixture.name])(resolve(name))),
    isBuiltInContext: (fixture) => fixture.name === 'context' && !isOverride(pool, fixture),
    restsOnPage,
  };

  function add(name: string, asker?: Registration): FixtureSource {
    if (given.includes(name)) return { kind: 'option', name };
    const found = resolve(name, asker);
    // What an override replaces has no name by which Playwright could be asked for it.
    if (name !== asker?.name && !isOwn(found)) {
      plan.shared.add(name);
      return { kind: 'shared', name };
    }
    const fixture = (name === 'request' && !isOverride(pool, found) && request) || found;
    if (!plan.own.some((planned) => planned.fixture === fixture)) {
      const needs = new Map(fixture.deps.map((need) => [need, add(need, fixture)]));
      plan.own.push({ fixture, needs });
    }
    return { kind: 'own', fixture };
  }

  for (const name of contextOptionsIn(pool)) {
    if (name !== 'contextOptions' && !given.includes(name) && usesOption(resolve(name)))
      plan.derived.set(name, add(name));
  }
  for (const fixture of hasBrowser ? pool.autoFixtures() : []) {
    if (usesPage(fixture) && !usesSteps(fixture)) add(fixture.name);
  }
  for (const name of needed) plan.sources.set(name, add(name));
  return plan;
}
