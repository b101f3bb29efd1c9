import type { Page } from '@playwright/test';
import { config, type Project } from '../support/project.js';
import { addressIn, expect, heading, test } from './support.js';

const GREEN = 'rgb(26, 122, 82)';

const spec = (more = '') => `
  import { test, expect } from '@playwright/test';
  import { scenarios, stage } from 'playwright-stages';
  const scenario = scenarios(test, class Steps extends stage() { all_is_well() { expect(1).toBe(1); } });
  scenario('it works', async ({ then }) => { await then.all_is_well(); });
  ${more}`;

/** The headline, and whether the verdict, the top bar or the chart's legend has anything green. */
async function verdictOf(page: Page, project: Project) {
  await page.goto(addressIn(project.path('stages-report')));
  const colours = await page
    .locator('.summary .status-icon, .run-status')
    .evaluateAll((all) => all.map((element) => getComputedStyle(element).color));
  return { headline: await heading(page).textContent(), green: colours.includes(GREEN) };
}

test('a run that passed is green', async ({ page, project }) => {
  await project.write({ 'a.spec.ts': spec(`scenario.skip('later', async () => {});`) }).run();
  expect(await verdictOf(page, project)).toEqual({ headline: '1 of 2 scenarios passed', green: true });
});

test('a dry run is not green', async ({ page, project }) => {
  await project.write({ 'a.spec.ts': spec() }).run([], { STAGES_DRY_RUN: '1' });
  expect(await verdictOf(page, project)).toEqual({ headline: 'Dry run: 1 scenario listed, none run', green: false });
});

test('an empty run is not green', async ({ page, project }) => {
  await project.run(['--pass-with-no-tests']);
  expect(await verdictOf(page, project)).toEqual({ headline: 'The run had no scenarios', green: false });
  for (const view of ['failures', 'scenarios', 'stories', 'tags', 'projects', 'steps']) {
    await page.goto(addressIn(project.path('stages-report'), `#/${view}`));
    await page.reload();
    await expect(page.locator('.empty')).toBeVisible();
  }
});

test('a run that skipped everything is not green', async ({ page, project }) => {
  await project.write({ 'a.spec.ts': spec('scenario.skip();') }).run();
  expect(await verdictOf(page, project)).toEqual({ headline: 'Every scenario is skipped or pending', green: false });
});

test('a file that does not load is shown with its error', async ({ page, project }) => {
  await project.write({ 'a.spec.ts': spec(`throw new Error('no such fixture file');`) }).run();
  expect(await verdictOf(page, project)).toEqual({ headline: 'The run failed outside its scenarios', green: false });
  await expect(page.getByRole('region', { name: 'Errors outside any scenario' })).toContainText('no such fixture file');
});

test('a run that failed after every scenario passed is not green', async ({ page, project }) => {
  project.write({
    'a.spec.ts': spec(),
    'teardown.ts': `export default () => { throw new Error('the database did not stop'); };`,
    'playwright.config.ts': config({ playwright: `globalTeardown: './teardown.ts',` }),
  });
  await project.run();
  expect(await verdictOf(page, project)).toEqual({ headline: 'The run failed outside its scenarios', green: false });
  await expect(page.getByRole('list', { name: 'Totals' })).toHaveText('Passed 1');
});

test('an interrupted run is not green', async ({ page, project }) => {
  project.write({ 'a.spec.ts': spec(`test('it hangs', () => new Promise(() => console.log('hanging')));`) });
  const running = project.startPlaywright(['test', '--timeout=0']);
  await expect.poll(running.output, { timeout: 120_000 }).toContain('hanging');
  running.child.kill('SIGINT');
  await running.finished;
  expect(await verdictOf(page, project)).toEqual({ headline: 'The run was interrupted', green: false });
});

test('the trend says when this run is not in it', async ({ page, project }) => {
  project.write({ 'a.spec.ts': spec() });
  await project.run();
  for (const [args, heading] of [
    [[], 'Last 2 runs'],
    [['a.spec.ts'], '2 runs before this one'],
  ] as const) {
    await project.run([...args]);
    await page.goto(addressIn(project.path('stages-report')));
    await page.reload();
    await expect(page.locator('.trend .eyebrow')).toHaveText(heading);
  }
});
