import fc from 'fast-check';
import { checkFailFast } from '../../framework/resources/worker/fail-fast-gate.js';
import { Streaks } from '../../framework/resources/host/fail-fast-streaks.js';
import { config, expect, test } from '../support/project.js';

const reach = (scenario: string, sentence = 'Alice signs in') => ({ step: 'signs_in', sentence, scenario });
const failure = (scenario: string, likeness = 'no form', sentence?: string) => ({
  ...reach(scenario, sentence),
  likeness,
  where: scenario,
  message: likeness,
});

function afterFailures(...failures: ReturnType<typeof failure>[]) {
  const streaks = new Streaks(2);
  for (const each of failures) streaks.failed(each);
  return (scenario: string, sentence?: string) =>
    streaks.reasonsToSpare(reach(scenario, sentence))?.map(({ where }) => where);
}

test('a retry, or another error, makes no streak', () => {
  expect(afterFailures(failure('a'), failure('a'))('c')).toBeUndefined();
  expect(afterFailures(failure('a'), failure('b', 'locked out'))('c')).toBeUndefined();
  expect(afterFailures(failure('a'), failure('b'))('c')).toEqual(['a', 'b']);
});

test('the scenarios that make a streak get real retries, and later ones do not', () => {
  const spared = afterFailures(failure('a'), failure('b'), failure('c'));
  expect([spared('a'), spared('b'), spared('c')]).toEqual([undefined, undefined, ['a', 'b']]);
});

test('no later hook excuses a scenario that was not tried', async ({ project }) => {
  project.write({
    'playwright.config.ts': config({ playwright: 'retries: 1,', stages: 'failFast: { after: 1 }' }),
    'a.spec.ts': `
      import { test } from '@playwright/test';
      import { scenarios, stage } from 'playwright-stages';
      class User extends stage() { signs_in() { throw new Error('no form'); } }
      const scenario = scenarios(test, { actors: { alice: User } });
      test.afterEach(({}, { title }) => { test.fail(title === 'fail'); test.skip(title === 'skip'); });
      for (const title of ['first', 'fail', 'skip']) scenario(title, async ({ given }) => { await given.alice.signs_in(); });`,
  });
  await project.run();
  expect(project.tests().map(({ status, errors }) => [status, /no form|not tried/.exec(errors[0]!)?.[0]])).toEqual([
    ['unexpected', 'no form'],
    ['unexpected', 'not tried'],
    ['unexpected', 'not tried'],
  ]);
});

test('other arguments are tried until they have failed too', () => {
  const bob = 'Bob signs in';
  expect(afterFailures(failure('a'), failure('b'))('c', bob)).toBeUndefined();
  expect(afterFailures(failure('a'), failure('b'), failure('c', 'no form', bob))('d', 'Eve signs in')).toEqual([
    'a',
    'b',
  ]);
});

test('a step is spared only after a streak with no pass since, and never ten times running', () => {
  const nights = fc.array(fc.constantFrom('passes', 'no form', 'no form', 'no form', 'locked out'), {
    maxLength: 200,
    size: 'max',
  });
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 4 }), nights, (after, night) => {
      const streaks = new Streaks(after);
      const tried: string[] = [];
      let sparedRunning = 0;
      for (const [at, outcome] of night.entries()) {
        if (streaks.reasonsToSpare(reach(`s${at}`))) {
          expect(++sparedRunning).toBeLessThan(10);
          expect(tried.at(-1)).not.toBe('passes');
          expect(tried.slice(-after)).toEqual(Array(after).fill(tried.at(-1)));
          continue;
        }
        sparedRunning = 0;
        tried.push(outcome);
        if (outcome === 'passes') streaks.passed('signs_in');
        else streaks.failed(failure(`s${at}`, outcome));
      }
    }),
    { seed: 13, numRuns: 20 },
  );
});

test('a wrong option is refused', () => {
  for (const option of [true, 3, null, {}, { after: 0 }, { after: 1.5 }, { after: '3' }, { after: 3, every: 5 }]) {
    expect(() => checkFailFast(option)).toThrow('The option `failFast` takes a number of scenarios, 1 or more');
  }
});
