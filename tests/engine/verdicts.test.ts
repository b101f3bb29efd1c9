// Ways in which a scenario could pass, or be skipped, where the same thing in plain Playwright fails.
import { playwrightIsBefore } from '../support/paths.js';
import { config, expect, sharedRun, test } from '../support/project.js';
import { elsewhere } from '../support/skips.js';
import { errorsOf, IMPORTS, logOf, stepsOf, traceEvents } from './reading.js';

const run = sharedRun({
  'playwright.config.ts': config({ stages: `honesty: 'off'` }),
  'a.spec.ts': `${IMPORTS}
    const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
    const late = () => test.step('a late check', () => sleep(3000).then(() => expect(1).toBe(2)));
    class Shop extends stage() {
      it_breaks() { throw new Error('broken'); }
      it_is_off() { test.skip(true, 'off'); }
      async an_order_is_placed() { return { id: 7 }; }
      a_count() { return 3; }
      order_$_is_not_listed(id) { expect([7]).not.toContain(id); }
      all_is_well() {}
      a_step_is_forgotten() { late(); }
    }
    const scenario = scenarios(test, { given: Shop, when: Shop, then: [Shop, ThenError] });
    const afterFailure = (title, code) => scenario(title, async ({ given }, info) => { await given.it_breaks(); await code(info); });
    afterFailure('marks itself afterwards', () => test.fail(true, 'known bug'));
    afterFailure('edits its verdict afterwards', (info) => { info.status = 'passed'; info.errors.length = 0; });
    scenario.describe(() => {
      scenario.beforeEach(({ given }) => given.it_breaks());
      scenario('marks itself after its background', () => test.fail());
    });
    scenario.describe(() => {
      scenario.afterEach(async ({ given }) => { await given.it_breaks(); test.fail(); });
      scenario('is marked by the afterEach that failed', ({ then }) => then.all_is_well());
    });
    scenario.describe(() => {
      scenario.afterEach(({}, info) => { log(info.status + ' ' + info.expectedStatus); test.fail(); });
      afterFailure('is marked by an afterEach', () => test.skip());
    });
    scenario.fail('was marked before', async ({ given }) => { await given.it_breaks(); test.skip(); });
    scenario('throws after a skip', async ({ when }) => {
      const { id } = await when.it_is_off().and.an_order_is_placed();
      expect(id).toBe(7);
    });
    scenario.describe(() => {
      scenario.afterEach(() => { throw new Error('in the hook'); });
      scenario('has a hook that throws after a skip', ({ when }) => when.it_is_off());
    });
    scenario.fail('expects a failure and lacks an await', ({ given }) => { given.all_is_well(); });

    scenario('uses a result', async ({ when, then }) => {
      const { id } = await when.a_count().and.an_order_is_placed().comment('the last one counts');
      log(await when.a_count() + ' ' + await when.step('ad hoc', async () => 'text'));
      await then.order_$_is_not_listed(id);
    });
    scenario('uses the result of a skipped step', async ({ when, then }) => {
      const { id } = await when.it_breaks().and.an_order_is_placed();
      await then.order_$_is_not_listed(id);
    });

    scenario('prints an unawaited result', ({ when, then }) => then.order_$_is_not_listed('#' + when.a_count()));
    scenario('passes an unawaited result', ({ when, then }) => then.order_$_is_not_listed(when.a_count()));
    scenario('wraps an unawaited result', ({ when, then }) => then.order_$_is_not_listed({ id: when.a_count() }));

    const expecting = (title, code) => scenario(title, ({ when }) => when.step('it fails', code).expectingError().then.an_error_is_thrown(Error));
    const wrapped = (code) => async () => { try { await code(); } catch (error) { throw new Error(error.message); } };
    expecting('expects an error', () => { throw new Error('refused'); });
    expecting('aborts', () => test.abort('no'));
    expecting('aborts inside a wrapper', wrapped(() => test.abort('no')));
    expecting('asserts inside a wrapper', wrapped(() => expect(1).toBe(2)));
    expecting('polls in vain', () => expect.poll(() => 1, { timeout: 20 }).toBe(2));
    expecting('has a test.step that times out', () => test.step('slow', () => new Promise(() => {}), { timeout: 20 }));
    scenario.pending('aborts while pending', { run: true }, ({ when }) => when.step('it aborts', () => test.abort('no')));

    scenario('forgets a test.step in a step', ({ then }) => then.a_step_is_forgotten());
    scenario('forgets a test.step in its body', async ({ then }) => { await then.all_is_well(); late(); });
    scenario('forgets an assertion in its body', async ({ then }) => { await then.all_is_well(); expect.poll(() => 1).toBe(2); });
    scenarios(test, class extends Shop { afterScenario() { late(); } })('forgets a test.step in a hook', ({ then }) => then.all_is_well());
    scenario.extend({ open: ({}, use) => test.step('around', () => use(1)) })('has a fixture with an open step', ({ open, then }) => then.all_is_well());`,
  'traced.spec.ts': `${IMPORTS}
    test.use({ trace: 'on' });
    scenarios(test, {})('is traced', ({ given }) => given.step('it breaks', () => { throw new Error('broken'); }));`,
});

