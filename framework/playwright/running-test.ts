/**
 * Two things that Playwright knows in a worker and tells only to reporters: which kind of hook is running, and what
 * happened inside a step. They are read from members that are not public, so every read is optional, and
 * tests/engine/contract.test.ts fails when a release moves one.
 */
import type { TestInfo, TestStepInfo } from '@playwright/test';
import type { Site } from './call-site.js';

export type HookType = 'beforeAll' | 'beforeEach' | 'afterEach' | 'afterAll';

interface StepNode {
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
}

export function runningHook(testInfo: TestInfo): HookType | undefined {
  return (testInfo as Unpublished)._currentHookType?.();
}

interface Assertion {
  site: Site | undefined;
  failed: boolean;
  readonly finished: boolean;
}

export interface StepActivity {
  /** Without the tries inside `toPass` and `expect.poll`, which may fail. */
  assertions: Assertion[];
  usedBrowser: boolean;
}

const API_REQUEST = /^(apiRequest|(GET|POST|PUT|PATCH|DELETE|HEAD|Fetch|Get response|Create request|Dispose)\b)/;
const ON_LOCATOR =
  /getBy|locator\(|to(Be(Attached|Checked|Disabled|Editable|Empty|Enabled|Focused|Hidden|InViewport|Visible)|Contain(Text|Class)|Have(?!Length|Property)|MatchAria)/;

export function activityOf(testInfo: TestInfo, step: TestStepInfo): StepActivity | undefined {
  const root = (testInfo as Unpublished)._stepMap?.get((step as { _stepId?: string })._stepId ?? '');
  if (!root?.steps) return undefined;
  const activity: StepActivity = { assertions: [], usedBrowser: false };
  const visit = (node: StepNode, insideAssertion: boolean): void => {
    // Older releases file `toPass` and `expect.poll` as plain steps. Only `expect` gives a step that passed this key.
    const asserts = node.category === 'expect' || Object.hasOwn(node, 'infectParentStepsWithError');
    if (node.category === 'pw:api' && !API_REQUEST.test(node.title)) activity.usedBrowser = true;
    if (asserts && ON_LOCATOR.test(`${node.title} ${node.subtitle}`)) activity.usedBrowser = true;
    if (asserts && !insideAssertion) {
      activity.assertions.push({
        site: node.stack?.[0] ?? node.location,
        failed: !!node.error,
        get finished() {
          return !!node.endWallTime;
        },
      });
    }
    for (const inner of node.steps) visit(inner, insideAssertion || asserts);
  };
  visit(root, false);
  return activity;
}
