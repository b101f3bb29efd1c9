import { config, expect, sharedRun, test } from '../support/project.js';
import { attachmentsOf, expectPassed, withResources } from './projects.js';
import { SMALL_APP } from './small-app.js';

test.describe('when a service dies', () => {
  const run = sharedRun({
    ...SMALL_APP,
    ...withResources(
      `
      const app = (scope) => command({ scope, run: ['node', 'app.cjs'] });
      export const resources = defineResources({ inSlot: app('slot'), inWorker: app('worker'), inRun: app('run') });`,
      `
      import { fixture, scenarios, stage, ThenError } from 'playwright-stages';
      const forever = () => new Promise(() => {});
      for (const name of ['inSlot', 'inWorker', 'inRun']) {
        class Steps extends stage({ [name]: fixture() }) {
          async it_is_killed_during_a_wait() { process.kill(this[name].pid, 'SIGKILL'); await forever(); }
          async a_request_makes_it_exit() { await fetch(this[name].url + '/exit'); }
          all_is_well() { mark('went on'); }
        }
        const scenario = scenarios(test, { when: Steps, then: ThenError });
        if (name !== 'inRun') scenario('request ' + name, async ({ when }) => { await when.a_request_makes_it_exit(); });
        scenario('wait ' + name, async ({ when, then }) => {
          await when.it_is_killed_during_a_wait().expectingError().and.all_is_well();
        });
      }
      const tidy = test.extend({ tidy: async ({}, use) => { await use(); await new Promise((resolve) => setTimeout(resolve, 700)); mark('tidied'); } });
      tidy('plain', async ({ inSlot, tidy }) => { process.kill(inSlot.pid, 'SIGKILL'); await forever(); });
      tidy('ends by itself', async ({ inSlot, tidy }) => { process.kill(inSlot.pid, 'SIGKILL'); });
      test('afterwards', async ({ inSlot, inWorker }) => { await fetch(inSlot.url); await fetch(inWorker.url); });`,
      'timeout: 0,',
    ),
  });
  const firstLines = (title: string) => run.project.test(title).errors.map((error) => error.split('\n')[0]);
  const killed = (name: string) => `Error: The resource "${name}" died during the run: node was killed by SIGKILL.`;

  test('a step that would wait for ever fails with the death, in any scope', () => {
    for (const name of ['inSlot', 'inWorker', 'inRun']) expect(firstLines(`wait ${name}`)).toEqual([killed(name)]);
    expect(run.project.read('stages-report/scenarios.txt')).toMatch(
      /killed during a wait \(failed\)\n.*is well \(skipped\)/,
    );
  });

  test('so does a plain test, and no teardown is cut short', () => {
    for (const title of ['plain', 'ends by itself']) expect(firstLines(title)).toEqual([killed('inSlot')]);
    expect(run.marks).toEqual(['tidied', 'tidied']);
    expectPassed(run.project, 'afterwards');
  });

  test("the death comes before the error that it caused, and is the report's headline", () => {
    expect(firstLines('request inSlot')[0]).toBe(
      'Error: The resource "inSlot" died during the run: node exited with code 7.',
    );
    const groups: { message: string }[] = run.project.json('stages-report/report.json').failureGroups;
    expect(groups.map(({ message }) => message.split('\n')[0]).sort()).toEqual([
      killed('inRun'),
      'Error: The resource "inSlot" died during the run: node exited with code 7.',
      killed('inSlot'),
      'Error: The resource "inWorker" died during the run: node exited with code 7.',
      killed('inWorker'),
    ]);
  });
});