const statusOf = (title: string) => run.project.test(title).status;

for (const title of [
  'marks itself afterwards',
  'edits its verdict afterwards',
  'marks itself after its background',
  'is marked by the afterEach that failed',
]) {
  test(`a failed scenario that ${title} stays failed`, () => {
    expect(run.project.test(title)).toMatchObject({ status: 'unexpected', annotations: [] });
    expect(errorsOf(run, title)).toEqual(['Error: broken']);
  });
}

test('marks that a plain test would have reached still count', () => {
  expect(logOf(run, 'is marked by an afterEach')).toEqual(['failed passed']);
  expect(statusOf('is marked by an afterEach')).toBe('expected');
  expect(statusOf('was marked before')).toBe('expected');
});

test('after a step has skipped, the body cannot fail the scenario, and a hook can', () => {
  expect(run.project.test('throws after a skip')).toMatchObject({ status: 'skipped', errors: [] });
  expect(statusOf('has a hook that throws after a skip')).toBe('unexpected');
});

test('a mistake in the scenario is not the failure that test.fail() expects', () => {
  expect(statusOf('expects a failure and lacks an await')).toBe('unexpected');
});

test("a chain gives its last step's result", () => {
  expect(logOf(run, 'uses a result')).toEqual(['3 text']);
  expect(stepsOf(run, 'uses a result').at(-1)).toBe('    Then order 7 is not listed (failed)');
});

test('a result that is used without await fails the scenario', () => {
  for (const verb of ['prints', 'passes', 'wraps']) {
    expect(errorsOf(run, `${verb} an unawaited result`)).toEqual([
      expect.stringContaining('result was used without `await`'),
    ]);
  }
});

test('a step that did not run gives a stand-in, so the whole scenario is shown', () => {
  const title = 'uses the result of a skipped step';
  expect(errorsOf(run, title)).toEqual(['Error: broken']);
  expect(stepsOf(run, title).at(-1)).toBe('    Then order <an_order_is_placed.id> is not listed (skipped)');
});

test("Playwright's own signals are never the expected error", () => {
  expect(statusOf('expects an error')).toBe('expected');
  for (const title of ['asserts inside a wrapper', 'polls in vain', 'has a test.step that times out']) {
    expect(statusOf(title), title).toBe('unexpected');
  }
});

test('an abort fails a step that expects an error, and a pending scenario', () => {
  test.skip(playwrightIsBefore('1.60'), elsewhere('an older Playwright has no test.abort()'));
  for (const title of ['aborts', 'aborts inside a wrapper', 'aborts while pending']) {
    expect(statusOf(title), title).toBe('unexpected');
    expect(errorsOf(run, title)).toEqual(['Error: Test aborted: no']);
  }
});

test('unfinished work fails its own scenario', () => {
  const withoutPlace = (title: string) => errorsOf(run, title).map((error) => error!.replace(/ at a.spec.ts:\d+/, ''));
  const ending = 'was still running when the scenario ended.';
  expect(withoutPlace('forgets a test.step in a step')).toEqual([
    `Error: The test.step "a late check" in Shop.a_step_is_forgotten ${ending}`,
  ]);
  for (const title of ['forgets a test.step in its body', 'forgets a test.step in a hook']) {
    expect(withoutPlace(title)).toEqual([`Error: The test.step "a late check" ${ending}`]);
  }
  expect(errorsOf(run, 'forgets an assertion in its body')).toEqual([
    expect.stringMatching(/^Error: An assertion at /),
  ]);
  expect(statusOf('has a fixture with an open step')).toBe('expected');
});

test("a failed step is an error in Playwright's trace", () => {
  const trace = run.project.test('is traced').results[0]!.attachments.find(({ name }) => name === 'trace')!.path!;
  const errors = traceEvents(trace).filter(({ type }) => type === 'error');
  expect(errors).toMatchObject([{ message: 'Error: broken', stack: [{ line: 3 }] }]);
});
