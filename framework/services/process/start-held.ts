import { PassThrough } from 'node:stream';
import { guard } from '../../resources/leftovers/guard.js';
import { startSurvivor } from '../../resources/leftovers/survivors.js';
import type { Exit, Program, StartedProgram } from './program.js';

/** Each is told at most once. `stopped` is the last, and holds the reason if something is left. */
export interface HolderNews {
  started: { pid: number } | { failure: string };
  /** When the first process ended. A daemon goes on after that. */
  idFreed: number;
  exited: Exit;
  stopped: { failure?: string };
}

/**
 * On Windows a Node process takes its children with it when it is killed, but not theirs, and then nothing shows whose
 * those were. So the program is the child of a holder, which outlives us and stops the tree while it is whole.
 */
export async function startHeld({ program, args, cwd, env, daemon }: Program): Promise<StartedProgram> {
  const from = Date.now();
  const holder = startSurvivor('holder.js', ['ignore', 'pipe', 'pipe', 'ipc']);
  const closed = new Promise((resolve) => holder.on('close', resolve).on('error', resolve));
  if (holder.pid) holder.on('exit', guard({ kind: 'holder', pid: holder.pid }));
  // Node discards what nobody reads by the time that a child has exited.
  const output = [holder.stdout, holder.stderr].flatMap((stream) => stream?.pipe(new PassThrough()) ?? []);
  const news = <Name extends keyof HolderNews>(name: Name): Promise<HolderNews[Name] | undefined> =>
    new Promise((resolve) => {
      holder.on('message', (told: Partial<HolderNews>) => name in told && resolve(told[name]));
      holder.on('disconnect', () => setImmediate(resolve, undefined)).on('error', () => resolve(undefined));
    });
  const [started, exited, stopped] = [news('started'), news('exited'), news('stopped')];
  // If the holder is killed, so is its child.
  const idFreed = news('idFreed').then((time) => time ?? Date.now());
  holder.send({ program, args, cwd, env, daemon } satisfies Program, () => undefined);

  const outcome = (await started) ?? { failure: `The process that starts ${program} has ended before it could.` };
  if ('failure' in outcome) throw new Error(outcome.failure);
  const { pid } = outcome;
  return {
    pid,
    output,
    exited: exited.then((exit) => exit ?? { code: null, how: `${program} was killed` }),
    closed,
    async stop() {
      holder.send('stop', () => undefined);
      const told = await stopped;
      await closed;
      if (told?.failure) throw new Error(told.failure);
      if (told) return;
      const until = await idFreed;
      await (await import('../../resources/leftovers/windows-tree.js')).sweepTree({ pid, from, until });
    },
  };
}