test.describe('a start that fails above a long backtrace', () => {
  const run = sharedRun({
    'crash.cjs': `
      console.error('booting');
      console.error('PG::UndefinedTable: relation "books" does not exist');
      for (let line = 1; line <= 60; line++) console.error('\\tfrom /app/lib/loader.rb:' + line + ":in 'load'");
      process.exit(1);`,
    ...withResources(
      `
      const broken = command({ run: ['node', 'crash.cjs'] });
      export const resources = defineResources({ broken, app: noisy('app', { scope: 'slot', needs: { broken } }) });`,
      `
      test('first', ({ broken }) => {});
      for (const n of [2, 3, 4]) test('scenario ' + n, ({ app }) => {});`,
    ),
  });
  const CAUSE = '  | PG::UndefinedTable: relation "books" does not exist';

  test('is told in full once, with its cause first', () => {
    expect(run.project.test('first').errors[0]!.split('\n')[1]).toBe(CAUSE);
    expect(run.output.match(/The end of its log/g)).toHaveLength(1);
    expect(run.output).toContain('... 54 more lines of this backtrace');
    expect(attachmentsOf(run.project, 'first')['log of broken']).toContain('loader.rb:30:');
  });

  test('takes three lines in each later test', () => {
    expect(run.project.test('scenario 4').errors.map((error) => error.trim().split('\n'))).toEqual([
      [
        'Error: The resource "app" cannot start without "broken".',
        'The resource "broken" failed to start: node exited with code 1 before it was ready.',
        CAUSE,
      ],
    ]);
  });

  test('is one cause in our summary and in the report', () => {
    const ours = run.output.slice(run.output.indexOf(' 4 scenarios failed for one cause'));
    expect(ours.match(/UndefinedTable|a\.spec\.ts/g)).toEqual(['UndefinedTable', ...Array(4).fill('a.spec.ts')]);
    expect(run.project.json('stages-report/report.json').failureGroups).toHaveLength(1);
  });
});

test('with failFast, a Given step that keeps failing is not waited for, until it works again', async ({ project }) => {
  project.write({
    'playwright.config.ts': config({ stages: `failFast: { after: 2 }, honesty: 'off'` }),
    'a.spec.ts': `
      import { test } from '@playwright/test';
      import { scenarios, stage } from 'playwright-stages';
      const mark = (text) => console.log('%' + '%' + text);
      class Steps extends stage() {
        $_signs_in(name) {
          mark(test.info().title);
          if (name !== 'user12') throw new Error('no form for ' + name + ' on port ' + (40000 + process.pid));
        }
        it_breaks() { mark('when'); throw new Error('broken'); }
        nothing_special() {}
      }
      const scenario = scenarios(test, { given: Steps, when: Steps });
      for (let n = 1; n <= 13; n++) scenario('s' + n, async ({ given, when }) => {
        test.fail(n === 4);
        await given.nothing_special().and.$_signs_in('user' + n);
        test.skip(n === 5);
      });
      scenario('other', async ({ given }) => { await given.nothing_special(); });
      for (const n of [1, 2, 3]) scenario('when' + n, async ({ when }) => { await when.it_breaks(); });`,
  });
  const { marks, exitCode } = await project.run();
  expect(marks).toEqual(['s1', 's2', 's12', 's13', 'when', 'when', 'when']);
  expect(project.tests().flatMap(({ title, status }) => (status === 'unexpected' ? [] : title))).toEqual([
    's12',
    'other',
  ]);
  expect(project.test('s3').errors[0]!.split('\n').slice(0, 5)).toEqual([
    'Error: Steps.$_signs_in was not tried: it failed alike in 2 scenarios running, and failFast is on.',
    '  - s1 (a.spec.ts:14)',
    '  - s2 (a.spec.ts:14)',
    'The first of them failed with:',
    expect.stringContaining('  | Error: no form for user1 on port'),
  ]);
  expect(exitCode).toBe(1);
});

test('a death is not put down to an error that the service outlived', async ({ project }) => {
  await project
    .write(
      withResources(
        `
        const dying = (lastWords, cause) => resource({ scope: 'worker', start(_needs, { log, died }) {
          const now = Date.now;
          Date.now = () => now() - 60000;
          log('ERROR: no such page');
          for (let count = 0; count < 30; count++) log('GET /');
          Date.now = now;
          return () => { log(lastWords); died(cause); };
        } });
        export const resources = defineResources({
          crashes: dying('ERROR: disk full', 'it exited'), killed: dying('ERROR: slow query', 'it was killed by SIGKILL') });`,
        `
        test('crashes', ({ crashes }) => crashes());
        test('killed', ({ killed }) => killed());`,
      ),
    )
    .run();
  const opening = (title: string) => project.test(title).errors[0]?.split('\n', 4);
  expect(opening('crashes')).toEqual([
    'Error: The resource "crashes" died during the run: it exited',
    '  | ERROR: disk full',
    '',
    'The end of its log:',
  ]);
  expect(opening('killed')).toEqual([
    'Error: The resource "killed" died during the run: it was killed by SIGKILL',
    '',
    'The end of its log:',
    '  | GET /',
  ]);
});
