import { mkdirSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { attachmentsOf, waitForMark, withResources } from '../resources/projects.js';
import { expect, type Env, type Project } from '../support/project.js';
import { WITHOUT_ENGINE } from '../support/skips.js';
import { sql, test } from './own-postgres.js';

const FOLDER = 'node_modules/.cache/playwright-stages/postgres';
const MISS = 'The database "db" runs its migrations: the cache has no entry for them.';
const HIT = 'The database "db" used the cache, so its migrations did not run.';

const files = {
  ...withResources(
    `export const resources = defineResources({ db: postgres({
      migrations: ['db/schema.sql', { run: ['node', 'tool.mjs'], env: ({ url }) => ({ DATABASE_URL: url, FLAVOUR: process.env.FLAVOUR }) },
        () => process.env.HANG && new Promise(() => mark('hanging'))],
      cache: ['parts/*.txt'],
      seeds: ({ query }) => query('insert into notes values ($1)', [process.env.SEED ?? 'seed']),
    }) });`,
    `test('notes', async ({ db }) => {
      const { rows } = await db.query("select string_agg(note, ' ' order by note) || ' ' || current_setting('timezone') as all from notes");
      mark(rows[0].all);
    });`,
  ),
  'db/schema.sql': `create table notes (note text); alter database :"DBNAME" set timezone = 'Asia/Tokyo';`,
  'parts/a.txt': 'a',
  'tool.mjs': `import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
    import pg from 'pg';
    appendFileSync('runs', 'x');
    const client = new pg.Client(process.env.DATABASE_URL);
    await client.connect();
    for (const name of readdirSync('parts')) await client.query('insert into notes values ($1)', [readFileSync('parts/' + name, 'utf8')]);
    await client.end();`,
};

interface Store {
  env: Env;
  entries(): Promise<string[]>;
  damage(entry: string): Promise<unknown>;
}

function onDisk(project: Project, provider: string): Store {
  return {
    env: { STAGES_POSTGRES: provider },
    entries: async () => (project.has(FOLDER) ? readdirSync(project.path(FOLDER)) : []),
    async damage(entry) {
      const folder = project.path(join(FOLDER, entry, 'files'));
      const file = provider === 'embedded' ? 'base/1/1259' : readdirSync(folder)[0]!;
      writeFileSync(join(folder, file), 'damage', { flag: 'r+' });
    },
  };
}

/** @param isBrief A container's entries are written, chosen and pruned by the same code as the embedded server's. */
async function expectCacheToWork(project: Project, { env, entries, damage }: Store, isBrief = false) {
  project.write(files);
  async function expectRun(said: string, notes: string, more: Env = {}) {
    const before = project.has('runs') ? project.read('runs') : '';
    const { marks, output, exitCode } = await project.run([], { ...env, ...more });
    expect([exitCode, ...marks], output).toEqual([0, `${notes} Asia/Tokyo`]);
    expect(output).toContain(said);
    expect(project.read('runs')).toBe(said === HIT ? before : `${before}x`);
  }

  if (isBrief) {
    await expectRun(MISS, 'a seed');
    await expectRun(HIT, 'a new', { SEED: 'new' });
    await damage((await entries())[0]!);
    await expectRun('the cache entry was damaged', 'a seed');
    return expectRun;
  }
  await test.step('a killed run leaves no entry', async () => {
    const running = project.startPlaywright(['test'], { ...env, HANG: '1' });
    await waitForMark(running, 'hanging');
    process.kill(-running.child.pid!, 'SIGKILL');
    expect(await entries()).toEqual([]);
  });
  await test.step('two runs at once leave one', async () => {
    const both = await Promise.all(['one', 'two'].map((name) => project.run(['--output', name], env)));
    for (const { marks, output } of both) expect(marks, output).toEqual(['a seed Asia/Tokyo']);
    expect(await entries()).toHaveLength(1);
  });
  await test.step('it is used, and seeds still run', () => expectRun(HIT, 'a new', { SEED: 'new' }));
  await test.step('a damaged entry is replaced', async () => {
    await damage((await entries())[0]!);
    await expectRun('the cache entry was damaged', 'a seed');
    await expectRun(HIT, 'a seed');
  });
  await test.step('an added, a changed and a removed file miss, and three entries stay', async () => {
    project.write({ 'parts/b.txt': 'b' });
    await expectRun(MISS, 'a b seed');
    project.write({ 'parts/b.txt': 'c' });
    await expectRun(MISS, 'a c seed');
    rmSync(project.path('parts/a.txt'));
    await expectRun(MISS, 'c seed');
    expect(await entries()).toHaveLength(3);
  });
  return expectRun;
}

test('the cache of the embedded server', async ({ project }) => {
  test.setTimeout(400_000);
  const store = onDisk(project, 'embedded');
  const expectRun = await expectCacheToWork(project, store);
  await test.step("another command misses, and a killed run's draft goes", async () => {
    const draft = project.path(join(FOLDER, 'playwright-stages-0123'));
    mkdirSync(draft);
    utimesSync(draft, 0, 0);
    await expectRun(MISS, 'c seed', { FLAVOUR: 'other' });
    expect(await store.entries()).toHaveLength(3);
  });
  await test.step("the command's script counts, and so does a variable that it names, but no other", async () => {
    project.write({ 'tool.mjs': files['tool.mjs'].replace("'utf8')", "'utf8') + (process.env.TENANT ?? '!')") });
    await expectRun(MISS, 'c! seed');
    await expectRun(HIT, 'c! seed', { BUILD_NUMBER: '7' });
    await expectRun(MISS, 'c? seed', { TENANT: '?' });
  });
});

test('the cache of a container', async ({ project }) => {
  test.skip(...WITHOUT_ENGINE);
  test.setTimeout(400_000);
  await expectCacheToWork(project, onDisk(project, 'container'), true);
});

test('the cache on an existing server', async ({ project, server }) => {
  test.setTimeout(400_000);
  await expectCacheToWork(project, {
    env: { STAGES_POSTGRES: server.plainUrl },
    entries: async () =>
      (await sql(server.url, `select datname from pg_database where datname ~ '^stages_cache_'`)).flat(),
    damage: (entry) => sql(server.url, `alter database ${entry} allow_connections true`),
  });
});

const SMALL = withResources(
  `export const resources = defineResources({ db: postgres({ migrations: 'main.sql', cache: true }) });`,
  `test('fails, to get the log', async ({ db }) => { await db.query('table notes'); mark('read'); throw new Error('on purpose'); });`,
);

test('an entry on a server that can be copied but not opened is replaced', async ({ project, server }) => {
  const env = { STAGES_POSTGRES: server.url };
  const entries = async () =>
    (await sql(server.url, `select datname from pg_database where datname ~ '^stages_cache_' order by oid`)).flat();
  await project.write({ ...SMALL, 'main.sql': 'create table notes ()' }).run([], env);
  const entry = (await entries()).at(-1);
  await sql(server.url, `alter database ${entry} set session_preload_libraries = 'missing'`);
  const { output, marks } = await project.run([], env);
  await sql(server.url, `drop database ${entry}`);
  expect(output).toContain('the cache entry was damaged');
  expect(marks[0]).toBe('read');
});

test('an entry that is too old is not used', async ({ project, server }) => {
  const said = async (provider: string) =>
    /The database "db".*/.exec((await project.run([], { STAGES_POSTGRES: provider })).output)?.[0];
  project.write({ ...SMALL, 'main.sql': 'create table notes (old int)' });
  await said('embedded');
  const folder = join(FOLDER, readdirSync(project.path(FOLDER))[0]!);
  const longAgo = Date.now() - 200 * 24 * 3_600_000;
  utimesSync(project.path(folder), new Date(longAgo), new Date(longAgo));
  expect(await said('embedded')).toBe(MISS);
  const entry = join(folder, 'entry.json');
  project.write({ [entry]: JSON.stringify({ ...project.json(entry), madeAt: longAgo }) });
  expect(await said('embedded'), 'though it was used today').toBe(MISS);

  const newest = `select datname from pg_database where datname ~ '^stages_cache_' order by oid desc limit 1`;
  await said(server.url);
  const [name] = (await sql(server.url, newest)).flat();
  await sql(server.url, `alter database ${name} rename to ${name.slice(0, -5)}${Number(name.slice(-5)) - 200}`);
  expect(await said(server.url)).toBe(MISS);
  await sql(server.url, `drop database ${name}`);
});

test("the cache puts no error into the server's log", async ({ project }) => {
  project.write({ ...SMALL, 'main.sql': 'create table notes ()' });
  for (const said of [MISS, HIT]) {
    expect((await project.run([], { STAGES_POSTGRES: 'embedded' })).output).toContain(said);
    const log = attachmentsOf(project, 'fails, to get the log')['log of db'];
    expect(log).toContain('reloading configuration files');
    expect(log).not.toMatch(/contains errors|cannot be changed/);
  }
});

test('a cache that would miss a change is refused', async ({ project, server }) => {
  const env = { STAGES_POSTGRES: server.url };
  const definitions = `export const resources = defineResources({
    includes: postgres({ migrations: 'main.sql', cache: true }), typo: postgres({ migrations: 'main.sql', cache: ['nowhere/*'] }),
    blind: postgres({ migrations: () => {}, cache: Boolean(process.env.BLIND) }) });`;
  project.write({
    ...withResources(definitions, `test('includes', ({ includes }) => {}); test('typo', ({ typo }) => {});`),
    'main.sql': '\\i part.sql',
    'part.sql': 'select',
  });
  expect((await project.run([], env)).output).toContain('could not cache its migrations: they read part.sql');
  expect(project.test('typo').errors[0]).toContain('but no file is there');
  expect((await project.run([], { ...env, BLIND: '1' })).output).toContain(
    'cannot know which files a command or a function reads',
  );
});
