/** Process trees on Linux and macOS. */
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { readProc, sendTo } from './signals.js';

export interface Tree {
  /** The first process. Its id is also that of its process group, if it leads one. */
  pid?: number;
  /** The name of an environment variable that only this tree has. On Linux it finds daemons that left the tree. */
  marker?: string;
}

interface Row {
  pid: number;
  parent: number;
  group: number;
}

const TIME_TO_DIE = 2000;

/** Sends `signal` to every process of the tree, and SIGKILL to those left after `grace` milliseconds. */
export async function stopTree(tree: Tree, signal: NodeJS.Signals, grace: number): Promise<void> {
  const strangers = new Set<number>();
  let members = membersOf(tree, [], strangers);
  sendTo(members, signal);
  const began = performance.now();
  for (let pause = 5; members.length; pause = Math.min(pause * 2, 100)) {
    await sleep(pause);
    members = membersOf(tree, members, strangers);
    const waited = performance.now() - began;
    if (waited >= grace) sendTo(members, 'SIGKILL');
    if (members.length && waited > grace + TIME_TO_DIE && pause === 100) {
      await sleep(pause);
      const left = membersOf(tree, members, strangers);
      if (left.length) throw new Error(`These processes survived SIGKILL: ${left.join(', ')}.`);
    }
  }
}

/**
 * `known` are earlier members: one whose parent has exited is no longer a descendant, but still belongs. `strangers`
 * gathers those without the marker, so that no process's environment is read twice.
 */
function membersOf({ pid, marker }: Tree, known: number[], strangers: Set<number>): number[] {
  const isMarked = (other: number): boolean => {
    if (marker === undefined || strangers.has(other)) return false;
    const environment = readProc(other, 'environ');
    // It reads as empty in the middle of an exec.
    if (environment && !environment.includes(`${marker}=`)) strangers.add(other);
    return environment.includes(`${marker}=`);
  };
  const rows = process.platform === 'linux' ? rowsFromProc() : rowsFromPs();
  const belongs = (row: Row): boolean =>
    row.pid === pid || row.group === pid || known.includes(row.pid) || isMarked(row.pid);
  const members = new Set(rows.filter(belongs).map((row) => row.pid));
  for (const member of members) for (const row of rows) if (row.parent === member) members.add(row.pid);
  return [...members];
}

function rowsFromProc(): Row[] {
  const pids = readdirSync('/proc').map(Number).filter(Boolean);
  return pids.flatMap((pid) => {
    const stat = readProc(pid, 'stat');
    return livingRow(pid, stat.slice(stat.lastIndexOf(')') + 2).split(' ', 3));
  });
}

function rowsFromPs(): Row[] {
  const { stdout } = spawnSync('ps', ['-A', '-o', 'pid=', '-o', 'stat=', '-o', 'ppid=', '-o', 'pgid='], {
    encoding: 'utf8',
  });
  return stdout.split('\n').flatMap((line) => {
    const [pid, ...fields] = line.trim().split(/\s+/);
    return livingRow(Number(pid), fields);
  });
}

/** A zombie has ended, and waits only for its parent to notice. */
function livingRow(pid: number, [state, parent, group]: string[]): Row[] {
  return !state || /^[ZX]/.test(state) ? [] : [{ pid, parent: Number(parent), group: Number(group) }];
}
