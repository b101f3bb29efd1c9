/** pg_dump is the judge here. It runs against Debian's own server, because it refuses a newer one. */
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { withResources } from '../resources/projects.js';
import { expect, test } from '../support/project.js';
import { POSTGRES_BIN, startPostgresFrom } from './debian.js';
import { failuresOf, sql, urlWith } from './own-postgres.js';
import { randomTrials } from './random-schema.js';

test.skip(!POSTGRES_BIN, "It needs Debian's package postgresql.");
test.describe.configure({ mode: 'default' });

const MEDIAWIKI = '/usr/share/mediawiki/maintenance/postgres/tables-generated.sql';
const SEED = Number(process.env.SEED ?? 12);
const TRIALS = Number(process.env.TRIALS ?? 5);

/** Source for the test project: a dump as the superuser sees it, with each table's rows in order. */
const DUMP = `
  import { execFileSync } from 'node:child_process';
  const dump = ({ database }) => execFileSync('${POSTGRES_BIN}/pg_dump', ['-N', '_playwright_stages', '-b', new URL(database, process.env.JUDGE).href], { encoding: 'utf8' })
    .replace(/^\\\\(un)?restrict .*/gm, '')
    // The reset's event trigger is in no schema, so -N does not leave it out.
    .replace(/^--\\n-- Name: _playwright_stages; Type: EVENT TRIGGER;[^]*?OWNER TO .*\\n+/m, '')
    .replace(/(?<=FROM stdin;\\n)[^]*?(?=^\\\\\\.$)/gm, (rows) => rows.split('\\n').sort().join('\\n'));`;

let server: Awaited<ReturnType<typeof startPostgresFrom>>;
test.beforeAll(async () => {
  server = await startPostgresFrom();
  await sql(server.url, 'create role plain login createdb; create role wiki login');
});
test.afterAll(() => server?.stop());

for (const [index, username] of ['postgres', 'plain'].entries()) {
  test(`after random writes to random schemas, the dump is the template's, for the user ${username}`, async ({
    project,
  }) => {
    const trials = randomTrials(SEED + index, TRIALS);
    const files = withResources(
      `${DUMP}
      import { writeFileSync } from 'node:fs';
      export const resources = defineResources({ ${trials.map(
        (_, n) =>
          `db${n}: postgres({ migrations: '${n}.sql', seeds: (template) => writeFileSync('${n}.dump', dump(template)) })`,
      )} });`,
      `${DUMP}
      import { readFileSync } from 'node:fs';
      ${trials
        .map(
          ({ scenarios }, n) => `
          for (const [round, writes] of [...${JSON.stringify(scenarios)}, []].entries()) test('${n}, round ' + round, async ({ db${n}: db }) => {
            const template = readFileSync('${n}.dump', 'utf8');
            expect(dump(db)).toBe(template);
            for (const write of writes) await db.query(write).catch(() => {});
            if (dump(db) !== template) mark('changed');
          });`,
        )
        .join('')}`,
    );
    for (const [n, { schema }] of trials.entries()) project.write({ [`${n}.sql`]: schema });
    const { marks } = await project
      .write(files)
      .run([], { STAGES_POSTGRES: urlWith(server.url, { username }), JUDGE: server.url });
    expect(failuresOf(project)).toEqual([]);
    expect(marks.length).toBeGreaterThan(TRIALS * 2);
  });
}

