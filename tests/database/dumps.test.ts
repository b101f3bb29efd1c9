/** pg_dump is the judge here. It runs against Debian's own server, because it refuses a newer one. */
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { withResources } from '../resources/projects.js';
import { expect, test } from '../support/project.js';
import { POSTGRES_BIN, startDebianPostgres } from './debian.js';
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
    .replace(/(?<=FROM stdin;\\n)[^]*?(?=^\\\\\\.$)/gm, (rows) => rows.split('\\n').sort().join('\\n'));`;

let server: Awaited<ReturnType<typeof startDebianPostgres>>;
test.beforeAll(async () => {
  server = await startDebianPostgres();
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
