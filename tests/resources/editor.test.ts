// The session that an editor keeps with `playwright test-server`. UI mode and watch mode have the same runner.

import type { Page } from '@playwright/test';
import { expect, type Project, type Running } from '../support/project.js';
import { test, waitForMark, withResources } from './projects.js';
import { SMALL_APP } from './small-app.js';

interface Session {
  server: Running;
  call(method: string, params?: object): Promise<{ status: string }>;
  /** Gives the marks of all its runs. */
  end(): Promise<string[]>;
}

/** The page is there for its WebSocket, which Node 20 lacks. */
async function openSession(project: Project, page: Page): Promise<Session> {
  const server = project.startPlaywright(['test-server', '--host', '127.0.0.1', '--port', '0']);
  await expect.poll(server.output, { timeout: 120_000 }).toMatch(/Listening on \S+\n/);
  const url = /Listening on (\S+)/.exec(server.output())![1]!;
  await page.goto(new URL('/none', url.replace('ws:', 'http:')).href).catch(() => undefined);
  const client = await page.evaluateHandle(async (address) => {
    const socket = new WebSocket(address);
    await new Promise((resolve, reject) => Object.assign(socket, { onopen: resolve, onerror: reject }));
    let lastId = 0;
    return (method: string, params: object) =>
      new Promise<{ status: string }>((resolve) => {
        const id = ++lastId;
        socket.addEventListener('message', ({ data }) => {
          const message = JSON.parse(String(data)) as { id?: number; result: { status: string } };
          if (message.id === id) resolve(message.result);
        });
        socket.send(JSON.stringify({ id, method, params }));
      });
  }, url);
  const call: Session['call'] = (method, params = {}) =>
    client.evaluate((send, request) => send(request.method, request.params), { method, params });
  await call('initialize');
  return {
    server,
    call,
    async end() {
      await call('runGlobalTeardown');
      server.child.kill('SIGINT');
      return (await server.finished).marks;
    },
  };
}

test('a session refuses to run resources whose code has changed since it loaded them', async ({ project, page }) => {
  project.write({
    'motto.ts': `export const motto = 'old';`,
    'lazy.ts': `export default 'old';`,
    ...withResources(
      `
      import { motto } from './motto';
      const words = resource({ scope: 'slot', start: async () => motto + ' ' + (await import('./lazy')).default });
      const own = resource({ scope: 'worker', start: () => motto });
      export const resources = defineResources({ words, own });`,
      `
      test('hosted', ({ words }) => mark(words));
      test('own', ({ own }) => mark(own));`,
    ),
  });
  const session = await openSession(project, page);
  const run = async (grep: string) => (await session.call('runTests', { grep, locations: [] })).status;
  await session.call('listFiles');

  project.write({ 'motto.ts': `export const motto = 'new';` });
  await session.call('runGlobalSetup');
  expect([await run('hosted'), await run('own')]).toEqual(['failed', 'passed']);
  expect(session.server.output()).toContain(
    'motto.ts changed after Playwright had loaded it, so the resources would run the old code.',
  );

  project.write({ 'motto.ts': `export const motto = 'old';`, 'a.spec.ts': `${project.read('a.spec.ts')}\n` });
  expect(await run('hosted')).toBe('passed');

  project.write({ 'lazy.ts': `export default 'new';` });
  expect(await run('hosted')).toBe('failed');
  expect(session.server.output()).toContain('lazy.ts changed after Playwright had loaded it');
  expect(await session.end()).toEqual(['new', 'old old']);
});

test('an edit during a run of a session waits for the next run', async ({ project, page }) => {
  project.write({
    ...SMALL_APP,
    ...withResources(
      `export const resources = defineResources({ app: command({ scope: 'slot', run: ['node', 'app.cjs'], watch: 'code' }) });`,
      `
      import { existsSync, writeFileSync } from 'node:fs';
      const until = async (file) => { while (!existsSync(file)) await new Promise((resolve) => setTimeout(resolve, 50)); };
      const versionOf = async (app) => (await (await fetch(app.url)).json()).version;
      test('is slow', async ({ app }) => { mark('waiting'); await until('done'); mark('slow ' + await versionOf(app)); });
      test('fails', async ({ app }) => { mark('waiting'); await until('edited'); throw new Error('on purpose'); });
      test('follows', async ({ app }) => { mark('follows ' + await versionOf(app)); writeFileSync('done', ''); });`,
      'timeout: 0, fullyParallel: true,',
    ),
  });
  const session = await openSession(project, page);
  await session.call('runGlobalSetup');
  const firstRun = session.call('runTests', { workers: 2, locations: [] });
  await waitForMark(session.server, 'waiting', 2);
  project.write({ 'code/version.txt': 'two' });
  await session.call('listFiles');
  project.write({ edited: '' });
  await firstRun;
  await session.call('runTests', { grep: 'follows', locations: [] });
  expect(await session.end()).toEqual(['waiting', 'waiting', 'follows one', 'slow one', 'follows two']);
});
