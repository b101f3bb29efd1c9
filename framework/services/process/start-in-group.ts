import { spawn } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { guard } from '../../resources/leftovers/guard.js';
import { stopTree } from '../../resources/leftovers/process-tree.js';
import { unguarded } from '../../resources/ownership.js';
import { cannotRun, exitOf, type Program, type StartedProgram } from './program.js';

const DEFAULT_GRACE = 2000;

/** On Linux and macOS. In a process group of its own, Ctrl-C does not reach it before its dependants have stopped. */
export async function startInGroup(options: Program): Promise<StartedProgram> {
  const { program, args, cwd, uid, gid, stopSignal: signal = 'SIGTERM', grace = DEFAULT_GRACE } = options;
  const marker = `STAGES_PROCESS_${randomBytes(8).toString('hex')}`;
  const env = { ...options.env, [marker]: '1' };
  const releaseMarker = guard({ kind: 'process', marker, signal });
  const child = unguarded(() => spawn(program, args, { cwd, env, uid, gid, detached: true, stdio: 'pipe' }));
  const { pid } = child;
  if (pid === undefined) throw cannotRun(program, (await once(child, 'error'))[0] as NodeJS.ErrnoException);
  const release = guard({ kind: 'process', pid, marker, signal });
  releaseMarker();
  return {
    pid,
    output: [child.stdout, child.stderr],
    exited: new Promise((resolve) => child.on('exit', (code, by) => resolve(exitOf(program, code, by)))),
    closed: new Promise((resolve) => child.on('close', resolve)),
    stop: () => stopTree({ pid, marker }, signal, grace).then(release),
  };
}
