import { pathToFileURL } from 'node:url';
import { about } from '../../framework/scenario/about.js';
import { config, expect, sharedRun, test } from '../support/project.js';
import { printed, reportOf, scenarioOf, spec, STAGES } from './support.js';

const KNOWN = `const known = (id, until) => about({ knownIssue: { link: 'https://tracker.example/' + id, error: /off by one/g, until } });`;

test.describe('a run with only known failures', () => {
  const run = sharedRun({
    ...STAGES,
    'playwright.config.ts': config({
      playwright: 'retries: 1,',
      stages: `report: { formats: ['summary', 'cucumber'] }`,
    }),
    'a.spec.ts': spec(`${KNOWN}
      scenario('refund', known(7, '2099-01-31'), ({ when }) => when.it_breaks('It is off by one').then.all_is_well());
      scenario.describe('group', known(7, '2099-01-31'), () => {
        scenario.each([1, 2])('cases', ({ then }, n) => then.a_gift_card().and.the_step_does(() => expect.soft(n, 'off by one').toBe(0)));
      });
      scenario('mended', known(8), ({ then }) => then.$_equals_$(test.info().workerIndex, 0));`),
  });

  test('passes, without a retry or a new worker, and counts none of them as passed', () => {
    expect(run.exitCode, run.output).toBe(0);
    expect(run.project.tests().map(({ results }) => results.length)).toEqual([1, 1, 1, 1]);
    expect(run.output).toContain('3 scenarios: 2 known issues, 1 passed\n');
    expect(printed(run.project, 'Refund')).toBe(`
 Refund (known issue)

    When it breaks It is off by one (failed)
    Then all is well (skipped)

   Known issue: https://tracker.example/7
`);
    const [{ steps }] = run.project.json('stages-report/cucumber.json')[0].elements;
    expect(steps.at(-1)).toMatchObject({
      name: 'known issue: https://tracker.example/7',
      result: { status: 'pending' },
    });
  });

  test('says which mark seems no longer needed', () => {
    const advice =
      'The known issue https://tracker.example/8 seems no longer needed: its scenarios pass (a.spec.ts:6).';
    for (const text of [run.output, run.project.read('stages-report/summary.md')]) {
      expect(text).toContain(advice);
      expect(text).not.toContain('example/7 seems');
    }
  });

  test('has a page for them, and no green verdict', async ({ page }) => {
    await page.goto(pathToFileURL(run.project.path('stages-report/index.html')).href);
    await expect(page.getByRole('heading', { level: 1 })).toHaveText(
      'No new failure, and a known issue in 2 of 3 scenarios',
    );
    await page.getByRole('link', { name: 'Known issues 2' }).click();
    await expect(page.locator('.group h2')).toHaveText([/example\/8 Seems mended/, /example\/7 Still fails/]);
    await expect(page.locator('.group h2 a').last()).toHaveAttribute('href', 'https://tracker.example/7');
  });
});

test.describe('any other failure fails', () => {
  const run = sharedRun({
    ...STAGES,
    'a.spec.ts': spec(`${KNOWN}
      scenario('another error', known(1), ({ when }) => when.it_breaks('The shop is closed'));
      scenario('one of two errors', known(1), ({ when }) => when.the_step_does(() => expect.soft(1, 'off by one').toBe(2)).and.it_breaks('closed'));
      scenario('expired', known(2, '2020-01-31'), ({ when }) => when.it_breaks('off by one'));
      scenario('a timeout', about({ knownIssue: { link: 'x', error: /timeout/ } }), ({ when }) => { test.setTimeout(200); return when.the_step_does(() => new Promise(() => {})); });
      scenario('a mistake', about({ knownIssue: { link: 'x', error: /./ } }), ({ then }) => { then.all_is_well(); });
      scenario.fail('despite test.fail', known(1), ({ when }) => when.it_breaks('closed'));
      const guarded = test.extend({ guard: [async ({}, use) => { await use(1); throw new Error('The guard fails'); }, { auto: true }] });
      scenarios(guarded, { when: Shop })('a later fixture', known(1), ({ when }) => when.it_breaks('off by one'));
      scenario.describe(() => {
        scenario.afterAll(() => { throw new Error('The clean-up fails'); });
        scenario('a later hook', known(1), ({ when }) => when.it_breaks('off by one'));
      });
      scenario.describe(() => {
        scenario.describe.configure({ retries: 1 });
        scenario('known only on retry', known(1), ({ when }) => when.it_breaks(test.info().retry ? 'off by one' : 'closed'));
      });`),
  });

  for (const title of [
    'another error',
    'one of two errors',
    'expired',
    'a timeout',
    'a mistake',
    'a later fixture',
    'a later hook',
    'known only on retry',
    'despite test.fail',
  ]) {
    test(title, () => {
      expect([run.project.test(title).status, scenarioOf(run.project, title).status]).toEqual(['unexpected', 'failed']);
    });
  }

  test('and a retry says why it was not excused', () => {
    expect(run.project.test('known only on retry').errors[0]).toContain('but another failure caused this retry.');
    expect(reportOf(run.project).totals.scenarios['known-issue']).toBeUndefined();
  });

  test('and the console says what has expired', () => {
    expect(run.output).toContain(
      'The known issue https://tracker.example/2 was excused only until 2020-01-31 (a.spec.ts:4).',
    );
  });
});

test('a step that failFast did not try is no known issue', async ({ project }) => {
  await project
    .write({
      ...STAGES,
      'playwright.config.ts': config({ stages: 'failFast: { after: 2 }' }),
      'a.spec.ts': spec(`
        for (const title of ['one', 'two']) scenario(title, ({ given }) => given.it_breaks('closed'));
        scenario('spared', about({ knownIssue: { link: 'x', error: /./ } }), ({ given }) => given.it_breaks('closed'));`),
    })
    .run();
  expect(project.test('spared')).toMatchObject({
    status: 'unexpected',
    errors: [expect.stringContaining('not tried')],
  });
});

test('a mark that would excuse too much is refused', () => {
  const refusal = (knownIssue: object) => expect(() => about({ knownIssue: { link: 'x', error: /a/, ...knownIssue } }));
  refusal({ error: undefined }).toThrow('needs an `error`');
  refusal({ error: /a|/ }).toThrow('would excuse any failure');
  refusal({ error: '' }).toThrow('would excuse any failure');
  refusal({ link: ' ' }).toThrow('needs a `link`');
  refusal({ untill: '2099-01-31' }).toThrow('has no `untill`');
  for (const until of ['31.1.2099', '2099-02-30', new Date()]) refusal({ until }).toThrow('which is no day');
});
