import { accessibilityViolations, expect, fragmentOf, heading, sidebar, test, titles } from './support.js';

const views = (sample: string) => [
  '#/',
  '#/failures',
  '#/scenarios',
  '#/stories',
  '#/tags',
  '#/tags/%40prices?q=cup',
  '#/projects',
  '#/steps',
  '#/print',
  fragmentOf(sample, 'a regular gets a coffee'),
  fragmentOf(sample, 'beans are ground'),
];

for (const colorScheme of ['light', 'dark'] as const) {
  test(`axe finds no violation in any view, in ${colorScheme}`, async ({ page, open, sample }) => {
    await page.emulateMedia({ colorScheme });
    for (const view of views(sample)) {
      await open(view);
      await page.reload();
      expect.soft(await accessibilityViolations(page), view).toEqual([]);
    }
  });
}

test('the theme follows the system until the reader chooses one', async ({ page, open }) => {
  const [light, dark] = ['rgb(247, 247, 245)', 'rgb(18, 19, 23)'];
  await open();
  await expect(page.locator('body')).toHaveCSS('background-color', light);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expect(page.locator('body')).toHaveCSS('background-color', dark);
  await page.getByRole('button', { name: 'Use the light theme' }).click();
  await page.reload();
  await expect(page.locator('body')).toHaveCSS('background-color', light);
});

test('on a phone no view is wider than the screen, and the navigation is behind a button', async ({
  page,
  open,
  sample,
}) => {
  await page.setViewportSize({ width: 340, height: 700 });
  for (const view of views(sample)) {
    await open(view);
    await page.reload();
    expect.soft(await page.evaluate('document.documentElement.scrollWidth'), view).toBe(340);
  }
  expect(await accessibilityViolations(page)).toEqual([]);
  await expect(sidebar(page)).toBeHidden();
  await page.getByRole('button', { name: 'Menu' }).click();
  await sidebar(page).getByRole('link', { name: 'Paying Failed' }).click();
  await expect(heading(page)).toHaveText('Paying');
  await expect(sidebar(page)).toBeHidden();
});

test('print has everything expanded, dark on white, and leaves the page as it was', async ({ page, open }) => {
  await open('#/scenarios?open=none');
  await page.emulateMedia({ media: 'print', colorScheme: 'dark' });
  await expect(page.locator('.scenario-body')).toHaveCount(12);
  await expect(page.locator('main [aria-expanded=false]')).toHaveCount(0);
  await expect(page.locator('.tab-title', { hasText: 'Attempt' })).toHaveCount(2);
  await expect(page.locator('.mail-text').first()).toHaveText('Thank you, Ada.');
  await expect(heading(page)).toHaveCSS('color', 'rgb(29, 32, 41)');
  await expect(sidebar(page)).toBeHidden();

  await page.emulateMedia({ media: 'screen' });
  await expect(page.locator('.scenario-body')).toHaveCount(0);
});

test('printing the overview gives as many sheets as the print view', async ({ page, open }) => {
  const sheets = async () => (await page.pdf()).toString('latin1').match(/\/Type \/Page\b/g)!.length;
  await open();
  const ofOverview = await sheets();
  await expect(titles(page)).toHaveCount(0);
  await sidebar(page).getByRole('link', { name: 'Print view' }).click();
  await expect(page.locator('.scenario-body')).toHaveCount(12);
  expect(ofOverview).toBeGreaterThan(5);
  expect(ofOverview).toBe(await sheets());
});
