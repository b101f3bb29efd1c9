import type { TestType } from '@playwright/test';
import { engine } from './engine/fixtures.js';
import { rawCallerOf, relayAt } from './playwright/call-site.js';
import type { AnyTest } from './playwright/fixture-needs.js';
import type { AnyBinding, Sound } from './scenario/binding-types.js';
import { type ScenarioFixtures, type ScenarioTest, scenarioTest } from './scenario/scenario-test.js';
import type { AnyStageClass } from './stage/base-stage.js';

type OneStage<S> = { given: S; when: S; then: S };
type AsBinding<B> = B extends AnyStageClass ? OneStage<B> : B;

/**
 * Binds stages to a Playwright `test`: one or several for each keyword, or one stage for all three.
 *
 * @example
 * const scenario = scenarios(test, { given: [GivenBook, GivenCustomer], when: WhenOrdering, then: ThenLibrary });
 */
export function scenarios<Args extends object, WorkerArgs extends object, const B extends AnyBinding | AnyStageClass>(
  test: TestType<Args, WorkerArgs>,
  stages: B & NoInfer<Sound<AsBinding<B>, Args & WorkerArgs>>,
): ScenarioTest<
  Omit<Args, 'given' | 'when' | 'then' | 'scenarioOptions'> & ScenarioFixtures<AsBinding<B>>,
  WorkerArgs
> {
  return scenarioTest(test as unknown as AnyTest, stages, engine, relayAt(rawCallerOf(scenarios))) as never;
}
