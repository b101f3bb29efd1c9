import { expect, sharedRun, test } from '../support/project.js';
import { errorsOf, framesOf, logOf, stepsOf, textOf } from './reading.js';
import { STACK_STAGES, USE_STACK } from './stack-stages.js';

const run = sharedRun({
  'stages.ts': STACK_STAGES,
  'a.spec.ts': `${USE_STACK}
    scenario('passes', async ({ given }) => {
      await given.a_stack()
        .when.an_item_is_pushed()
        .then.its_size_is(1);
    });
    scenario('fails', async ({ given, then }) => {
      await given.a_stack();
      await then.its_size_is(1).and.its_size_is(0);
      await then.its_size_is(0);
      throw new Error('plain code ran on');
    });
    scenario('times out', async ({ given, when, then }) => {
      await given.a_stack();
      scenario.setTimeout(1000);
      await when.it_hangs().and.an_item_is_pushed();
      await then.its_size_is(1);
    });
    scenario('throws a string', ({ when }) => when.a_string_is_thrown());
    scenario('fails in a library', ({ when }) => when.a_library_rejects());
    scenario('fails softly', ({ given }) => given.a_stack().then.its_size_is_softly(1).and.its_size_is(0));
    scenario('fails softly and times out', async ({ given }) => {
      scenario.setTimeout(1500);
      await given.a_stack().then.its_size_is_softly(1).when.it_hangs().then.its_size_is(0);
    });
    scenario('skips', async ({ given, then }) => {
      await given.a_stack().and.a_feature_that_is_off();
      await then.its_size_is(1);
    });
    scenario('fails and then skips', async ({ given }) => {
      await given.a_stack().then.its_size_is(1);
      scenario.skip();
    });
    scenario.fail('is known to fail', ({ given }) => given.a_stack().then.its_size_is(1));
    scenario.fail('is mended', ({ given }) => given.a_stack().then.its_size_is(0));
    scenario('loops', async ({ when }) => {
      for (await when.a_string_is_thrown(); ; ) await when.an_item_is_pushed();
    });
    scenario('calls a step inside a step', ({ given }) => given.step('both', () => given.a_stack()));
    scenario.describe('retried', () => {
      scenario.describe.configure({ retries: 1 });
      scenario('is flaky', ({ given }) => given.a_stack().when.an_item_is_pushed().and.it_fails_once().then.its_size_is(1));
    });
    scenario.describe('with hooks', () => {
      scenario.beforeEach(({ when }) => when.a_string_is_thrown());
      scenario.afterEach(({ given }) => given.a_stack());
      scenario('has a broken background', ({ then }) => then.its_size_is(0));
    });
    scenario.describe('with steps for all', () => {
      scenario.beforeAll(({ given }) => given.a_stack());
      scenario('has steps in beforeAll', ({ then }) => then.its_size_is(0));
    });`,
});

test('each step is a Playwright step, and the chain reaches When and Then from given', () => {
  const [result] = run.project.test('passes').results;
  expect(result!.status).toBe('passed');
  expect(result!.steps!.map(({ title }) => title)).toEqual([
    'Given a stack',
    'When an item is pushed',
    'Then its size is 1',
  ]);
  expect(textOf(run, 'passes')).toBe(' Passes\n\n   Given a stack\n    When an item is pushed\n    Then its size is 1');
});

test('a failed step fails once, skips the rest, and is not buried by plain code', () => {
  expect(run.exitCode).toBe(1);
  expect(errorsOf(run, 'fails')).toEqual([
    'Error: expect(received).toBe(expected) // Object.is equality',
    'Error: plain code ran on',
  ]);
  expect(stepsOf(run, 'fails')).toEqual([
    '   Given a stack',
    '    Then its size is 1 (failed)',
    '     And its size is 0 (skipped)',
    '    Then its size is 0 (skipped)',
  ]);
  expect(logOf(run, 'fails')).toEqual(['a stack', 'checked', 'cleaned up']);
  expect(run.project.test('fails').results[0]!.steps!.map(({ error }) => !!error)).toEqual([false, true, false, false]);
});

