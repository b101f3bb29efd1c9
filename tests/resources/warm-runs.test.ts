/** What `up` cannot see, what a run leaves behind, and what it prints. */
import { mkdirSync, readdirSync, rmSync } from 'node:fs';
import { POSTGRES_BIN } from '../database/debian.js';
import { expect, type Project } from '../support/project.js';
import { test, withResources } from './projects.js';
import { SMALL_APP } from './small-app.js';
import { startUp, whenReady } from './warm.js';

async function warmRun(project: Project) {
  const { marks, output } = await project.run();
  expect(output).toContain('Warm run');
  return { marks, restarts: output.match(/Starting .* again: .*/g) ?? [] };
}

test('seeds that run a program run again for each run, unless their files are named', async ({ project }) => {
  project.write({
    'node_modules/.keep': '',
    'data/name.txt': 'old',
    'copied/a.txt': '',
    'seed.cjs': `require('fs').copyFileSync('data/name.txt', process.env.FOLDER + '/name.txt');`,
    ...withResources(
      `import { execFileSync } from 'node:child_process';
      import { folder } from 'playwright-stages/services';
      const seeds = { run: ['node', 'seed.cjs'] };
      export const resources = defineResources({
        byCommand: folder({ seeds }),
        byFunction: folder({ seeds: ({ path }) => execFileSync('node', ['seed.cjs'], { env: { ...process.env, FOLDER: path } }) }),
        declared: folder({ seeds, watch: 'data' }),
        copied: folder({ seeds: 'copied' }),
      });`,
      `import { readdirSync, readFileSync } from 'node:fs';
      test('looks', ({ byCommand, byFunction, declared, copied }) =>
        mark([...[byCommand, byFunction, declared].map(({ path }) => readFileSync(path + '/name.txt')), readdirSync(copied.path)]));`,
    ),
  });
  const up = await whenReady(startUp(project));
  const advice = `its seeds run a program, and nothing says which files that reads. Name them among its options, as in watch: ['fixtures/seeds'].`;
  expect(up.output()).toContain(`Warning: "byCommand" starts again for each run: ${advice}`);
  expect(await warmRun(project)).toEqual({
    marks: ['old,old,old,a.txt'],
    restarts: [`Starting "byCommand" again: ${advice}`, `Starting "byFunction" again: ${advice}`],
  });
  project.write({ 'data/name.txt': 'new', 'copied/.git/HEAD': '' });
  expect((await warmRun(project)).marks).toEqual(['new,new,new,.git,a.txt']);
});

test('a standing stub that remembers calls is new in each run, and the fakes can watch', async ({ project }) => {
  project.write({
    'node_modules/.keep': '',
    'watched.txt': '',
    ...withResources(
      `import { httpService } from 'playwright-stages/http';
      import { smtpServer } from 'playwright-stages/mail';
      const keys = httpService({ standing: (stubs) => stubs.on('GET /').reply(() => ({ status: 200, body: 'key' })) });
      export const resources = defineResources({
        chain: httpService({ standing: (stubs) => stubs.on('GET /').reply(200, 'first').reply(200, 'later') }),
        counter: httpService({ standing(stubs) { let n = 0; stubs.on('GET /').reply(() => ({ status: 200, body: ++n })); } }),
        plain: httpService({ standing: (stubs) => stubs.on('GET /').reply(200, 'same'), watch: 'watched.txt' }),
        keys,
        app: resource({ scope: 'slot', needs: { keys }, start: async ({ keys }) => (await fetch(keys.url)).text() }),
        mail: smtpServer({ watch: 'watched.txt' }),
      });`,
      `test('calls', async ({ chain, counter, plain, app }) =>
        mark([...await Promise.all([chain, counter, plain].map(async ({ url }) => (await fetch(url)).text())), app]));`,
    ),
  });
  const up = await whenReady(startUp(project));
  expect(await warmRun(project)).toEqual({ marks: ['first,1,same,key'], restarts: [] });
  const second = await warmRun(project);
  expect([second.marks, second.restarts.toSorted()]).toEqual([
    ['first,1,same,key'],
    [
      'Starting "chain" again: a standing stub has moved on in its replies.',
      `Starting "counter" again: a standing stub's function may remember its calls.`,
    ],
  ]);
  await test.step('the new addresses are shown after the run', () =>
    expect.poll(() => new Set(up.output().match(/chain\[0\] +http\S+/g)).size, { timeout: 30_000 }).toBe(2));
  project.write({ 'watched.txt': 'edited' });
  await whenReady(up, 2);
  for (const name of ['plain', 'mail']) expect(up.output()).toContain(`Starting "${name}" again: watched.txt changed.`);
});

