/** A process of its own. When its owner ends, however that happens, it removes what the owner had not released. */
import { rm } from 'node:fs/promises';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Leftover, WatchdogMessage } from './leftover.js';
import { stopTree } from './process-tree.js';
import { sendTo } from './signals.js';
import { sweepTree } from './windows-tree.js';

const PROCESS_GRACE = 1500;
const WORKER_GRACE = 3000;
const HOLDER_GRACE = 40_000;
const GIVE_UP_AFTER = 60_000;

async function remove(leftover: Leftover): Promise<void> {
  switch (leftover.kind) {
    case 'process':
      return stopTree(leftover, leftover.signal ?? 'SIGTERM', PROCESS_GRACE);
    case 'windows-process':
      return sweepTree({ ...leftover, until: Date.now() });
    case 'holder':
      return void (await outlives(leftover.pid, HOLDER_GRACE));
    case 'worker':
      // Only the worker itself: its own watchdog is its child, and still has work to do.
      return sendTo((await outlives(leftover.pid, WORKER_GRACE)) ? [leftover.pid] : [], 'SIGKILL');
    case 'directory':
      return rm(leftover.path, { recursive: true, force: true, maxRetries: 10 });
    case 'module': {
      const module = (await import(leftover.url)) as { default(data: unknown): Promise<void> };
      return module.default(leftover.data);
    }
  }
}

async function outlives(pid: number, grace: number): Promise<boolean> {
  try {
    // Signal 0 throws once the process has gone. A suspended one has not.
    for (let waited = 0; waited < grace; waited += 100) if (process.kill(pid, 0)) await sleep(100);
    return true;
  } catch {
    return false;
  }
}

const guarded = new Map<number, Leftover>();

async function removeAll(): Promise<void> {
  setTimeout(() => process.exit(1), GIVE_UP_AFTER);
  const removeEach = (kinds: Leftover['kind'][]): Promise<unknown> =>
    Promise.allSettled([...guarded.values()].filter(({ kind }) => kinds.includes(kind)).map(remove));
  // A process that is still running could fill its directory again.
  await Promise.all([
    removeEach(['worker']).then(() => removeEach(['module'])),
    removeEach(['process', 'windows-process', 'holder']).then(() => removeEach(['directory'])),
  ]);
  process.exit(0);
}

// A signal that is sent to every process of a job must not end the one that cleans up after the others.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);

createInterface({ input: process.stdin })
  .on('line', (line) => {
    try {
      const { id, leftover } = JSON.parse(line) as WatchdogMessage;
      if (leftover) guarded.set(id, leftover);
      else guarded.delete(id);
    } catch {
      // The owner was killed in the middle of this line.
    }
  })
  .on('close', () => void removeAll());
