import pg from 'pg';
import { waitForMark, withResources } from '../resources/projects.js';
import { Project } from '../support/project.js';

export async function sql(url: string, text: string) {
  const client = new pg.Client(url);
  await client.connect();
  return (await client.query({ text, rowMode: 'array' }).finally(() => client.end())).rows;
}

/** A server that stands for somebody else's. Another run keeps it up, and `url` is its superuser's. */
export async function startOwnPostgres() {
  const project = Project.create().write(
    withResources(
      `export const resources = defineResources({ db: postgres({ provider: 'embedded', shared: true }) });`,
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
