import { spawn, type ChildProcess, type ChildProcessByStdio, type StdioOptions } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { subscribe } from 'node:diagnostics_channel';
import { mkdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { LIBRARY_FOLDER } from '../../playwright/call-site.js';
import { owner } from '../ownership.js';
import type { Leftover, WatchdogMessage } from './leftover.js';

type Watchdog = ChildProcessByStdio<Writable, null, null>;

let watchdog: { child: Watchdog; guarded: Set<number> } | undefined;
let lastId = 0;
let subscribed = false;

/**
 * Has `leftover` removed when this process ends, even by SIGKILL, unless the function returned is called first.
 * A watchdog process does that when its standard input closes. It starts with the first leftover.
 */
export function guard(leftover: Leftover): () => void {
  const { child, guarded } = (watchdog ??= { child: startWatchdog(), guarded: new Set() });
  const tell = (message: WatchdogMessage): void => void child.stdin.write(`${JSON.stringify(message)}\n`);
  const id = ++lastId;
  guarded.add(id);
  tell({ id, leftover });
  return () => {
    if (guarded.delete(id)) tell({ id });
  };
}

/** Has the watchdog remove what is still guarded, and waits until it has gone. */
export async function dismissWatchdog(): Promise<void> {
  if (!watchdog) return;
  const { child, guarded } = watchdog;
  watchdog = undefined;
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  child.ref();
  const gone = new Promise((resolve) => child.on('exit', resolve));
  if (guarded.size) child.stdin.end();
  else child.kill('SIGKILL');
  await gone;
}

/**
 * Starts a script of ours that outlives this process. It has a session of its own, so a signal to the run's process
 * group spares it. NODE_OPTIONS could make it wait for a debugger.
 */
export function startSurvivor(script: string, stdio: StdioOptions): ChildProcess {
  return unguarded(() =>
    spawn(process.execPath, [...resolverOfYarn(), join(LIBRARY_FOLDER, script)], {
      detached: true,
      windowsHide: true,
      stdio,
      env: { ...process.env, NODE_OPTIONS: undefined },
    }),
  );
}

function startWatchdog(): Watchdog {
  const child = startSurvivor('watchdog.js', ['pipe', 'ignore', 'ignore']) as Watchdog;
  child.on('error', (error) => console.error(`The watchdog that cleans up after a killed run failed: ${error}`));
  child.stdin.on('error', () => undefined);
  child.unref();
  return child;
}

/** Under Yarn PnP it is NODE_OPTIONS that lets a process find packages, such as the `pg` that drops our databases. */
function resolverOfYarn(): string[] {
  return process.versions.pnp ? ['--require', createRequire(import.meta.url).resolve('pnpapi')] : [];
}

/** From now on, guards every child process that a resource's own code starts, so that none can leak one. */
export function guardChildProcesses(): void {
  if (subscribed) return;
  subscribed = true;
  subscribe('child_process', (message) => {
    if (!owner.getStore()) return;
    const child = (message as { process: ChildProcess }).process;
    const from = Date.now();
    const leftover = (pid: number): Leftover =>
      process.platform === 'win32' ? { kind: 'windows-process', pid, from } : { kind: 'process', pid };
    child.once('spawn', () => child.pid && child.once('exit', guard(leftover(child.pid))));
  });
}

/** For a child process that is looked after in another way. */
export function unguarded<T>(work: () => T): T {
  return owner.run(undefined, work);
}

export function guardedTempDir(parent = tmpdir()): { path: string; remove: () => Promise<void> } {
  const path = join(parent, `playwright-stages-${randomBytes(6).toString('hex')}`);
  const release = guard({ kind: 'directory', path });
  mkdirSync(path, { mode: 0o700 });
  return { path, remove: () => rm(path, { recursive: true, force: true, maxRetries: 10 }).then(release) };
}
