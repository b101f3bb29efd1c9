// Random edits, after each of which a warm, a cached and a cold run must see the same. SEED and ROUNDS choose others.
import fc from 'fast-check';
import { withResources } from '../resources/projects.js';
import { startUp, whenReady } from '../resources/warm.js';
import { expect, type Env } from '../support/project.js';
import { sql, test } from './own-postgres.js';

const SEED = Number(process.env.SEED ?? 21);
const ROUNDS = Number(process.env.ROUNDS ?? 9);

/** Runs the files of a folder, as a migration tool would. */
const tool = (label: string) => `import { readdirSync, readFileSync } from 'node:fs';
  import pg from 'pg';
  const client = new pg.Client();
  await client.connect();
  for (const name of readdirSync(process.argv[2])) await client.query(readFileSync(process.argv[2] + '/' + name, 'utf8'));
  await client.query('insert into notes values ($1)', [[process.argv[2], '${label}', process.env.PW_TEST_TENANT].join()]);
  await client.end();`;

/** An application that makes its own table. */
const app = (name: string, label: string) => `import { createServer } from 'node:http';
  import pg from 'pg';
  const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL }).on('error', () => {});
  await pool.query('create table if not exists ${name} (${label} int)');
  createServer((request, response) => response.end('${label}')).listen(process.env.PORT, '127.0.0.1');`;

/** The database `db` has all its inputs declared, and `loose` has none. */
const FILES = {
  'node_modules/.keep': '',
  'migrations/0.sql': 'create table notes (note text); create table audit (id serial, what text);',
  'seeds/0.sql': `insert into notes values ('seeded')`,
  'tool.mjs': tool('first'),
  'web.mjs': app('web', 'first'),
  'jobs.mjs': app('jobs', 'first'),
  ...withResources(
    `const scripts = { migrations: { run: ['node', 'tool.mjs', 'migrations'] }, seeds: { run: ['node', 'tool.mjs', 'seeds'] }, keep: ['audit'] };
    const db = postgres({ ...scripts, cache: !process.env.COLD && ['migrations'], watch: 'seeds' });
    const program = (file) => command({ scope: 'slot', needs: { db }, run: ['node', file], watch: file, env: ({ db }) => ({ DATABASE_URL: db.url }) });
    export const resources = defineResources({ db, loose: postgres(scripts), web: program('web.mjs'), jobs: program('jobs.mjs') });`,
    `test('looks', async ({ db, loose, web, jobs }) => {
      for (const each of [db, loose]) {
        const { rows } = await each.query(\`select array(select to_jsonb(notes) from notes) as notes, array(select to_jsonb(audit) from audit) as audit,
          array(select concat(table_name, '.', column_name) from information_schema.columns where table_schema = 'public' order by 1) as columns\`);
        mark(JSON.stringify(rows));
      }
      for (const { url } of [web, jobs]) mark(await (await fetch(url)).text());
      if (process.env.PW_TEST_TENANT) await db.query("insert into audit (what) values ('of the run before')");
    });`,
  ),
};

test('a warm run, a cached run and a cold run agree after any edit', async ({ project, server }) => {
  test.setTimeout(ROUNDS * 120_000);
  const env: Env = { STAGES_POSTGRES: server.url };
  const up = await whenReady(startUp(project.write(FILES), env));
  const byHand = async (text: string) => {
    // The address is shown again soon after a restart.
    const url = () => [...up.output().matchAll(/^ {2}db\[0\] +(\S+)$/gm)].at(-1)![1]!;
    await expect(() => sql(url(), text)).toPass({ timeout: 60_000 });
  };
  /** Those by hand come first in a round, so that no restart for an edit wipes them. */
  const EDITS: Record<string, (label: string) => unknown> = {
    'a row by hand': (label) => byHand(`insert into notes values ('${label}')`),
    'a kept row by hand': (label) => byHand(`insert into audit (what) values ('${label}')`),
    'a column by hand': (label) => byHand(`alter table notes add hand_${label} int`),
    'a migration': (label) => project.write({ [`migrations/${label}.sql`]: `alter table notes add ${label} int` }),
    'a seed': (label) => project.write({ 'seeds/0.sql': `insert into notes values ('${label}')` }),
    "the tool's script": (label) => project.write({ 'tool.mjs': tool(label) }),
    'one of two applications': (label) => project.write({ 'jobs.mjs': app('jobs', label) }),
    'a variable': (label) => (env.PW_TEST_TENANT = label),
  };
  const names = Object.keys(EDITS);
  // Each kind comes once, most of them alone, since a restart for one edit would hide a missed other.
  const [order] = fc.sample(fc.shuffledSubarray(names, { minLength: names.length }), { seed: SEED, numRuns: 1 });
  const mixed = fc.sample(fc.subarray(names, { minLength: 2, maxLength: 3 }), { seed: SEED, numRuns: ROUNDS });
  const rounds = [...order!.map((name) => [name]), ...mixed].slice(0, ROUNDS);

  const seen = new Set<string>();
  for (const [round, edits] of rounds.entries()) {
    for (const name of edits) await EDITS[name]!(`edit_${round}`);
    const run = (output: string, more: Env) =>
      project.run(['--output', `test-results/${output}`], {
        ...env,
        STAGES_REPORT_FOLDER: `stages-report/${output}`,
        ...more,
      });
    const [warm, cold] = await Promise.all([run('warm', {}), run('cold', { CI: '1', COLD: '1' })]);
    const cached = await run('cached', { CI: '1' });
    expect([cold.exitCode, cold.marks.length], cold.output).toEqual([0, 4]);
    expect(warm.output).toContain('Warm run');
    expect(cached.output).toContain('used the cache');
    expect(warm.marks, `warm, after ${edits}\n${warm.output}`).toEqual(cold.marks);
    expect(cached.marks, `cached, after ${edits}`).toEqual(cold.marks);
    seen.add(cold.marks.join());
  }
  expect(seen.size).toBeGreaterThan(2);
  up.child.kill('SIGTERM');
  await up.finished;
  for (const [name] of await sql(server.url, `select datname from pg_database where datname ~ '^stages_cache_'`))
    await sql(server.url, `drop database ${name}`);
});
