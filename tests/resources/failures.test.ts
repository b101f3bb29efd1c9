import { config, expect, sharedRun, test } from '../support/project.js';
import { attachmentsOf, expectPassed, withResources } from './projects.js';

test.describe('a failed start', () => {
  const run = sharedRun(
    withResources(
      `
      const failing = (name, scope) => resource({ scope, start(_needs, { onStop, log }) {
        mark('try ' + name);
        onStop(() => mark('clean up ' + name));
        for (let line = 1; line <= 30; line++) log('line ' + line);
        throw new Error('the disk is full');
      } });
      const db = failing('db', 'run');
      export const resources = defineResources({
        db,
        shop: noisy('shop', { scope: 'worker', needs: { db } }),
        local: failing('local', 'worker'),
        hanging: resource({ timeout: 100, async start(_needs, { signal, onStop }) {
          await new Promise((resolve) => signal.addEventListener('abort', () => setTimeout(resolve, 20)));
          onStop(() => mark('clean up late'));
        } }),
        live: resource({ start: () => ({ clients: [{ close() {} }] }) }),
        fine: resource({ start: () => 'fine' }),
      });`,
      `
      test('db', ({ db }) => mark('ran'));
      test('shop', ({ shop }) => mark('ran'));
      test('local', ({ local }) => mark('ran'));
      test('local again', ({ local }) => mark('ran'));
      test('hanging', ({ hanging }) => mark('ran'));
      test('live', ({ live }) => mark('ran'));
      test('fine', ({ fine }) => expect(fine).toBe('fine'));`,
    ),
  );
  const errorOf = (title: string) => run.project.test(title).errors.join('\n');

  test('is tried once in any scope, and cleans up', () => {
    expect(run.marks).toEqual(['try db', 'clean up db', 'try local', 'clean up local', 'clean up late']);
    expect(errorOf('local again')).toContain('The resource "local" failed to start: the disk is full');
  });

  test("tells the cause, the user's line and the end of the log", () => {
    expect(errorOf('db')).toContain(
      'The resource "db" failed to start: the disk is full\n  | line 29\n  | line 30\n\nThe end of its log:\n  | line 11\n',
    );
    expect(errorOf('db')).toContain(`throw new Error('the disk is full')`);
    expect(errorOf('db')).not.toContain('node_modules');
    expect(JSON.parse(attachmentsOf(run.project, 'db')['_stages-resources']!).starts).toMatchObject([
      { name: 'db', failed: true },
    ]);
  });

  test('fails each dependant with the first cause', () => {
    expect(errorOf('shop')).toContain(
      'The resource "shop" cannot start without "db".\nThe resource "db" failed to start: the disk is full',
    );
    expect(errorOf('shop')).toContain('| line 30');
  });

  test('can be a timeout', () => {
    expect(errorOf('hanging')).toContain(
      'The resource "hanging" failed to start: It timed out after 100 ms. If it needs longer, raise its timeout.',
    );
  });

  test('can be a handle that cannot cross to a worker', () => {
    expect(errorOf('live')).toContain('handle.clients[0].close is a function');
    expect(errorOf('live')).toContain('open the live object in connect(handle)');
  });

  test('leaves other scenarios to run', () => expectPassed(run.project, 'fine'));
});

