/** This folder declares scenarios: it makes a Playwright `test` that has stages bound to it, and runs nothing. */
import type { Fixtures as PlaywrightFixtures, TestInfo, TestType } from '@playwright/test';
import { rawCallerOf, type Relay, relayAt } from '../playwright/call-site.js';
import type { AnyTest, Fixtures } from '../playwright/fixture-needs.js';
import { watchFixturePools } from '../playwright/fixture-pool.js';
import { isDryRun } from '../support/command-line.js';
import type { Story } from '../record/record.js';
import type { AnyStageClass } from '../stage/base-stage.js';
import type { AnyBinding } from './binding-types.js';
import { bind, type Binding } from './binding.js';
import type { Start } from './chain-types.js';
import { createEach, type Each } from './each.js';
import { type Engine, PENDING_FIXTURE, STORY_FIXTURE } from './engine-contract.js';
import {
  type Body,
  declarePending,
  warnOfUnknownDetails,
  type PendingDetails,
  type PendingMode,
  type Tests,
} from './pending.js';
import type { ScenarioOptions } from './settings.js';
import { warnOfUnknownStoryOptions } from './about.js';

/**
 * The fixtures that a binding adds to a test.
 *
 * @example
 * const signIn = ({ given }: ScenarioFixtures<{ given: typeof GivenCustomer }>) => given.a_customer();
 */
export interface ScenarioFixtures<B> {
  given: Start<B, 'given'>;
  when: Start<B, 'when'>;
  then: Start<B, 'then'>;
  scenarioOptions: ScenarioOptions;
}

/**
 * A Playwright `test` with stages bound to it.
 *
 * @example
 * scenario('a new stack is empty', async ({ given, then }) => {
 *   await given.a_new_stack();
 *   await then.its_size_is(0);
 * });
 */
export interface ScenarioTest<Args extends object, WorkerArgs extends object> extends TestType<Args, WorkerArgs> {
  /**
   * Declares one test for each row. The report folds them into one scenario with a table.
   *
   * @example
   * scenario.each([{ days: 30 }, { days: 31 }])('the window', async ({ given }, { days }) => {});
   */
  each: Each<Args & WorkerArgs>;
  /**
   * Declares a scenario whose feature is not built yet. Its sentences are recorded, and nothing runs.
   *
   * @example
   * scenario.pending('a gift card is redeemed', async ({ given, when, then }) => {});
   */
  pending(title: string, body: (fixtures: Args & WorkerArgs, testInfo: TestInfo) => unknown): void;
  pending(
    title: string,
    details: PendingDetails,
    body: (fixtures: Args & WorkerArgs, testInfo: TestInfo) => unknown,
  ): void;
  /**
   * Gives a story to all scenarios of the file or group in which it is called.
   *
   * @example
   * scenario.story({ title: 'Pre-orders', asA: 'premium customer', iWant: 'to order early', soThat: 'I read first' });
   */
  story(story: Story): void;
  /** Adds fixtures, as `test.extend` does, and keeps the stages. */
  extend<T extends object, W extends object = object>(
    fixtures: PlaywrightFixtures<T, W, Args, WorkerArgs>,
  ): ScenarioTest<Args & T, WorkerArgs & W>;
}

export function scenarioTest(test: AnyTest, stages: AnyBinding | AnyStageClass, engine: Engine, relay: Relay): AnyTest {
  if (typeof test?.extend !== 'function') {
    throw new Error(`scenarios() takes Playwright's \`test\` first: scenarios(test, { given, when, then }).`);
  }
  const binding = bind(stages);
  watchFixturePools(test);
  const bound = extend(relay, test, engine.fixtures(binding));
  return equip(isDryRun() ? extend(relay, bound, engine.rehearsalFixtures(binding)) : bound, binding, engine);
}

/** Playwright's own `extend` of each test that we equipped. */
const ownExtend = new WeakMap<AnyTest, AnyTest['extend']>();

function extend(relay: Relay, test: AnyTest, fixtures: Fixtures): AnyTest {
  return relay((ownExtend.get(test) ?? test.extend) as (fixtures: Fixtures) => AnyTest, fixtures);
}

/** Adds our members to Playwright's own function. A wrapper would become the location of every scenario. */
function equip(test: AnyTest, binding: Binding, engine: Engine): AnyTest {
  const variants: Partial<Record<PendingMode, AnyTest>> = {};
  const tests: Tests = {
    test,
    engine,
    pending: (mode) =>
      (variants[mode] ??= extend(relayAt(undefined), test, {
        ...(mode === 'recorded' && engine.rehearsalFixtures(binding)),
        [PENDING_FIXTURE]: mode,
      })),
  };
  function pending(title: string, ...rest: [Body] | [PendingDetails, Body]): void {
    const [details, body] = rest.length === 1 ? [{}, rest[0]] : rest;
    warnOfUnknownDetails('scenario.pending()', details);
    declarePending(tests, relayAt(rawCallerOf(pending)), title, details, body);
  }
  function story(value: Story): void {
    if (!value?.title) throw new Error(`A story needs a title: scenario.story({ title: 'Pre-orders' }).`);
    warnOfUnknownStoryOptions(value);
    relayAt(rawCallerOf(story))(test.use, { [STORY_FIXTURE]: value });
  }
  function extendBound(fixtures: Fixtures): AnyTest {
    return equip(extend(relayAt(rawCallerOf(extendBound)), test, fixtures), binding, engine);
  }
  ownExtend.set(test, test.extend);
  return Object.assign(test, { each: createEach(tests), pending, story, extend: extendBound });
}
