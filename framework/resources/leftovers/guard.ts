import type { ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { subscribe } from 'node:diagnostics_channel';
import { mkdirSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { owner } from '../ownership.js';
import type { Leftover, WatchdogMessage } from './leftover.js';
import { startWatchdog, type Watchdog } from './survivors.js';

let watchdog: { dog: Watchdog; guarded: Set<number> } | undefined;
let lastId = 0;
let subscribed = false;

/**
 * Has `leftover` removed when this process ends, even by SIGKILL, unless the function returned is called first.
 * A watchdog process does that when its standard input closes. It starts with the first leftover.
 */
export function guard(leftover: Leftover): () => void {
  const { dog, guarded } = (watchdog ??= { dog: startWatchdog(), guarded: new Set() });
  const tell = (message: WatchdogMessage): void => dog.tell(JSON.stringify(message));
  const id = ++lastId;
  guarded.add(id);
  tell({ id, leftover });
  return () => {
    if (guarded.delete(id)) tell({ id });
  };
}

/** Has the watchdog remove what is still guarded, and waits until it has gone. */
export async function dismissWatchdog(): Promise<void> {
  const dismissed = watchdog;
  watchdog = undefined;
  await dismissed?.dog.dismiss(dismissed.guarded.size === 0);
}

/** From now on, guards every child process that a resource's own code starts, so that none can leak one. */
export function guardChildProcesses(): void {
  if (subscribed) return;
  subscribed = true;
  subscribe('child_process', (message) => {
    if (!owner.getStore()) return;
    const child = (message as { process: ChildProcess }).process;
    const from = Date.now();
    child.once('spawn', () => guardChild(child, from));
  });
}

/** Guards a child until it exits. It began no sooner than `from`. */
export function guardChild(child: ChildProcess, from: number): void {
  const { pid } = child;
  if (!pid) return;
  child.once(
    'exit',
    guard(process.platform === 'win32' ? { kind: 'windows-process', pid, from } : { kind: 'process', pid }),
  );
}

export function guardedTempDir(parent = tmpdir()): { path: string; remove: () => Promise<void> } {
  const path = join(parent, `playwright-stages-${randomBytes(6).toString('hex')}`);
  const release = guard({ kind: 'directory', path });
  mkdirSync(path, { mode: 0o700 });
  return { path, remove: () => rm(path, { recursive: true, force: true, maxRetries: 10 }).then(release) };
}
