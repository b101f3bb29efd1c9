import { once } from 'node:events';
import { connect } from 'node:net';
import { receive, send } from '../../framework/channel/channel.js';
import { expect, type Running } from '../support/project.js';
import { accepts, test, waitForMark, withResources, type Traces } from './projects.js';

const everything = {
  ...withResources(
    `
    import { spawn } from 'node:child_process';
    import { createServer } from 'node:net';
    const own = (name, scope) => resource({ scope, async start(_needs, { onStop, tempDir }) {
      tempDir();
      const child = spawn('sleep', ['600'], { stdio: 'ignore' });
      const server = createServer();
      await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
      onStop(async () => {
        await new Promise((resolve) => setTimeout(resolve, 50));
        child.kill();
        server.close();
        mark('stop ' + name);
      });
      if (process.env.HANGING_STOP) onStop(() => new Promise(() => {}));
      return server.address();
    } });
    const db = postgres({ provider: 'embedded' });
    const tree = (scope, needs) => command({ scope, needs, run: ['sh', 'tree.sh'], grace: 200 });
    export const resources = defineResources({
      db, runTree: tree('run'), slotTree: tree('slot', { db }), workerTree: tree('worker', { db }), runOwn: own('run', 'run'), workerOwn: own('worker', 'worker'),
    });`,
    `
    test('waits', async ({ db, runTree, slotTree, workerTree, runOwn, workerOwn }) => {
      const ports = [db, runTree, slotTree, workerTree, runOwn, workerOwn].map(({ port }) => port);
      mark('ready ' + JSON.stringify({ worker: process.pid, ports: [...ports, parseInt(process.env.STAGES_RESOURCE_HOST)] }));
      await new Promise((resolve) => setTimeout(resolve, 100));
      while (process.env.SPINNING);
      if (!process.env.FINISHING) await new Promise(() => {});
    });`,
    'timeout: 0,',
  ),
  // A daemon that leaves the tree, a child that ignores SIGTERM, and a server that is a grandchild.
  'tree.sh': `
    (setsid sleep 601 >/dev/null 2>&1 &)
    (trap '' TERM; exec sleep 602) &
    node -e "require('net').createServer().listen(process.env.PORT, '127.0.0.1')" &
    wait`,
};

async function whenReady(running: Running, traces: Traces) {
  const ready: { worker: number; ports: number[] } = JSON.parse(await waitForMark(running, 'ready'));
  expect(traces.left()).toEqual(expect.arrayContaining(['sleep\x00600\0', 'sleep\x00601\0', 'sleep\x00602\0']));
  return ready;
}

async function expectNothingLeft(traces: Traces, ports: number[]) {
  await expect.poll(() => traces.left(), { timeout: 10_000, intervals: [200] }).toEqual([]);
  expect(await Promise.all(ports.map(accepts))).not.toContain(true);
}

const stops = (output: string) => [...output.matchAll(/%%(stop .*)/g)].map((match) => match[1]);
const IN_ORDER = ['stop worker', 'stop run'];

const interruptions = [
  { name: 'Ctrl-C', target: 'group', signal: 'SIGINT', stops: IN_ORDER, ends: 130 },
  {
    name: 'Ctrl-C, with stops that hang',
    target: 'group',
    signal: 'SIGINT',
    env: { HANGING_STOP: '1' },
    stops: IN_ORDER,
    ends: 130,
  },
  { name: 'SIGTERM', target: 'runner', signal: 'SIGTERM', stops: IN_ORDER, ends: 'SIGTERM' },
  { name: 'a killed worker', target: 'worker', signal: 'SIGKILL', stops: ['stop run'], ends: 1 },
  {
    name: 'SIGKILL of the runner, with a worker in an endless loop',
    target: 'runner',
    signal: 'SIGKILL',
    env: { SPINNING: '1' },
    stops: [],
    ends: 'SIGKILL',
  },
  { name: 'SIGKILL of the runner and its workers', target: 'group', signal: 'SIGKILL', stops: [], ends: 'SIGKILL' },
] as const;

