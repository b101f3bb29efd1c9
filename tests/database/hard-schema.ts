import { withResources } from '../resources/projects.js';

/** Other tools' folders, a dump, and all the state that a reset could miss. Every provider must pass it whole. */
export const hardSchema = {
  ...withResources(
    `
    import pg from 'pg';
    const db = postgres({
      migrations: ['db/dbmate', 'db/goose', 'db/flyway', 'db/dump.sql', 'db/no-transaction.sql', 'db/state.sql'],
      keep: ['visits'],
    });
    const app = resource({ scope: 'worker', needs: { db }, async start({ db }, { onStop }) {
      const pool = new pg.Pool({ connectionString: db.url, max: 1, idleTimeoutMillis: 0 }).on('error', () => {});
      onStop(() => pool.end());
      await pool.query(\`create schema jobs; create type jobs.state as enum ('new');
        create table jobs.queue (id serial primary key, n int generated always as identity, state jobs.state not null default 'new', book int references books);
        create index on jobs.queue (state); alter table books add column note text default 'none'\`);
      return { async ask(sql) {
        // pool.query would close the connection after an error.
        const client = await pool.connect();
        return [await client.query({ text: sql, rowMode: 'array' }).finally(() => client.release())].flat().at(-1).rows;
      } };
    } });
    const blocks = postgres({ resetSequences: false, migrations: ({ query }) => query('create sequence ids increment 10; create table things (id int primary key)') });
    export const resources = defineResources({ db, app, blocks, mixed: postgres({ migrations: 'db/mixed' }) });`,
    `
    import pg from 'pg';
    const superuser = async ({ ask }) => (await ask("select current_setting('is_superuser') = 'on'"))[0][0];
    test('only the ways up ran, in order', async ({ app }) => {
      expect((await app.ask('select what from ran order by id')).flat()).toEqual(['dbmate', 'goose', 'V1', 'V1.1', 'V1_2', 'V10', 'R']);
      expect(await app.ask('select * from dumped order by 1')).toEqual([[1, 'tab\\there; \\\\. ü'], [2, null]]);
      expect(await app.ask('select mood::text from moods')).toEqual([['glad']]);
      expect(await app.ask("select count(*)::int from pg_indexes where tablename = 'moods'")).toEqual([[2]]);
    });
    test('text is treated as on a usual server', async ({ app }) => {
      // Before ICU, it depends on the machine's locales.
      if (parseInt(await app.ask('show server_version')) < 15) return;
      expect(await app.ask("select similarity('Müller', 'Möller')::numeric(2,1)::text, upper('ärger'), 'É' ilike 'é', 'ü' ~ '\\\\w', to_tsvector('german', 'ÄPFEL—Öl')::text"))
        .toEqual([['0.4', 'ÄRGER', true, true, "'apfel':1 'ol':2"]]);
      expect((await app.ask("select unnest(array['b', 'Z', 'ä', 'A']) order by 1")).flat()).toEqual(['A', 'ä', 'b', 'Z']);
    });
    let backend, visits = 0;
    async function expectSeeded(app) {
      const { ask } = app;
      expect(await ask("select ('2030-01-01 23:00+00'::timestamptz)::date::text, current_setting('search_path')")).toEqual([['2030-01-02', 'public, "Odd, one"']]);
      expect(await ask('select id, title, note from books')).toEqual([[1, 'Emma', 'none']]);
      await expect(ask('table unfilled')).rejects.toThrow('has not been populated');
      expect(await ask('table filled')).toEqual([[1]]);
      expect(await ask("select oid::int, encode(lo_get(oid), 'escape') from pg_largeobject_metadata order by 1")).toEqual([[4242, 'cover'], [4243, 'back']]);
      expect(await ask('table ages')).toEqual([[-1]]);
      await expect(ask('insert into ages values (-2)')).rejects.toThrow('violates check constraint');
      expect(await ask('table published')).toEqual([[1]]);
      expect(await ask('table soft')).toEqual([[1, false]]);
      expect(await ask("select set_config('app.tenant', 'a', true); select secret from tenants where tenant = 'a'")).toEqual([['one']]);
      if (await superuser(app)) expect(await ask('table extension_owned')).toEqual([[1]]);
      else expect(await ask('table tenants')).toEqual([]);
      expect(await ask('insert into jobs.queue default values returning id, n, state::text')).toEqual([[1, 1, 'new']]);
      await expect(ask('insert into jobs.queue (book) values (99)')).rejects.toThrow('violates foreign key');
      expect(await ask('insert into visits default values returning id')).toEqual([[++visits]]);
      expect(await ask('select count(*)::int from visits')).toEqual([[visits]]);
    }
    async function expectSameConnection({ ask }) {
      const [[pid]] = await ask('select pg_backend_pid()');
      if (!process.env.POOLED) expect(pid).toBe(backend ??= pid);
    }
    for (const round of [1, 2, 3]) test('state, round ' + round, async ({ app }) => {
      await expectSeeded(app);
      await expectSameConnection(app);
      await app.ask(\`insert into books (title) values ('More'); refresh materialized view unfilled; refresh materialized view filled;
        select lo_unlink(4242), lo_put(4243, 0, 'B'), lo_create(0); delete from ages; insert into published values (2); delete from soft;
        select set_config('app.tenant', 'a', true); update tenants set secret = 'changed'\`);
      if (await superuser(app)) await app.ask('insert into extension_owned values (2)');
    });
    let job;
    test('a job has only read', async ({ db }) => {
      const client = new pg.Client(db.url).on('error', () => {});
      await client.connect();
      await client.query('begin; table books');
      job = new Promise((done) => setTimeout(done, 1500)).then(() => client.query("insert into books (title) values ('Late'); commit")).catch(() => {}).finally(() => client.end());
    });
    test('its write never lands', async ({ app }) => {
      await job;
      await expectSeeded(app);
    });
    test('a session is changed', async ({ db }) => {
      if (!process.env.POOLED) await db.query("set search_path = ''; create temp table books (id int)");
      await db.query('begin');
    });
    test('the session is as new', async ({ db }) => {
      expect((await db.query('select title, now() = statement_timestamp() as fresh from books')).rows).toEqual([{ title: 'Emma', fresh: true }]);
    });
    test('objects are added', async ({ db }) => {
      await db.query(\`create table scratch (id serial primary key, book int references books); alter table books add "a.b" int, add constraint "no one" check (id > 0);
        create unique index on books (title); create function f() returns int language sql as 'select 1'; create view v as table books\`);
    });
    test('they are dropped in place', async ({ app }) => {
      await expectSeeded(app);
      await expectSameConnection(app);
      expect(await app.ask("select to_regclass('scratch'), to_regclass('v'), to_regproc('f'), to_regclass('books_title_idx'), * from books")).toEqual([[null, null, null, null, 1, 'Emma', 'none']]);
    });
    test('the application makes a table on first use', ({ app }) => app.ask('create table lazy (id serial primary key); insert into lazy default values'));
    const damages = {
      'a constraint is dropped': 'alter table ages drop constraint positive',
      'a function is replaced': "create or replace function answer() returns int language sql as 'select 0'",
      'a setting is changed': "do $$ begin execute format('alter database %I set timezone = UTC', current_database()); end $$",
      'a stale view is refreshed': 'refresh materialized view stale',
    };
    for (const [title, damage] of Object.entries(damages)) {
      test(title, ({ app }) => app.ask(damage));
      test('a new copy after ' + title, async ({ app }) => {
        await expectSeeded(app);
        expect(await app.ask('select answer(), * from stale')).toEqual([[42, 0]]);
        expect(await app.ask('insert into lazy default values returning id')).toEqual([[1]]);
      });
    }
    for (const next of [1, 11]) test('a running sequence gives ' + next, async ({ blocks }) => {
      expect((await blocks.query("insert into things select nextval('ids') returning id, (select count(*)::int from things)")).rows).toEqual([{ id: next, count: 0 }]);
    });
    test('mixed', ({ mixed }) => {});`,
  ),
  'db/dbmate/1_a.sql': `-- migrate:up\ncreate table ran (id serial, what text); insert into ran (what) values ('dbmate');\n-- migrate:down\ndrop table ran;`,
  'db/goose/1_a.sql': `-- +goose Up\ninsert into ran (what) values ('goose');\n-- +goose Down\ndelete from ran;`,
  ...Object.fromEntries(
    ['V1', 'V1.1', 'V1_2', 'V10', 'U1', 'R'].map((name) => [
      `db/flyway/${name}__x.sql`,
      `insert into ran (what) values ('${name}');`,
    ]),
  ),
  'db/mixed/1_a.js': 'exports.up = () => {};',
  'db/mixed/2_b.sql': 'select;',
  'db/dump.sql': `--\n-- PostgreSQL database dump\n--\n\n\\restrict abc\nSET client_encoding = 'UTF8';
SELECT pg_catalog.set_config('search_path', '', false);\nCREATE TABLE public.dumped (id int, text text);
ALTER TABLE public.dumped OWNER TO production;\nCOPY public.dumped (id, text) FROM stdin;
1\ttab\\there; \\\\. ü\n2\t\\N\n\\.\n\n\\unrestrict abc\n`,
  'db/no-transaction.sql': `create type mood as enum ('sad'); create table moods (mood mood); commit;
    create index concurrently on moods (mood); create index concurrently on moods (mood);
    alter type mood add value 'glad'; insert into moods values ('glad');`,
  'db/state.sql': `
    create role shop_reader;
    alter database :"DBNAME" set timezone = 'Asia/Tokyo';
    alter database production set search_path = public, "Odd, one";
    create extension pg_trgm;
    create table books (id serial primary key, title text);
    create materialized view stale as select count(*)::int from books;
    insert into books (title) values ('Emma');
    grant select on books to shop_reader;
    create table visits (id serial primary key);
    create function answer() returns int language sql as 'select 42';
    create materialized view unfilled as table books with no data;
    create materialized view filled as select count(*)::int from books;
    select lo_from_bytea(4242, 'cover'), lo_from_bytea(4243, 'back');
    create table ages (age int); insert into ages values (-1);
    alter table ages add constraint positive check (age > 0) not valid;
    create table published (n int); insert into published values (1); create publication news for table published;
    create table soft (id int, gone boolean); insert into soft values (1, false);
    create rule softly as on delete to soft do instead update soft set gone = true;
    alter table soft enable always rule softly;
    create table tenants (tenant text, secret text); insert into tenants values ('a', 'one'), ('b', 'two');
    create policy own on tenants using (tenant = current_setting('app.tenant', true));
    alter table tenants enable row level security, force row level security;
    select current_setting('is_superuser') as superuser \\gset
    \\if :superuser
      create table extension_owned (id int primary key); insert into extension_owned values (1);
      alter extension pg_trgm add table extension_owned;
    \\endif`,
};
