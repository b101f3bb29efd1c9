// What a known issue, `fail` or a tried `pending` does where it meets another feature.
import { errorsOf, IMPORTS, stepsOf, textOf } from '../engine/reading.js';
import { config, expect, sharedRun, test } from '../support/project.js';
import { notebookProject, statusesOf } from './notebook.js';

test.describe('an excused scenario never reaches the next', () => {
  const EXCUSED = {
    'a step times out': ['known-issue', `scenario(title, known(), ({ when }) => when.it_times_out_and_writes_on())`],
    'under fail': ['expected-failure', `scenario.fail(title, ({ when }) => when.it_times_out_and_writes_on())`],
    'while pending': [
      'pending',
      `scenario.pending(title, { run: true }, async ({ when, notebook }) => { await when.a_note('x'); test.setTimeout(1); await keepWriting(notebook); })`,
    ],
    'half of promise.all': ['known-issue', `scenario(title, known(), ({ when }) => when.it_breaks_beside_a_writer())`],
    'a slow request': ['known-issue', `scenario(title, known(), ({ when }) => when.it_waits_for_slow_work())`],
    'a request that is given up': [
      'known-issue',
      `scenario(title, known(), ({ when }) => when.it_gives_up_on_slow_work())`,
    ],
    'a crash': ['known-issue', `scenario(title, known(), ({ when }) => when.it_crashes())`],
    'a hang': ['known-issue', `scenario(title, known(), ({ when }) => when.it_hangs_and_breaks())`],
    'a plain test': [
      'expected-failure',
      `test.fail(title, ({ notebook }) => Promise.all([keepWriting(notebook), Promise.reject(new Error('planned'))]))`,
    ],
  };
  const pairs = Object.entries(EXCUSED).map(
    ([title, [, code]]) => `{ const title = '${title}'; ${code}; scenario('after ' + title, clean); }`,
  );
  const run = sharedRun(
    notebookProject(
      `const clean = ({ then }) => then.the_notes_are();
      ${pairs.join('\n')}
      scenario.describe.serial('a group', () => {
        scenario('in a group', known(), ({ when }) => when.it_times_out_before_a_note());
        scenario('after in a group', clean);
        scenario('hangs in a group', known(), ({ when }) => when.it_hangs_and_breaks());
        scenario('after the hang', clean);
      });
      scenario.describe.serial('a group with state', () => {
        let kept = false;
        scenario('keeps state', known(), ({ when }) => { kept = true; return when.a_note('x').and.it_breaks_before_a_note(); });
        scenario('finds the state', async ({ then }) => { await sleep(500); await then.the_notes_are(); expect(kept).toBe(true); });
      });`,
      { playwright: 'fullyParallel: true,' },
    ),
  );

  test('and stays excused', () => {
    const expected = Object.entries(EXCUSED).flatMap(([title, [status]]) => [
      [title, status],
      [`after ${title}`, 'passed'],
    ]);
    expect(statusesOf(run.project), run.output).toMatchObject(Object.fromEntries(expected));
    expect(statusesOf(run.project)).toMatchObject({
      'in a group': 'known-issue',
      'after in a group': 'passed',
      'hangs in a group': 'known-issue',
      'after the hang': 'passed',
    });
    expect(run.exitCode).toBe(0);
  });

  test('a serial group keeps its worker once the code has ended, and is warned when it cannot', () => {
    expect(statusesOf(run.project)).toMatchObject({ 'keeps state': 'known-issue', 'finds the state': 'passed' });
    expect(run.output.match(/Warning: .*/g)).toEqual([
      expect.stringContaining('A resource crashed or hung in "hangs in a group"'),
    ]);
  });
});

test.describe('when the worker is replaced', () => {
  const run = sharedRun(
    notebookProject(`
      scenario('starts a program', known(), ({ when }) => when.it_waits_for_a_program());
      scenario('after the program', async ({ then }) => { await sleep(1000); await then.the_notes_are(); });
      scenario.describe(() => {
        scenario.beforeEach(({ notebook }) => startWriter(notebook));
        scenario('a hook starts one', known(), ({ when }) => when.it_breaks());
      });
      if (process.platform === 'linux') scenario('a shell leaves one', known(), ({ when }) => when.it_breaks_after_a_shell());
      scenario('after those', async ({ then }) => { await sleep(1000); await then.the_notes_are(); });
      const guarded = scenario.extend({ guard: async ({}, use) => { await use(); throw new Error('in a teardown'); } });
      guarded.fail('has a guard', ({ when, guard }) => when.it_breaks());
      scenario.describe(() => {
        let problem;
        scenario.afterAll(() => expect(problem).toBeUndefined());
        scenario('causes a problem', () => void (problem = 'too much'));
        scenario.fail('comes between', ({ when }) => when.it_breaks());
        scenario('comes last', () => {});
      });`),
    [],
    { SCOPE: 'run' },
  );

  test('the programs that it started are stopped', () => {
    expect(statusesOf(run.project), run.output).toMatchObject({
      'starts a program': 'known-issue',
      'after the program': 'passed',
      'a hook starts one': 'known-issue',
      'after those': 'passed',
    });
  });

  test("fail excuses the scenario's own fixtures, but not an afterAll that runs early", () => {
    expect(statusesOf(run.project)).toMatchObject({ 'has a guard': 'expected-failure', 'comes between': 'failed' });
    expect(run.project.test('comes between').errors[1]).toContain('too much');
  });
});

