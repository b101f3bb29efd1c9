import { join } from 'node:path';
import { expect, fragmentOf, heading, sentences, sidebar, test, titles } from './support.js';

test('the overview says how the run went, what broke and what changed', async ({ page, open }) => {
  await open();
  const panel = (name: string) => page.getByRole('region', { name });

  await expect(heading(page)).toHaveText('5 of 11 scenarios failed');
  await expect(page).toHaveTitle('5 of 11 scenarios failed · Corner café (run failed)');
  await expect(page.getByText('19 Playwright tests: 11 passed, 5 failed, 1 flaky, 2 skipped')).toBeVisible();
  await expect(page.getByRole('list', { name: 'Totals' }).getByRole('link')).toHaveText([
    'Failed 5',
    'Flaky 1',
    'Pending 1',
    'Skipped 1',
    'Passed 3',
  ]);
  const trend = page.getByRole('list', { name: 'Trend' }).getByRole('img');
  await expect(trend).toHaveCount(2);
  await expect(trend.first()).toHaveAccessibleName(/: Run passed\. 1 pending, 1 skipped, 9 passed/);
  await expect(trend.last()).toHaveAccessibleName(/: Run failed\. 5 failed, 1 flaky/);

  const firstCause = panel('What broke').getByRole('listitem').first();
  await expect(firstCause).toContainText('When the card is charged');
  await expect(firstCause).toContainText('Error: The card terminal is offline');
  await expect(firstCause.locator('.scenario-link a')).toHaveText([
    'At the counter › A card pays for one cup',
    'At the counter › A card pays for a round',
  ]);
  await expect(panel('Newly failing').getByRole('listitem')).toHaveCount(5);
  await expect(panel('Honesty warnings')).toContainText('"Then the customer is happy" ran no assertion');
  await expect(panel('Slowest scenarios').getByRole('listitem')).toHaveCount(5);
  await expect(panel('Slowest steps')).toContainText('When the board is shown');
  await expect(panel('Resources')).toContainText('till one for each worker');
});

test('a story has its narrative and its scenarios as sentences', async ({ page, open }) => {
  await open('#/stories');
  await page.getByRole('main').getByRole('link', { name: 'Ordering coffee' }).click();
  await expect(heading(page)).toHaveText('Ordering coffee');
  await expect(page.locator('.narrative')).toHaveText(
    'As an early riser I want to order at the counter So that I wake up',
  );

  const scenario = page.getByRole('article').first();
  await expect(scenario.locator('.step-line > .keyword')).toHaveText([
    'Given',
    '',
    'And',
    'And',
    'And',
    'When',
    'Then',
    'Then',
  ]);
  await expect(scenario.locator('.step-line > .sentence')).toHaveText([
    'the cafe is open2 steps',
    'the door is unlocked',
    'the lights are on',
    'a customer named Ada [comes every day]',
    'the prices are',
    '1 cups are ordered',
    'coffee is served',
    'a mail arrives Your receipt',
  ]);
  await expect(scenario.locator('.argument')).toHaveText(['Ada', '1', 'Your receipt']);
  await expect(scenario.locator('.section')).toHaveText('Later');
  await expect(scenario.locator('.step-end .duration').first()).toHaveText(/^[\d.]+ m?s$/);
  await expect(scenario.getByRole('columnheader')).toHaveText(['name', 'price']);
  await expect(scenario.getByRole('cell', { name: '2.5' })).toHaveCSS('text-align', 'end');
  await expect(scenario.locator('.markdown strong')).toHaveText(['include', 'every']);
  await expect(scenario.locator('.markdown li')).toHaveText(['hot', 'cold']);
  await expect(scenario.getByRole('link', { name: 'the menu' })).toHaveAttribute('href', 'https://cafe.example/menu');
  await expect(scenario.getByRole('link', { name: 'Open issue: 7' })).toHaveAttribute(
    'href',
    'https://tracker.example/issues/7',
  );

  await scenario.getByRole('button', { name: 'the order', exact: true }).click();
  await expect(scenario.locator('pre')).toHaveText('{ "cups": 1 }');
  await scenario.getByRole('button', { name: '2 steps' }).click();
  await expect(scenario.getByText('the door is unlocked')).toBeHidden();
});

