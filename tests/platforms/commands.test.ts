import { chmodSync } from 'node:fs';
import { accepts, expectPassed, waitForMark, withResources } from '../resources/projects.js';
import { expect, ON_WINDOWS, sharedRun, test, type Files } from '../support/project.js';
import { elsewhere } from '../support/skips.js';

const SERVER = `
  import { createServer } from 'node:http';
  const told = JSON.stringify({ args: process.argv.slice(2), env: process.env });
  createServer((_request, response) => response.end(told)).listen(process.env.PORT, '127.0.0.1', () => console.log('serving'));`;

/** As pnpm does, it starts the server through a shell. */
const WRAPPER = `
  import { spawn } from 'node:child_process';
  spawn('node server.js', { shell: true, stdio: 'inherit' });`;

const APP: Files = {
  'package.json': JSON.stringify({ type: 'module', scripts: { start: 'node server.js' } }),
  'server.js': SERVER,
  'wrapper.js': WRAPPER,
};

/** Wine's cmd.exe expands `%` twice, so a batch file cannot be given one there. */
const PERCENTS = process.env.WINEPREFIX ? [] : ['%PATH%', '50%'];
const ARGUMENTS = [
  'a b',
  '',
  'x"&echo hacked>hacked&"',
  '^(a|b)<>!',
  'c:\\dir\\',
  '$HOME',
  "it's",
  'é日本',
  ...PERCENTS,
];

test.describe('one config', () => {
  const run = sharedRun(
    {
      ...APP,
      'bin/serve': `#!/usr/bin/env node\nimport('../server.js');`,
      'node_modules/.bin/serve': `#!/bin/sh\nexec node server.js "$@"`,
      'node_modules/.bin/serve.cmd': '@node "%~dp0\\..\\..\\server.js" %*\r\n',
      ...withResources(
        `import { chmodSync } from 'node:fs';
      for (const file of ['bin/serve', 'node_modules/.bin/serve']) chmodSync(file, 0o755);
      export const resources = defineResources({
        npm: command({ run: ['npm', 'start'] }),
        local: command({ run: ['serve', ...${JSON.stringify(ARGUMENTS)}] }),
        script: command({ run: ['bin/serve', 'two\\nlines', '%PATH%'], env: { removed: undefined, Changed: 'new' } }),
        missing: command({ run: ['no-such-program'] }),
        early: command({ run: ['node', '-e', 'console.error("bad config"); process.exitCode = 3'] }),
        dying: command({ run: ['node', 'server.js'] }),
        lines: command({ run: ['serve', 'two\\nlines'] }),
      });`,
        `const told = async ({ url }) => (await fetch(url)).json();
      test('npm', async ({ npm }) => { mark('port ' + npm.port); expect((await told(npm)).env.npm_lifecycle_event).toBe('start'); });
      test('local', async ({ local }) => { mark('port ' + local.port); expect((await told(local)).args).toEqual(${JSON.stringify(ARGUMENTS)}); });
      test('script', async ({ script }) => {
        const { args, env } = await told(script);
        expect(args).toEqual(['two\\nlines', '%PATH%']);
        mark('variables ' + [env.REMOVED, env.CHANGED]);
      });
      test('missing', ({ missing }) => {});
      test('early', ({ early }) => {});
      test('lines', ({ lines }) => {});
      test('dying', async ({ dying }) => { process.kill(dying.pid, 'SIGKILL'); await new Promise((resolve) => setTimeout(resolve, 20000)); });`,
      ),
    },
    [],
    { REMOVED: 'old', CHANGED: 'old' },
  );

  test('npm start serves, and stops with the run', async () => {
    expectPassed(run.project, 'npm');
    const ports = run.marks.filter((mark) => mark.startsWith('port ')).map((mark) => Number(mark.slice(5)));
    expect(await Promise.all(ports.map(accepts))).toEqual([false, false]);
    expect(run.output).not.toMatch(/failed to stop|still accepts/);
  });

  test('a batch file or shell script gets its arguments as text', () => {
    expectPassed(run.project, 'local');
    expect(run.project.has('hacked')).toBe(false);
  });

  test('a script runs by its first line, and on Windows a variable has any case', () => {
    expectPassed(run.project, 'script');
    expect(run.marks).toContain(ON_WINDOWS ? 'variables ,new' : 'variables old,old');
  });

  test('a missing program, an early exit and a death are named', () => {
    expect(run.project.test('missing').errors[0]).toContain('The program "no-such-program" was not found.');
    expect(run.project.test('early').errors[0]).toMatch(/node exited with code 3 before it was ready[^]*\| bad config/);
    expect(run.project.test('dying').errors[0]).toMatch(/"dying" died during the run: node (was killed|exited)/);
  });

  test('a line break, which a batch file cannot pass on, is refused', () => {
    test.skip(!ON_WINDOWS, elsewhere('only Windows has batch files'));
    expect(run.project.test('lines').errors[0]).toMatch(/"serve" could not be run .*line breaks/);
  });
});