test.describe('journeys, retries and failFast', () => {
  const run = sharedRun(
    notebookProject(
      `const journey = (declare) => scenario.describe.serial(() => { scenario.use({ journeyName: 'the same' }); declare(); });
      journey(() => {
        scenario('first', known(), ({ given }) => given.a_note('one').and.it_breaks());
        scenario('second', ({ then }) => then.the_notes_are('one'));
      });
      journey(() => {
        scenario('of the next journey', ({ then }) => then.the_notes_are());
        scenario('last of its journey', known(), ({ when }) => when.it_times_out_and_writes_on());
      });
      journey(() => {
        scenario('runs on in a journey', known(), ({ when }) => when.it_times_out_and_writes_on());
        scenario('would meet it', ({ then }) => then.the_notes_are());
      });
      scenario.describe.serial('no journey', () => {
        scenario('strays in a group', known(), ({ when }) => when.it_breaks_beside_a_writer());
        scenario('would meet the stray', ({ then }) => then.the_notes_are());
      });
      scenario.describe.serial('with a program', () => {
        scenario('leaves a program in a group', known(), ({ when }) => when.it_breaks_beside_a_program());
        scenario('would meet the program', ({ then }) => then.the_notes_are());
      });
      scenario.describe(() => {
        scenario.describe.configure({ retries: 1 });
        scenario.fail('as expected only on retry', ({ when }, { retry }) => retry ? when.it_breaks() : void when.a_note('unawaited'));
        scenario.fail('passes first', ({ when }, { retry }) => retry ? when.it_breaks() : when.a_note('x'));
      });
      scenario.describe.serial('retried', () => {
        scenario.describe.configure({ retries: 1 });
        scenario('known before a flaky one', known(), ({ when }) => when.it_breaks());
        scenario('flaky', ({ when }) => when.it_breaks_once());
        scenario('known after it', known(), ({ when }) => when.it_breaks());
      });
      scenario.describe.serial('retried for itself', () => {
        scenario.describe.configure({ retries: 1 });
        scenario('known only on retry', known(), ({ when }) => when.it_breaks_once().and.it_breaks());
      });
      scenario.describe.serial('at the door', () => {
        for (const n of [1, 2, 3]) scenario('door ' + n, known(), ({ given }) => given.the_door_is_shut());
      });`,
      { stages: 'failFast: { after: 2 }' },
    ),
  );

  test('a journey goes on after a known issue, and another group of its name is another journey', () => {
    expect(statusesOf(run.project), run.output).toMatchObject({
      first: 'known-issue',
      second: 'passed',
      'of the next journey': 'passed',
      'last of its journey': 'known-issue',
    });
  });

  test('code that runs on in the middle of a group is not excused, and the error says why', () => {
    expect(statusesOf(run.project)).toMatchObject({
      'runs on in a journey': 'failed',
      'would meet it': 'skipped',
      'strays in a group': 'failed',
      'would meet the stray': 'skipped',
      'leaves a program in a group': 'failed',
      'would meet the program': 'skipped',
    });
    expect(run.project.test('runs on in a journey').errors[0]).toContain(
      'Nothing excuses this scenario, because its code is still running',
    );
  });

  test("a group's retry for another scenario's failure leaves a known issue known", () => {
    expect(statusesOf(run.project)).toMatchObject({
      'known before a flaky one': 'known-issue',
      flaky: 'flaky',
      'known after it': 'known-issue',
      'known only on retry': 'failed',
    });
  });

  test('a retry that fails as expected does not excuse the attempt before it', () => {
    expect(statusesOf(run.project)).toMatchObject({ 'as expected only on retry': 'failed', 'passes first': 'flaky' });
    expect(run.project.test('as expected only on retry').errors[0]).toContain('another failure caused this retry');
  });

  test('known failures of a Given do not count towards failFast', () => {
    expect([1, 2, 3].map((n) => statusesOf(run.project)[`door ${n}`])).toEqual(Array(3).fill('known-issue'));
  });
});

