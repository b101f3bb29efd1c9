/** Windows has no process groups, and soon gives an ended process's id to another. So a tree is told by its times. */
import { spawnSync } from 'node:child_process';
import { setTimeout as sleep } from 'node:timers/promises';
import { isRunning, sendTo } from './signals.js';
import { listProcesses, systemProgram, type WindowsProcess } from './windows-processes.js';

/** An id, and the time for which it was certainly one process's, in milliseconds since 1970. */
export interface ProcessSpan {
  pid: number;
  from: number;
  until: number;
}

/** Windows stamps a new process by a coarser clock than Node's. */
const CLOCK_SLACK = 50;
const TIME_TO_DIE = 2000;
const MOST_SWEEPS = 3;

/** Those of the processes, listed at the time `now`, that `known` stands for or that descend from one of them. */
export function descendants(known: ProcessSpan[], processes: WindowsProcess[], now: number): ProcessSpan[] {
  const madeIn = ({ from, until }: ProcessSpan, { created }: WindowsProcess): boolean =>
    created === undefined || (created >= from - CLOCK_SLACK && created <= until);
  const found = new Map<number, ProcessSpan>();
  const spans = [...known];
  for (const span of spans) {
    for (const each of processes) {
      if (found.has(each.pid) || ![each.pid, each.parent].includes(span.pid) || !madeIn(span, each)) continue;
      const living = { pid: each.pid, from: each.created ?? span.from, until: now };
      found.set(each.pid, living);
      spans.push(living);
    }
  }
  return [...found.values()];
}

/** Ends the process, if it is still there, and all that descend from it. */
export async function sweepTree(root: ProcessSpan): Promise<void> {
  const known = [root];
  for (let sweeps = 0; ; sweeps++) {
    const members = descendants(known, await listProcesses(), Date.now());
    const pids = members.map(({ pid }) => pid);
    if (!pids.length) return;
    if (sweeps === MOST_SWEEPS) throw new Error(`These processes could not be ended: ${pids.join(', ')}.`);
    sendTo(pids, 'SIGKILL');
    known.push(...members.map((member) => ({ ...member, until: Date.now() })));
    for (const deadline = Date.now() + TIME_TO_DIE; pids.some(isRunning) && Date.now() < deadline;) await sleep(20);
  }
}

/** For a child whose exit has not been seen. Until then Node holds on to it, so its id is its own. */
export async function killChildTree(pid: number, from: number): Promise<void> {
  const args = ['/pid', String(pid), '/t', '/f'];
  const { status } = spawnSync(systemProgram('taskkill.exe'), args, { windowsHide: true, timeout: 10_000 });
  if (status !== 0) await sweepTree({ pid, from, until: Date.now() });
}
