import { withResources } from '../resources/projects.js';
import { startUp, whenReady } from '../resources/warm.js';
import { expect, test } from '../support/project.js';
import { POSTGRES_BIN, startPostgresFrom } from './debian.js';
import { failuresOf } from './own-postgres.js';

const files = withResources(
  `const db = postgres({ migrations: ({ query }) => query("create table books (title text); insert into books values ('Emma')") });
  const app = resource({ scope: 'slot', needs: { db }, start: ({ db }) => db.url });
  export const resources = defineResources({ db, app });`,
  `import { setTimeout as sleep } from 'node:timers/promises';
  test('a backend is killed', async ({ db, app }) => {
    process.kill((await db.query('select pg_backend_pid() as pid')).rows[0].pid, 'SIGKILL');
    await sleep(500);
  });
  for (const round of [1, 2]) test('round ' + round, async ({ db, app }) => {
    expect(app).toBe(db.url);
    mark((await db.query('delete from books returning title')).rows[0].title);
  });`,
);

for (const provider of ['our own server', 'an existing server']) {
  test(`a crash of ${provider} is told once, and the next scenario has a database`, async ({ project }) => {
    const isExisting = provider === 'an existing server';
    test.skip(isExisting && !POSTGRES_BIN, "It needs Debian's package postgresql.");
    const server = isExisting ? await startPostgresFrom() : undefined;
    const { marks, output } = await project.write(files).run([], { STAGES_POSTGRES: server?.url });
    await server?.stop();
    expect(failuresOf(project)).toEqual([expect.stringMatching(/^a backend is killed: [^]*"db" died during the run/)]);
    expect(marks).toEqual(['Emma', 'Emma']);
    expect(project.json('playwright.json').errors, output).toEqual([]);
  });
}

test('under up, the next run has a database too', async ({ project }) => {
  const env = { STAGES_POSTGRES: undefined };
  await whenReady(startUp(project.write(files), env));
  await project.run(['-g', 'killed'], env);
  expect(failuresOf(project)).toEqual([expect.stringContaining('"db" died during the run')]);
  const { marks, output, exitCode } = await project.run(['-g', 'round'], env);
  expect([exitCode, marks, output.includes('Warm run')], output).toEqual([0, ['Emma', 'Emma'], true]);
});
