/** On our own servers the reset reads only the tables that the write-ahead log names. */
import { withResources } from '../resources/projects.js';
import { expect, test } from '../support/project.js';
import { failuresOf } from './own-postgres.js';
import { randomTrials, ROW_WRITES } from './random-schema.js';

const SEED = Number(process.env.SEED ?? 18);
const TRIALS = Number(process.env.TRIALS ?? 8);
const embedded = { STAGES_POSTGRES: undefined };

/** Source for the test project. The pg_dump at hand refuses a server as new as ours. */
const HELPERS = `
  const contents = async (db) => {
    const { rows } = await db.query(\`select oid::regclass::text as name, relkind from pg_class where oid >= 16384
      and relkind in ('r', 'S') and relnamespace::regnamespace::text <> '_playwright_stages' order by 1\`);
    const each = rows.map(({ name, relkind }) => relkind === 'S'
      ? \`select array[last_value || ' ' || is_called] as rows from \${name}\`
      : \`select array(select r::text from only \${name} r order by 1)\`);
    return JSON.stringify((await db.query(each.map((sql, n) => \`select \${n} as n, (\${sql})\`).join(' union all ') + ' order by 1')).rows);
  };
  const written = async (db) => (await db.query('select _playwright_stages.written()::regclass[]::text[] as names')).rows[0].names?.sort();`;

test('after random writes to rows, each table and sequence is as seeded', async ({ project }) => {
  const trials = randomTrials(SEED, TRIALS, ROW_WRITES);
  const schemas = trials.map(({ schema }, n) =>
    schema
      .replaceAll('Odd; schema', `Odd; ${n}`)
      .replaceAll('everything', `everything${n}`)
      .replace(/lo_from_bytea\(\d+/g, 'lo_from_bytea(0'),
  );
  const rounds = trials.flatMap(({ scenarios }, n) =>
    scenarios.map((writes) =>
      writes.map((write) => `set search_path = s${n}; ${write.replaceAll('Odd; schema', `Odd; ${n}`)}`),
    ),
  );
  // A reset may have to touch a catalog itself, and the next one then reads everything.
  const withRests = rounds.flatMap((writes) => [writes, []]);
  const migration = schemas.map(
    (schema, n) => `create schema s${n}; set search_path = s${n}; ${schema.replace('public.log', `s${n}.log`)};`,
  );
  project.write({
    'schema.sql': migration.join('\n'),
    ...withResources(
      `export const resources = defineResources({ db: postgres({ migrations: 'schema.sql' }) });`,
      `${HELPERS}
      let seeded;
      for (const [round, writes] of ${JSON.stringify(withRests)}.entries()) test('round ' + round, async ({ db }) => {
        await db.query('reset search_path');
        expect(await contents(db)).toBe(seeded ??= await contents(db));
        for (const write of writes) await db.query(write).catch(() => db.query('rollback'));
        await db.query('reset search_path');
        if ((await contents(db)) !== seeded && (await written(db))) mark('changed, and found in the log');
      });`,
    ),
  });
  const { marks } = await project.run([], embedded);
  expect(failuresOf(project)).toEqual([]);
  expect(marks.length).toBeGreaterThan(TRIALS * 2);
});

test('the log names the written tables, and gives way when it cannot tell', async ({ project }) => {
  const files = withResources(
    `const migrations = ({ query }) => query(\`create table a (n int primary key); create table b (n int); create table c (n int);
      insert into a values (1); insert into b values (1)\`);
    export const resources = defineResources({ db: postgres({ migrations }), followed: postgres({ migrations, settings: { wal_level: 'logical' } }) });`,
    `import pg from 'pg';
    ${HELPERS}
    let seeded, late;
    const step = (title, work) => test(title, async ({ db }) => {
      expect(await contents(db)).toBe(seeded ??= await contents(db));
      await work(db);
      mark(title + ': ' + await written(db));
    });
    step('reads', (db) => db.query('table a'));
    step('upserts', (db) => db.query('insert into a values (1) on conflict (n) do update set n = 2'));
    step('rests', () => {});
    step('vacuums', async (db) => { await db.query('update b set n = 5'); await db.query('vacuum freeze b'); });
    step('writes much', (db) => db.query('insert into c select generate_series(1, 20000)'));
    step('truncates', (db) => db.query('truncate b'));
    step('commits late', async (db) => {
      late = new pg.Client(db.url);
      await late.connect();
      await late.query('begin; table a');
      setTimeout(() => late.query('update b set n = 7; commit').then(() => late.end()), 500);
    });
    step('rests again', () => {});
    test('no extension', async ({ db }) => expect((await db.query('select extname from pg_extension')).rows).toEqual([{ extname: 'plpgsql' }]));
    test('followed', async ({ followed }) => mark('followed: ' + await written(followed)));`,
  );
  const { marks } = await project.write(files).run([], embedded);
  expect(failuresOf(project)).toEqual([]);
  expect(marks).toEqual(
    expect.arrayContaining([
      'reads: ',
      'upserts: a',
      'writes much: undefined',
      'truncates: undefined',
      'followed: undefined',
    ]),
  );
});