test('a journey outside describe.serial is refused on several workers, and warned of on one', async ({ project }) => {
  const spec = `scenario.use({ journeyName: 'loose' });
    scenario('dealt', ({ then }) => then.the_notes_are());
    scenario.describe(() => {
      scenario.describe.configure({ mode: 'default' });
      scenario('breaks off', ({ when }) => when.it_breaks());
      scenario('goes on', () => {});
    });`;
  const { output } = await project
    .write(notebookProject(spec, { playwright: 'fullyParallel: true, workers: 2,' }))
    .run();
  expect(project.test('dealt').errors[0]).toContain('The scenarios of the journey "loose" run in parallel');
  expect(output).toContain('Warning: The journey starts afresh after "breaks off", which failed.');
});

test.describe('what follows a failed step', () => {
  const run = sharedRun({
    'playwright.config.ts': config({ playwright: 'timeout: 60000,', stages: `honesty: 'off'` }),
    'a.spec.ts': `${IMPORTS}
      const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
      const known = (error) => about({ knownIssue: { link: 'x', error } });
      class Shop extends stage() {
        the_orders() { throw new Error('no orders'); }
        @step({ pending: true }) the_planned_orders() {}
        all_is_well() {}
      }
      class User extends stage({ page: fixture() }) {
        @step({ timeout: 300 }) async clicks() { await this.page.getByText('nothing').click(); }
      }
      const scenario = scenarios(test, Shop);
      const after = (title, code) => scenario(title, known(/no orders/), async ({ when }) => code(await when.the_orders()));
      after('a plain expect', (orders) => { expect.soft(orders).toEqual([]); expect(orders.length).toBe(1); });
      after('pops', (orders) => { while (orders.length) orders.pop(); });
      after('turns pages', (page) => { while (page.next) page = page.next; });
      after('awaits', async (cursor) => { while (await cursor.hasNext()); });
      after('polls', async (job) => { while (job.state !== 'done') await sleep(100); });
      scenario.describe(() => {
        scenario.afterEach(() => { throw new Error('in the hook'); });
        after('a hook fails too', () => {});
      });
      scenario.describe(() => {
        scenario.afterEach(() => { throw new Error('in the hook'); });
        scenario.pending('only its hook fails', { run: true }, ({ when }) => when.all_is_well());
        scenario.pending('its step and its hook fail', { run: true }, ({ when }) => when.the_orders());
      });
      scenario.describe(() => {
        scenario.afterAll(() => { throw new Error('after all'); });
        scenario.fail('its group fails too', ({ when }) => when.the_orders());
      });
      scenario('loops unmarked', async ({ when }) => { const orders = await when.the_orders(); while (orders.length) orders.pop(); });
      scenario('loops on a pending step', async ({ when }) => { const orders = await when.the_planned_orders(); while (orders.length) orders.pop(); });
      scenario.pending('loops while pending', async ({ page }) => { while (await page.isVisible()); });
      scenario.describe(() => {
        scenario.beforeEach(({ given }) => given.the_orders());
        scenario.beforeEach(() => {});
        scenario('marks itself after two hooks', () => test.fail());
      });
      scenarios(test, { actors: { ann: User } })('an actor times out', known(/exceeded its timeout/), ({ when }) => when.ann.clicks());`,
  });
  const STOPPED = expect.stringContaining('The scenario was stopped in a loop that would never end');

  test('does not hide its known issue, unless a plain test would have run it too', () => {
    expect(statusesOf(run.project), run.output).toMatchObject({
      'a plain expect': 'known-issue',
      pops: 'known-issue',
      'an actor times out': 'known-issue',
      'a hook fails too': 'failed',
      'marks itself after two hooks': 'failed',
    });
  });

  test('a clean-up that fails is neither the unbuilt feature nor the expected failure', () => {
    expect(statusesOf(run.project)).toMatchObject({
      'only its hook fails': 'failed',
      'its step and its hook fail': 'pending',
      'its group fails too': 'failed',
    });
  });

  test("a loop on a stand-in ends at once, after the step's error", () => {
    for (const title of ['pops', 'turns pages', 'awaits', 'polls', 'loops unmarked'])
      expect(errorsOf(run, title), title).toEqual(['Error: no orders', STOPPED]);
    expect(errorsOf(run, 'loops on a pending step')).toEqual([STOPPED]);
    expect(statusesOf(run.project)).toMatchObject({ 'loops unmarked': 'failed', 'loops while pending': 'pending' });
  });

  test("a hung action's late error belongs to its step, and not to the closing of its context", () => {
    expect(errorsOf(run, 'an actor times out')).toEqual([
      'Error: User.clicks exceeded its timeout of 300ms.',
      expect.stringContaining('locator.click'),
    ]);
    expect(stepsOf(run, 'an actor times out')).toEqual(['    When Ann clicks (failed)']);
    expect(textOf(run, 'an actor times out')).not.toContain('Closing');
  });
});