test("a stack has the stage's line and the scenario's line, and no other", () => {
  expect(framesOf(run, 'fails')).toEqual(['stages.ts:15', 'a.spec.ts:9']);
  expect(framesOf(run, 'times out')).toEqual(['stages.ts:9', 'a.spec.ts:16']);
  expect(framesOf(run, 'throws a string')).toEqual(['stages.ts:10', 'a.spec.ts:19']);
  expect(framesOf(run, 'fails in a library')).toEqual(['stages.ts:11', 'a.spec.ts:20']);
  expect(framesOf(run, 'fails softly')).toEqual(['stages.ts:16', 'a.spec.ts:21']);
  expect(errorsOf(run, 'throws a string')).toEqual(["Error: 'oops' was thrown."]);
});

test('after a timeout the rest is recorded as skipped, and clean-up runs', () => {
  expect(run.project.test('times out').results[0]!.status).toBe('timedOut');
  expect(errorsOf(run, 'times out')).toEqual(['Test timeout of 1000ms exceeded.']);
  expect(stepsOf(run, 'times out')).toEqual([
    '   Given a stack',
    '    When it hangs (failed)',
    '     And an item is pushed (skipped)',
    '    Then its size is 1 (skipped)',
  ]);
  expect(logOf(run, 'times out')).toEqual(['a stack', 'cleaned up']);
});

test('a soft assertion fails its step, and the scenario goes on', () => {
  expect(errorsOf(run, 'fails softly')).toHaveLength(1);
  expect(stepsOf(run, 'fails softly')).toEqual([
    '   Given a stack',
    '    Then its size is softly 1 (failed)',
    '     And its size is 0',
  ]);
  expect(errorsOf(run, 'fails softly and times out').slice(1)).toEqual(['Test timeout of 1500ms exceeded.']);
  expect(stepsOf(run, 'fails softly and times out').slice(2)).toEqual([
    '    When it hangs (failed)',
    '    Then its size is 0 (skipped)',
  ]);
});

test('test.skip() in a step skips the scenario, but never hides a failure', () => {
  expect(run.project.test('skips').status).toBe('skipped');
  expect(stepsOf(run, 'skips').slice(-3)).toEqual([
    '   Given a stack',
    '     And a feature that is off (skipped)',
    '    Then its size is 1 (skipped)',
  ]);
  expect(logOf(run, 'skips')).toEqual(['a stack', 'cleaned up']);
  expect(run.project.test('fails and then skips').status).toBe('unexpected');
});

test('test.fail() expects a failed step', () => {
  expect(run.project.test('is known to fail').status).toBe('expected');
  expect(textOf(run, 'is known to fail')).toContain('Then its size is 1 (failed)');
  expect(run.project.test('is mended').status).toBe('unexpected');
});

test('a retry starts from nothing', () => {
  expect(run.project.test('is flaky').status).toBe('flaky');
  expect(logOf(run, 'is flaky')).toEqual([
    'a stack',
    'pushed',
    'cleaned up',
    'a stack',
    'pushed',
    'checked',
    'cleaned up',
  ]);
});

test('a failed background skips the body, and steps in afterEach still run', () => {
  expect(stepsOf(run, 'has a broken background')).toEqual([
    '    When a string is thrown (failed)',
    '    Then its size is 0 (skipped)',
    '   Given a stack',
  ]);
});

test('a step where none can run is refused', () => {
  expect(errorsOf(run, 'loops')[1]).toBe(
    'Error: "When an item is pushed" at a.spec.ts:37 is past the limit of 1000 skipped steps in one scenario.',
  );
  expect(errorsOf(run, 'calls a step inside a step')).toEqual([
    'Error: "Given a stack" at a.spec.ts:39 was called inside "Given both".',
  ]);
  expect(errorsOf(run, 'has steps in beforeAll')).toEqual([
    'Error: "Given a stack" at a.spec.ts:50 was called in beforeAll, which belongs to no scenario.',
  ]);
});
