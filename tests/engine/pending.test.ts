import { config, expect, sharedRun, test } from '../support/project.js';
import { errorsOf, IMPORTS, logOf, recordOf, textOf } from './reading.js';

const STAGES = `${IMPORTS}
  class Steps extends stage() {
    it_works() { log('ran'); expect(1).toBe(1); }
    it_is_broken() { throw new Error('not built'); }
    @step({ pending: 'next sprint' }) it_is_planned() { log('pending step ran'); }
    it_uses_a_planned_step() { this.it_is_planned(); }
  }
  class Planned extends stage({}, { pending: true }) { a_gift_card() { log('pending stage ran'); } }
  class Browsing extends stage({ page: fixture(), db: fixture() }) {
    a_page() { log('step ran'); }
    protected beforeScenario() { log('hook ran'); }
  }`;

const RESOURCES = `import { defineResources, resource } from 'playwright-stages';
  export const resources = defineResources({ db: resource({ start() { console.log('%%db started'); return { url: 'x' }; } }) });`;

const noBrowser = (stages = '') =>
  config({
    imports: `import { resources } from './resources';`,
    playwright: `use: { launchOptions: { executablePath: './no-such-browser' } },`,
    stages: `resources, ${stages}`,
  });

test.describe('pending', () => {
  const run = sharedRun({
    'resources.ts': RESOURCES,
    'playwright.config.ts': noBrowser(),
    'a.spec.ts': `${STAGES} import { resources } from './resources';
      const scenario = scenarios(test, { given: [Steps, Planned], then: Steps });
      scenario('a pending step', ({ given }) => given.it_is_planned().then.it_works());
      scenario('a pending stage', ({ given }) => given.a_gift_card().then.it_works());
      scenario('a pending inner step', ({ given }) => given.it_uses_a_planned_step().then.it_works());
      scenario('a failure after a pending step', ({ given }) => given.it_is_planned().then.it_is_broken());
      scenario.pending('tried and broken', { run: true }, ({ given }) => given.it_works().and.it_is_broken().then.it_works());
      scenario.pending('tried and working', { run: true }, ({ then }) => then.it_works());
      const browsing = scenarios(resources.test.extend({ baseURL: ({ db }, use) => use(db.url) }), Browsing);
      browsing.describe(() => {
        browsing.beforeEach(({ given, page }) => page.goto('/').then?.() ?? given.a_page());
        browsing.pending('a pending scenario', { reason: 'spring' }, async ({ when, page, db }) => {
          await page.goto(db.url);
          await when.a_page();
        });
      });`,
  });

  test('a pending step or stage is not run, later steps are, and the scenario never passes', () => {
    for (const title of ['a pending step', 'a pending stage', 'a pending inner step']) {
      expect(run.project.test(title).status).toBe('skipped');
      expect(logOf(run, title)).toEqual(['ran']);
      expect(textOf(run, title)).toContain('(pending)');
    }
    expect(textOf(run, 'a pending stage')).toContain('   Given a gift card (pending)\n    Then it works');
    expect(errorsOf(run, 'a failure after a pending step')).toEqual(['Error: not built']);
  });

  test('scenario.pending records its sentences, and starts no browser or resource', () => {
    expect(run.project.test('a pending scenario')).toMatchObject({ status: 'skipped', file: 'a.spec.ts', line: 23 });
    expect(textOf(run, 'a pending scenario')).toContain('   Given a page (pending)\n    When a page (pending)');
    expect(recordOf(run, 'a pending scenario').pending).toEqual({ reason: 'spring' });
    expect(logOf(run, 'a pending scenario')).toEqual([]);
    expect(run.marks).not.toContain('db started');
  });

  test('when it is run, a failure is pending and a pass fails', () => {
    expect(run.project.test('tried and broken')).toMatchObject({ status: 'skipped', errors: [] });
    expect(textOf(run, 'tried and broken')).toMatch(
      /Given it works\n +And it is broken .*\(pending\).*\n +Then it works \(skipped\)/,
    );
    expect(errorsOf(run, 'tried and working')).toEqual([
      'Error: This scenario is marked as pending, but it passes. Remove `.pending`.',
    ]);
  });
});

test('runPending runs every pending scenario', async ({ project }) => {
  project.write({
    'playwright.config.ts': config({ stages: 'runPending: true' }),
    'a.spec.ts': `${STAGES} scenarios(test, Steps).pending('done', ({ then }) => then.it_works());`,
  });
  const { exitCode, output } = await project.run();
  expect(exitCode).toBe(1);
  expect(output).toContain('Remove `.pending`.');
});

test('a dry run records sentences, runs nothing and passes nothing', async ({ project }) => {
  project.write({
    'resources.ts': RESOURCES,
    'playwright.config.ts': noBrowser().replace(
      'workers: 1,',
      `workers: 1, webServer: { command: 'exit 1', port: 1 }, projects: [{ name: 'one', use: {}, webServer: { command: 'exit 1', port: 1 } }],`,
    ),
    'a.spec.ts': `${STAGES} import { resources } from './resources';
      const scenario = scenarios(resources.test, { given: Browsing, when: Steps, then: Steps });
      scenario('dry', async ({ given, when, then, page }) => {
        await given.a_page();
        await when.step('the page is reloaded', () => log('ad-hoc step ran')).and.it_is_broken();
        await then.it_works();
      });
      test('plain', async ({ page }) => log('plain test ran'));`,
  });
  const { exitCode, marks } = await project.run([], { STAGES_DRY_RUN: '1' });
  expect({ exitCode, marks }).toEqual({ exitCode: 0, marks: [] });
  expect(project.tests().map(({ status }) => status)).toEqual(['skipped', 'skipped']);
  expect(textOf({ project }, 'dry')).toContain(
    '   Given a page (skipped)\n    When the page is reloaded (skipped)\n     And it is broken (skipped)\n    Then it works (skipped)',
  );
});
