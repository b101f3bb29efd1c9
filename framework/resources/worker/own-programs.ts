/** A worker's end stops a failed scenario's code, but not the programs that it started. The watchdog does that. */
import type { ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { LIBRARY_FOLDER } from '../../playwright/call-site.js';
import { guard, guardChild } from '../leftovers/guard.js';

/** Those of one test's steps, hooks and body. A fixture stops its own, and may share it with other workers. */
export class OwnPrograms {
  readonly #started: { child: ChildProcess; from: number }[] = [];
  /** On Linux it also finds what a shell has left behind. */
  readonly #marker = `STAGES_PROCESS_${randomBytes(8).toString('hex')}`;
  readonly #note = (message: unknown): void =>
    void this.#started.push({ child: (message as { process: ChildProcess }).process, from: Date.now() });

  /** Says whether the code that runs from now on is the test's own. */
  follow(isOwnCode: boolean): void {
    unsubscribe('child_process', this.#note);
    Reflect.deleteProperty(process.env, this.#marker);
    if (!isOwnCode) return;
    subscribe('child_process', this.#note);
    process.env[this.#marker] = '1';
  }

  /** Those that still run are stopped when this worker ends. Our own helpers have their own end. */
  guard(): void {
    const theirs = this.#started.filter(
      ({ child }) => !child.spawnargs.some((word) => word.startsWith(LIBRARY_FOLDER)),
    );
    for (const { child, from } of theirs)
      if (child.exitCode === null && child.signalCode === null) guardChild(child, from);
    if (theirs.length && process.platform === 'linux') guard({ kind: 'process', marker: this.#marker });
  }
}
