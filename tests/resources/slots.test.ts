import { onFreePort } from '../../framework/services/network.js';
import { expect, sharedRun, test } from '../support/project.js';
import { attachmentsOf, expectPassed, withResources } from './projects.js';
import { SMALL_APP } from './small-app.js';

test.describe('two slots, with failures', () => {
  const run = sharedRun({
    ...SMALL_APP,
    ...withResources(
      `
      import { smtpServer } from 'playwright-stages/mail';
      const db = postgres({ migrations: ({ query }) => query('create table notes (text text); create table settings (name text)') });
      const mail = smtpServer({ scope: 'slot' });
      let arrived = 0, release;
      const together = new Promise((resolve) => (release = resolve));
      const gate = resource({ scope: 'slot', async start(_needs, { slot, onStop }) {
        if (++arrived === 2) release();
        await together;
        onStop(() => mark('stop gate'));
        return { slot };
      } });
      const app = command({
        scope: 'slot',
        needs: { db, mail, gate },
        run: ['node', 'app.cjs'],
        env: ({ db, mail }) => ({ DATABASE_URL: db.url, SMTP_PORT: mail.port }),
        beforeScenario: ({ url }, _scenario, { db }) => db.query('insert into settings values ($1)', [url]),
      });
      const local = resource({ scope: 'worker', needs: { app }, start: ({ app }) => app.url });
      export const resources = defineResources({ db, mail, gate, app, local });`,
      `
      for (let n = 1; n <= 6; n++) test('scenario ' + n, async ({ app, db, mail, gate, local }, { parallelIndex }) => {
        expect(await (await fetch(local + '/' + n)).json()).toMatchObject({
          pid: app.pid, DATABASE_URL: db.url, SMTP_PORT: String(mail.port), TEST_PARALLEL_INDEX: String(parallelIndex),
        });
        expect(gate.slot).toBe(parallelIndex);
        expect((await db.query('table settings')).rows).toEqual([{ name: app.url }]);
        expect((await db.query('table notes')).rows).toEqual([]);
        await db.query("insert into notes values ('left behind')");
        await mail.expectNone({ to: 'admin@shop.test', within: 1 });
        mark(JSON.stringify([parallelIndex, app.pid, db.database, mail.port]));
        if (n <= 4) throw new Error('planned');
      });`,
      'workers: 2, fullyParallel: true,',
    ),
  });

  test('boot side by side, once each, and stop at the end', () => {
    expect(run.project.read('boots')).toBe('app\napp\n');
    expect(run.marks.filter((mark) => mark === 'stop gate')).toHaveLength(2);
    expect(run.project.json('stages-report/report.json').resources).toContainEqual(
      expect.objectContaining({ name: 'app', scope: 'slot', starts: 2 }),
    );
  });

  test('keep an application, a database and a mail server each', () => {
    const seen = run.marks.filter((mark) => mark.startsWith('['));
    expect(seen, run.output).toHaveLength(6);
    const [first, second, ...others] = [...new Set(seen)].map((mark): unknown[] => JSON.parse(mark));
    expect(others).toEqual([]);
    expect(first!.map((value, at) => value === second![at])).toEqual([false, false, false, false]);
  });

  test('reset the database, and then run beforeScenario, in a new worker too', () => {
    expect(run.project.tests().map(({ errors }) => errors.map((error) => error.split('\n')[0]))).toEqual([
      ...Array(4).fill(['Error: planned']),
      [],
      [],
    ]);
  });

  test("give a failed scenario its own slot's log", () => {
    expect(attachmentsOf(run.project, 'scenario 3')['log of app']!.match(/GET \/\d/g)).toEqual(['GET /3']);
  });
});

