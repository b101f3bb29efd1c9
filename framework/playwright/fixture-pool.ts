/**
 * The definitions of the running test's fixtures, after every `extend`, `mergeTests` and `use`, and the config.
 *
 * No API gives them. Playwright keeps them on the test, in a copy of its file's suite that the worker makes, so we
 * note that copy. If a release changes this, `poolOf` finds nothing, and tests/engine/contract.test.ts fails.
 */
import type { TestInfo } from '@playwright/test';
import type { Fixtures, Use } from './fixture-needs.js';

/** One definition. */
export interface Registration {
  name: string;
  /** A fixture's function, or else its value. */
  fn: unknown;
  scope: 'test' | 'worker';
  auto: boolean | string;
  deps: string[];
  timeout?: number;
}

export interface FixturePool {
  /** What `name` means, to the fixture `asker` or else to the test. To an override, its own name is what it replaces. */
  resolve(name: string, asker?: Registration): Registration | undefined;
  autoFixtures(): Registration[];
}

export interface Suite {
  parent?: Suite;
  location?: object;
  titlePath(): string[];
  _parallelMode?: string;
  allTests(): TestCase[];
  _hooks?: { type: string; fn: object }[];
  _deepClone?(): Suite;
}

interface TestCase {
  id: string;
  parent: Suite;
  expectedStatus: string;
  _pool?: FixturePool;
}

interface TestTypeInternals {
  _currentSuite?: (this: unknown, ...args: unknown[]) => Suite | undefined;
}

/** The fixture in which Playwright gathers the options of a browser context. */
const CONTEXT_OPTIONS = '_combinedContextOptions';

const watched = new WeakSet<object>();
let runningFile: { suite: Suite; tests?: Map<string, TestCase> } | undefined;

function watchCopiesOf(suite: Suite): void {
  if (suite.parent) return watchCopiesOf(suite.parent);
  if (watched.has(suite)) return;
  watched.add(suite);
  const copy = suite._deepClone?.bind(suite);
  if (copy) suite._deepClone = () => (runningFile = { suite: copy() }).suite;
}

/** From now on, `poolOf` knows the tests that any `test` declares. */
export function watchFixturePools(test: object): void {
  const key = Object.getOwnPropertySymbols(test).find(({ description }) => description === 'testType');
  const prototype = key && (Object.getPrototypeOf(Reflect.get(test, key)) as TestTypeInternals);
  const currentSuite = prototype?._currentSuite;
  if (!currentSuite || watched.has(prototype)) return;
  watched.add(prototype);
  prototype._currentSuite = function (...args) {
    const suite = currentSuite.apply(this, args);
    if (suite) watchCopiesOf(suite);
    return suite;
  };
}

export function testOf({ testId }: TestInfo): TestCase | undefined {
  if (!runningFile) return undefined;
  runningFile.tests ??= new Map(runningFile.suite.allTests().map((test) => [test.id, test]));
  return runningFile.tests.get(testId);
}

/** The fixtures that the test's `beforeEach` and `afterEach` hooks take. Playwright notes them on each function. */
export function fixturesOfHooks(testInfo: TestInfo): string[] {
  const hooksIn = (suite?: Suite): NonNullable<Suite['_hooks']> =>
    suite ? [...hooksIn(suite.parent), ...(suite._hooks ?? [])] : [];
  return hooksIn(testOf(testInfo)?.parent).flatMap(({ type, fn }) => {
    const key = Object.getOwnPropertySymbols(fn).find(({ description }) => description === 'signature');
    return key && type.endsWith('Each') ? (Reflect.get(fn, key) as string[]) : [];
  });
}

export function poolOf(testInfo: TestInfo): FixturePool | undefined {
  const pool = testOf(testInfo)?._pool;
  const isKnown = typeof pool?.resolve === 'function' && typeof pool.autoFixtures === 'function';
  // Without the options of a context, an actor would silently lack one that the team's fixtures work out.
  return isKnown && Array.isArray(pool.resolve('context')?.deps) && contextOptionsIn(pool).includes('locale')
    ? pool
    : undefined;
}

/** The names of the fixtures that are options of a browser context. */
export function contextOptionsIn(pool: FixturePool): string[] {
  return pool.resolve(CONTEXT_OPTIONS)?.deps ?? [];
}

export function isOverride(pool: FixturePool, fixture: Registration): boolean {
  return !!pool.resolve(fixture.name, fixture);
}

/** Whether it is a part of Playwright that no test is meant to name. */
export function isMachinery({ name }: Registration): boolean {
  return name.startsWith('_');
}

type FixtureFunction = (needs: Fixtures, use: Use<unknown>, testInfo: TestInfo) => unknown;

export interface LiveFixture {
  value: unknown;
  tearDown(): Promise<void>;
}

/** Runs a fixture up to its `use`, as Playwright would. */
export function setUp({ name, fn }: Registration, needs: Fixtures, testInfo: TestInfo): Promise<LiveFixture> {
  if (typeof fn !== 'function') return Promise.resolve({ value: fn, tearDown: () => Promise.resolve() });
  return new Promise((provide, fail) => {
    let used = false;
    const use: Use<unknown> = (value) => {
      if (used) throw new Error(`The fixture "${name}" called use() twice.`);
      used = true;
      return new Promise((release) => provide({ value, tearDown: () => (release(), ended) }));
    };
    const ended: Promise<void> = Promise.resolve().then(async () => {
      await (fn as FixtureFunction)(needs, use, testInfo);
      if (!used) throw new Error(`The fixture "${name}" ended without calling use().`);
    });
    ended.catch(fail);
  });
}
