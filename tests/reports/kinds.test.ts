/** Setup tests and plain tests are counted apart from scenarios, and their failures show as much as any. */
import { pathToFileURL } from 'node:url';
import { config, expect, test } from '../support/project.js';
import { spec, STAGES, textOf } from './support.js';

test('each kind has its own count, and a failure of any fails the verdict', async ({ project, page }) => {
  project.write({
    ...STAGES,
    'playwright.config.ts': config({
      playwright: `projects: [
        { name: 'sign in', testMatch: 'in.setup.ts' },
        { name: 'smoke', testMatch: 'smoke.spec.ts' },
        { name: 'main', testIgnore: 'smoke.spec.ts', dependencies: ['sign in', 'smoke'] }],`,
    }),
    'in.setup.ts': spec(`scenario('signs in', ({ when }) => when.the_customer_orders_the_book().then.all_is_well());`),
    'smoke.spec.ts': spec(`scenario('opens', ({ then }) => then.all_is_well());`),
    'a.spec.ts': spec(`scenario('orders', ({ then }) => then.all_is_well());`),
    'b.spec.ts': spec(`test('old', () => expect(1).toBe(2)); test.skip('older', () => {});`),
  });
  const headline = async () => {
    await page.goto(pathToFileURL(project.path('stages-report/index.html')).href);
    return page.getByRole('heading', { level: 1 }).innerText();
  };
  await project.run();
  expect(textOf(project)).toMatch(
    /^2 scenarios: 2 passed\n1 setup test: 1 passed\n2 plain tests: 1 failed, 1 skipped\n\n/,
  );
  expect(await headline()).toBe('1 plain test failed');
  await expect(page.getByRole('region', { name: 'What broke' })).toContainText('1 plain test');

  await project.run([], { BROKEN: '1' });
  expect(await headline()).toBe('1 setup test failed');
});

test('scenarios that one failed start kept from beginning are told as such', async ({ project, page }) => {
  await project
    .write({
      ...STAGES,
      'resources.ts': `import { defineResources, resource } from 'playwright-stages';
        export const resources = defineResources({ db: resource({ start() { throw new Error('No room'); } }) });`,
      'playwright.config.ts': config({ imports: `import { resources } from './resources.js';`, stages: 'resources' }),
      'a.spec.ts': spec(`import { resources } from './resources.js';
        const needing = scenarios(resources.test, { then: Shop });
        for (const title of ['one', 'two']) needing(title, ({ db, then }) => then.all_is_well());`),
    })
    .run();
  expect(textOf(project)).toContain('2 scenarios could not begin: the resource "db" failed to start.\n');
  await page.goto(pathToFileURL(project.path('stages-report/index.html')).href);
  await expect(page.getByRole('heading', { level: 1 })).toHaveText(
    'The resource "db" failed to start, so 2 of 2 scenarios could not begin',
  );
});
