/** Works out which fixtures an actor has for themselves, and which are the scenario's. */
import type { FixturePool, Registration } from '../playwright/fixture-pool.js';
import type { ActorPart, Role } from '../scenario/binding.js';

/** The fixture behind `given`, `when` and `then`. Playwright names it when a stage needs one that the test lacks. */
export const RUN_FIXTURE = 'boundStages';

/** Overrides of ours that only look on at the scenario's value, and that an actor does without. */
export const onlookers = new WeakSet<object>();

/** The options that change who `request` is to the application. */
const IDENTITY = ['storageState', 'httpCredentials', 'extraHTTPHeaders', 'clientCertificates', 'baseURL'];

/** Where a fixture's value comes from. */
export type Source = { kind: 'own'; fixture: Registration } | { kind: 'option' | 'shared'; name: string };

export interface PlannedFixture {
  fixture: Registration;
  needs: Map<string, Source>;
}

export interface ActorPlan {
  /** In the order of set-up. */
  own: PlannedFixture[];
  /** What Playwright must set up for them. */
  shared: Set<string>;
  /** What the actor's stages get. */
  sources: Map<string, Source>;
}

export function fixturesOf(roles: Role[]): string[] {
  return roles.flatMap(({ stage }) =>
    [...stage.needs].filter(([, need]) => need.kind === 'fixture').map(([name]) => name),
  );
}

/** Stands for Playwright's own `request` where the actor has a browser context, so that they share its cookies. */
const REQUEST_OF_CONTEXT: Registration = {
  name: 'request',
  scope: 'test',
  auto: false,
  deps: ['context'],
  fn: ({ context }: { context: { request: unknown } }, use: (value: unknown) => Promise<void>) => use(context.request),
};

export function planActor(pool: FixturePool, { roles, options }: ActorPart): ActorPlan {
  const resolve = (name: string, asker?: Registration): Registration => {
    const found = pool.resolve(name, asker) as Registration;
    return onlookers.has(found.fn as object) ? resolve(name, found) : found;
  };

  /** Tells whether a fixture is, or rests on, one that `wanted` picks. It does not look behind the steps. */
  function reaching(wanted: (name: string) => boolean): (fixture: Registration) => boolean {
    const known = new Map<Registration, boolean>();
    return function reaches(fixture): boolean {
      const { name, deps } = fixture;
      const found =
        known.get(fixture) ??
        (wanted(name) || (name !== RUN_FIXTURE && deps.some((need) => reaches(resolve(need, fixture)))));
      known.set(fixture, found);
      return found;
    };
  }

  const isOption = (name: string): boolean => Object.hasOwn(options, name);
  const usesBrowser = reaching((name) => name === 'context' || name === 'page');
  const usesOption = reaching((name) => isOption(name) || (name === 'request' && IDENTITY.some(isOption)));
  const usesRequest = reaching((name) => name === 'request');
  const usesSteps = reaching((name) => name === RUN_FIXTURE);
  // Playwright's own machinery, whose names begin with `_`, reads every option. It gets the actor's by other means.
  const isOwn = (fixture: Registration): boolean =>
    fixture.name === 'request' ||
    usesBrowser(fixture) ||
    (!fixture.auto && !fixture.name.startsWith('_') && usesOption(fixture));

  const needed = fixturesOf(roles);
  const hasBrowser = needed.some((name) => usesBrowser(resolve(name)));
  const requestFollowsContext = hasBrowser && !usesRequest(resolve('context'));
  const plan: ActorPlan = { own: [], shared: new Set(), sources: new Map() };

  function add(name: string, asker?: Registration): Source {
    if (isOption(name)) return { kind: 'option', name };
    const found = resolve(name, asker);
    // What an override replaces has no name by which Playwright could be asked for it.
    if (name !== asker?.name && !isOwn(found)) {
      plan.shared.add(name);
      return { kind: 'shared', name };
    }
    const fixture = name === 'request' && !found.super && requestFollowsContext ? REQUEST_OF_CONTEXT : found;
    if (!plan.own.some((planned) => planned.fixture === fixture)) {
      const needs = new Map(fixture.deps.map((need) => [need, add(need, fixture)]));
      plan.own.push({ fixture, needs });
    }
    return { kind: 'own', fixture };
  }

  for (const fixture of hasBrowser ? pool.autoFixtures() : []) {
    if (usesBrowser(fixture) && !usesSteps(fixture)) add(fixture.name);
  }
  for (const name of needed) plan.sources.set(name, add(name));
  return plan;
}
