import { setTimeout as sleep } from 'node:timers/promises';
import type { Caller, Handlers } from '../../channel/server.js';
import { filesReadByConfig } from './changes/file-use.js';
import { Inputs } from './changes/inputs.js';
import { loadedFiles } from './changes/loaded-code.js';
import { differenceOf, type Snapshot } from './changes/snapshot.js';
import { failureOf, type Failure } from '../failure.js';
import { isHosted, type ResourceNode } from '../graph.js';
import { unpackHandle } from '../host/handle.js';
import { dismissWatchdog } from '../leftovers/guard.js';
import { isOurNote } from '../logs/excerpt.js';
import { Stack } from '../host/stack.js';
import { addressTable, labelOf } from './addresses.js';
import type { KeeperCalls, KeeperNotice } from './up-calls.js';

/** An editor or a build writes several files, one after another. */
const TIME_TO_COME_TO_REST = 300;

/** Holds the stack for `up`, and shows what happens in it. */
export class Keeper {
  readonly #nodes: ResourceNode[];
  readonly #callers = new Set<Caller<KeeperNotice>>();
  readonly #inputs = new Inputs();
  readonly #stack: Stack;
  #lastSeen: Snapshot = new Map();
  #stopping = false;
  #stopFailed = false;

  constructor(nodes: ResourceNode[]) {
    const tell = (failure: Failure, notice: KeeperNotice): void => {
      console.error(`\n${failure.message}\n`);
      for (const caller of this.#callers) caller.notify(notice);
    };
    this.#nodes = nodes;
    this.#stack = new Stack(nodes, {
      died: (death) => tell(death.failure, { kind: 'died', death }),
      stopFailed: (failure) => {
        this.#stopFailed ||= this.#stopping;
        tell(failure, { kind: 'stopFailed', failure });
      },
      logged: (node, slot, line) => isOurNote(line) || console.log(`${labelOf(node, slot)} | ${line}`),
    });
    this.#stack.watchWith(this.#inputs);
  }

  admit(caller: Caller<KeeperNotice>): Handlers<KeeperCalls> {
    const stack = this.#stack;
    this.#callers.add(caller);
    caller.onGone(() => this.#callers.delete(caller));
    return {
      beginRun: (request) => stack.beginRun(request),
      enterSlot: (request) => stack.enterSlot(request),
      isHealthy: (request) => stack.isHealthy(request),
      distrust: (request) => stack.distrust(request),
      tellStore: (request) => stack.tellStore(request),
      handle: (request) => stack.handle(request).catch(failureOf),
      takeStarts: (request) => stack.takeStarts(request),
      logs: (request) => stack.logs(request),
      loadedFiles: () => [...loadedFiles(), ...filesReadByConfig()],
      startAll: ({ slots }) => this.#startAll(slots),
      sawEdit: () => this.#sawEdit(),
    };
  }

  /** Gives whether everything stopped well. */
  async stop(): Promise<boolean> {
    this.#stopping = true;
    await this.#stack.stop();
    await dismissWatchdog();
    return !this.#stopFailed;
  }

  async #startAll(slots: number): Promise<boolean> {
    const failures = new Map<string, Failure>();
    const handles = Array.from({ length: slots }, () => new Map<string, unknown>());
    const starts = handles.flatMap((inSlot, slot) =>
      this.#nodes.filter(isHosted).map(async ({ name }) => {
        try {
          inSlot.set(name, unpackHandle(await this.#stack.handle({ name, slot })));
        } catch (error) {
          const failure = failureOf(error);
          const cause = (failure.story?.whole ?? failure.message).split('\n', 1).join();
          if (!failures.has(cause)) failures.set(cause, failure);
        }
      }),
    );
    await Promise.all(starts);
    this.#lastSeen = this.#inputs.now();
    if (this.#stopping) return false;
    for (const { message, frames } of failures.values()) console.error(['', message, ...frames.slice(0, 3)].join('\n'));
    if (!failures.size) console.log(['', ...addressTable(this.#nodes, handles), ...this.#unwatched()].join('\n'));
    return !failures.size;
  }

  #unwatched(): string[] {
    const names = this.#nodes.filter((node) => isHosted(node) && node.definition.runsOwnCode && !node.definition.watch);
    return names.map(
      ({ name }) =>
        `\nWarning: "${name}" has no \`watch\` paths, so an edit to what its program loads does not start it again.`,
    );
  }

  async #sawEdit(): Promise<boolean> {
    const seen = this.#inputs.now();
    if (!differenceOf(this.#lastSeen, seen)) return false;
    await sleep(TIME_TO_COME_TO_REST);
    return !differenceOf(seen, this.#inputs.now());
  }
}
