import { readFileSync } from 'node:fs';

/** Whether the process exists and, where the system tells, is not suspended. */
export function isRunning(pid: number): boolean {
  if (process.platform === 'linux') return /\) [^TZX] [^)]*$/.test(readProc(pid, 'stat'));
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

export function sendTo(pids: number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It has just exited, or it is not ours to stop, which the caller sees when it stays.
    }
  }
}

/** Empty once the process has gone, and on any system but Linux. */
export function readProc(pid: number, file: string): string {
  try {
    return readFileSync(`/proc/${pid}/${file}`, 'latin1');
  } catch {
    return '';
  }
}
