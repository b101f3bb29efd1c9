import { config, expect, sharedRun, test } from '../support/project.js';

const FILES = {
  'playwright.config.ts': config({
    imports: `import { resources } from './resources';`,
    playwright: `workers: 2, fullyParallel: true, reporter: [['dot'], ['blob']],`,
    stages: `resources, report: { titel: 'Shop', history: { run: 5 } }`,
  }),
  'resources.ts': `import { defineResources, resource } from 'playwright-stages';
    import { command, container, postgres } from 'playwright-stages/services';
    class Own { port = 1; start() { return this.port; } }
    export const resources = defineResources({
      db: postgres({ seed: 'seeds.sql', migrations: { run: ['migrate'], cdw: 'app' }, watch: 'db', keepStartup: true }),
      app: command({ run: ['app'], beforeScenarios() {}, ready: { url: '/', status: 200 } }),
      box: container({ define() {}, detail() {} }),
      own: resource({ start() {}, stop() {} }),
      instance: resource(new Own()),
    });`,
  'cases.csv': 'n\n1\n',
  'cases.json': '[{ "n": 1 }]',
  'a.spec.ts': `import { expect } from '@playwright/test';
    import { about, attach, cases, column, format, provided, scenarios, stage, step, tag } from 'playwright-stages';
    import { resources } from './resources';
    class Steps extends stage({ book: provided({ guarantee: true }) }, { pendng: true }) {
      @step({ formats: [format.date('yyyy', { timezone: 'UTC' }), format.table({ headers: 'none' })] })
      it_works() { expect(1).toBe(1); }
    }
    const scenario = scenarios(resources.test, Steps);
    scenario.story({ title: 'Shop', asa: 'reader' });
    scenario.use({ scenarioOptions: { screenshot: 'off' } });
    const columns = { n: column.number };
    cases.csv('n\\n1', columns, { delimeter: ',' });
    cases.csvFile('cases.csv', columns, { charset: 'utf8' });
    cases.jsonFile('cases.json', columns, { namefrom: 'n' });
    cases.table('| n |\\n| 1 |', columns, { decimals: ',' });
    cases.sentences('{n} books', '1 books', undefined, { comments: '#' });
    cases.enum({ A: 'a' }, { excludes: ['A'] });
    scenario.pending('later', { reasons: 'spring' }, () => {});
    scenario.each([1, 2, 3], { titel: '{0}' })('runs', about({ tags: [tag('smoke', { colour: 'red' })], knownissue: {} }), async ({ then }) => {
      await then.step('it is attached', () => attach.file('cases.csv', { name: 'cases' }), { assert: true }).and.it_works();
    });`,
};

const EXPECTED = [
  'postgres() has no option `seed`, and ignores it. Did you mean seeds? (resources.ts:5)',
  'A command of postgres() has no option `cdw`, and ignores it. Did you mean cwd? (resources.ts:5)',
  'command() has no option `beforeScenarios`, and ignores it. Did you mean beforeScenario? (resources.ts:6)',
  '`ready` of command() has no option `status`, and ignores it. Its options are: port, url, log. (resources.ts:6)',
  'container() has no option `detail`, and ignores it. Did you mean details? (resources.ts:7)',
  'resource() has no option `stop`',
  'provided() has no option `guarantee`, and ignores it. Did you mean guaranteed? (a.spec.ts:4)',
  'stage() has no option `pendng`',
  'format.date() has no option `timezone`, and ignores it. Did you mean timeZone?',
  'format.table() has no option `headers`',
  '@step() has no option `formats`',
  'A story has no option `asa`',
  'cases.csv() has no option `delimeter`',
  'cases.csvFile() has no option `charset`',
  'cases.jsonFile() has no option `namefrom`',
  'cases.table() has no option `decimals`',
  'cases.sentences() has no option `comments`',
  'cases.enum() has no option `excludes`',
  'scenario.pending() has no option `reasons`',
  'scenario.each() has no option `titel`',
  'tag() has no option `colour`',
  'about() has no option `knownissue`, and ignores it. Did you mean knownIssue? (a.spec.ts:19)',
  'Did you mean title?',
  'Did you mean history.runs?',
  'scenarioOptions has no option `screenshot`',
  'An ad-hoc step has no option `assert`, and ignores it. Did you mean asserts? (a.spec.ts:20)',
  'attach.file() has no option `name`',
].map((text) => expect.stringContaining(text));

/** The order of a class's decorators and its base depends on Playwright's compiler. */
function expectAll(notices: string[]) {
  expect(notices).toEqual(expect.arrayContaining(EXPECTED));
  expect(notices).toHaveLength(EXPECTED.length);
}

test.describe('an unknown option of a released function', () => {
  const run = sharedRun(FILES);

  test('fails nothing, and is in the report once, also after a merge', async () => {
    expect(run.exitCode, run.output).toBe(0);
    expectAll(run.project.json('stages-report/report.json').run.notices);
    const merge = ['merge-reports', '--reporter', 'playwright-stages/reporter', 'blob-report'];
    await run.project.startPlaywright(merge, { STAGES_REPORT_FOLDER: 'merged' }).finished;
    expectAll(run.project.json('merged/report.json').run.notices);
  });

  test('is on the console once, also without our reporter', async () => {
    const { output } = await run.project.run(['--reporter', 'dot']);
    for (const text of [run.output, output]) {
      expect(text.match(/Warning: postgres\(\) has no option `seed`/g), text).toHaveLength(1);
      expect(text).toContain('Warning: An ad-hoc step has no option `assert`');
    }
  });
});

test('a new function refuses it', async ({ project }) => {
  const { marks } = await project
    .write({
      'a.spec.ts': `import { folder } from 'playwright-stages/services';
        for (const options of [{ seed: 'files' }, { seeds: { run: ['git'], environment: {} } }, 'files'])
          try { folder(options); } catch ({ message }) { console.log('%%' + message); }`,
    })
    .run();
  expect(marks).toEqual([
    'folder() has no option `seed`. Did you mean seeds?',
    'A command of folder() has no option `environment`. Its options are: run, env, cwd.',
    'The argument of folder() must be an object, but it is "files".',
  ]);
});
