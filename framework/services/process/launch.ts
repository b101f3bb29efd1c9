import { spawn, type ChildProcess, type SpawnOptions } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { HOST_VARIABLE } from '../../resources/host-calls.js';
import { noteDying } from '../../resources/last-words.js';
import { guard, unguarded } from '../../resources/leftovers/guard.js';
import { stopTree } from '../../resources/leftovers/process-tree.js';
import type { ResourceContext } from '../../resources/resource.js';
import { forwardLines } from '../lines.js';
import { unbuffered } from './unbuffered.js';

const DEFAULT_GRACE = 2000;
/** A child that has exited may have left its output open to a process of its own. */
const TIME_FOR_LAST_OUTPUT = 200;

export interface Launch extends Pick<SpawnOptions, 'env' | 'uid' | 'gid'> {
  program: string;
  args: string[];
  cwd: string;
  stopSignal?: NodeJS.Signals;
  /** Milliseconds between `stopSignal` and SIGKILL. */
  grace?: number;
  onOutput?(lines: string): void;
}

export interface Launched {
  pid: number;
  /** Settles when the process has ended and the rest of its tree is stopped. `how` is a sentence. */
  ended: Promise<{ code: number | null; how: string }>;
}

/** Starts a program without a shell, logs its output, and sees that its whole tree stops with the resource. */
export async function launch(options: Launch, context: ResourceContext): Promise<Launched> {
  const { program, args, cwd, uid, gid, stopSignal: signal = 'SIGTERM', grace = DEFAULT_GRACE } = options;
  context.signal.throwIfAborted();
  if (!existsSync(cwd)) throw new Error(`Its working directory ${cwd} does not exist.`);
  const marker = `STAGES_PROCESS_${randomBytes(8).toString('hex')}`;
  const env = { ...unbuffered(options.env ?? {}, context), [HOST_VARIABLE]: undefined, [marker]: '1' };
  const releaseMarker = guard({ kind: 'process', marker, signal });
  // In a process group of its own, Ctrl-C does not reach it before its dependants have stopped.
  const detached = process.platform !== 'win32';
  const child = unguarded(() =>
    spawn(program, args, { cwd, env, uid, gid, detached, windowsHide: true, stdio: ['pipe', 'pipe', 'pipe'] }),
  );
  const { pid } = child;
  if (pid === undefined) throw cannotRun(program, (await once(child, 'error'))[0] as NodeJS.ErrnoException);
  const release = guard({ kind: 'process', pid, marker, signal });
  releaseMarker();

  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopping ??= stopTree({ pid, marker }, signal, grace).then(release));
  for (const stream of [child.stdout, child.stderr]) {
    forwardLines(stream, (lines) => {
      context.log(lines);
      options.onOutput?.(lines);
    });
  }
  const ended = endOf(child, program).finally(() => stop().catch(() => undefined));
  child.on('exit', () => noteDying(ended.then(() => nextTurn())));
  context.onStop(() => stop().then(() => ended));
  return { pid, ended };
}

function endOf(child: ChildProcess, program: string): Launched['ended'] {
  const closed = new Promise((resolve) => child.on('close', resolve));
  return new Promise((resolve) => {
    child.on('exit', (code, signal) => {
      const how = `${program} ${signal ? `was killed by ${signal}` : `exited with code ${code}`}`;
      void Promise.race([closed, sleep(TIME_FOR_LAST_OUTPUT, 0, { ref: false })]).then(() => resolve({ code, how }));
    });
  });
}

function cannotRun(program: string, error: NodeJS.ErrnoException): Error {
  if (error.code !== 'ENOENT') return new Error(`The program "${program}" could not be run (${error.code}).`);
  const advice = /\s/.test(program)
    ? 'No shell splits it into words: give the program and each argument as an item of its own.'
    : 'Check its name, and that it is installed and on the PATH.';
  return new Error(`The program "${program}" was not found. ${advice}`);
}

/** Waits until a server is `ready`. Its end before that fails the start, and its end afterwards is its death. */
export async function whenReady<T>(
  { ended }: Launched,
  context: ResourceContext,
  ready: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const gone = new AbortController();
  const early = ended.then(({ how }) => Promise.reject(new Error(`${how} before it was ready.`)));
  const answer = await Promise.race([ready(AbortSignal.any([context.signal, gone.signal])), early]).finally(() =>
    gone.abort(),
  );
  void ended.then(({ how }) => context.died(`${how}.`));
  return answer;
}
