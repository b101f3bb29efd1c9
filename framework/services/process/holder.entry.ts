/** On Windows, the parent of one program. It stops the program's tree when it is told to, or when its owner has gone. */
import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { killChildTree, sweepTree } from '../../resources/leftovers/windows-tree.js';
import { cannotRun, exitOf, type Program } from './program.js';
import { spawnOnWindows } from './spawn-on-windows.js';
import type { HolderNews } from './start-held.js';

const TIME_FOR_DAEMON_TO_STOP = 10_000;
const TIME_FOR_LAST_OUTPUT = 200;

function tell(news: Partial<HolderNews>): Promise<unknown> {
  return new Promise((resolve) => process.send?.(news, resolve));
}

async function start(program: Program): Promise<ChildProcess & { pid: number }> {
  const child = spawnOnWindows(program);
  if (child.pid === undefined) throw (await once(child, 'error'))[0];
  child.stdout.on('data', (bytes: Buffer) => process.stdout.write(bytes));
  child.stderr.on('data', (bytes: Buffer) => process.stderr.write(bytes));
  return child as ChildProcess & { pid: number };
}

async function hold(order: Program, told: Promise<unknown>): Promise<void> {
  const { program, daemon } = order;
  const from = Date.now();
  const child = await start(order);
  const { pid } = child;
  let until: number | undefined;
  child.on('exit', () => void tell({ idFreed: (until = Date.now()) }));
  const closed = once(child, 'close');
  const closesIn = (time: number): Promise<boolean> => Promise.race([closed.then(() => true), sleep(time, false)]);
  const exited = (daemon ? closed : once(child, 'exit')).then(([code]) =>
    tell({ exited: daemon && !code ? { code: null, how: `${daemon.name} ended` } : exitOf(program, code, null) }),
  );
  void tell({ started: { pid } });

  async function stop(): Promise<void> {
    if (daemon) {
      if (await closesIn(0)) return;
      const [status] = await once(await start({ ...order, args: daemon.stopArgs }), 'exit');
      if (status === 0 && (await closesIn(TIME_FOR_DAEMON_TO_STOP))) return;
    }
    await (until === undefined ? killChildTree(pid, from) : sweepTree({ pid, from, until }));
  }

  await Promise.race([exited, told]);
  const stopped = await stop().then(
    () => ({}),
    ({ message }: Error) => ({ failure: message }),
  );
  await closesIn(TIME_FOR_LAST_OUTPUT);
  await tell({ stopped });
}

for (const stream of [process.stdout, process.stderr]) stream.on('error', () => undefined);
process.once('message', (order: Program) => {
  const told = new Promise((resolve) => process.on('message', resolve).on('disconnect', () => resolve(undefined)));
  void hold(order, process.connected ? told : Promise.resolve())
    .catch((error: Error) => tell({ started: { failure: cannotRun(order.program, error).message } }))
    .then(() => process.exit());
});
