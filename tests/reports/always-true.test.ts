import { readdirSync, utimesSync } from 'node:fs';
import { config, expect, sharedRun, test } from '../support/project.js';
import { executionOf, printed, reportOf, scenarioOf, spec, STAGES, textOf } from './support.js';

const PASSING = { ...STAGES, 'a.spec.ts': spec(`scenario('fine', ({ then }) => then.all_is_well());`) };

test.describe("Playwright's result is the truth", () => {
  const run = sharedRun({
    ...STAGES,
    'a.spec.ts': spec(`
      scenario('plain code throws', async ({ then }) => {
        await then.all_is_well();
        throw new Error('Broken outside', { cause: new Error('The root') });
      });
      scenario('the worker crashes', async ({ given }) => {
        await given.a_number(1).when.step('it exits', () => new Promise(() => setTimeout(() => process.exit(9), 200)));
      });
      scenario('a known bug', async ({ when }) => {
        test.fail(true, 'See the tracker');
        await when.it_breaks('known');
      });
      scenario.fail('a bug that went away', ({ then }) => then.all_is_well());
      scenario.describe.serial('a journey', () => {
        scenario('the first leg', ({ then }) => then.$_equals_$({ a: 1, b: 2 }, { a: 1, b: 3 }));
        scenario('the second leg', ({ then }) => then.all_is_well());
      });
      class Untidy extends Shop { afterScenario() { throw new Error('No broom'); } }
      scenarios(test, Untidy)('a hook fails', ({ then }) => then.all_is_well());
      scenario('time runs out', async ({ when }) => {
        await when.step('it hangs', () => { test.setTimeout(1); return new Promise(() => {}); }).then.all_is_well();
      });
      for (const port of [40001, 40002]) scenario("it's $(down) at " + port, ({ when }) => when.it_breaks('Refused on port ' + port));`),
    'plain.spec.ts': `
      import { test, expect } from '@playwright/test';
      const record = (body) => test.info().attach('_stages-record', { body, contentType: 'application/json' });
      test('a plain pass', () => test.step('opens the door', () => {}));
      test('a plain failure', async () => {
        console.log('the last words');
        await test.info().attach('log of shop', { body: 'line\\n'.repeat(10000) + 'the end', contentType: 'text/plain' });
        await test.step('counts', () => expect(1).toBe(2));
      });
      test('a record that lies', async () => {
        await record(JSON.stringify({ version: 1, entries: [{ kind: 'step', phase: 'then', keyword: 'then', words: [{ text: 'all is well' }], status: 'passed' }] }));
        throw new Error('The truth');
      });
      test('a record from the future', () => record('{ "version": 2, "entries": 7 }'));
      test('a torn record', () => record('{ "version": 1, "entr'));
      test('a misshapen record', () => record('{ "version": 1, "entries": [{ "kind": "step" }] }'));`,
  });

  test("totals are Playwright's own", () => {
    expect(run.output).toMatch(/ 10 failed\n[^]* 1 did not run\n +5 passed/);
    expect(reportOf(run.project).totals.tests).toEqual({
      passed: 5,
      failed: 10,
      flaky: 0,
      interrupted: 0,
      skipped: 0,
      didNotRun: 1,
    });
    expect(textOf(run.project)).toMatch(
      /^14 scenarios: 9 failed, 1 skipped, 1 failed as expected, 3 passed\n2 plain tests: 1 failed, 1 passed\n/,
    );
    expect(reportOf(run.project).run.status).toBe('failed');
  });

  test('a failure outside any step is marked, whatever the record says', () => {
    expect(printed(run.project, 'Plain code throws')).toBe(`
 Plain code throws (failed)

    Then all is well

   Failed outside any step: Error: Broken outside
`);
    expect(executionOf(run.project, 'plain code throws').attempts[0]!.errors).toMatchObject([
      { location: { file: 'a.spec.ts', line: 4 }, cause: { message: 'Error: The root' } },
    ]);
    expect(printed(run.project, 'A record that lies')).toContain(' A record that lies (failed)\n');
  });

  test('a crashed worker leaves the steps that Playwright saw', () => {
    expect(printed(run.project, 'The worker crashes')).toBe(`
 The worker crashes

   Given a number 1
   When it exits (failed)

   Failed outside any step: Error: worker process exited unexpectedly (code=9, signal=null)
`);
    expect(scenarioOf(run.project, 'the worker crashes').plain).toBeUndefined();
  });

  test('a timeout fails the step that hung', () => {
    expect(printed(run.project, 'Time runs out')).toBe(`
 Time runs out

    When it hangs (failed)
    Then all is well (skipped)
`);
    expect(executionOf(run.project, 'time runs out')).toMatchObject({ status: 'failed', detail: 'timed-out' });
  });

  test('an expected failure is no plain pass, and an unexpected pass is a failure', () => {
    expect(printed(run.project, 'A known bug')).toBe(`
 A known bug (failed as expected)

    When it breaks known (failed)

   Reason: See the tracker
`);
    expect(executionOf(run.project, 'a bug that went away')).toMatchObject({
      status: 'failed',
      detail: 'unexpected-pass',
    });
    expect(printed(run.project, 'A bug that went away')).toContain('Expected to fail, but passed.');
  });

  test('a scenario that did not run, and a failed hook, say so', () => {
    expect(printed(run.project, 'The second leg')).toBe('\n The second leg (did not run)\n');
    expect(printed(run.project, 'A hook fails')).toBe(`
 A hook fails (failed)

    Then all is well
         Untidy.afterScenario (failed)
`);
  });

  test('an error has its diff and source lines', () => {
    const [step] = executionOf(run.project, 'the first leg').attempts[0]!.entries;
    const [error] = step!.kind === 'step' ? step!.errors! : [];
    expect(error!.diff).toEqual([
      { kind: 'same', text: 'Object {' },
      { kind: 'same', text: '  "a": 1,' },
      { kind: 'expected', text: '  "b": 3,' },
      { kind: 'received', text: '  "b": 2,' },
      { kind: 'same', text: '}' },
    ]);
    expect(error!.snippet).toMatch(/^> +\d+ \| +\$_equals_\$\(actual, expected\)/m);
    expect(error!.stack).toContain('a.spec.ts:15');
    expect(error!.stack).not.toContain(run.project.dir);
  });

  test('plain tests appear with their steps, output and the end of their logs', () => {
    expect(printed(run.project, 'A plain pass')).toBe('\n A plain pass\n\n   opens the door\n');
    expect(scenarioOf(run.project, 'a plain failure').plain).toBe(true);
    const [attempt] = executionOf(run.project, 'a plain failure').attempts;
    expect(attempt).toMatchObject({
      output: 'the last words\n',
      entries: [
        {
          status: 'failed',
          errors: [
            {
              diff: [
                { kind: 'expected', text: '2' },
                { kind: 'received', text: '1' },
              ],
            },
          ],
        },
      ],
      logs: [{ resource: 'shop', text: expect.stringMatching(/^\.\.\.\n(line\n){3998}the end$/) }],
    });
  });

  test('a record that cannot be read is a warning', () => {
    const notices = [
      `The record of "a record from the future" has version 2, and this playwright-stages reads version 1: update it. Playwright's own result is shown in its place.`,
      `The record of "a torn record" and 1 more is damaged. Playwright's own result is shown in its place.`,
    ];
    expect(reportOf(run.project).run.notices).toEqual(notices);
    for (const notice of notices)
      for (const text of [run.output, textOf(run.project)]) expect(text).toContain(`Warning: ${notice}`);
  });

  test('failures with one cause are grouped', () => {
    const groups = reportOf(run.project).failureGroups;
    expect(groups.map(({ scenarios }) => scenarios.length)).toEqual([2, 1, 1, 1, 1, 1, 1, 1, 1]);
    expect(groups[0]!.message).toBe('Error: Refused on port 40001');
  });
});