test('cases are one table, which sorts numbers as numbers and opens the failed case', async ({
  page,
  open,
  sample,
}) => {
  await open(fragmentOf(sample, 'ten cups earn a discount'));
  await expect(page.locator('.page-head')).toContainText('3 cases');
  await expect(page.locator('.placeholder')).toHaveText(['<cups>', '<total>']);
  const column = (index: number) => page.getByRole('table', { name: 'Cases' }).locator(`td:nth-child(${index})`);
  await expect(column(4)).toHaveText(['Passed', 'Failed', 'Passed']);
  await expect(page.getByRole('group', { name: /^Case \d/ })).toHaveText([
    /^Case 2cups = 10, total = 20.*Received: 25/s,
  ]);

  await page.getByRole('button', { name: 'cups', exact: true }).click();
  await expect(column(2)).toHaveText(['2', '9', '10']);
  await page.getByRole('button', { name: 'cups', exact: true }).click();
  await expect(column(1)).toHaveText(['2', '3', '1']);
  await expect(page.getByRole('columnheader', { name: 'cups' })).toHaveAttribute('aria-sort', 'descending');

  await page.getByRole('button', { name: 'Steps of case 3' }).click();
  await expect(page.getByRole('group', { name: 'Case 3' })).toContainText('the total is 22.5 euros');
});

test('cases with other steps have their differences marked', async ({ page, open, sample }) => {
  await open(fragmentOf(sample, 'a voucher is optional'));
  await expect(page.locator('mark.differs')).toHaveText(['Ada', 'Bo']);
  const differs = page.getByRole('img', { name: 'Differs between cases' });
  await expect(sentences(page).filter({ has: differs })).toHaveText(['≠a voucher is shown']);
});

test('a failure shows its step, source, log, trace and the command that reruns it', async ({
  page,
  open,
  sample,
  context,
}) => {
  await open(fragmentOf(sample, 'a card pays for one cup'));
  await expect(page.locator('.part')).toHaveText(['Background', 'Scenario']);
  await expect(page.locator('.step-end .status-label')).toHaveText(['failed', 'skipped']);
  const step = page.locator('.step[data-status=failed]');
  await expect(step.locator('.headline')).toHaveText('Error: The card terminal is offline');
  await expect(step.locator('.snippet .failing')).toContainText('the_card_is_charged() {');
  await step.getByRole('button', { name: 'Stack trace' }).click();
  await expect(step.locator('.code')).toContainText('paying.spec.ts:10');
  await expect(step.locator('.event.wrong')).toContainText('ERROR terminal offline');
  await page.getByRole('button', { name: 'Log of till' }).click();
  await expect(page.locator('.evidence')).toContainText(/Log of till.*ERROR terminal offline/s);
  await expect(page.getByRole('group', { name: 'Open the trace' })).toContainText(
    /playwright show-trace .*trace-\w+\.zip/,
  );

  await context.grantPermissions(['clipboard-read', 'clipboard-write']);
  await page.getByRole('group', { name: 'Run it again' }).getByRole('button', { name: 'Copy' }).click();
  await expect(page.getByRole('button', { name: 'Copied' })).toBeVisible();
  expect(await page.evaluate('navigator.clipboard.readText()')).toMatch(
    /^npx playwright test specs\/counter\/paying.spec.ts:9 --project=desktop/,
  );

  await page.getByRole('link', { name: 'Same cause in 1 other scenario' }).click();
  await expect(titles(page)).toHaveText([/A card pays for one cup/, /A card pays for a round/]);
});

test('a failure in a page shows its screenshot', async ({ page, open, sample }) => {
  await open(fragmentOf(sample, 'the board shows the drink of the day'));
  await expect(page.locator('.step[data-status=failed] img')).toHaveJSProperty('naturalWidth', 1280);
  await expect(page.locator('.message .expected')).toHaveText('Expected: "Flat white"');
  await expect(page.locator('.message .received')).toHaveText('Received: "Sold out"');
});