test('up prints true addresses and what it watches', async ({ project }) => {
  test.skip(!POSTGRES_BIN, "It needs Debian's package postgresql.");
  project.write({
    ...SMALL_APP,
    'node_modules/.keep': '',
    'other.cjs': `require('net').createServer((socket) => socket.on('error', () => {}).end('-ERR')).listen(process.env.PORT, '127.0.0.1');`,
    'schema.sql': '',
    'jobs.cjs': `console.log('working'); setInterval(() => {}, 1000);`,
    ...withResources(
      `import { smtpServer } from 'playwright-stages/mail';
      import { folder } from 'playwright-stages/services';
      export const resources = defineResources({
        app: command({ scope: 'slot', run: ['node', 'app.cjs'], watch: ['code', '*.cjs'] }),
        cache: command({ run: ['node', 'other.cjs'] }),
        jobs: command({ run: ['node', 'jobs.cjs'], ready: { log: 'working' } }),
        mail: smtpServer({ imap: true, pop3: true }),
        files: folder(),
        db: postgres({ provider: 'installed', migrations: 'schema.sql' }),
      });`,
      '',
      `projects: [{ name: 'setup', testMatch: 'a.spec.ts' }, { name: 'later', dependencies: ['setup'] }],`,
    ),
  });
  const up = await whenReady(startUp(project));
  const printed = up
    .output()
    .replace(/postgres:\S+/, 'URL')
    .replace(/:\d+/g, ':PORT')
    .replace(/\S+[\\/]folder$/m, 'PATH');
  expect(printed).toContain(
    [
      '  app[0]    http://127.0.0.1:PORT',
      '  cache     127.0.0.1:PORT',
      '  jobs      running',
      '  mail      smtp://127.0.0.1:PORT, IMAP at 127.0.0.1:PORT, POP3 at 127.0.0.1:PORT',
      '  files[0]  PATH',
      '  db[0]     URL',
      '',
      'Watching for edits:',
      '  app          code, *.cjs, app.cjs',
      '  cache        other.cjs',
      '  jobs         jobs.cjs',
      '  db           schema.sql',
      '  all of them  package.json, playwright.config.ts, resources.ts',
    ].join('\n'),
  );
});

test('runs find up wherever node_modules is, and whatever becomes of it', async ({ project }) => {
  const files = withResources(
    `export const resources = defineResources({ it: noisy('it') });`,
    `test('uses it', ({ it }) => {});`,
  );
  const inPackage = Object.entries(files).map(([name, text]) => [`shop/${name}`, text]);
  // A file in place of the folder cannot be written into, even by root.
  project.write({ ...Object.fromEntries(inPackage), 'node_modules/.cache': '' });
  const isWarm = async () => (await project.run(['-c', 'shop'])).output.includes('Warm run');
  const first = await whenReady(project.startCli(['up', '-c', 'shop']));
  expect(await isWarm(), 'it cannot be written').toBe(true);
  first.child.kill('SIGTERM');
  await first.finished;

  rmSync(project.path('node_modules/.cache'));
  await whenReady(project.startCli(['up', '-c', 'shop']));
  mkdirSync(project.path('shop/node_modules/.cache'), { recursive: true });
  expect(await isWarm(), 'a nearer one appears').toBe(true);
  rmSync(project.path('node_modules'), { recursive: true });
  await expect.poll(() => readdirSync(project.path('shop/node_modules/.cache'))).toHaveLength(1);
  expect(await isWarm(), 'it is emptied').toBe(true);
});