test("a real dump of MediaWiki's database loads as with psql, and resets", async ({ project }) => {
  test.skip(!existsSync(MEDIAWIKI), "It needs Debian's package mediawiki.");
  await sql(server.url, `create database wiki owner wiki template template0 encoding 'UTF8'`);
  const wiki = urlWith(server.url, { username: 'wiki', pathname: 'wiki' });
  const run = (program: string, ...args: string[]) => execFileSync(join(POSTGRES_BIN!, program), [...args, wiki]);
  const rows = `insert into text (old_text, old_flags) select E'Ärger;\\t\\\\.\\n''' || n, 'utf-8' from generate_series(1, 500) n`;
  run(
    'psql',
    '-Xq',
    '-v',
    'ON_ERROR_STOP=1',
    '-c',
    'create schema mediawiki',
    '-c',
    'alter role wiki set search_path = mediawiki',
  );
  run('psql', '-Xq', '-v', 'ON_ERROR_STOP=1', '-f', MEDIAWIKI, '-c', rows);
  const files = withResources(
    `export const resources = defineResources({ db: postgres({ migrations: 'copy.sql' }), inserts: postgres({ migrations: 'inserts.sql' }),
      embedded: postgres({ provider: 'embedded', migrations: 'copy.sql' }) });`,
    `${DUMP}
    for (const round of [1, 2]) test('round ' + round, async ({ db, inserts, embedded }) => {
      for (const each of [db, inserts]) expect(dump(each)).toBe(dump({ database: 'wiki' }));
      for (const each of [db, inserts, embedded]) {
        const added = await each.query("insert into mediawiki.text (old_text, old_flags) values ('', '') returning old_id");
        const removed = await each.query('delete from mediawiki.text where old_id < 100');
        mark(added.rows[0].old_id + ' ' + removed.rowCount);
      }
    });`,
  );
  project.write({
    ...files,
    'copy.sql': run('pg_dump', '--clean', '--if-exists'),
    'inserts.sql': run('pg_dump', '--column-inserts'),
  });
  const { marks } = await project.run([], { STAGES_POSTGRES: server.url, JUDGE: server.url });
  expect(failuresOf(project)).toEqual([]);
  expect(marks).toEqual(Array(6).fill('501 99'));
});

test("a dump loads whatever pg_dump's flags were, and leaves the database that it came from alone", async ({
  project,
}) => {
  await sql(server.url, `create database "my-shop" template template0 encoding 'UTF8'`);
  const shop = urlWith(server.url, { pathname: 'my-shop' });
  await sql(
    shop,
    `create extension pg_trgm; create schema other; create type other.mood as enum ('calm');
    create table books (id serial primary key, title text) partition by range (id);
    create table all_books partition of books default; create index on books (title);
    create function same() returns trigger language plpgsql as 'begin return new; end';
    create trigger same before update on books for each row execute function same();
    create policy own on books using (true); create view titles as select title from books;
    insert into books (title) values ('Emma'); select lo_from_bytea(0, 'a'); grant select on books to wiki;
    alter database "my-shop" set timezone = 'Asia/Tokyo'; comment on database "my-shop" is 'shop';
    grant create on database "my-shop" to wiki; alter database "my-shop" connection limit 50`,
  );
  const dump = (...flags: string[]) =>
    execFileSync(join(POSTGRES_BIN!, 'pg_dump'), [...flags, shop], { encoding: 'utf8' });
  const dumps = {
    clean: dump('--clean'),
    create: dump('--create', '--clean'),
    onlyPublic: dump('--schema=public', '--quote-all-identifiers', '--inserts'),
    // Rails takes the first comments out of structure.sql. This one is from a newer server.
    rails: dump('--no-owner', '--no-privileges')
      .replace(/^[^]*?(?=^SET )/m, '')
      .replace('SET client_encoding', 'SET transaction_timeout = 0;\n$&'),
    // This server knows the first of two owners, and not the second.
    asOwners: dump('--use-set-session-authorization').replace(
      /^SET SESSION AUTHORIZATION .*/m,
      "SET SESSION AUTHORIZATION 'pg_read_all_data';\nSET SESSION AUTHORIZATION 'elsewhere';",
    ),
    byHand: `drop database if exists "my-shop"; create database second; alter database second set timezone = 'Asia/Tokyo';
      drop database second; create table books as select 'Emma' as title; grant create on database "my-shop" to wiki;
      revoke all on database "my-shop" from wiki; grant create on database elsewhere to wiki;`,
  };
  const names = Object.keys(dumps);
  for (const [name, text] of Object.entries(dumps)) project.write({ [`${name}.sql`]: text });
  const seen = `select title, current_setting('timezone') = 'Asia/Tokyo' as tokyo, has_database_privilege('wiki', current_database(), 'create') as may from books`;
  const { marks } = await project
    .write(
      withResources(
        `export const resources = defineResources({ ${names.map((name) => `${name}: postgres({ migrations: '${name}.sql' })`)} });`,
        names
          .map(
            (name) =>
              `test('${name}', async ({ ${name}: db }) => mark(Object.values((await db.query(\`${seen}\`)).rows[0])));`,
          )
          .join('\n'),
      ),
    )
    .run([], { STAGES_POSTGRES: server.url });
  expect(failuresOf(project)).toEqual([]);
  expect(marks).toEqual([
    'Emma,false,false',
    'Emma,true,true',
    'Emma,false,false',
    'Emma,false,false',
    'Emma,false,false',
    'Emma,false,true',
  ]);
  expect(await sql(shop, seen)).toEqual([['Emma', true, true]]);
});
