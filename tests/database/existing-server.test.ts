import { expectPassed, waitForMark, withResources } from '../resources/projects.js';
import { expect, test } from '../support/project.js';
import { sql, startOwnPostgres } from './own-postgres.js';
import { seededState } from './seeded-state.js';

test.describe.configure({ mode: 'default' });

let server: Awaited<ReturnType<typeof startOwnPostgres>>;
const urlFor = (user: string) => `postgres://${user}:s3cret@${new URL(server.url).host}/precious`;
const databases = async () => (await sql(server.url, 'select datname from pg_database order by 1')).flat();

test.beforeAll(async () => {
  server = await startOwnPostgres();
  await sql(
    server.url,
    `create role tester login createdb password 's3cret'; create role reader login password 's3cret'`,
  );
  await sql(server.url, 'create database precious owner tester');
  await sql(server.url, 'create database stages_0123456789abcdef_template owner tester');
  await sql(urlFor('tester'), `create table books (title text); insert into books values ('Mine')`);
});
test.afterAll(() => server.stop());

test('a user who is no superuser gets the same reset, and the databases that were there are untouched', async ({
  project,
}) => {
  const before = await databases();
  const { exitCode } = await project.write(seededState).run([], { STAGES_POSTGRES: urlFor('tester') });
  for (const { title } of project.tests()) if (title !== 'a failed query') expectPassed(project, title);
  expect(exitCode).toBe(0);
  expect(await databases()).toEqual(before);
  expect(await sql(urlFor('tester'), 'table books')).toEqual([['Mine']]);
  expect(await sql(urlFor('tester'), `select nspname from pg_namespace where nspname ~ 'stages'`)).toEqual([]);
});

test("after SIGKILL our databases are dropped, but not a user's copy of one", async ({ project }) => {
  const before = await databases();
  project.write(
    withResources(
      `export const resources = defineResources({ db: postgres() });`,
      `test('waits', ({ db }) => { mark('database ' + db.database); return new Promise(() => {}); });`,
    ),
  );
  const running = project.startPlaywright(['test'], { STAGES_POSTGRES: urlFor('tester') });
  const ours = await waitForMark(running, 'database');
  await sql(urlFor('tester'), `create database ${ours}_copy`);
  expect(await databases()).toContain(ours);
  process.kill(-running.child.pid!, 'SIGKILL');
  await expect
    .poll(async () => new Set(await databases()), { timeout: 10_000 })
    .toEqual(new Set([...before, `${ours}_copy`]));
});

test('a wrong password or a missing right is explained, and the password is not shown', async ({ project }) => {
  project.write(
    withResources(
      `export const resources = defineResources({ wrong: postgres({ provider: process.env.WRONG }), db: postgres() });`,
      `test('wrong', ({ wrong }) => {}); test('no right', ({ db }) => {});`,
    ),
  );
  const { output } = await project.run([], { WRONG: urlFor('stranger'), STAGES_POSTGRES: urlFor('reader') });
  expect(project.test('wrong').errors[0]).toMatch(
    /cannot connect to the Postgres server at 127.0.0.1:\d+: password authentication failed/,
  );
  expect(project.test('no right').errors[0]).toContain('its user needs the CREATEDB right');
  expect(output).not.toContain('s3cret');
});
