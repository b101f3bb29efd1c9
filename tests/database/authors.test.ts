/** Who changed the schema or wrote a row, and what becomes of that. */
import { specFile, withResources } from '../resources/projects.js';
import { expect } from '../support/project.js';
import { failuresOf, test, warningsOf } from './own-postgres.js';

/** The application makes and fills a table as it starts, and runs any SQL that it is sent. */
const definitions = (options = '') => `
  import { createServer } from 'node:http';
  import { text } from 'node:stream/consumers';
  import pg from 'pg';
  const db = postgres({ ${options} migrations: ({ query }) => query(\`create table ages (age int constraint positive check (age > 0));
    create table audit (what text); insert into audit values ('seeded'), ('doomed');
    create function make(name text) returns void language plpgsql as $$ begin execute format('create table %I ()', name); end $$\`) });
  const app = resource({ scope: 'slot', needs: { db }, async start({ db }, { onStop }) {
    const pool = new pg.Pool({ connectionString: db.url }).on('error', () => {});
    onStop(() => pool.end());
    await pool.query("create table clients (id serial primary key, name text); insert into clients (name) values ('built in'); insert into ages values (1)");
    const server = createServer(async (request, response) => response.end(String(await pool.query(await text(request)).then(() => '', String))));
    await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
    onStop(() => server.close().closeAllConnections());
    return 'http://127.0.0.1:' + server.address().port;
  } });
  export const resources = defineResources({ db, app });`;

const HELPERS = `
  const inApp = async (app, body) => expect(await (await fetch(app, { method: 'POST', body })).text()).toBe('');
  const column = async (db, sql) => (await db.query(sql)).rows.map((row) => Object.values(row)[0]);
  const tables = (db) => column(db, "select tablename::text from pg_tables where schemaname = 'public' order by 1");`;

for (const user of ['url', 'plainUrl'] as const) {
  test(`a change of the schema is known by its time and its connection, with the ${user}`, async ({
    project,
    server,
  }) => {
    const spec = `import pg from 'pg'; ${HELPERS}
      test.describe(() => {
        test.beforeEach(({ db }) => db.query('alter table ages drop constraint positive'));
        test('a hook drops a constraint before the start', ({ app }) => {});
      });
      test('the constraint is back', async ({ app, db }) => {
        await expect(db.query('insert into ages values (-1)')).rejects.toThrow('positive');
        await inApp(app, 'table clients');
      });
      test('a query only says create', async ({ app, db }) => {
        await Promise.all([db.query("select pg_sleep(0.2), 'create table'"), inApp(app, 'create table lazy (n int)')]);
      });
      test('a block makes a table', ({ db }) => db.query("do $$ begin execute 'cre' || 'ate table scratch ()'; end $$"));
      test('both make one', async ({ app, db }) => {
        await db.query("select make('mine')");
        await inApp(app, 'create table theirs ()');
      });
      test('a job has only read', async ({ db }) => {
        const job = new pg.Client(db.url);
        await job.connect();
        await job.query('begin; table ages');
        setTimeout(() => job.query("insert into audit values ('late'); commit").then(() => job.end()), 300);
      });
      test.describe(() => {
        test.afterAll(({ db }) => db.query('alter table ages add nick text'));
        test('what is left', async ({ db }) => {
          mark(await tables(db));
          mark(await column(db, 'table audit'));
          throw new Error('so that the worker is replaced');
        });
      });
      test('in the next worker', ({ db }) => {});`;
    const { marks } = await project
      .write(withResources(definitions(), spec))
      .run([], { STAGES_POSTGRES: server[user] });
    expect(failuresOf(project)).toEqual([expect.stringMatching(/^what is left: .*so that the worker is replaced/)]);
    // Only a superuser can have the server tell on whose connection a function made a table.
    expect(marks).toEqual([`ages,audit,clients,lazy,${user === 'url' ? '' : 'mine,'}theirs`, 'seeded,doomed']);
    expect(warningsOf(project, 'a hook drops a constraint before the start')).toEqual([
      expect.stringMatching(
        /changed the schema: removed table constraint positive on public\.ages\. The reset undoes that/,
      ),
      'The start of "app" wrote to ages, clients. The reset erases that. To keep it for every scenario, set `keepStartup: true`. If it should go, set `keepStartup: false`.',
    ]);
    expect(warningsOf(project, 'in the next worker')).toEqual([
      expect.stringContaining('outside any scenario: added table column public.ages.nick. That stays.'),
    ]);
  });

  test(`a kept table is handed on as the passing setup test left it, with the ${user}`, async ({ project, server }) => {
    project.write({
      ...withResources(
        definitions(`keep: ['audit'], keepStartup: false,`),
        `test('deletes', ({ db }) => db.query("delete from audit where what = 'doomed'"));
        test('adds', async ({ db }, { retry }) => {
          await db.query('insert into audit values ($1)', ['try ' + retry]);
          expect(retry).toBe(1);
        });`,
        `workers: 2, fullyParallel: true, projects: [{ name: 'setup', testMatch: 'a.spec.ts', retries: 1, fullyParallel: false, use: { seedsDatabase: true } },
          { name: 'later', testMatch: 'b.spec.ts', dependencies: ['setup'] }],`,
      ),
      'b.spec.ts': specFile(`${HELPERS}
        for (const round of [1, 2]) test('round ' + round, async ({ app, db }) => mark(await column(db, 'table audit order by 1')));`),
    });
    const { marks, output } = await project.run([], { STAGES_POSTGRES: server[user] });
    expect(marks).toEqual(['seeded,try 1', 'seeded,try 1']);
    expect(output).not.toContain('Warning from');
  });
}

