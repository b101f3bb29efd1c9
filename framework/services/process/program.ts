import type { SpawnOptions } from 'node:child_process';
import type { Readable } from 'node:stream';

export interface Program extends Pick<SpawnOptions, 'env' | 'uid' | 'gid'> {
  program: string;
  args: string[];
  cwd: string;
  /** Windows has no signals, and ends a tree at once. */
  stopSignal?: NodeJS.Signals;
  /** Milliseconds between `stopSignal` and SIGKILL. */
  grace?: number;
  /**
   * On Windows, for a program that starts a server and exits. It counts as running while its output is open, and is
   * stopped by running it with `stopArgs`.
   */
  daemon?: { name: string; stopArgs: string[] };
}

export interface Exit {
  code: number | null;
  /** A sentence without its full stop. */
  how: string;
}

export interface StartedProgram {
  pid: number;
  output: Readable[];
  exited: Promise<Exit>;
  /** Its output has ended. */
  closed: Promise<unknown>;
  /** Stops whatever is left of its tree. It is called once. */
  stop(): Promise<void>;
}

export function exitOf(program: string, code: number | null, signal: NodeJS.Signals | null): Exit {
  return { code, how: `${program} ${signal ? `was killed by ${signal}` : `exited with code ${code}`}` };
}

export function cannotRun(program: string, { code, message }: NodeJS.ErrnoException): Error {
  if (code !== 'ENOENT') return new Error(`The program "${program}" could not be run (${code ?? message}).`);
  const advice = /\s/.test(program)
    ? 'No shell splits it into words: give the program and each argument as an item of its own.'
    : 'Check its name, and that it is installed and on the PATH.';
  return new Error(`The program "${program}" was not found. ${advice}`);
}