test('the report and its screenshots also work from a folder of a static host', async ({ page, sample }) => {
  await page.route('http://localhost/nightly/**', (route) =>
    route.fulfill({ path: join(sample, new URL(route.request().url()).pathname.replace('/nightly', '')) }),
  );
  await page.goto('http://localhost/nightly/index.html');
  await expect(page.getByRole('region', { name: 'What broke' }).locator('img')).toHaveJSProperty('naturalWidth', 1280);
});

test('a flaky scenario starts at the attempt that failed', async ({ page, open, sample }) => {
  await open(fragmentOf(sample, 'beans are ground'));
  await expect(page.getByRole('tab', { name: 'Failed Attempt 1' })).toHaveAttribute('aria-selected', 'true');
  await expect(page.locator('.headline')).toHaveText('Error: The grinder jammed');
  await page.getByRole('tab', { name: 'Passed Attempt 2' }).click();
  await expect(page.locator('.headline')).toHaveCount(0);
  await expect(sentences(page)).toHaveText(['the grinder starts', 'coffee is served']);
});

test('the failures page groups by cause, and lists what is flaky', async ({ page, open }) => {
  await open('#/failures');
  await expect(page.locator('.lead')).toHaveText('5 of 11 scenarios failed. The failures have 4 causes.');
  await expect(page.locator('.cause-title .badge')).toHaveText([
    '2 scenarios',
    '1 scenario',
    '1 scenario',
    '1 scenario',
  ]);
  await expect(page.locator('.group')).toContainText(/Passed only on a retry.*Beans are ground.*The grinder jammed/);
});

test('projects stand side by side, and a scenario starts at the one that failed', async ({ page, open }) => {
  await open('#/projects');
  await expect(page.getByRole('columnheader')).toHaveText(['Scenario', 'desktop', 'phone']);
  await page.getByRole('button', { name: 'Where projects differ' }).click();
  await expect(page.getByRole('cell')).toHaveText(['The receipt lists the drinks', /^Passed/, /^Failed/]);

  await page.getByRole('link', { name: 'The receipt lists the drinks' }).click();
  await expect(page.getByRole('tab', { name: 'Failed phone' })).toHaveAttribute('aria-selected', 'true');
  await expect(page.locator('.message .expected').last()).toHaveText('- "Cappuccino",');
  await expect(page.locator('.message .received').last()).toHaveText('+ "Tea",');
});

test('pending, skipped and plain tests say what they are', async ({ page, open }) => {
  await open('#/files/machine.spec.ts');
  const scenario = (title: string) => page.getByRole('article').filter({ hasText: title });
  await expect(scenario('An empty hopper')).toContainText('beans are reordered (the supplier has no API yet)pending');
  await expect(scenario('The terrace').getByRole('img', { name: 'Skipped', exact: true })).toBeVisible();
  await expect(scenario('The clock ticks')).toContainText(/Plain test.*look at it/);
});

test('the catalogue lists every step, and leads to the scenarios that use one', async ({ page, open }) => {
  await open();
  await sidebar(page).getByRole('link', { name: 'Step catalogue' }).click();
  await page.getByRole('button', { name: 'Unused' }).click();
  await expect(page.locator('td .sentence')).toHaveText(['the roof is mended']);

  await page.getByRole('button', { name: 'All' }).click();
  await page.getByRole('searchbox', { name: 'Filter steps' }).fill('total');
  await expect(page.getByRole('cell').nth(1)).toHaveText(
    /^the total is <total> eurosCafe.the_total_is_\$_euros\(total\).*stages.ts:\d+$/,
  );
  await expect(page.getByRole('cell').nth(2)).toHaveText('1');
  await page.getByRole('link', { name: 'the total is' }).click();
  await expect(titles(page)).toHaveText([/^Ten cups earn a discount/]);
});
