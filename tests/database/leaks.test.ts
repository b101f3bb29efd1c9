import { withResources } from '../resources/projects.js';
import { expect, test } from '../support/project.js';
import { failuresOf, warningsOf } from './own-postgres.js';

const embedded = { STAGES_POSTGRES: undefined };

test('the seeded rows come back in their order, whatever gaps the table has', async ({ project }) => {
  const files = withResources(
    `export const resources = defineResources({ db: postgres({ migrations: ({ query }) => query(\`
      create table even as select id, 'row' as text from generate_series(1, 300) id;
      create table uneven (id int primary key, text text);
      insert into uneven select id, repeat('x', id * 7919 % 1500) from generate_series(1, 500) id\`) }) });`,
    // After a VACUUM, the ids alone would be read from their index.
    `let seeded;
    const rounds = [
      ['delete from T where id < 200', 'vacuum T', "insert into T select -n, 'new' from generate_series(1, 50) n"],
      ['update T set text = null where id = 5'],
      ["insert into T select -n, 'new' from generate_series(1, 20000) n", 'update T set text = null where id = 5', 'delete from T where id < -5', 'vacuum T'],
      ['vacuum T', 'delete from T where id = 7'],
      ['vacuum T', 'delete from T where id = 7'],
      [],
    ];
    for (const [round, writes] of rounds.entries()) test('round ' + round, async ({ db }) => {
      const { rows } = await db.query('select array(select id from even) as even, array(select id from uneven where text is not null) as uneven, oid from pg_database where datname = current_database()');
      expect(rows).toEqual(seeded ??= rows);
      for (const table of ['even', 'uneven']) for (const write of writes) await db.query(write.replace('T', table));
    });`,
  );
  await project.write(files).run([], embedded);
  expect([project.tests().length, failuresOf(project)]).toEqual([6, []]);
});

test('a user mapping comes back, and what stays on the server is named', async ({ project }) => {
  const stays = {
    'the replication slot cdc': "select pg_create_logical_replication_slot('cdc', 'pgoutput')",
    'the database tenant': 'create database tenant',
    'the settings for all roles': "alter role all set work_mem = '7MB'",
    'the subscription feed':
      "create subscription feed connection '' publication p with (connect = false, slot_name = none)",
  };
  const files = withResources(
    `export const resources = defineResources({ db: postgres({ settings: { wal_level: 'logical' }, migrations: ({ query }) => query(\`
      create foreign data wrapper none; create server far foreign data wrapper none;
      create user mapping for public server far options (name 'a')\`) }) });`,
    `for (const round of [1, 2]) test('mapping ' + round, async ({ db }) => {
      mark((await db.query('select umoptions from pg_user_mappings')).rows[0].umoptions);
      if (round === 1) await db.query("alter user mapping for public server far options (set name 'b')");
    });
    for (const [title, sql] of Object.entries(${JSON.stringify(stays)})) test(title, async ({ db }) => { await db.query(sql); });`,
  );
  const { marks } = await project.write(files).run([], embedded);
  expect([marks, failuresOf(project)]).toEqual([['name=a', 'name=a'], []]);
  for (const title of Object.keys(stays))
    expect(warningsOf(project, title)).toEqual([
      expect.stringMatching(new RegExp(`^No reset takes back .*: ${title}\\.$`)),
    ]);
});
