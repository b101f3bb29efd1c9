/** An application that alters the migrated schema as it starts, as an ORM's `sync` does. */
import { withResources } from '../resources/projects.js';
import { expect } from '../support/project.js';
import { failuresOf, test, warningsOf } from './own-postgres.js';

const withApp = (start: string, spec: string, options = 'keepStartup: false,') =>
  withResources(
    `import pg from 'pg';
    const db = postgres({ ${options} migrations: ({ query }) => query(\`create type mood as enum ('glad');
      create table people (id int primary key, old text, a text, b text); insert into people values (1, 'old', 'A', 'B'), (2, 'old', 'C', 'D');
      create table many (id int primary key, old text); insert into many select n, 'old' from generate_series(1, 3000) n;
      create table other (n int, spare int); create sequence tickets; create materialized view total as select count(*) from other\`) });
    const app = resource({ scope: 'slot', needs: { db }, async start({ db }) {
      const client = new pg.Client(db.url);
      await client.connect();
      await client.query(\`${start}\`).finally(() => client.end());
      mark('boot');
    } });
    export const resources = defineResources({ db, app });`,
    `const one = async (db, sql) => JSON.stringify(Object.values((await db.query(sql)).rows[0]));
    ${spec}`,
  );

for (const user of ['url', 'plainUrl'] as const) {
  test(`the seeded rows follow dropped, renamed and added columns, with the ${user}`, async ({ project, server }) => {
    const start = `alter table people drop old; alter table people rename a to c; alter table people rename b to a;
      alter table people rename c to b; alter table people add tags text[] not null default '{x,y}'; alter table people alter tags drop default;
      alter table many drop old; alter table many add active boolean default true; alter table many alter active drop default`;
    const spec = `for (const round of [1, 2]) test('round ' + round, async ({ db, app }) => {
      mark(await one(db, 'select * from people where id = 2') + await one(db, 'select a from people') + await one(db, 'select * from many where id = 7'));
      await db.query("update people set a = 'new'; delete from many where id = 7");
    });`;
    const { marks, output } = await project.write(withApp(start, spec)).run([], { STAGES_POSTGRES: server[user] });
    expect(marks, output).toEqual(['boot', ...Array(2).fill('[2,"C","D",["x","y"]]["B"][7,true]')]);
  });
}

const LOSSES = {
  'a value of an enum': [`alter type mood add value 'sad'`, `select 'sad'::mood`, '["sad"]'],
  'a default': ['alter table other alter n set default 5', 'insert into other default values returning n', '[5]'],
  'a composite type': ['create type pair as (n int)', 'select (row(3)::pair).n', '[3]'],
  'row security': [
    'create table own (); alter table own enable row level security',
    `select relrowsecurity from pg_class where relname = 'own'`,
    '[true]',
  ],
};

for (const [name, [start, query, expected]] of Object.entries(LOSSES)) {
  test(`it starts again where a new copy would lose ${name}`, async ({ project, server }) => {
    const spec = `test('alters', ({ db, app }) => db.query('alter table other drop spare'));
      test('looks', async ({ db, app }) => { await db.query('select spare from other'); mark(await one(db, ${JSON.stringify(query)})); });`;
    const { marks, output, exitCode } = await project
      .write(withApp(start!, spec))
      .run([], { STAGES_POSTGRES: server.url });
    expect([exitCode, ...marks], output).toEqual([0, 'boot', 'boot', expected]);
  });
}

test('a serial group cannot have that, so its next scenario fails and says why', async ({ project, server }) => {
  const spec = `test.describe.serial(() => {
      test('alters', ({ db, app }) => db.query('alter table other drop spare'));
      test('in the group', ({ db, app }) => {});
    });
    test('after it', async ({ db, app }) => mark(await one(db, "select 'sad'::mood")));`;
  const { marks } = await project
    .write(withApp(`alter type mood add value 'sad'`, spec))
    .run([], { STAGES_POSTGRES: server.url });
  expect(failuresOf(project)).toEqual([
    expect.stringMatching(
      /^in the group: .*A new copy would lack what the application's start or a hook changed: changed type public.mood/,
    ),
  ]);
  expect(marks).toEqual(['boot', 'boot', '["sad"]']);
});

test('what else its start wrote is named too', async ({ project, server }) => {
  const erased = async (start: string) => {
    await project
      .write(withApp(start, `test('uses it', ({ app }) => {});`, ''))
      .run([], { STAGES_POSTGRES: server.url });
    return warningsOf(project, 'uses it').map((warning) => /wrote to (.*)\. The reset/.exec(warning!)?.[1]);
  };
  expect(await erased(`select setval('tickets', 50), lo_from_bytea(0, 'x')`)).toEqual([
    'large objects, the sequence tickets',
  ]);
  expect(await erased('refresh materialized view total')).toEqual(['total']);
});

test("work that a scenario left running ends before the reset, and is that scenario's", async ({ project, server }) => {
  const spec = `import pg from 'pg';
    const job = async ({ url }) => { const client = new pg.Client(url); await client.connect(); return client; };
    test('a block commits and goes on', async ({ db }) => {
      const client = await job(db);
      client.query('do $$ begin perform pg_sleep(0.3); commit; perform pg_sleep(0.3); insert into other values (1); end $$').then(() => client.end());
      await db.query('select pg_sleep(0.1)');
    });
    test('a change commits late', async ({ db }) => {
      await db.query('select pg_sleep(0.5)');
      mark(await one(db, 'select count(*) from other'));
      const client = await job(db);
      await client.query('begin; alter table other drop spare');
      setTimeout(() => client.query('commit').then(() => client.end()), 400);
    });
    test('finds the column', ({ db }) => db.query('select spare from other'));`;
  const { marks } = await project.write(withApp('select', spec)).run([], { STAGES_POSTGRES: server.url });
  expect([marks, failuresOf(project)]).toEqual([['["0"]'], []]);
  expect(warningsOf(project, 'a change commits late')).toEqual([expect.stringContaining('The reset undoes that')]);
});

test("a hook's change is told also when it goes with its worker", async ({ project, server }) => {
  const files = withResources(
    `export const resources = defineResources({ db: postgres({ migrations: ({ query }) => query('create table t (n int)') }) });`,
    `test.describe(() => {
      test.afterAll(({ db }) => db.query('create index late on t (n)'));
      test('fails', ({ db }) => { throw new Error('so that the worker is replaced'); });
    });
    test('next', ({ db }) => {});`,
  );
  await project.write(files).run([], { STAGES_POSTGRES: server.url });
  expect(warningsOf(project, 'next')).toEqual([
    'The schema was changed outside any scenario: added index public.late. That went with its worker.',
  ]);
});

test('after an excused failure it starts again on a copy without its tables', async ({ project, server }) => {
  const spec = `test.fail('is excused', ({ app }) => { throw new Error('planned'); });
    test('next', ({ db, app }) => db.query('table own'));`;
  const { marks, output, exitCode } = await project
    .write(withApp('create table own ()', spec))
    .run([], { STAGES_POSTGRES: server.url });
  expect([exitCode, ...marks], output).toEqual([0, 'boot', 'boot']);
});
