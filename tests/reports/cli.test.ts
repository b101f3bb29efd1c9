import { readdirSync } from 'node:fs';
import { config, expect, sharedRun, test } from '../support/project.js';
import { reportOf, spec, STAGES, textOf } from './support.js';

test.describe('playwright-stages report', () => {
  const run = sharedRun({
    ...STAGES,
    'playwright.config.ts': config({ stages: `report: { formats: ['markdown', 'summary', 'gherkin', 'cucumber'] }` }),
    'a.spec.ts': spec(
      `scenario('saving', ({ when }) => when.step('it is saved', () => attach.text('note', 'hello')).then.all_is_well());`,
    ),
  });

  test('renders every format again, to the byte, and takes the attachments along', async () => {
    const { exitCode } = await run.project.cli([
      'report',
      '-f',
      'text,html,markdown,summary',
      '-f',
      'gherkin,cucumber',
      '-o',
      'copy',
    ]);
    expect(exitCode).toBe(0);
    const [note] = readdirSync(run.project.path('stages-report/attachments'));
    for (const name of [
      'scenarios.txt',
      'index.html',
      'report.json',
      'scenarios.md',
      'summary.md',
      'features/a.feature',
      'cucumber.json',
      `attachments/${note}`,
    ]) {
      expect(run.project.read(`copy/${name}`), name).toBe(run.project.read(`stages-report/${name}`));
    }
  });

  test('leaves the rest of the folder alone when it renders in place', async () => {
    const before = readdirSync(run.project.path('stages-report'), { recursive: true }).sort();
    expect((await run.project.cli(['report'])).output).toBe('stages-report/scenarios.txt\nstages-report/index.html\n');
    expect(readdirSync(run.project.path('stages-report'), { recursive: true }).sort()).toEqual(before);
  });

  test('prints one format, in another language, from a file that PowerShell saved', async () => {
    run.project.write({
      'saved.json': Buffer.from(`\ufeff${run.project.read('stages-report/report.json')}\r\n`, 'utf16le'),
    });
    const { output } = await run.project.cli(['report', 'saved.json', '--stdout', '--language', 'es']);
    expect(output).toContain('     Cuando it is saved\n   Entonces all is well\n');
  });

  test('names the cause of bad input, without a stack', async () => {
    const json = run.project.read('stages-report/report.json');
    run.project.write({
      'torn.json': json.slice(0, 200),
      'newer.json': '{ "version": 2 }',
      'green.json': json.replace(
        '"words":["it is saved"],"status":"passed"',
        '"words":["it is saved"],"status":"green"',
      ),
      'escape.json': json.replace(/"attachments\/.*?"/, '"attachments/../../a.spec.ts"'),
    });
    for (const [args, message] of [
      [['report', 'nowhere'], 'There is no report at nowhere.'],
      [['report', 'torn.json'], 'torn.json is not a whole report.json of playwright-stages ('],
      [['report', 'playwright.json'], 'required property "version"'],
      [['report', 'newer.json'], 'newer.json has version 2, and this playwright-stages reads version 1.'],
      [['report', 'green.json'], 'at #/scenarios/0/cases/0/executions/0/attempts/0/entries/0/status: '],
      [['report', 'escape.json', '-o', 'out'], '/attachments/0/path: '],
      [['report', '-f', 'pdf'], 'There is no format "pdf". The formats are text, json, html,'],
      [['report', '--colour'], "Unknown option '--colour'"],
      [['publish'], 'There is no command "publish".'],
    ] as const) {
      const { exitCode, output } = await run.project.cli([...args]);
      expect(output).toContain(message);
      expect([exitCode, output.includes('    at ')]).toEqual([1, false]);
    }
  });
});

test('playwright-stages steps lists the vocabulary, runs nothing, and leaves the last run alone', async ({
  project,
}) => {
  project.write({
    'a.spec.ts': `import { appendFileSync } from 'node:fs';
      import { test } from '@playwright/test';
      import { scenarios, stage, step } from 'playwright-stages';
      class GivenBook extends stage() {
        a_book_by(author) { appendFileSync('ran', 'x'); }
        priced_$_to_$(low, high) {}
      }
      class GivenShelf extends stage() { @step({ hidden: true }) the_shelf_is_dusted() {} }
      const scenario = scenarios(test, { given: [GivenBook, GivenShelf] });
      scenario('one', ({ given }) => given.a_book_by('Austen').and.a_book_by('Eliot').and.the_shelf_is_dusted());
      scenario('two', ({ given }) => given.a_book_by('Woolf'));`,
    'test-results/.last-run.json': 'kept',
    'stages-report/scenarios.txt': 'kept',
  });
  expect(await project.cli(['steps'])).toMatchObject({
    exitCode: 0,
    output: `GivenBook (given)
  a book by <author> (2 scenarios)
      a_book_by(author)  a.spec.ts:5
  priced <low> to <high> (unused)
      priced_$_to_$(low, high)  a.spec.ts:6

GivenShelf (given)
  the shelf is dusted (1 scenario, hidden)
      the_shelf_is_dusted()  a.spec.ts:8

3 steps in 2 stages, 1 unused
`,
  });
  expect([
    project.has('ran'),
    project.has('playwright.json'),
    project.read('test-results/.last-run.json'),
    textOf(project),
  ]).toEqual([false, false, 'kept', 'kept']);
  expect(readdirSync(project.path('stages-report'))).toEqual(['scenarios.txt']);

  const unused = await project.cli(['steps', '--unused', '--json', '--grep', 'two']);
  expect(JSON.parse(unused.output).map(({ id }: { id: string }) => id)).toEqual([
    'GivenBook.priced_$_to_$',
    'GivenShelf.the_shelf_is_dusted',
  ]);

  const broken = await project.write({ 'b.spec.ts': `throw new Error('Not today');` }).cli(['steps']);
  expect(broken).toMatchObject({ exitCode: 1, output: 'Playwright could not make the dry run:\n\nError: Not today\n' });
});

test('the report counts the starts of each resource', async ({ project }) => {
  await project
    .write({
      'resources.ts': `import { defineResources, resource } from 'playwright-stages';
        export const resources = defineResources({
          db: resource({ start: () => ({}) }),
          shop: resource({ scope: 'worker', start: () => ({}) }),
          unused: resource({ start: () => ({}) }),
        });`,
      'playwright.config.ts': config({ imports: `import { resources } from './resources.js';`, stages: 'resources' }),
      'a.spec.ts': `import { resources } from './resources.js';
        resources.test('fails', ({ db, shop }) => { throw new Error('A new worker follows'); });
        resources.test('passes', ({ db, shop }) => {});`,
    })
    .run();
  expect(reportOf(project).resources).toEqual([
    { name: 'db', scope: 'run', starts: 1, failedStarts: 0, duration: expect.any(Number) },
    { name: 'shop', scope: 'worker', starts: 2, failedStarts: 0, duration: expect.any(Number) },
  ]);
});
