import { expect, fragmentOf, heading, sidebar, test, titles } from './support.js';

test('folders, files and contexts lead to their scenarios, with counts', async ({ page, open }) => {
  await open();
  const files = sidebar(page).getByRole('group', { name: 'By file' });
  await files.getByRole('link', { name: 'counter Failed 6' }).click();
  await expect(titles(page)).toHaveCount(6);
  await files.getByRole('link', { name: 'paying.spec.ts Failed 2' }).click();
  await files.getByRole('link', { name: 'At the counter Failed 2' }).click();
  await page.reload();
  await expect(heading(page)).toHaveText('At the counter');
  await expect(files.locator('[aria-current=page]')).toContainText('At the counter');
  await expect(titles(page)).toHaveCount(2);

  await page.goBack();
  await expect(heading(page)).toHaveText('paying.spec.ts');
});

test('a tag counts the tags beneath it, and #42 has a link of its own', async ({ page, open }) => {
  await open();
  const tags = sidebar(page).getByRole('group', { name: 'By tag' });
  await tags.getByRole('link', { name: 'money Failed 4' }).click();
  await expect(page.locator('.page-head')).toContainText('Whatever touches the till');
  await tags.getByRole('link', { name: 'prices Failed 2' }).click();
  await expect(titles(page)).toHaveText([/^A regular gets a coffee/, /^Ten cups earn a discount/]);

  await tags.getByRole('link', { name: '#42' }).click();
  await expect(page).toHaveURL(/#\/tags\/%40%2342$/);
  await page.reload();
  await expect(heading(page)).toHaveText('#42');
  await expect(titles(page)).toHaveText([/^The receipt lists the drinks/]);
});

test('the values of one tag gather under its name', async ({ page, open }) => {
  await open();
  const tags = sidebar(page).getByRole('group', { name: 'By tag' });
  await tags.getByRole('link', { name: 'issue Failed 2' }).click();
  await expect(titles(page)).toHaveText([/^A regular gets a coffee/, /^The receipt lists the drinks/]);
  await expect(tags.locator('.tree .tree .label')).toHaveText(['issue: 7', 'issue: 12']);
});

test('a link from another run, or a broken one, says so', async ({ page, open }) => {
  for (const [fragment, what] of [
    ['#/scenario/gone', 'scenario'],
    ['#/tags/%E0%A4%A', 'tag'],
    ['#/stories/constructor', 'story'],
    ['#/nowhere', 'page'],
  ]) {
    await open(fragment);
    await expect(heading(page)).toHaveText(`This report has no such ${what}`);
  }
});

test('search finds titles, sentences, tags and errors, and takes every character literally', async ({ page, open }) => {
  await open();
  const search = page.getByRole('searchbox', { name: 'Search scenarios' });
  await search.pressSequentially('HOPPER is');
  await expect(titles(page)).toHaveText(['An empty hopper is refilled']);
  await expect(titles(page).locator('mark')).toHaveText(['hopper', 'is']);

  for (const [text, found] of [
    ['lights are on', [/^A regular/]],
    ['#42', [/^The receipt/]],
    ['jammed', [/^Beans are ground/]],
    ['.*', []],
    ['([\\ %&?+', []],
  ] as const) {
    await search.fill(text);
    await page.reload();
    await expect(search).toHaveValue(text);
    await expect(titles(page)).toHaveText([...found]);
  }
  await page.getByRole('link', { name: 'Clear the search and filters' }).click();
  await expect(titles(page)).toHaveCount(12);
});

test('filters, grouping and sorting are in the link', async ({ page, open }) => {
  await open('#/scenarios');
  await page.getByRole('button', { name: 'Failed 5', exact: true }).click();
  await page.getByLabel('Group by').selectOption('Story');
  await page.getByLabel('Sort by').selectOption('Title');
  await page.reload();
  await expect(page.getByRole('heading', { level: 2 })).toHaveText(['Paying', 'Ordering coffee', 'Without a story']);
  await expect(titles(page)).toHaveText([/a round/, /one cup/, /^Ten cups/, /^The receipt/, /^The board/]);

  await page.getByRole('combobox', { name: 'Project' }).selectOption('desktop');
  await expect(titles(page)).toHaveText([/a round/, /one cup/, /^Ten cups/, /^The board/]);

  await open('#/scenarios?group=status');
  await expect(page.getByRole('heading', { level: 2 })).toHaveText(['Failed', 'Flaky', 'Pending', 'Skipped', 'Passed']);
  await page.getByRole('combobox', { name: 'Show' }).selectOption('With warnings');
  await expect(titles(page)).toHaveText([/^A smile is free/]);
});

test('the keyboard alone searches, moves, opens and switches', async ({ page, open, sample }) => {
  await open();
  await page.keyboard.press('Tab');
  await expect(page.getByRole('button', { name: 'Skip to the content' })).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(heading(page)).toBeFocused();

  await page.keyboard.press('/');
  await page.keyboard.type('card pays');
  await page.keyboard.press('Enter');
  const [first, second] = [page.locator('.scenario-toggle').first(), page.locator('.scenario-toggle').last()];
  await expect(first).toBeFocused();
  await page.keyboard.press('j');
  await expect(second).toBeFocused();
  await page.keyboard.press('Enter');
  await expect(second).toHaveAttribute('aria-expanded', 'false');
  await page.keyboard.press('k');
  await page.keyboard.press('e');
  await expect(first).toHaveAttribute('aria-expanded', 'false');
  await expect(first).toBeFocused();
  await page.keyboard.press('Tab');
  await page.keyboard.press('Enter');
  await expect(heading(page)).toHaveText('A card pays for one cup');
  await expect(heading(page)).toBeFocused();

  await open(fragmentOf(sample, 'beans are ground'));
  await page.getByRole('tab', { selected: true }).press('ArrowRight');
  await expect(page.getByRole('tab', { name: 'Attempt 2', selected: true })).toBeFocused();
});
