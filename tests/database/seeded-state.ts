import { withResources } from '../resources/projects.js';

/** A schema with all that makes a reset hard, and scenarios that each check the seeded state and then wreck it. */
export const seededState = {
  ...withResources(
    `
    import pg from 'pg';
    const db = postgres({
      migrations: 'db/migrations',
      seeds: ['db/seed.sql', async ({ query }) => { mark('seeding'); await query('insert into authors (name) values ($1)', ["O'Brien"]); }],
      keep: ['visits'],
    });
    const app = resource({ scope: 'worker', needs: { db }, async start({ db }, { onStop }) {
      const pool = new pg.Pool({ connectionString: db.url, max: 1, idleTimeoutMillis: 0 });
      onStop(() => pool.end());
      await pool.query('create table sessions (id serial primary key)');
      return { ask: async (sql) => (await pool.query({ text: sql, rowMode: 'array' })).rows };
    } });
    export const resources = defineResources({ db, app });`,
    `
    import pg from 'pg';
    let backend, visits = 0;
    async function expectSeeded({ ask }) {
      expect(await ask('select id, name, shout, favourite from authors order by id')).toEqual([[1, 'Austen', 'AUSTEN', 1], [2, "O'Brien", "O'BRIEN", null]]);
      expect(await ask('select * from books')).toEqual([[1, 1, 'Emma', 'paper']]);
      expect(await ask('select * from audit')).toEqual([['INSERT']]);
      expect(await ask('select * from "Odd ""one"""."100% $1"')).toEqual([[7]]);
      expect(await ask('select * from events order by 1')).toEqual([[1], [11]]);
      expect(await ask('select * from book_count')).toEqual([[1]]);
      expect(await ask('select * from orders')).toEqual([]);
      expect(await ask("insert into authors (name) values ('New') returning id")).toEqual([[3]]);
      expect(await ask('insert into orders (book) values (1) returning id')).toEqual([[1]]);
      expect(await ask("select nextval('tickets')::int")).toEqual([[100]]);
    }
    async function wreck({ ask }) {
      await ask("update books set title = 'Changed'; insert into books values (2, 2, 'More', 'paper'); refresh materialized view book_count");
      await ask('delete from "Odd ""one"""."100% $1"; insert into "Odd ""one"""."100% $1" values (8); truncate events');
      expect(await ask('select count(*)::int from audit')).toEqual([[3]]);
    }
    for (const round of ['first', 'second', 'third']) test(round + ' round', async ({ app }) => {
      await expectSeeded(app);
      await wreck(app);
      const [[pid]] = await app.ask('select pg_backend_pid()');
      expect(pid).toBe(backend ??= pid);
      expect(await app.ask('insert into sessions default values returning id')).toEqual([[1]]);
      expect(await app.ask('insert into visits default values returning id')).toEqual([[++visits]]);
      expect(await app.ask('select count(*)::int from visits')).toEqual([[visits]]);
    });
    let forgotten;
    test('a transaction is left open', async ({ db }) => {
      forgotten = new pg.Client(db.url).on('error', () => {});
      await forgotten.connect();
      await forgotten.query("begin; insert into audit values ('late')");
    });
    test('the open transaction cannot commit later', async ({ app }) => {
      await expect(forgotten.query('commit')).rejects.toThrow();
      await expectSeeded(app);
    });
    test('query', async ({ db }) => {
      expect(await db.query('select title from books where id = $1', [1])).toEqual({ rows: [{ title: 'Emma' }], rowCount: 1 });
      expect((await db.query('select 1; select 2 as last')).rows).toEqual([{ last: 2 }]);
      expect(db.url).toBe('postgres://' + db.user + ':' + db.password + '@' + db.host + ':' + db.port + '/' + db.database);
      mark('database ' + db.database);
    });
    test.fail('a failed query', async ({ db }) => {
      await db.query('select * from nowhere');
    });`,
  ),
  'b.spec.ts': `
    import { expect } from '@playwright/test';
    import { resources } from './resources';
    const test = resources.test.extend({ inAnotherWorker: [true, { scope: 'worker' }] });
    test('a seeded table is dropped', async ({ db }) => {
      console.log('%%database ' + db.database);
      await db.query('drop table books cascade');
    });
    test('the dropped table is back', async ({ db }) => {
      expect((await db.query('select title from books')).rows).toEqual([{ title: 'Emma' }]);
    });`,
  'db/migrations/2_authors.sql': `\uFEFF
    create type binding as enum ('paper');
    create table authors (id int generated always as identity primary key, name text not null,
      shout text generated always as (upper(name)) stored, favourite int);`,
  'db/migrations/2_authors.down.sql': 'drop table authors',
  'db/migrations/10_books/migration.sql': `
    create table books (id serial primary key, author int not null references authors on delete restrict, title text, binding binding);
    alter table authors add foreign key (favourite) references books deferrable initially deferred;
    create table orders (id serial primary key, book int references books on delete cascade);
    create table visits (id serial primary key);
    create sequence tickets start 100 cache 20;
    create table audit (what text);
    create function note() returns trigger language plpgsql as $$ begin insert into audit values (tg_op); return null; end $$;
    create trigger noted after insert or update or delete on books for each row execute function note();
    alter table books enable always trigger noted;
    create schema "Odd ""one""";
    create table "Odd ""one"""."100% $1" ("a %s" int);
    create table events (day int) partition by range (day);
    create table early partition of events for values from (0) to (10);
    create table late partition of events default;
    select set_config('search_path', '', false);`,
  'db/seed.sql': `
    insert into authors (name) values ('Austen');
    insert into books (author, title, binding) values (1, 'Emma', 'paper');
    update authors set favourite = 1;
    insert into "Odd ""one"""."100% $1" values (7);
    insert into events values (1), (11);
    create materialized view book_count as select count(*)::int from books;`,
};
