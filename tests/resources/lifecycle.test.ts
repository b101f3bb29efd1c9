import { expect, sharedRun, test } from '../support/project.js';
import { attachmentsOf, expectPassed, specFile, withResources } from './projects.js';

test.describe('with 4 workers and 15 of 20 scenarios failing', () => {
  const run = sharedRun(
    withResources(
      `export const resources = defineResources({ server: noisy('server'), unused: noisy('unused') });`,
      `
      test.describe.configure({ mode: 'parallel' });
      for (let n = 0; n < 20; n++) test('scenario ' + n, ({ server }) => {
        expect(server.pid).toBe(process.ppid);
        if (n % 4) throw new Error('planned failure');
      });`,
    ),
    ['--workers', '4'],
  );

  test('a run resource starts once and stops once, and an unused one never starts', () => {
    const statuses = run.project.tests().map(({ status }) => status);
    expect(statuses.filter((status) => status === 'expected')).toHaveLength(5);
    expect(statuses.filter((status) => status === 'unexpected')).toHaveLength(15);
    expect(run.marks).toEqual(['start server', 'stop server']);
    expect(run.exitCode).toBe(1);
  });

  test('the start is recorded once for the report', () => {
    const records = run.project
      .tests()
      .flatMap(({ title }) => attachmentsOf(run.project, title)['_stages-resources'] ?? []);
    expect(records.map((text) => JSON.parse(text))).toEqual([
      { version: 1, starts: [{ id: expect.any(String), name: 'server', scope: 'run', duration: expect.any(Number) }] },
    ]);
  });
});

test.describe('scopes, needs and clients', () => {
  const run = sharedRun({
    ...withResources(
      `
      const unlisted = noisy('unlisted', { beforeScenario: (_client, { testInfo }) => mark('unlisted before ' + testInfo.title) });
      const server = resource({
        needs: { unlisted },
        start(_needs, { onStop }) {
          onStop(() => mark('stop server, registered first'));
          onStop(() => mark('stop server, registered second'));
          return { port: 25, since: new Date(0), sizes: new Map([['a', 1n]]) };
        },
        connect(handle, { onStop, name }) {
          mark('connect ' + name);
          onStop(() => mark('disconnect'));
          return { handle, live: () => 'live' };
        },
        beforeScenario(client, { testInfo, onEnd }) {
          client.scenario = testInfo.title;
          onEnd(() => mark('end of ' + testInfo.title + ': ' + testInfo.status));
        },
      });
      const gateway = resource({ needs: { server }, start: ({ server }) => Object.keys(server) });
      const app = resource({ scope: 'worker', needs: { server }, start({ server }, { onStop }) {
        onStop(() => mark('stop app'));
        return server.live();
      } });
      let files = 0;
      const perFile = resource({ scope: 'file', needs: { app }, start(_needs, { onStop }) {
        const number = ++files;
        onStop(() => mark('stop file ' + number));
        return number;
      } });
      export const resources = defineResources({ server, gateway, app, perFile });`,
      `
      test('one', ({ server, gateway, app, perFile }) => {
        expect(server.handle).toEqual({ port: 25, since: new Date(0), sizes: new Map([['a', 1n]]) });
        expect([server.scenario, gateway, app, perFile]).toEqual(['one', ['port', 'since', 'sizes'], 'live', 1]);
      });
      test('two', ({ server, perFile }) => expect([server.scenario, perFile]).toEqual(['two', 1]));`,
    ),
    'b.spec.ts': specFile(`
      test.beforeAll(({ perFile, app }) => mark('beforeAll has ' + perFile + ' and ' + app));
      test('three', ({ perFile }) => expect(perFile).toBe(2));`),
  });

  test('a run dependant gets the handle, and a worker gets the client', () => expectPassed(run.project, 'one'));

  test('a file resource lasts for its file', () => {
    expectPassed(run.project, 'two');
    expectPassed(run.project, 'three');
  });

  test('hooks run around every scenario, and dependants stop first', () => {
    expect(run.marks).toEqual([
      'start unlisted',
      'connect server',
      'unlisted before one',
      'end of one: passed',
      'unlisted before two',
      'end of two: passed',
      'stop file 1',
      'beforeAll has 2 and live',
      'unlisted before three',
      'end of three: passed',
      'stop file 2',
      'stop app',
      'disconnect',
      'stop server, registered second',
      'stop server, registered first',
      'stop unlisted',
    ]);
    expect(run.exitCode).toBe(0);
  });
});

test.describe('among other fixtures', () => {
  const run = sharedRun({
    ...withResources(
      `
      const slow = resource({ async start(_needs, { log }) {
        log('warming up');
        await new Promise((resolve) => setTimeout(resolve, 5500));
      } });
      export const resources = defineResources({ server: noisy('server'), rehearsed: noisy('rehearsed'), slow });`,
      `
      import { mergeTests, test as base } from '@playwright/test';
      import { fixture, scenarios, stage } from 'playwright-stages';
      const own = base.extend({ mine: ({}, use) => use('mine') });
      const merged = mergeTests(own, test).extend({ pid: [({ server }, use) => use(server.pid), { scope: 'worker' }] });
      merged('merged', ({ mine, pid }) => expect([mine, pid]).toEqual(['mine', process.ppid]));
      test.describe(() => {
        test.describe.configure({ timeout: 5000 });
        test('slow', ({ slow }) => {});
      });
      class Steps extends stage({ rehearsed: fixture() }) { something() {} }
      const scenario = scenarios(test.extend({ eager: [({ rehearsed }, use) => use(rehearsed.pid), { auto: true }] }), Steps);
      scenario.pending('pending', async ({ given }) => { await given.something(); });`,
      `globalSetup: './own-setup.ts',`,
    ),
    'own-setup.ts': `export default () => console.log('%%own setup');`,
  });

  test("mergeTests and a user's worker fixture work", () => expectPassed(run.project, 'merged'));

  test("a slow start shows progress, and does not spend the scenario's time", () => {
    expectPassed(run.project, 'slow');
    expect(run.output).toMatch(/Waiting for "slow" to start \(\d+ s\): warming up/);
  });

  test("the config's own global setup still runs, and a pending scenario starts nothing", () => {
    expect(run.project.test('pending').status).toBe('skipped');
    expect(run.marks).toEqual(['own setup', 'start server', 'stop server']);
  });

  test('--list and a dry run start nothing', async () => {
    expect(await run.project.run(['--list'])).toMatchObject({ exitCode: 0, marks: [] });
    const dry = await run.project.run([], { STAGES_DRY_RUN: '1' });
    expect(dry.exitCode).toBe(0);
    expect(dry.marks.filter((mark) => mark.startsWith('start'))).toEqual([]);
  });
});

test('a CommonJS project works', async ({ project }) => {
  project.write({
    ...withResources(
      `export const resources = defineResources({ server: noisy('server') });`,
      `test('one', ({ server }) => expect(server.pid).toBe(process.ppid));`,
    ),
    'package.json': '{}',
  });
  expect(await project.run()).toMatchObject({ exitCode: 0, marks: ['start server', 'stop server'] });
});