test("keepStartup keeps the application's rows, and not those of a hook that came first", async ({
  project,
  server,
}) => {
  const spec = `${HELPERS}
    test.beforeAll(({ db }) => db.query('insert into ages values (50)'));
    test.beforeEach(({ db }) => db.query('insert into ages values (60)'));
    const look = async ({ db }) => {
      mark([...await column(db, 'table ages order by 1'), ...await column(db, 'select name from clients'),
        ...await column(db, 'insert into clients default values returning id')]);
      await db.query('delete from clients');
    };
    test('first', look);
    test('alters', ({ db, app }) => db.query('alter table ages drop constraint positive'));
    test('on a new copy', look);
    test('fails', () => { throw new Error('so that the worker is replaced'); });
    test('in the next worker', look);`;
  const files = withResources(definitions('keepStartup: true,'), spec);
  const { marks, output } = await project.write(files).run([], { STAGES_POSTGRES: server.url });
  expect(marks).toEqual(Array(3).fill('1,60,built in,2'));
  expect(output).not.toContain('The reset erases');
});

const WITH_SETUP = `workers: 2, projects: [{ name: 'setup', testMatch: 'a.spec.ts', use: { seedsDatabase: true } },
  { name: 'later', testMatch: 'b.spec.ts', dependencies: ['setup'], fullyParallel: true }],`;

test('a scenario that only reads what a setup test left gets no warning', async ({ project }) => {
  const { marks, output } = await project
    .write({
      ...withResources(
        `export const resources = defineResources({ db: postgres({ migrations: ({ query }) => query('create table t (n int)') }) });`,
        `test('seeds', ({ db }) => db.query('insert into t values (7)'));`,
        WITH_SETUP,
      ),
      'b.spec.ts': specFile(`test('reads', async ({ db }) => mark((await db.query('table t')).rows[0].n));`),
    })
    .run([], { STAGES_POSTGRES: undefined });
  expect([marks, output.match(/Warning.*/g)]).toEqual([['7'], null]);
});

test("files that a start names otherwise than in the setup tests' worker are warned of", async ({ project }) => {
  const { output } = await project
    .write({
      ...withResources(
        `import { writeFileSync } from 'node:fs';
        import { folder } from 'playwright-stages/services';
        const files = folder();
        const app = resource({ scope: 'slot', needs: { files }, start({ files }, { slot }) {
          for (const name of ['same', 'key-' + slot]) writeFileSync(files.path + '/' + name, '');
        } });
        export const resources = defineResources({ files, app });`,
        `test('seeds', ({ files }) => {});`,
        WITH_SETUP,
      ),
      'b.spec.ts': specFile(`import { existsSync, writeFileSync } from 'node:fs';
        for (const n of [0, 1]) test('round ' + n, async ({ files }) => {
          writeFileSync('began-' + n, '');
          await expect.poll(() => existsSync('began-' + (1 - n)), { timeout: 25000 }).toBe(true);
        });`),
    })
    .run();
  expect(output.match(/Warning.*/g), output).toEqual([
    expect.stringContaining('wrote other things in this worker than in that of the setup tests: key-0, key-1.'),
  ]);
});
