import { chmodSync, readdirSync, rmSync, statSync, symlinkSync } from 'node:fs';
import { expect, type Env, type Project } from '../support/project.js';
import { test, waitForMark, withResources } from './projects.js';
import { SMALL_APP } from './small-app.js';
import { startUp, whenReady } from './warm.js';

function files(withDatabase: boolean) {
  return {
    ...SMALL_APP,
    'node_modules/.keep': '',
    'db/1.sql': 'create table notes (text text);',
    'motto.ts': `export const motto = 'old';`,
    'config.txt': '',
    'start.txt': '',
    'count.txt': '0',
    'lazy.ts': `export default 'old';`,
    ...withResources(
      `
      import { readFileSync, writeFileSync } from 'node:fs';
      import { motto } from './motto';
      const setting = readFileSync('config.txt', 'utf8');
      const db = ${withDatabase ? `postgres({ provider: 'embedded', migrations: 'db' })` : 'resource({ start() {} })'};
      const app = command({ scope: 'slot', needs: { db }, run: ['node', 'app.cjs'], watch: 'code/*.txt' });
      const other = command({ run: ['node', 'app.cjs'], env: { NAME: 'other' } });
      const counter = resource({ start: () => writeFileSync('count.txt', String(Number(readFileSync('count.txt')) + 1)) });
      const words = resource({ needs: { counter }, start: async () => motto + ' ' + (await import('./lazy')).default + setting + readFileSync('start.txt') });
      export const resources = defineResources({ db, app, other, words });`,
      `
      import { existsSync } from 'node:fs';
      test('looks', async ({ app, db, other, words }) => {
        const { version, GREETING } = await (await fetch(app.url)).json();
        const notes = await db?.query("insert into notes values ('x'); table notes");
        mark([version, words, GREETING, notes && JSON.stringify(notes.rows)].filter(Boolean).join(' '));
      });
      test('holds', async ({ app }) => {
        mark('holding ' + process.pid);
        while (!existsSync('release')) await new Promise((resolve) => setTimeout(resolve, 50));
      });`,
      'timeout: 0,',
    ),
  };
}

/** The applications that have booted since the last call. */
function takeBoots(project: Project) {
  const boots = project.has('boots') ? project.read('boots').trim().split('\n').sort() : [];
  rmSync(project.path('boots'), { force: true });
  return boots;
}