test.describe('a service in trouble', () => {
  const run = sharedRun(
    withResources(
      `
      import { createServer } from 'node:http';
      const server = (scope) => resource({ scope, async start(_needs, { onStop, log }) {
        const http = createServer(({ url }, response) => {
          log('GET ' + url);
          response.end();
          if (url === '/crash') throw new Error('out of memory');
        });
        await new Promise((resolve) => http.listen(0, '127.0.0.1', resolve));
        onStop(() => { http.closeAllConnections(); http.close(); });
        return 'http://127.0.0.1:' + http.address().port;
      } });
      const api = server('run');
      export const resources = defineResources({
        api,
        app: noisy('app', { scope: 'worker', needs: { api } }),
        local: resource({ scope: 'worker', start: (_needs, { died, log }) => ({ died, log }) }),
        unready: resource({ start() {}, beforeScenario() { throw new Error('cannot reset'); } }),
      });`,
      `
      test('passes', async ({ api }) => { await fetch(api + '/earlier'); await new Promise((resolve) => setTimeout(resolve, 5)); });
      test('fails', async ({ api, local }) => { await fetch(api + '/during'); local.log('\\x1b[31mred\\x1b[0m'); throw new Error('planned'); });
      test('cannot reset', ({ unready }) => mark('ran'));
      test('a worker resource dies', ({ local }) => local.died('it gave up'));
      test('crashes it', async ({ api, local }) => { await fetch(api + '/crash'); throw new Error('no answer'); });
      test('needs it', ({ app }) => mark('ran'));
      test('does not need it', ({ local }) => {});`,
    ),
  );

  test('a failed scenario gets what was logged during it, and a passed one gets nothing', () => {
    expect(attachmentsOf(run.project, 'fails')).toMatchObject({
      'log of api': 'GET /during\n',
      'log of local': 'red\n',
    });
    expect(Object.keys(attachmentsOf(run.project, 'passes'))).toEqual(['_stages-resources']);
  });

  test('a failed reset fails the scenario before it runs', () => {
    expect(run.project.test('cannot reset').errors[0]).toContain(
      'The resource "unready" failed to get ready for the scenario: cannot reset',
    );
    expect(run.marks).toEqual([]);
  });

  test('a scenario cannot pass while its service dies', () => {
    expect(run.project.test('a worker resource dies').errors).toEqual([
      expect.stringContaining('The resource "local" died during the run: it gave up'),
    ]);
  });

  test("an uncaught error in a run resource's server is its death, and is named before the scenario's own error", () => {
    expect(run.project.test('crashes it').errors).toEqual([
      expect.stringContaining('The resource "api" died during the run: out of memory'),
      expect.stringContaining('no answer'),
    ]);
  });

  test('later scenarios fail with that cause only if they need the service', () => {
    expect(run.project.test('needs it').errors).toEqual([
      expect.stringContaining('The resource "api" died during the run: out of memory'),
    ]);
    expectPassed(run.project, 'does not need it');
  });
});

test('a failed stop, or a death that no scenario saw, fails the run and blocks no other stop', async ({ project }) => {
  project.write(
    withResources(
      `
      const stubborn = (name, options, stop) => resource({ ...options, start(_needs, { onStop, died }) {
        onStop(() => mark('stop ' + name));
        onStop(stop);
        return options.scope ? { died } : {};
      } });
      const base = noisy('base');
      const thrower = stubborn('thrower', { needs: { base } }, () => { throw new Error('still in use'); });
      const hanger = stubborn('hanger', { scope: 'worker', needs: { thrower }, stopTimeout: 50 }, () => new Promise(() => {}));
      export const resources = defineResources({ hanger });`,
      `
      let kept;
      test('uses them', ({ hanger }) => { kept = hanger; });
      test('needs nothing', () => kept.died('in the background'));
      test('needs nothing either', () => {});`,
    ),
  );
  const { exitCode, marks, output } = await project.run();
  expect(project.tests().map(({ status }) => status)).toEqual(['expected', 'expected', 'expected']);
  expect(marks.slice(0, 4)).toEqual(['start base', 'stop hanger', 'stop thrower', 'stop base']);
  expect(output).toContain('The resource "hanger" died during the run: in the background');
  expect(output).toContain('The resource "hanger" failed to stop: It took longer than 50 ms.');
  expect(output).toContain('The resource "thrower" failed to stop: still in use');
  expect(exitCode).toBe(1);
});

test.describe('a run resource that the config does not host', () => {
  const files = withResources(
    `
    export const resources = defineResources({ db: noisy('db'), local: noisy('local', { scope: 'worker' }) });
    export const others = defineResources({ db: noisy('another db') });`,
    `test('local', ({ local }) => {}); test('db', ({ db }) => {});`,
  );

  test('without withStages, the error says how to add it', async ({ project }) => {
    const { exitCode, output, marks } = await project
      .write({ ...files, 'playwright.config.ts': 'export default {}' })
      .run();
    expect(output).toContain(`The resource "db" has scope 'run', but the config does not host it.`);
    expect(output).toContain('export default withStages(defineConfig({ ... }), { resources });');
    expect({ exitCode, marks }).toEqual({ exitCode: 1, marks: ['start local', 'stop local'] });
  });

  test('is not mistaken for a hosted one of the same name', async ({ project }) => {
    const other = config({ imports: `import { others } from './resources';`, stages: 'resources: others' });
    const { marks } = await project.write({ ...files, 'playwright.config.ts': other }).run(['-g', 'db']);
    expect(project.test('db').errors[0]).toContain(
      'it is not among the resources that the config passes to withStages',
    );
    expect(marks).toEqual([]);
  });
});
