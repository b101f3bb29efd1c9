import { withResources } from '../resources/projects.js';
import { expect, type Env, type Project } from '../support/project.js';
import { WITHOUT_ENGINE } from '../support/skips.js';
import { PGBOUNCER, POSTGRES_BIN, startPostgresFrom, startPgBouncer } from './debian.js';
import { hardSchema } from './hard-schema.js';
import { failuresOf, sql, test, warningsOf } from './own-postgres.js';

async function expectHardSchemaToWork(project: Project, env: Env) {
  const { output } = await project.write(hardSchema).run([], env);
  expect(failuresOf(project)).toEqual([
    expect.stringMatching(/^mixed: .*db.mixed.1_a\.js is a migration that is no \.sql file[^]*run: \['knex'/),
  ]);
  expect(output).not.toContain('failed to stop');
  const warned = project
    .tests()
    .filter(({ title }) => warningsOf(project, title).some((text) => /schema|copy/.test(text!)));
  expect(warned.map(({ title }) => title)).toEqual([
    'objects are added',
    'the application makes a table on first use',
    'a constraint is dropped',
    'a function is replaced',
    'a setting is changed',
  ]);
  expect(output).toMatch(
    /The scenario "a constraint is dropped" \(a\.spec\.ts:\d+\) changed the schema: removed table constraint positive on public\.ages\./,
  );
}

const leftOn = async (url: string) =>
  (await sql(url, `select datname from pg_database union select rolname from pg_roles order by 1`)).flat();

test('the embedded server', ({ project }) => expectHardSchemaToWork(project, { STAGES_POSTGRES: undefined }));

test("the machine's own server", async ({ project }) => {
  test.skip(!POSTGRES_BIN, "It needs Debian's package postgresql.");
  await expectHardSchemaToWork(project, { STAGES_POSTGRES: 'installed' });
});

test('a container', async ({ project }) => {
  test.skip(...WITHOUT_ENGINE);
  await expectHardSchemaToWork(project, { STAGES_POSTGRES: 'container' });
});

test('by URL, as a superuser', ({ project, server }) =>
  expectHardSchemaToWork(project, { STAGES_POSTGRES: server.url }));

test('by URL, as a user who can only create, and nothing is left', async ({ project, server }) => {
  const before = await leftOn(server.url);
  await expectHardSchemaToWork(project, { STAGES_POSTGRES: server.plainUrl });
  expect(await leftOn(server.url)).toEqual(before);
});

test('by URL, on an older server in the C locale that has the role already', async ({ project }) => {
  test.skip(!POSTGRES_BIN, "It needs Debian's package postgresql.");
  const { url, stop } = await startPostgresFrom();
  try {
    await sql(url, 'create role shop_reader');
    await expectHardSchemaToWork(project, { STAGES_POSTGRES: url });
    expect(await leftOn(url)).toContain('shop_reader');
  } finally {
    await stop();
  }
});

test('through PgBouncer in transaction mode', async ({ project, server }) => {
  test.skip(!PGBOUNCER, "It needs Debian's package pgbouncer.");
  const { url, stop } = await startPgBouncer(server.url);
  await expectHardSchemaToWork(project, { STAGES_POSTGRES: url, POOLED: '1' }).finally(stop);
});

test('the locale and the settings are the same on our server and on an existing one', async ({ project, server }) => {
  const files = withResources(
    `const options = { locale: 'sv_SE.UTF-8', settings: { timezone: 'Asia/Tokyo', search_path: 'a, "B"', default_transaction_isolation: 'serializable' } };
    export const resources = defineResources({
      own: postgres({ ...options, provider: 'embedded' }), borrowed: postgres(options), bytewise: postgres({ locale: 'C' }),
      impossible: postgres({ settings: { shared_buffers: '1GB' } }),
    });`,
    `const show = async (db) => mark(Object.values((await db.query(\`select array(select unnest(array['ä', 'z', 'Z', 'b']) order by 1),
      current_setting('timezone') as a, current_setting('search_path') as b, current_setting('transaction_isolation') as c\`)).rows[0]).join('|'));
    test('all', async ({ own, borrowed, bytewise }) => { for (const db of [own, borrowed, bytewise]) await show(db); });
    test('impossible', ({ impossible }) => {});`,
  );
  const { marks } = await project.write(files).run([], { STAGES_POSTGRES: server.plainUrl });
  const swedish = 'b,z,Z,ä|Asia/Tokyo|a, "B"|serializable';
  expect(marks).toEqual([swedish, swedish, 'Z,b,z,ä|UTC|"$user", public|read committed']);
  expect(project.test('impossible').errors[0]).toContain('Its setting shared_buffers cannot be given to one database');
});

test('a user with only CREATEDB drops a database in which autovacuum is at work', async ({ project, server }) => {
  const files = withResources(
    `export const resources = defineResources({ db: postgres() });`,
    `import pg from 'pg';
    test('busy', async ({ db }) => {
      await new pg.Client(db.url).on('error', () => {}).connect();
      await db.query(\`create table slow (n int) with (autovacuum_vacuum_cost_delay = 100, autovacuum_vacuum_cost_limit = 1);
        insert into slow select generate_series(1, 100000)\`);
      await db.query('delete from slow; select pg_stat_force_next_flush()');
      const vacuums = "select from pg_stat_progress_vacuum where datname = current_database()";
      await expect.poll(async () => (await db.query(vacuums)).rowCount, { timeout: 25000, intervals: [100] }).toBe(1);
    });`,
  );
  const before = await leftOn(server.url);
  const naptime = async (value: string) => {
    await sql(server.url, `alter system set autovacuum_naptime to ${value}`);
    await sql(server.url, 'select pg_reload_conf()');
  };
  await naptime('1');
  const { exitCode, output } = await project.write(files).run([], { STAGES_POSTGRES: server.plainUrl });
  await naptime('default');
  expect(exitCode, output).toBe(0);
  expect(await leftOn(server.url)).toEqual(before);
});