test('runs use the resources of up, isolated as ever, and never with stale files', async ({ project, traces }) => {
  const up = await whenReady(startUp(project.write(files(true)), traces.env));
  const look = () => project.run(['-g', 'looks'], traces.env);
  const url = /^ {2}app\[0\] +(http:\S+)$/m.exec(up.output())![1]!;
  expect(up.output()).toMatch(/^ {2}db\[0\] +postgres:\/\//m);
  expect(up.output()).toContain('Warning: "other" has no `watch` paths');
  expect(takeBoots(project)).toEqual(['app', 'other']);

  await test.step('by hand', async () => {
    await fetch(`${url}/by-hand`);
    await expect.poll(up.output).toContain('app[0] | GET /by-hand');
  });
  await test.step('two runs start nothing, and say that they were warm', async () => {
    for (const { marks, output } of [await look(), await look()]) {
      expect(marks, output).toEqual(['one old old [{"text":"x"}]']);
      expect(output).toMatch(/Warm run: .* up since \S[^]*This was a warm run, on resources that have been up since 2/);
    }
    expect(takeBoots(project)).toEqual([]);
    expect(project.json('stages-report/report.json').run.warmSince).toMatch(/^\d{4}-\d\d-\d\dT/);
  });
  await test.step('a watched file restarts its command alone', async () => {
    project.write({ 'code/version.txt': 'two' });
    expect((await look()).marks).toEqual(['two old old [{"text":"x"}]']);
    expect(takeBoots(project)).toEqual(['app']);
    expect(up.output()).toContain('Starting "app" again: code/version.txt changed.');
  });
  await test.step('an added migration restarts the database and what needs it', async () => {
    project.write({ 'db/2.sql': 'alter table notes add stars int default 5;' });
    expect((await look()).marks).toEqual(['two old old [{"text":"x","stars":5}]']);
    expect(takeBoots(project)).toEqual(['app']);
  });
  await test.step('Ctrl-C leaves nothing', async () => {
    process.kill(-up.child.pid!, 'SIGINT');
    expect((await up.finished).exitCode).toBe(0);
    expect(traces.left()).toEqual([]);
    expect(readdirSync(project.path('node_modules/.cache')).filter((name) => name.includes('-up-'))).toEqual([]);
  });
});

test('code that up has loaded, and its variables, are never stale', async ({ project }) => {
  const up = await whenReady(startUp(project.write(files(false))));
  const look = async (env?: Env) => {
    const { marks, output } = await project.run(['-g', 'looks'], env);
    expect(output).toContain('Warm run');
    return marks;
  };
  project.write({ 'motto.ts': `export const motto = 'new';` });
  expect(await look()).toEqual(['one new old']);
  project.write({ 'lazy.ts': `export default 'new';` });
  expect(await look()).toEqual(['one new new']);
  project.write({ 'app.cjs': project.read('app.cjs').replace('version,', `version: 'edited',`) });
  expect(await look()).toEqual(['edited new new']);
  expect(await look({ GREETING: 'hello' })).toEqual(['edited new new hello']);
  expect(up.output()).toContain('Starting everything again: the run has another value for the variable GREETING.');

  project.write({ 'config.txt': '+config' });
  expect(await look({ GREETING: 'hello' })).toEqual(['edited new new+config hello']);

  takeBoots(project);
  const count = project.read('count.txt');
  project.write({ 'start.txt': '+start', 'a.spec.ts': `${project.read('a.spec.ts')}\n` });
  const fromEditor = { GREETING: 'hello', TERM_PROGRAM: 'vscode', npm_command: 'exec' };
  expect(await look(fromEditor)).toEqual(['edited new new+config+start hello']);
  expect([takeBoots(project), project.read('count.txt')]).toEqual([[], count]);
});

test('what a resource has copied or listed, and a file of settings, are never stale', async ({ project }) => {
  project.write({
    ...SMALL_APP,
    'node_modules/.keep': '',
    'site/pages/home.txt': 'old',
    'logo.txt': 'old',
    'opened.txt': 'old',
    'packages/own/data.txt': 'old',
    'stubs/a.json': '',
    'app.env': 'GREETING=old',
    ...withResources(
      `
      import { copyFileSync, cpSync, readdirSync, readFileSync } from 'node:fs';
      import { open } from 'node:fs/promises';
      const copying = (copy, file) => resource({ start(_needs, { tempDir }) {
        const copied = tempDir() + '/copy';
        copy(copied);
        return readFileSync(copied + file, 'utf8');
      } });
      export const resources = defineResources({
        site: copying((to) => cpSync('site', to, { recursive: true }), '/pages/home.txt'),
        logo: copying((to) => copyFileSync('logo.txt', to), ''),
        opened: resource({ start: () => open('opened.txt').then((file) => file.readFile('utf8').finally(() => file.close())) }),
        linked: resource({ start: () => readFileSync('node_modules/own/data.txt', 'utf8') }),
        stubs: resource({ start: () => readdirSync('stubs').join() }),
        app: command({ run: ['node', '--env-file=app.env', 'app.cjs'] }),
      });`,
      `test('looks', async ({ site, logo, opened, linked, stubs, app }) => mark([site, logo, opened, linked, stubs, (await (await fetch(app.url)).json()).GREETING].join(' ')));`,
    ),
  });
  symlinkSync(project.path('packages/own'), project.path('node_modules/own'), 'junction');
  await whenReady(startUp(project));
  const unchanged = await project.run();
  expect(unchanged.marks).toEqual(['old old old old a.json old']);
  expect(unchanged.output).not.toContain('again:');

  project.write({ 'site/pages/home.txt': 'new', 'logo.txt': 'new', 'stubs/b.json': '', 'app.env': 'GREETING=new' });
  project.write({ 'opened.txt': 'new', 'packages/own/data.txt': 'new' });
  const { marks, output } = await project.run();
  expect([marks, output.includes('Warm run')]).toEqual([['new new new new a.json,b.json new'], true]);
});

test('up follows edits by itself, through ones that break the application and the config', async ({ project }) => {
  const up = await whenReady(startUp(project.write(files(false))));
  const says = (text: string) => expect.poll(up.output, { timeout: 60_000 }).toContain(text);
  project.write({ 'code/version.txt': 'broken' });
  await says('The resource "app" failed to start');
  project.write({ 'code/version.txt': 'two' });
  await whenReady(up, 2);
  project.write({ 'motto.ts': `throw new Error('half written'); export const motto = 'new';` });
  await expect.poll(up.output, { timeout: 60_000 }).toMatch(/half written[^]*Waiting for an edit/);
  project.write({ 'motto.ts': `export const motto = 'new';` });
  await whenReady(up, 3);
  expect((await project.run(['-g', 'looks'])).marks).toEqual(['two new old']);
});

test('up serves one run at a time, never with CI, and outlives a killed run or worker', async ({ project, traces }) => {
  const up = await whenReady(startUp(project.write(files(false)), traces.env));
  const look = (env?: Env) => project.run(['-g', 'looks', '--output', 'other-results'], { ...traces.env, ...env });
  const hold = async () => {
    const running = project.startPlaywright(['test', '-g', 'holds'], traces.env);
    return { running, worker: Number(await waitForMark(running, 'holding')) };
  };
  const [file] = readdirSync(project.path('node_modules/.cache'));
  expect(statSync(project.path(`node_modules/.cache/${file}`)).mode & 0o777).toBe(0o600);
  expect(await startUp(project, traces.env).finished).toMatchObject({
    exitCode: 1,
    output: expect.stringContaining('playwright-stages up is running already'),
  });
  takeBoots(project);

  expect((await look({ CI: '1' })).output).not.toMatch(/warm/i);
  expect(takeBoots(project)).toEqual(['app', 'other']);

  chmodSync(project.path(`node_modules/.cache/${file}`), 0o666);
  expect((await look()).output).not.toMatch(/warm/i);
  chmodSync(project.path(`node_modules/.cache/${file}`), 0o600);
  takeBoots(project);

  const first = await hold();
  expect((await look()).output).toContain('does not use `playwright-stages up`: another run is using it.');
  expect(takeBoots(project)).toEqual(['app', 'other']);
  first.running.child.kill('SIGKILL');

  const second = await hold();
  process.kill(second.worker, 'SIGKILL');
  expect((await second.running.finished).exitCode).toBe(1);

  const third = await hold();
  expect(takeBoots(project)).toEqual([]);
  up.child.kill('SIGKILL');
  await up.finished;
  project.write({ release: '' });
  expect(await third.running.finished).toMatchObject({
    exitCode: 1,
    output: expect.stringContaining('`playwright-stages up` has stopped'),
  });
  await expect.poll(() => traces.left(), { timeout: 15_000 }).toEqual([]);
  expect(readdirSync(project.path('node_modules/.cache'))).toEqual([]);
});

test('a session of many runs uses up in each, and finds it gone or changed', async ({ project }) => {
  const up = await whenReady(startUp(project.write(files(false))));
  const session = project.startPlaywright(['test', '-g', 'looks'], { PWTEST_WATCH: '1' });
  const idle = (count: number) =>
    expect.poll(() => session.output().split('Waiting for file changes').length - 1, { timeout: 120_000 }).toBe(count);
  const runAgain = async (count: number) => {
    await idle(count);
    session.child.stdin!.write('\r');
    await idle(count + 1);
  };
  takeBoots(project);
  await runAgain(1);
  expect(takeBoots(project)).toEqual([]);
  project.write({ 'code/version.txt': 'two' });
  await runAgain(2);
  expect(takeBoots(project)).toEqual(['app']);
  up.child.kill('SIGTERM');
  await up.finished;
  await runAgain(3);
  project.write({ 'code/version.txt': 'three' });
  await runAgain(4);
  session.child.stdin!.write('q');
  expect((await session.finished).marks).toEqual(['one old old', 'two old old', 'two old old', 'three old old']);
});

test('each run finds a shared database new, and SIGKILL of up and its child leaves nothing', async ({
  project,
  traces,
}) => {
  project.write(files(true));
  project.write({ 'resources.ts': project.read('resources.ts').replace('postgres({', '$& shared: true,') });
  const up = await whenReady(startUp(project, traces.env));
  for (const run of ['first', 'second']) {
    const { marks, output } = await project.run(['-g', 'looks'], traces.env);
    expect([marks, output.includes('Warm run')], run).toEqual([['one old old [{"text":"x"}]'], true]);
  }
  process.kill(-up.child.pid!, 'SIGKILL');
  await expect.poll(() => traces.left(), { timeout: 15_000 }).toEqual([]);
});

test('up says why it cannot start, and runs no test', async ({ project }) => {
  project.write({ 'a.spec.ts': `console.log('%%loaded');` });
  expect(await project.cli(['up'])).toMatchObject({
    exitCode: 1,
    marks: [],
    output: expect.stringContaining("has no resource with scope 'run' or 'slot'"),
  });

  project.write({ ...files(false), 'code/version.txt': 'broken' });
  project.write({ 'resources.ts': project.read('resources.ts').replace('code/*.txt', 'coed') });
  const { exitCode, output } = await project.cli(['up']);
  expect(output).toMatch(/The resource "app" watches \S+coed, but no file is there/);
  expect(output).toMatch(/The resource "other" failed to start: .*\n {2}\| Error: the code is broken/);
  expect([exitCode, output.includes('Ready')]).toEqual([1, false]);
});