test('a program that npm has installed gets any argument', async ({ project }) => {
  const args = ['two\nlines', '%PATH%', '"&', 'x'.repeat(10_000)];
  project.write({
    'node_modules/tool/package.json': JSON.stringify({ name: 'tool', version: '1.0.0', type: 'module', bin: 'cli.js' }),
    'tool.js': 'throw new Error("the project has a file of that name");',
    'node_modules/tool/cli.js': `#!/usr/bin/env node\n${SERVER}`,
    ...withResources(
      `export const resources = defineResources({ tool: command({ run: ['tool', ...${JSON.stringify(args)}] }) });`,
      `test('asks', async ({ tool }) => mark(JSON.stringify((await (await fetch(tool.url)).json()).args)));`,
    ),
  });
  expect((await project.type('npm rebuild tool')).exitCode).toBe(0);
  const { marks, output } = await project.run();
  expect(marks, output).toEqual([JSON.stringify(args)]);
});

test('when the runner is killed, every server stops, however deep', async ({ project }) => {
  project.write(APP).write(
    withResources(
      `import { spawn } from 'node:child_process';
      export const resources = defineResources({
        npm: command({ run: ['npm', 'start'] }),
        shell: command({ run: ${ON_WINDOWS ? `['cmd', '/c', 'node server.js']` : `['sh', '-c', 'node server.js; true']`} }),
        deep: command({ scope: 'worker', run: ['node', 'wrapper.js'] }),
        own: resource({ scope: 'run', start: () => new Promise((resolve) => {
          const server = "const s = require('net').createServer().listen(0, '127.0.0.1', () => console.log(s.address().port))";
          const child = spawn('node -e "' + server + '"', { shell: true });
          child.stdout.once('data', (port) => resolve({ port: Number(port) }));
        }) }),
      });`,
      `test('waits', async ({ npm, shell, deep, own }) => {
        mark('ports ' + [npm, shell, deep, own].map(({ port }) => port));
        await new Promise(() => {});
      });`,
      'timeout: 0,',
    ),
  );
  const running = project.startPlaywright(['test']);
  const ports = (await waitForMark(running, 'ports')).split(',').map(Number);
  const serving = () => Promise.all(ports.map(accepts));
  expect(await serving()).toEqual([true, true, true, true]);
  running.child.kill('SIGKILL');
  await expect.poll(serving, { timeout: 40_000 }).toEqual([false, false, false, false]);
});

test('what a program leaves running when it exits is stopped', async ({ project }) => {
  project.write({
    ...withResources(
      `export const resources = defineResources({ app: command({ run: ['node', 'leaver.js'] }) });`,
      `test('leaves', ({ app }) => {});`,
    ),
    'leaver.js': `
      import { spawn } from 'node:child_process';
      const server = "const s = require('net').createServer().listen(0, '127.0.0.1', () => console.log('left ' + s.address().port))";
      const child = spawn(process.execPath, ['-e', server], { detached: ${ON_WINDOWS} });
      child.stdout.once('data', (line) => process.stdout.write(line, () => process.exit(1)));`,
  });
  await project.run();
  const port = /left (\d+)/.exec(project.test('leaves').errors[0]!)![1];
  expect(await accepts(Number(port))).toBe(false);
});

test('with ps alone, as on macOS, a whole tree is found and stopped', async ({ project }) => {
  test.skip(process.platform !== 'linux', elsewhere('it has Linux stand in for macOS'));
  project.write(APP).write({
    ...withResources(
      `export const resources = defineResources({ app: command({ scope: 'worker', run: ['node', 'wrapper.js'] }) });`,
      `test('serves', ({ app }) => { mark(app.port); Object.defineProperty(process, 'platform', { value: 'darwin' }); });`,
    ),
    'bin/ps': `#!/bin/sh\ntouch asked\nPATH=$SYSTEM_PATH exec ps "$@"`,
  });
  chmodSync(project.path('bin/ps'), 0o755);
  const { PATH } = process.env;
  const { exitCode, marks } = await project.run([], { SYSTEM_PATH: PATH, PATH: `${project.path('bin')}:${PATH}` });
  expect([exitCode, project.has('asked'), await accepts(Number(marks[0]))]).toEqual([0, true, false]);
});

test('a server that has left its tree for good is named in a warning', async ({ project }) => {
  project.write(APP).write({
    ...withResources(
      `export const resources = defineResources({ app: command({ run: ['node', 'outer.js'] }) });`,
      `test('serves', ({ app }) => {});`,
    ),
    'outer.js': `
      import { spawnSync } from 'node:child_process';
      spawnSync(process.execPath, ['launcher.js']);
      setInterval(() => {}, 1000);`,
    'launcher.js': `
      import { spawn } from 'node:child_process';
      import { writeFileSync } from 'node:fs';
      const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('STAGES_PROCESS_')));
      const server = spawn(process.execPath, ['server.js'], { env, detached: true, stdio: 'ignore' });
      writeFileSync('pid', String(server.pid));
      server.unref();`,
  });
  const { output } = await project.run();
  process.kill(Number(project.read('pid')), 'SIGKILL');
  expect(output).toMatch(/Warning: the command "app" has stopped, but port \d+ still accepts connections/);
});