test('the rerun command runs just that test, and the trace command names its trace', async ({ project }) => {
  project.write({
    ...STAGES,
    'playwright.config.ts': '',
    'e2e (new)/my config.ts': config({
      playwright: `projects: [{ name: "it's one", use: { trace: 'retain-on-failure' } }, { name: 'two' }],`,
    }),
    'e2e (new)/[id].spec.ts': spec(`
      scenario.describe('a group', { tag: '@slow' }, () => {
        for (const title of ["it's $(touch hacked) \`x\` (a+)\\n/", "IT'S $(touch hacked) \`x\` (a+)\\n/", 'other'])
          scenario(title, { tag: '@own' }, ({ then }) => then.$_equals_$(title.startsWith('it') && test.info().project.name !== 'two', false));
      });`).replace('./stages.js', '../stages.js'),
  });
  const run = await project.run(['-c', 'e2e (new)/my config.ts']);
  expect(run.output).toContain('\ne2e (new)/[id].spec.ts:4 › a group\n');
  const { rerun, attempts } = project.json('e2e (new)/stages-report/report.json').scenarios[0].cases[0].executions[0];
  expect(attempts[0].entries[0].errors[0].stack).toMatch(/\(\.\.\/stages\.ts:\d+:\d+\)\n +at \[id\]\.spec\.ts:4:\d+$/);
  const trace = /^npx playwright show-trace "(.*?)"$/.exec(attempts[0].traces[0].command)![1]!;
  expect([trace.startsWith('e2e (new)/stages-report/attachments/trace-'), project.has(trace)]).toEqual([true, true]);

  const { output } = await project.type(`${rerun} --list`);
  expect(output).toMatch(/\[it's one\] › \[id\]\.spec\.ts:4:\d+ › a group › it's /);
  expect(output).toContain('Total: 1 test in 1 file');
  expect(project.has('hacked')).toBe(false);
});

test('a load error replaces a green report, and --list replaces nothing', async ({ project }) => {
  await project.write(PASSING).run();
  project.write({ 'b.spec.ts': `\nthrow new Error('No such module');` });
  await project.run(['--list']);
  expect(textOf(project)).toMatch(/^1 scenario: 1 passed\n/);

  expect((await project.run()).exitCode).toBe(1);
  expect(textOf(project)).toBe(`No scenarios ran.
The run failed.

Error outside any scenario, at b.spec.ts:2:
  Error: No such module
`);
  expect(project.json('stages-report/history.json').runs).toHaveLength(1);
});

test('a failed global teardown fails a report whose scenarios were all skipped', async ({ project }) => {
  await project
    .write({
      ...STAGES,
      'a.spec.ts': spec(`scenario.skip('later', ({ then }) => then.all_is_well());`),
      'teardown.ts': `export default () => { throw new Error('Still running'); };`,
      'playwright.config.ts': config({ playwright: `globalTeardown: './teardown.ts',` }),
    })
    .run();
  expect(textOf(project)).toBe(`1 scenario: 1 skipped
The run failed.

Error outside any scenario, at teardown.ts:1:
  Error: Still running

a.spec.ts

 Later (skipped)
`);
});

const HANGING = {
  ...STAGES,
  'a.spec.ts': spec(`
    scenario('hangs', ({ when }) => when.step('it waits', () => { console.log('%%waiting'); return new Promise(() => {}); }).then.all_is_well());
    scenario('next', ({ then }) => then.all_is_well());`),
};

test('an interrupted run is written, and stays out of the history', async ({ project }) => {
  const running = project.write(HANGING).startPlaywright(['test', '--timeout', '0']);
  await expect.poll(running.output, { timeout: 120_000 }).toContain('%%waiting');
  process.kill(-running.child.pid!, 'SIGINT');
  await running.finished;
  expect(textOf(project)).toMatch(
    /^2 scenarios: 1 interrupted, 1 skipped\n.*1 interrupted, 1 did not run\nThe run was interrupted\.\n/,
  );
  expect(printed(project, 'Hangs')).toContain(' Hangs (interrupted)\n');
  expect(project.has('stages-report/history.json')).toBe(false);
});

test('a run that reached its global timeout says so, and names the scenario that hung', async ({ project }) => {
  await project.write(HANGING).run(['--timeout', '0', '--global-timeout', '10000']);
  expect(textOf(project)).toContain('The run failed: it reached its global timeout.\n');
  expect(reportOf(project).scenarios.map(({ title, status }) => `${title}: ${status}`)).toEqual([
    'hangs: interrupted',
    'next: skipped',
  ]);
});

test('a dry run shows the sentences, and nothing as passed', async ({ project }) => {
  project.write({ ...PASSING, 'b.spec.ts': `import { test } from '@playwright/test'; test('plain', () => {});` });
  await project.run([], { STAGES_DRY_RUN: '1' });
  expect(textOf(project)).toBe(`2 scenarios: 2 skipped
This was a dry run: no step ran.

a.spec.ts

 Fine (skipped)

    Then all is well (skipped)

b.spec.ts

 Plain (skipped)
`);
  expect(project.has('stages-report/history.json')).toBe(false);
});

test('only our own files are replaced or deleted, and a report that cannot be finished fails the run and leaves the last one whole', async ({
  project,
}) => {
  const attaching = (text: string) => ({
    'a.spec.ts': spec(
      `scenario('${text}', ({ then }) => then.all_is_well().and.step('saved', () => attach.text('note', '${text}'), { asserts: true }));`,
    ),
  });
  const files = () =>
    readdirSync(project.path('stages-report'), { recursive: true })
      .map((name) => `${name}`.replace(/[0-9a-f]{16}/, 'HASH'))
      .sort();
  project.write({
    ...STAGES,
    ...attaching('first'),
    'stages-report/index.html': 'my own page',
    'stages-report/attachments/mine.txt': 'mine',
    'stages-report/.stages-unfinished-abc/0': 'left by a killed run',
    'stages-report/stages-files.json': JSON.stringify({
      version: 1,
      files: ['../stages.ts', project.path('a.spec.ts')],
    }),
  });
  utimesSync(project.path('stages-report/.stages-unfinished-abc'), 0, 0);
  expect((await project.run()).output).toContain('index.html was not written by playwright-stages, so it was kept as');
  await project.write(attaching('second')).run();
  const whole = [
    'attachments',
    'attachments/mine.txt',
    'attachments/note-HASH.txt',
    'history.json',
    'index.html',
    'index.html.kept-1',
    'report.json',
    'scenarios.txt',
    'stages-files.json',
  ];
  expect(files()).toEqual(whole);
  expect(project.read('stages-report/index.html.kept-1')).toBe('my own page');

  project.write({
    ...attaching('third'),
    'playwright.config.ts': `import fs from 'node:fs'; import { syncBuiltinESMExports } from 'node:module';
      const write = fs.writeFileSync;
      fs.writeFileSync = (file, content, ...rest) => {
        if (String(content).startsWith('<!doctype')) throw Object.assign(new Error('ENOSPC: no space left on device'), { code: 'ENOSPC' });
        write(file, content, ...rest);
      };
      syncBuiltinESMExports();
      ${config()}`,
  });
  const { exitCode, output } = await project.run();
  expect(output).toContain(
    'could not write its report, so any report there is an older one.\nENOSPC: no space left on device',
  );
  expect(exitCode).toBe(1);
  expect(files()).toEqual(whole);
  expect([textOf(project).includes(' Second\n'), reportOf(project).scenarios[0]!.title]).toEqual([true, 'second']);
});
