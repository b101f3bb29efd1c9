/** Processes of ours that outlive this one, to clean up after it. */
import { spawn, type ChildProcess, type StdioOptions } from 'node:child_process';
import { createRequire } from 'node:module';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { LIBRARY_FOLDER } from '../../playwright/call-site.js';
import { unguarded } from '../ownership.js';

export interface Watchdog {
  tell(line: string): void;
  /** Waits until it has gone. One that is idle need not finish starting. */
  dismiss(isIdle: boolean): Promise<unknown>;
}

/** Under Yarn PnP it is NODE_OPTIONS that lets a process find packages, such as the `pg` that drops our databases. */
function resolverOfYarn(): string[] {
  return process.versions.pnp ? ['--require', createRequire(import.meta.url).resolve('pnpapi')] : [];
}

/**
 * It has a session of its own, so a signal to the run's process group spares it. NODE_OPTIONS could make it wait for a
 * debugger.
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

export function startWatchdog(): Watchdog {
  const isIndirect = process.platform === 'win32';
  // Node closes a child's standard input when that exits, as the go-between does at once.
  const child = isIndirect
    ? startSurvivor('go-between.js', ['ignore', 'pipe', 'ignore', 'pipe'])
    : startSurvivor('watchdog.js', ['pipe', 'ignore', 'ignore']);
  const input = child.stdio[isIndirect ? 3 : 0] as Socket;
  const handles = [child, input, child.stdout as Socket | null];
  const gone = new Promise((resolve) => child.on('close', resolve).on('error', resolve));
  child.on('error', (error) => console.error(`The watchdog that cleans up after a killed run failed: ${error}`));
  input.on('error', () => undefined);
  for (const handle of handles) handle?.unref();
  return {
    tell: (line) => void input.write(`${line}\n`),
    dismiss(isIdle) {
      for (const handle of handles) handle?.ref();
      if (isIdle && !isIndirect) child.kill('SIGKILL');
      else input.end(() => input.destroy());
      return gone;
    },
  };
}
