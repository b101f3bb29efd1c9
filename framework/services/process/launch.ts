import { existsSync } from 'node:fs';
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import { HOST_VARIABLE } from '../../resources/host/calls.js';
import { noteDying } from '../../resources/logs/last-words.js';
import type { ResourceContext } from '../../resources/resource.js';
import { forwardLines } from '../lines.js';
import type { Exit, Program } from './program.js';
import { startHeld } from './start-held.js';
import { startInGroup } from './start-in-group.js';
import { unbuffered } from './unbuffered.js';

/** A child that has exited may have left its output open to a process of its own. */
const TIME_FOR_LAST_OUTPUT = 200;

export interface Launch extends Program {
  onOutput?(lines: string): void;
}

export interface Launched {
  pid: number;
  /** Settles when the process has ended and the rest of its tree is stopped. */
  ended: Promise<Exit>;
}

/** Starts a program without a shell, logs its output, and sees that its whole tree stops with the resource. */
export async function launch(options: Launch, context: ResourceContext): Promise<Launched> {
  context.signal.throwIfAborted();
  if (!existsSync(options.cwd)) throw new Error(`Its working directory ${options.cwd} does not exist.`);
  const env = { ...unbuffered(options.env ?? {}, context), [HOST_VARIABLE]: undefined };
  const started = await (process.platform === 'win32' ? startHeld : startInGroup)({ ...options, env });

  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopping ??= started.stop());
  for (const stream of started.output) {
    forwardLines(stream, (lines) => {
      context.log(lines);
      options.onOutput?.(lines);
    });
  }
  const ended: Promise<Exit> = started.exited.then(async (exit) => {
    noteDying(ended.then(() => nextTurn()));
    await Promise.race([started.closed, sleep(TIME_FOR_LAST_OUTPUT, 0, { ref: false })]);
    await stop().catch(() => undefined);
    return exit;
  });
  context.onStop(() => stop().then(() => ended));
  return { pid: started.pid, ended };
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