test.describe('before a new worker gets it, a slot resource is started again', () => {
  const run = sharedRun({
    ...SMALL_APP,
    ...withResources(
      `
      import { existsSync, rmSync } from 'node:fs';
      const app = (NAME, options) => command({ scope: 'slot', run: ['node', 'app.cjs'], env: { NAME }, grace: 50, ...options });
      const exits = app('exits');
      import pg from 'pg';
      let starts = 0;
      const db = postgres({ migrations: ({ query }) => query('create table notes (text text)') });
      export const resources = defineResources({
        db,
        exits,
        dependant: app('dependant', { needs: { exits } }),
        spins: app('spins'),
        deaf: app('deaf', { ready: { url: '/' } }),
        stuck: app('stuck'),
        suspended: app('suspended', { ready: { log: 'listening' } }),
        healthy: app('healthy'),
        own: resource({ scope: 'slot', needs: { db }, async start({ db }) {
          rmSync('sick', { force: true });
          const client = new pg.Client(db.url);
          await client.connect();
          const { rowCount } = await client.query('table notes').finally(() => client.end());
          return { starts: ++starts, rowsAtBoot: rowCount };
        }, check() { if (existsSync('sick')) throw new Error('it is sick'); } }),
      });`,
      `
      import { writeFileSync } from 'node:fs';
      test('breaks them', async ({ exits, dependant, spins, deaf, stuck, suspended, healthy, own, db }) => {
        await db.query("insert into notes values ('left behind')");
        await fetch(spins.url + '/spin');
        await fetch(deaf.url + '/deaf');
        await fetch(stuck.url + '/deaf');
        process.kill(suspended.pid, 'SIGSTOP');
        writeFileSync('sick', '');
        await fetch(exits.url + '/exit');
      });
      test('finds them well', async ({ exits, dependant, spins, deaf, stuck, suspended, healthy, own }) => {
        for (const { url } of [exits, dependant, spins, deaf, stuck, suspended, healthy]) expect((await fetch(url)).status).toBe(200);
        expect(own).toEqual({ starts: 2, rowsAtBoot: 0 });
      });`,
    ),
  });

  test('if it died or hangs, or needs one that did, on a database that is reset, and otherwise not', () => {
    expectPassed(run.project, 'finds them well');
    expect(run.project.read('boots').trim().split('\n').sort().join(' ')).toBe(
      'deaf deaf dependant dependant exits exits healthy spins spins stuck stuck suspended suspended',
    );
  });

  test('and the console says why', () => {
    expect(run.output).toContain('Starting "own" again, as it failed its check: it is sick');
    expect(run.output).toMatch(/Starting "spins" again, as it failed its check: Port \d+ did not answer/);
  });
});

test('a slot resource that died unseen fails the run, and one whose scenario failed for it does not', async ({
  project,
}) => {
  project.write(
    withResources(
      `
      import { createServer } from 'node:http';
      const mortal = () => resource({ scope: 'slot', async start(_needs, { onStop, died }) {
        const http = createServer((_request, response) => { died('it was told to'); response.end(); });
        await new Promise((resolve) => http.listen(0, '127.0.0.1', resolve));
        onStop(() => http.close().closeAllConnections());
        return 'http://127.0.0.1:' + http.address().port;
      } });
      export const resources = defineResources({ seen: mortal(), unseen: mortal() });`,
      `
      let kept;
      test('is flaky', async ({ seen }, { retry }) => { if (!retry) { await fetch(seen); throw new Error('no answer'); } });
      test('uses the other', ({ unseen }) => { kept = unseen; });
      test('needs nothing', async () => { await fetch(kept); });`,
      'retries: 1,',
    ),
  );
  const { exitCode } = await project.run();
  expect(project.tests().map(({ status }) => status)).toEqual(['flaky', 'expected', 'expected']);
  expect(project.json('playwright.json').errors).toMatchObject([
    { message: 'Error: The resource "unseen" died during the run: it was told to' },
  ]);
  expect(exitCode).toBe(1);
});

test('a server that never answers is started again once, and one of another protocol is kept', async ({ project }) => {
  project.write({
    'tcp.cjs': `
      const [name] = process.argv.slice(2);
      require('fs').appendFileSync('boots', name + ' ');
      const serve = (socket) => socket.on('error', () => {}).on('data', () => name === 'store' && socket.write('-ERR'));
      require('net').createServer(serve).listen(process.env.PORT, '127.0.0.1');`,
    ...withResources(
      `const tcp = (name) => command({ scope: 'slot', run: ['node', 'tcp.cjs', name] });
      export const resources = defineResources({ sink: tcp('sink'), store: tcp('store') });`,
      `for (const n of [1, 2, 3]) test('scenario ' + n, ({ sink, store }) => expect(n).toBe(3));`,
    ),
  });
  await project.run();
  expectPassed(project, 'scenario 3');
  expect(project.read('boots').trim().split(' ').sort()).toEqual(['sink', 'sink', 'store']);
});

test('two slots never share the server at a fixed port', async ({ project }) => {
  const port = await onFreePort(new AbortController().signal, async (free) => free);
  project.write({
    // Like a server under a file watcher, it outlives a failure to listen.
    'app.cjs': `
      require('http').createServer((_request, response) => response.end()).on('error', () => {}).listen(${port}, '127.0.0.1');
      setInterval(() => {}, 1000);`,
    ...withResources(
      `
      let arrived = 0, release;
      const together = new Promise((resolve) => (release = resolve));
      const gate = resource({ scope: 'slot', start: () => (++arrived === 2 && release(), together) });
      const app = command({ scope: 'slot', needs: { gate }, run: ['node', 'app.cjs'], ready: { port: ${port} } });
      export const resources = defineResources({ app });`,
      `for (const n of [1, 2]) test('scenario ' + n, ({ app }) => {});`,
      'workers: 2, fullyParallel: true,',
    ),
  });
  const { output } = await project.run();
  expect(
    project
      .tests()
      .map(({ status }) => status)
      .sort(),
  ).toEqual(['expected', 'unexpected']);
  expect(output).toContain('Each slot needs an address of its own');
});
