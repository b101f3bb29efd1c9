// What framework/playwright/planned-fixtures.ts and config-reads.ts expect of Playwright.

import { expect, sharedRun, test } from '../support/project.js';
import { expectPassed, withResources } from './projects.js';

test.describe('independent resources start at the same time', () => {
  // Neither of a pair is ready until the other has begun, so one after the other they would time out.
  const run = sharedRun(
    withResources(
      `
      function pair() {
        const begun = [];
        const one = () => resource({ timeout: 20000, start: () => new Promise((resolve) => {
          if (begun.push(resolve) === 2) begun.forEach((each) => each());
        }) });
        return [one(), one()];
      }
      const [[a, b], [c, d], [e, f], [g, h]] = [pair(), pair(), pair(), pair()];
      export const resources = defineResources({ a, b, c, d, e, f, both: noisy('both', { needs: { g, h } }), replaced: noisy('replaced') });`,
      `
      import { fixture, scenarios, stage } from 'playwright-stages';
      test('named by the test', ({ a, b }) => {});
      test('needed by a resource', ({ both }) => {});
      class Steps extends stage({ c: fixture(), d: fixture() }) { something() { expect(1).toBe(1); } }
      scenarios(test, Steps)('needed by stages', async ({ then }) => { await then.something(); });
      test.extend({ own: ({ f }, use) => use(1) })('needed by a fixture', ({ e, own }) => {});
      test.extend({ replaced: [({}, use) => use('stub'), { scope: 'worker' }] })('replaced', ({ a, replaced }) => {});`,
    ),
  );

  for (const title of ['named by the test', 'needed by a resource', 'needed by stages', 'needed by a fixture']) {
    test(title, () => expectPassed(run.project, title));
  }

  test('one whose fixture is overridden does not start', () => {
    expectPassed(run.project, 'replaced');
    expect(run.marks).toEqual(['start both', 'stop both']);
  });
});

const rerun = withResources(
  `
  let tries = 0;
  const mended = resource({ start() { if (++tries === 1) throw new Error('not yet'); return tries; } });
  export const resources = defineResources({ server: noisy('server'), mended });`,
  `
  test('uses the server', ({ server }) => mark('used'));
  test('uses the mended one', ({ mended }) => mark('mended on try ' + mended));`,
);
const TWO_RUNS = ['start server', 'used', 'used', 'mended on try 2', 'stop server'];

test('watch mode keeps resources between runs, and tries a failed start again', async ({ project }) => {
  const running = project.write(rerun).startPlaywright(['test'], { PWTEST_WATCH: '1' });
  const idle = (count: number) =>
    expect.poll(() => running.output().split('Waiting for file changes').length - 1, { timeout: 120_000 }).toBe(count);
  for (const count of [1, 2]) {
    await idle(count);
    running.child.stdin!.write('\r');
  }
  await idle(3);
  running.child.stdin!.write('q');
  expect((await running.finished).marks).toEqual(TWO_RUNS);
});

test('UI mode keeps resources between runs, and tries a failed start again', async ({ project, page }) => {
  const logging = `const mark = (text) => appendFileSync('marks', text + '\\n'); import { appendFileSync } from 'node:fs';`;
  for (const [name, text] of Object.entries(rerun))
    project.write({ [name]: String(text).replace(/const mark = .*/, logging) });
  const running = project.startPlaywright(['test', '--ui-host', '127.0.0.1', '--ui-port', '0'], {
    PWTEST_UNDER_TEST: '1',
  });
  await expect.poll(running.output, { timeout: 120_000 }).toContain('Listening on');

  await page.goto(/Listening on (\S+)/.exec(running.output())![1]!);
  await page.getByText('a.spec.ts').waitFor();
  const uses = () => (project.has('marks') ? project.read('marks').split('used').length - 1 : 0);
  for (const count of [1, 2]) {
    await page.getByTitle('Run all').click();
    await expect.poll(uses, { timeout: 120_000 }).toBe(count);
    // The button is disabled until the run, with its reporters, has ended.
    await expect(page.getByTitle('Run all')).toBeEnabled({ timeout: 120_000 });
  }

  running.child.kill('SIGINT');
  await running.finished;
  expect(project.read('marks').trim().split('\n')).toEqual(TWO_RUNS);
});
