import { specFile, withResources } from '../resources/projects.js';
import { expect } from '../support/project.js';
import { failuresOf, test, warningsOf } from './own-postgres.js';

/** Its sessions table is made at its start, and its tokens table on first use. */
const APP = `
  import { createServer } from 'node:http';
  import pg from 'pg';
  const pool = new pg.Pool({ connectionString: process.env.DATABASE_URL });
  await pool.query('create table sessions (id serial primary key, name text)');
  createServer(async (request, response) => {
    const [, name] = request.url.split('?as=');
    response.setHeader('content-type', 'text/html');
    if (name) {
      await pool.query('create table if not exists tokens (name text)');
      await pool.query('insert into tokens values ($1)', [name]);
      await pool.query('insert into users (name) values ($1)', [name]);
      const { rows } = await pool.query('insert into sessions (name) values ($1) returning id', [name]);
      return response.setHeader('set-cookie', 'id=' + rows[0].id).end('<script>localStorage.name = "' + name + '"</script>');
    }
    const { rows } = await pool.query('select name from sessions where id = $1', [request.headers.cookie?.slice(3) ?? 0]);
    response.end((rows[0]?.name ?? 'nobody') + ' <script>document.write(localStorage.name)</script>');
  }).listen(process.env.PORT, '127.0.0.1');`;

const definitions = (scope: string) => `
  const db = postgres({ migrations: ({ query }) => query("create table users (id serial primary key, name text); insert into users (name) values ('seeded')") });
  const app = command({ scope: '${scope}', needs: { db }, run: ['node', 'app.mjs'], env: ({ db }) => ({ DATABASE_URL: db.url }) });
  export const resources = defineResources({ db, app });`;

const PROJECTS = `fullyParallel: true, workers: 2, projects: [
  { name: 'setup', testMatch: 'a.spec.ts', retries: 1, use: { seedsDatabase: true } },
  { name: 'other setup', testMatch: 'other.spec.ts', use: { seedsDatabase: true } },
  { name: 'signed in', testMatch: 'b.spec.ts', dependencies: ['setup', 'other setup'], use: { storageState: 'ann.json' } },
  { name: 'plain', testMatch: 'plain.spec.ts' },
  { name: 'later', testMatch: 'c.spec.ts', dependencies: ['plain'] },
],`;

const signIn = (name: string) => `
  test('${name} signs in', async ({ page, app }, { retry }) => {
    await page.goto(app.url + '/?as=${name}');
    await page.context().storageState({ path: '${name}.json' });
    ${name === 'bob' ? 'expect(retry).toBe(1);' : ''}
  });`;

for (const scope of ['worker', 'slot']) {
  test(`what setup tests leave is every dependent worker's seeded state, with scope ${scope}`, async ({
    project,
    server,
  }) => {
    project.write({
      ...withResources(definitions(scope), signIn('ann') + signIn('bob'), PROJECTS),
      'app.mjs': APP,
      'other.spec.ts': specFile(signIn('cy')),
      'b.spec.ts': specFile(`
        const sees = async (page, app, text) => { await page.goto(app.url); expect(await page.innerText('body')).toBe(text); };
        for (const round of [1, 2, 3, 4]) test('round ' + round, async ({ page, app, db, browser }) => {
          await sees(page, app, 'ann ann');
          await sees(await browser.newPage({ storageState: 'cy.json' }), app, 'cy cy');
          const later = await browser.newPage({ storageState: undefined });
          if (later.context().setStorageState) await later.context().setStorageState('cy.json').then(() => sees(later, app, 'cy cy'));
          expect((await db.query('select name from users order by 1')).rows.map(({ name }) => name)).toEqual(['ann', 'bob', 'cy', 'seeded']);
          expect((await db.query('table tokens')).rowCount).toBe(3);
          expect((await db.query('insert into users default values returning id')).rows).toEqual([{ id: 5 }]);
          await db.query('delete from sessions; delete from tokens');
          mark('port ' + app.port);
        });
        test.describe(() => {
          test.use({ storageState: 'bob.json' });
          test('as bob', ({ page, app }) => sees(page, app, 'bob bob'));
        });`),
      'plain.spec.ts': specFile(`test('plain', () => {});`),
      'c.spec.ts': specFile(`
        for (const round of [1, 2]) test('not dependent ' + round, async ({ app, db }) => {
          expect((await db.query('select name from users union all select name from sessions')).rows).toEqual([{ name: 'seeded' }]);
        });`),
    });
    const { marks, exitCode, output } = await project.run([], {
      STAGES_POSTGRES: scope === 'slot' ? server.plainUrl : server.url,
    });
    expect(failuresOf(project), output).toEqual(['bob signs in: ']);
    expect(new Set(marks).size).toBe(2);
    expect(exitCode).toBe(0);
  });
}

for (const scope of ['worker', 'slot']) {
  test(`beforeAll is signed in too, with scope ${scope}`, async ({ project, server }) => {
    const projects = `fullyParallel: true, workers: 2, projects: [
      { name: 'setup', testMatch: 'a.spec.ts', use: { seedsDatabase: true } },
      { name: 'signed in', testMatch: 'b.spec.ts', dependencies: ['setup'] }],`;
    project.write({
      ...withResources(definitions(scope), signIn('ann'), projects),
      'app.mjs': APP,
      'b.spec.ts': specFile(`
        test.beforeAll(async ({ browser, app }) => {
          const page = await browser.newPage({ storageState: 'ann.json' });
          await page.goto(app.url);
          mark('hook ' + (await page.innerText('body')));
        });
        for (const round of [1, 2]) test('round ' + round, async ({ db }) => mark((await db.query('table tokens')).rows[0].name));`),
    });
    const { marks } = await project.run([], { STAGES_POSTGRES: scope === 'slot' ? server.plainUrl : server.url });
    expect(marks.sort()).toEqual(['ann', 'ann', 'hook ann ann', 'hook ann ann']);
  });
}

