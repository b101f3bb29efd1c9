/**
 * What Playwright knows in a worker and tells only to reporters: which kind of hook is running, and what
 * happened inside a step. They are read from members that are not public, so every read is optional, and
 * tests/engine/contract.test.ts fails when a release moves one.
 */
import type { TestInfo, TestStepInfo } from '@playwright/test';
import type { Site } from './call-site.js';

export type HookType = 'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll';

interface StepNode {
  stepId: string;
  category: string;
  title: string;
  subtitle?: string;
  steps: StepNode[];
  error?: unknown;
  endWallTime?: number;
  location?: Site;
  stack?: Site[];
}

interface Unpublished {
  _currentHookType?(): HookType | undefined;
  _stepMap?: Map<string, StepNode>;
  _steps?: StepNode[];
  _runAsStep?(step: { title: string; category: string }, work: () => Promise<void>): Promise<void>;
}

export function runningHook(testInfo: TestInfo): HookType | undefined {
  return (testInfo as Unpublished)._currentHookType?.();
}

interface Assertion {
  site: Site | undefined;
  failed: boolean;
}

export interface StepActivity {
  /** Without the tries inside `toPass` and `expect.poll`, which may fail. */
  assertions: Assertion[];
  usedBrowser: boolean;
}

const API_REQUEST = /^(apiRequest|(GET|POST|PUT|PATCH|DELETE|HEAD|Fetch|Get response|Create request|Dispose)\b)/;
const ON_LOCATOR =
  /getBy|locator\(|to(Be(Attached|Checked|Disabled|Editable|Empty|Enabled|Focused|Hidden|InViewport|Visible)|Contain(Text|Class)|Have(?!Length|Property)|MatchAria)/;

/** Older releases file `toPass` and `expect.poll` as plain steps. Only `expect` gives a step that passed this key. */
function isAssertion(node: StepNode): boolean {
  return node.category === 'expect' || Object.hasOwn(node, 'infectParentStepsWithError');
}

export function idOf(step: TestStepInfo): string {
  return (step as { _stepId?: string })._stepId ?? '';
}

export function activityOf(testInfo: TestInfo, step: TestStepInfo): StepActivity | undefined {
  const root = (testInfo as Unpublished)._stepMap?.get(idOf(step));
  if (!root?.steps) return undefined;
  const activity: StepActivity = { assertions: [], usedBrowser: false };
  const visit = (node: StepNode, insideAssertion: boolean): void => {
    const asserts = isAssertion(node);
    if (node.category === 'pw:api' && !API_REQUEST.test(node.title)) activity.usedBrowser = true;
    if (asserts && ON_LOCATOR.test(`${node.title} ${node.subtitle}`)) activity.usedBrowser = true;
    if (asserts && !insideAssertion) {
      activity.assertions.push({
        site: node.stack?.[0] ?? node.location,
        failed: !!node.error,
      });
    }
    for (const inner of node.steps) visit(inner, insideAssertion || asserts);
  };
  visit(root, false);
  return activity;
}

export interface Unfinished {
  /** The title of a `test.step`. An assertion has none. */
  title: string | undefined;
  site: Site | undefined;
  /** The ids of the steps that it is inside, from the outermost. */
  inside: string[];
}

function isFixtureSetUp({ category }: StepNode, [root, parent]: StepNode[]): boolean {
  // "After Hooks" is still running. A boxed fixture has no node, so its steps are straight beneath "Before Hooks".
  if (root?.category !== 'hook') return category === 'fixture';
  return !!root.endWallTime && (category === 'fixture' || (!parent && category !== 'hook'));
}

/**
 * The first assertion or `test.step` that has begun and not ended. A fixture may keep a step open around its `use`.
 * An action is left out: a race of two waits is usual, and a forgotten one fails the test when its page closes.
 */
export function firstUnfinished(testInfo: TestInfo): Unfinished | undefined {
  const search = (nodes: StepNode[], inside: StepNode[]): Unfinished | undefined => {
    for (const node of nodes) {
      if (isFixtureSetUp(node, inside)) continue;
      if (!node.endWallTime && (isAssertion(node) || node.category === 'test.step')) {
        const title = isAssertion(node) ? undefined : node.title;
        return { title, site: node.stack?.[0] ?? node.location, inside: inside.map(({ stepId }) => stepId) };
      }
      // `toPass` may have given up on a try.
      const found = node.steps.length && !isAssertion(node) ? search(node.steps, [...inside, node]) : undefined;
      if (found) return found;
    }
    return undefined;
  };
  return search((testInfo as Unpublished)._steps ?? [], []);
}

/** Shows `work` in the trace as Playwright shows the set-up or teardown of a fixture. */
export function asFixtureStep(testInfo: TestInfo, title: string, work: () => Promise<void>): Promise<void> {
  return (testInfo as Unpublished)._runAsStep?.({ title, category: 'fixture' }, work) ?? work();
}
