/**
 * The tests that Playwright keeps together with the running one. No API gives a worker the groups of a test, so they
 * are read from its suites. If a release changes those, there is no group, and tests/verdict/contract.test.ts fails.
 */
import type { TestInfo } from '@playwright/test';
import { type Suite, testOf } from './fixture-pool.js';

export interface TestGroup {
  /** `parallel` tests have no group: Playwright deals them to any worker. */
  order: 'serial' | 'default' | 'parallel';
  /** One object for all of the group's tests in this worker. */
  identity: object;
  /** Where it is declared, which is the same in every worker. Groups without a title can share it. */
  place: string;
  /** The test of the group that this worker runs next. */
  next?: { option(name: string): unknown };
}

/** The outermost serial group, or else the outermost group or file whose tests run in order. */
function outermostInOrder(innermost: Suite, fullyParallel: boolean): { suite: Suite; order: TestGroup['order'] } {
  const suites: Suite[] = [];
  for (let suite: Suite | undefined = innermost; suite; suite = suite.parent) suites.unshift(suite);
  const [file = innermost] = suites;
  const serial = suites.find(({ _parallelMode }) => _parallelMode === 'serial');
  if (serial) return { suite: serial, order: 'serial' };
  const inOrder = suites.find(({ _parallelMode }) => _parallelMode === 'default');
  if (inOrder) return { suite: inOrder, order: 'default' };
  const isParallel = fullyParallel || suites.some(({ _parallelMode }) => _parallelMode === 'parallel');
  return { suite: file, order: isParallel ? 'parallel' : 'default' };
}

const groups = new WeakMap<TestInfo, TestGroup | undefined>();

export function groupOf(testInfo: TestInfo): TestGroup | undefined {
  if (!groups.has(testInfo)) groups.set(testInfo, findGroup(testInfo));
  return groups.get(testInfo);
}

function findGroup(testInfo: TestInfo): TestGroup | undefined {
  const test = testOf(testInfo);
  if (!test?.parent._parallelMode) return undefined;
  const fullyParallel = !!(testInfo as { _projectInternal?: { fullyParallel?: boolean } })._projectInternal
    ?.fullyParallel;
  const { suite, order } = outermostInOrder(test.parent, fullyParallel);
  return {
    order,
    identity: suite,
    place: JSON.stringify([testInfo.project.name, testInfo.repeatEachIndex, suite.titlePath(), suite.location]),
    get next() {
      // The worker's copy of a file has only the tests that it was given.
      const tests = suite.allTests();
      const next = tests.slice(tests.indexOf(test) + 1).find(({ expectedStatus }) => expectedStatus !== 'skipped');
      return next && { option: (name: string) => next._pool?.resolve(name)?.fn };
    },
  };
}
