import pg from 'pg';
import { waitForMark, withResources } from '../resources/projects.js';
import { Project, test as base } from '../support/project.js';
import { startPostgresFrom } from './debian.js';

export async function sql(url: string, text: string) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query({ text, rowMode: 'array' }).finally(() => client.end())).rows;
}

/** A server that stands for somebody else's. Another run keeps it up, and `url` is its superuser's. */
export async function startOwnPostgres() {
  const project = Project.create().write(
    withResources(
      `export const resources = defineResources({ db: postgres({ provider: 'embedded', shared: true, settings: { max_prepared_transactions: 5 } }) });`,
      `test('holds the server', ({ db }) => { mark('url ' + db.url); return new Promise(() => {}); });`,
      'timeout: 0,',
    ),
  );
  const running = project.startPlaywright(['test']);
  async function stop() {
    running.child.kill('SIGINT');
    await running.finished;
    await project.dispose();
  }
  return { url: await waitForMark(running, 'url'), stop };
}

export function urlWith(url: string, parts: Partial<Pick<URL, 'username' | 'password' | 'pathname' | 'port'>>) {
  return Object.assign(new URL(url), parts).href;
}

/** `server` is one server for all tests of a worker: its superuser's URL, and that of a user who can only create. */
export const test = base.extend<object, { server: { url: string; plainUrl: string } }>({
  server: [
    async ({}, use) => {
      // tools/test-on-postgres.sh names another version's programs.
      const bin = process.env.STAGES_TEST_POSTGRES_BIN;
      const { url, stop } = await (bin ? startPostgresFrom(bin) : startOwnPostgres());
      await sql(url, `create role plain login createdb createrole password 's3cret'`);
      await use({ url, plainUrl: urlWith(url, { username: 'plain', password: 's3cret' }) });
      await stop();
    },
    { scope: 'worker', timeout: 120_000 },
  ],
});

/** Each test that did not pass, with its errors. */
export function failuresOf(project: Project) {
  return project
    .tests()
    .filter(({ status }) => status !== 'expected')
    .map(({ title, errors }) => `${title}: ${errors.join('\n')}`);
}

export function warningsOf(project: Project, title: string) {
  const { annotations } = project.test(title);
  return annotations.filter(({ type }) => type === 'warning').map(({ description }) => description);
}