test("a setup test's rows can be in a column that the application adds as it starts", async ({ project, server }) => {
  const projects = `projects: [
    { name: 'setup', testMatch: 'a.spec.ts', use: { seedsDatabase: true } },
    { name: 'later', testMatch: 'b.spec.ts', dependencies: ['setup'] }],`;
  const writes = `test('writes', async ({ app, db }) => { await db.query("update users set nick = 'first'"); });`;
  project.write({
    ...withResources(definitions('worker'), writes, projects),
    'app.mjs': APP.replace('create table sessions', 'alter table users add nick text; $&'),
    'b.spec.ts': specFile(`test('reads', async ({ app, db }) => mark((await db.query('table users')).rows[0].nick));`),
  });
  const { marks } = await project.run([], { STAGES_POSTGRES: server.url });
  expect(marks).toEqual(['first']);
});

test('what a setup test wrote to a kept table reaches every worker, and is then kept', async ({ project, server }) => {
  const files = withResources(
    `export const resources = defineResources({ db: postgres({ keep: ['audit'], migrations: ({ query }) => query('create table audit (id serial primary key, what text)') }) });`,
    `test('writes', async ({ db }) => { await db.query("insert into audit (what) values ('setup')"); });`,
    `projects: [{ name: 'setup', testMatch: 'a.spec.ts', use: { seedsDatabase: true } },
      ...['one', 'two'].map((name) => ({ name, testMatch: 'b.spec.ts', dependencies: ['setup'] }))], workers: 2,`,
  );
  const reads = `for (const round of [1, 2]) test('round ' + round, async ({ db }) => {
    await db.query("insert into audit (what) values ('round')");
    mark((await db.query('select id || what as row from audit order by id')).rows.map(({ row }) => row));
    await new Promise((resolve) => setTimeout(resolve, 1500));
  });`;
  project.write({ ...files, 'b.spec.ts': specFile(reads) });
  for (const url of [server.url, server.plainUrl]) {
    const { marks } = await project.run([], { STAGES_POSTGRES: url });
    expect(marks.sort()).toEqual(['1setup,2round', '1setup,2round', '1setup,2round,3round', '1setup,2round,3round']);
  }
});

test('two setup projects that follow the same one do not see each other', async ({ project, server }) => {
  const setup = (name: string, after = '') =>
    `{ name: '${name}', testMatch: 'a.spec.ts', dependencies: [${after}], use: { seedsDatabase: true } }`;
  const projects = `workers: 1, projects: [${setup('base')}, ${setup('north', "'base'")}, ${setup('south', "'base'")},
    { name: 'on north', testMatch: 'b.spec.ts', dependencies: ['north'] },
    { name: 'on south', testMatch: 'b.spec.ts', dependencies: ['south'] }],`;
  const adds = `test('adds', async ({ db }, { project }) => { await db.query('insert into users (name) values ($1)', [project.name]); });`;
  project.write({
    ...withResources(definitions('slot'), adds, projects),
    'b.spec.ts': specFile(
      `test('reads', async ({ db }) => mark((await db.query('select name from users order by id')).rows.map(({ name }) => name)));`,
    ),
  });
  const { marks } = await project.run([], { STAGES_POSTGRES: server.url });
  expect(marks).toEqual(['seeded,base,north', 'seeded,base,south']);
});

test("a slot's database is put right after a killed worker, and a setup test may not change the schema", async ({
  project,
  server,
}) => {
  const spec = `
    test('killed', async ({ app, db }) => {
      mark('pid ' + app.pid);
      await db.query("create unique index on users (name); insert into users (name) values ('left')");
      process.kill(process.pid, 'SIGKILL');
    });
    test('next', async ({ app, db }) => {
      mark('pid ' + app.pid);
      expect((await db.query("insert into users (name) values ('seeded') returning id")).rows).toEqual([{ id: 2 }]);
      expect((await db.query('table sessions')).rows).toEqual([]);
    });
    test('a role is made', ({ db }) => db.query('create role passing_' + process.pid));
    test.describe(() => {
      test.beforeAll(({ db }) => db.query('alter table users add nick text'));
      test.use({ seedsDatabase: true });
      test('setup', ({ db }) => db.query('create view everyone as table users'));
    });`;
  project.write({ ...withResources(definitions('slot'), spec), 'app.mjs': APP });
  const { marks } = await project.run([], { STAGES_POSTGRES: server.url });
  expect(failuresOf(project)).toEqual([
    expect.stringMatching(/^killed: .*SIGKILL/),
    expect.stringMatching(/^setup: .*this one changed the schema: added view public\.everyone/),
  ]);
  expect(marks).toEqual([marks[0], marks[0]]);
  expect(warningsOf(project, 'next')).toEqual([
    expect.stringMatching(/^The scenario "killed" .* added index public.users_name_idx. The reset undoes that/),
  ]);
  expect(warningsOf(project, 'a role is made')).toEqual([
    expect.stringMatching(/No reset takes back .* the role passing_/),
  ]);
  expect(warningsOf(project, 'setup')).toEqual([
    expect.stringContaining('outside any scenario: added table column public.users.nick'),
  ]);
});
