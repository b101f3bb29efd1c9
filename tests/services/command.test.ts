import { spawnSync } from 'node:child_process';
import { networkInterfaces } from 'node:os';
import { attachmentsOf, expectPassed, withResources } from '../resources/projects.js';
import { expect, sharedRun, test } from '../support/project.js';
import { elsewhere } from '../support/skips.js';

const run = sharedRun({
  ...withResources(
    `
      import { chmodSync } from 'node:fs';
      import { createServer } from 'node:net';
      chmodSync('node_modules/.bin/local-tool', 0o755);
      const settings = resource({ start: () => ({ greeting: 'hello' }) });
      const node = (code, options) => command({ run: ['node', '-e', code], ...options });
      const squat = (port) => new Promise((resolve) => { const server = createServer((socket) => socket.destroy()).unref().listen(port, '127.0.0.1', () => resolve(server.address().port)); });
      const ON_IPV6 = "require('http').createServer((_, out) => out.end(process.env.PUBLIC_URL)).listen(process.env.PORT, '::1', () => console.log('up'))";
      let tries = 0;
      export const resources = defineResources({
        web: command({
          scope: 'worker',
          needs: { settings },
          cwd: 'app',
          run: (_needs, { port }) => ['node', 'server.cjs', port, '$HOME; touch hacked', '*', 'two words'],
          env: ({ settings }) => ({ GREETING: settings.greeting, BROWSER_PATH: undefined }),
          ready: { url: '/health' },
        }),
        consumer: node("process.stdout.write('\\\\x1b[1mwaiting\\\\x1b[0m for jobs'); setInterval(() => {}, 1000)", { ready: { log: /^waiting for jobs/ } }),
        robbed: node("require('net').createServer().listen(process.env.PORT, '127.0.0.1', () => console.log('all set'))", {
          env: async (_needs, { port }) => (++tries === 1 ? { TAKEN: await squat(port) } : {}),
          ready: { log: 'all set' },
        }),
        crashing: command({ run: ['local-tool'] }),
        silent: node('setInterval(() => {}, 1000)', { timeout: 1000 }),
        unknown: command({ run: ['npm start'] }),
        ...Object.fromEntries(Object.entries({ v6ByPort: 'port', v6ByUrl: { url: '/' }, v6ByLog: { log: 'up' } }).map(([name, ready]) => [name, node(ON_IPV6, { ready })])),
        v6Told: node(ON_IPV6, { env: (_needs, { url }) => ({ PUBLIC_URL: url }) }),
        python: command({ run: ['python3', '-c', 'import time; print("all set"); time.sleep(600)'], ready: { log: 'all set' }, timeout: 20_000 }),
        ruby: command({ run: ['sh', '-c', 'ruby -e "puts :ready; sleep"'], ready: { log: 'ready' }, timeout: 20_000 }),
        occupied: node('', { ready: { port: Number(process.env.OCCUPIED ??= await squat(0)) } }),
      });`,
    `
      import { existsSync } from 'node:fs';
      test('serves', async ({ web }) => {
        expect(web.url).toBe('http://127.0.0.1:' + web.port);
        expect(await (await fetch(web.url)).json()).toEqual({
          checks: 3, args: [String(web.port), '$HOME; touch hacked', '*', 'two words'], pid: web.pid, GREETING: 'hello',
        });
        expect(existsSync('app/hacked')).toBe(false);
      });
      test('log line', ({ consumer }) => expect(process.kill(consumer.pid, 0)).toBe(true));
      test('robbed', ({ robbed }) => expect(process.kill(robbed.pid, 0)).toBe(true));
      test('dies', async ({ web }) => {
        await fetch(web.url + '/die').catch(() => {});
        await expect.poll(() => { try { return process.kill(web.pid, 0); } catch { return false; } }).toBe(false);
        throw new Error('no answer');
      });
      test('IPv6', async ({ v6ByPort, v6ByUrl, v6ByLog, v6Told }) => {
        for (const { url, host, port } of [v6ByPort, v6ByUrl, v6ByLog]) {
          expect([url, host, (await fetch(url)).status]).toEqual(['http://[::1]:' + port, '::1', 200]);
        }
        expect(await (await fetch(v6Told.url)).text()).toBe(v6Told.url);
      });
      test('python', ({ python }) => {});
      test('ruby', ({ ruby }) => {});
      test('crashing', ({ crashing }) => {});
      test('silent', ({ silent }) => {});
      test('unknown', ({ unknown }) => {});
      test('occupied', ({ occupied }) => {});`,
  ),
  'node_modules/.bin/local-tool': '#!/bin/sh\necho no such setting >&2; exit 3',
  'app/server.cjs': `
      let checks = 0;
      const { GREETING, BROWSER_PATH, STAGES_RESOURCE_HOST } = process.env;
      require('http').createServer(({ url }, response) => {
        if (url === '/health' && ++checks < 3) response.statusCode = 503;
        if (url === '/die') { console.error('last words'); process.exit(9); }
        response.end(JSON.stringify({ checks, args: process.argv.slice(2), pid: process.pid, GREETING, BROWSER_PATH, STAGES_RESOURCE_HOST }));
      }).listen(process.env.PORT, '127.0.0.1');`,
});
const errorOf = (title: string) => run.project.test(title).errors.join('\n');

test('a command gets a port, its environment and its arguments as they are, and is waited for at a URL', () => {
  expectPassed(run.project, 'serves');
});

test('it can be waited for by a log line, coloured and unfinished too', () => expectPassed(run.project, 'log line'));

test('it gets another port when its own is taken first', () => expectPassed(run.project, 'robbed'));

test('a server on ::1 alone becomes ready, and its url works, as does the one that it was told', () => {
  const addresses = Object.values(networkInterfaces()).flat();
  test.skip(!addresses.some((each) => each?.address === '::1'), elsewhere('this machine has no IPv6'));
  expectPassed(run.project, 'IPv6');
});

for (const [title, program] of Object.entries({ python: 'python3', ruby: 'ruby' })) {
  test(`${title} does not hold its output back`, () => {
    test.skip(spawnSync(program, ['--version']).status !== 0, `${program} is not installed`);
    expectPassed(run.project, title);
  });
}

test('its death is named, with its last output', () => {
  expect(errorOf('dies')).toContain('The resource "web" died during the run: node exited with code 9.');
  expect(attachmentsOf(run.project, 'dies')['log of web']).toBe('last words\n');
});

test('an early exit is told with the end of its output', () => {
  expect(errorOf('crashing')).toContain(
    'The resource "crashing" failed to start: local-tool exited with code 3 before it was ready.',
  );
  expect(errorOf('crashing')).toContain('| no such setting');
});

test('a timeout says what it was waiting for', () => {
  expect(errorOf('silent')).toMatch(/It timed out after 1000 ms[^]*\(waiting for port \d+: connect ECONNREFUSED/);
});

test('a command line in one string is not split', () => {
  expect(errorOf('unknown')).toContain('The program "npm start" was not found. No shell splits it into words');
});

test("another program's answer is not taken for readiness", () => {
  expect(errorOf('occupied')).toMatch(/Something answers at \{ port: \d+ \} already/);
});