for (const row of interruptions) {
  test(`nothing is left after ${row.name}`, async ({ project, traces }) => {
    const running = project
      .write(everything)
      .startPlaywright(['test'], { ...traces.env, ...('env' in row && row.env) });
    const { worker, ports } = await whenReady(running, traces);
    const runner = running.child.pid!;
    process.kill({ runner, group: -runner, worker }[row.target], row.signal);
    await expectNothingLeft(traces, ports);
    expect(stops((await running.finished).output)).toEqual(row.stops);
    expect(running.child.exitCode ?? running.child.signalCode).toBe(row.ends);
  });
}

test('nothing is left after a global timeout, and run resources get their stop', async ({ project, traces }) => {
  project.write(everything);
  // The timeout must come after everything has started, however slow the machine is.
  for (let timeout = 6000; ; timeout *= 2) {
    const { exitCode, output, marks } = await project.run([`--global-timeout=${timeout}`], traces.env);
    const ready = marks.find((mark) => mark.startsWith('ready '));
    await expectNothingLeft(traces, ready ? JSON.parse(ready.slice(6)).ports : []);
    expect(exitCode).toBe(1);
    if (ready) return expect(stops(output)).toContain('stop run');
  }
});

test('nothing is left after Ctrl-C in the middle of a start', async ({ project, traces }) => {
  project.write(
    withResources(
      `const never = (scope) => command({ scope, run: (_needs, { tempDir }) => ['sh', '-c', 'sleep 603; true', tempDir()] });
      export const resources = defineResources({ one: never('run'), two: never('worker') });`,
      `test('waits', ({ one, two }) => {});`,
    ),
  );
  const running = project.startPlaywright(['test'], traces.env);
  const sleepers = () => traces.left().filter((command) => command === 'sleep\x00603\0');
  await expect.poll(sleepers, { timeout: 60_000 }).toHaveLength(2);
  process.kill(-running.child.pid!, 'SIGINT');
  await expectNothingLeft(traces, []);
  expect((await running.finished).exitCode).toBe(130);
});

test('two runs at once do not collide, and leave nothing by the time they exit', async ({ project, traces }) => {
  project.write(everything);
  const first = project.startPlaywright(['test', '--output', 'first'], traces.env);
  const { ports } = await whenReady(first, traces);
  const second = await project.run(['--output', 'second'], { ...traces.env, FINISHING: '1' });
  expect(second.exitCode).toBe(0);
  expect(await Promise.all(ports.map(accepts))).toEqual(Array(7).fill(true));
  first.child.kill('SIGINT');
  await first.finished;
  expect(traces.left()).toEqual([]);
});

test('the host answers only those who have the token of its run', async ({ project }) => {
  project.write(
    withResources(
      `export const resources = defineResources({ secret: noisy('secret') });`,
      `test('waits', () => { mark('host ' + process.env.STAGES_RESOURCE_HOST); return new Promise(() => {}); });`,
      'timeout: 0,',
    ),
  );
  const running = project.startPlaywright(['test']);
  const [port, token] = (await waitForMark(running, 'host')).split(':');
  async function ask(opening: string) {
    const socket = connect(Number(port), '127.0.0.1').on('error', () => {});
    socket.write(opening);
    send(socket, { id: 1, method: 'handle', request: { name: 'secret' } });
    const answer = await new Promise((resolve) =>
      receive(
        socket.on('close', () => resolve('refused')),
        resolve,
      ),
    );
    socket.destroy();
    return answer;
  }
  expect(await ask('0'.repeat(64))).toBe('refused');
  expect(await ask(token!.slice(1))).toBe('refused');
  expect(running.output()).not.toContain('start secret');
  expect(await ask(token!)).toHaveProperty('result');
  running.child.kill('SIGINT');
  await once(running.child, 'exit');
});
