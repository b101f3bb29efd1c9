import { expect, sharedRun, test } from '../support/project.js';
import { errorsOf, logOf } from './reading.js';
import { STACK_STAGES, USE_STACK } from './stack-stages.js';

const run = sharedRun({
  'stages.ts': STACK_STAGES,
  'a.spec.ts': `${USE_STACK}
    scenario('in the middle', async ({ given, when, then }) => {
      given.a_slow_stack();
      when.an_item_is_pushed();
      await then.its_size_is(1);
    });
    scenario('at the end', async ({ given, then }) => {
      await given.a_stack();
      then.its_size_is_later(0);
    });
    scenario('on a failing step', async ({ given }) => {
      given.a_stack().then.its_size_is_later(1);
    });
    scenario('in forEach', async ({ given, then }) => {
      await given.a_stack();
      [0].forEach(async (size) => await then.its_size_is_later(size));
    });
    scenario('without brackets', async ({ given, then }) => {
      await given.a_stack();
      await then.its_size_is;
    });
    scenario('inside a stage', ({ then }) => then.a_check_is_forgotten());
    scenario('on an assertion', ({ then }) => then.an_assertion_is_forgotten());
    scenario('on a step that hangs', async ({ when }) => {
      scenario.setTimeout(1000);
      when.it_hangs();
    });
    scenario('with the page', async ({ then, page }) => {
      then.step('the page is open', async () => { await page.setContent('<p>Hello'); log(await page.innerText('p')); });
    });
    scenario.describe(() => {
      scenario.afterEach(({ then }) => then.its_size_is(0));
      scenario('before an afterEach', async ({ given }) => { given.a_slow_stack(); });
    });
    scenario('without brackets or await', async ({ given, then }) => { await given.a_stack(); then.its_size_is; });
    scenario('without brackets in a chain', async ({ given }) => { await given.a_stack().then.its_size_is; });`,
});

test('steps run in order without await', () => {
  expect(run.project.test('in the middle').status).toBe('expected');
  expect(logOf(run, 'in the middle')).toEqual(['a stack', 'pushed', 'checked', 'cleaned up']);
});

test('a scenario that ends on a step it did not await fails, naming the line', () => {
  expect(run.project.test('at the end').errors).toEqual([
    expect.stringContaining(
      'The scenario ended without waiting for "Then its size is later 0" at a.spec.ts:9.\nPut `await` before it.',
    ),
  ]);
  expect(logOf(run, 'at the end')).toEqual(['a stack', 'checked', 'cleaned up']);
  expect(errorsOf(run, 'before an afterEach')).toEqual([
    'Error: The scenario ended without waiting for "Given a slow stack" at a.spec.ts:33.',
  ]);
});

test("the step's own failure is not lost", () => {
  expect(errorsOf(run, 'on a failing step')).toEqual([
    'Error: expect(received).toBe(expected) // Object.is equality',
    'Error: The scenario ended without waiting for "Then its size is later 1" at a.spec.ts:12.',
  ]);
});

test('an await inside a function that nobody waits for does not count', () => {
  expect(run.project.test('in forEach').errors).toEqual([expect.stringContaining('forEach does not wait')]);
});

test('a step that is awaited but not called fails', () => {
  expect(errorsOf(run, 'without brackets')).toEqual([
    'Error: The step its_size_is was awaited but not called. Add the brackets: its_size_is()',
  ]);
});

test('a Then step that is only named fails, with one message', () => {
  expect(errorsOf(run, 'without brackets or await')).toEqual([
    'Error: The step its_size_is was named but not called. Write: await then.its_size_is()',
  ]);
  expect(errorsOf(run, 'without brackets in a chain')).toEqual(errorsOf(run, 'without brackets'));
});

test('work that a step left running fails the scenario', () => {
  expect(errorsOf(run, 'inside a stage')).toEqual([
    'Error: The call of ThenStack.never_ends at stages.ts:18 was still running when the scenario ended.',
  ]);
  expect(errorsOf(run, 'on an assertion')).toEqual([
    'Error: An assertion in ThenStack.an_assertion_is_forgotten at stages.ts:20 was still running when the scenario ended.',
  ]);
});

test('a forgotten step that hangs does not hang the run', () => {
  expect(errorsOf(run, 'on a step that hangs')).toEqual([
    'Error: Steps that were not awaited exceeded the timeout of 1000ms.',
    'Error: The scenario ended without waiting for "When it hangs" at a.spec.ts:26.',
  ]);
});

test('the page is still open for a forgotten step', () => {
  expect(logOf(run, 'with the page')).toEqual(['Hello', 'cleaned up']);
  expect(errorsOf(run, 'with the page')).toHaveLength(1);
});
