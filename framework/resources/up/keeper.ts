import { existsSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Caller, Handlers } from '../../channel/server.js';
import { isUsersFile } from '../../playwright/call-site.js';
import { filesReadByConfig } from './changes/file-use.js';
import { Inputs } from './changes/inputs.js';
import { loadedFiles } from './changes/loaded-code.js';
import { differenceOf, type Snapshot } from './changes/snapshot.js';
import { failureOf, type Failure } from '../failure.js';
import { isHosted, type ResourceNode } from '../graph.js';
import { dismissWatchdog } from '../leftovers/guard.js';
import { isOurNote } from '../logs/excerpt.js';
import { inProject } from '../project-folder.js';
import { Stack } from '../host/stack.js';
import { addressTable, labelOf, watchTable } from './addresses.js';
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
  #shownAddresses = '';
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
      loadedFiles: () => this.#code(),
      startAll: ({ slots }) => this.#startAll(slots),
      showNewAddresses: () => this.#showAddresses(),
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
    const starts = Array.from({ length: slots }).flatMap((_, slot) =>
      this.#nodes.filter(isHosted).map(async ({ name }) => {
        try {
          await this.#stack.handle({ name, slot });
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
    if (failures.size) return false;
    this.#shownAddresses = '';
    await this.#showAddresses();
    console.log(['', 'Watching for edits:', ...this.#watched(), ...this.#unwatched()].join('\n'));
    return true;
  }

  async #showAddresses(): Promise<void> {
    const addresses = (await addressTable(this.#nodes, this.#stack.opened())).join('\n');
    if (addresses !== this.#shownAddresses && !this.#stopping) console.log(`\n${addresses}`);
    this.#shownAddresses = addresses;
  }

  #watched(): string[] {
    const isOwn = (file: string): boolean => isUsersFile(file) && file.startsWith(inProject('.')) && existsSync(file);
    return watchTable([
      ...this.#nodes.filter(isHosted).map((node) => ({ name: node.name, paths: this.#inputs.watchedBy(node) })),
      { name: 'all of them', paths: this.#code().filter(isOwn).sort() },
    ]);
  }

  #code(): string[] {
    return [...loadedFiles(), ...filesReadByConfig()];
  }

  #unwatched(): string[] {
    const warnings = this.#stack.opened().flatMap(({ node: { name, definition }, hooks }) => {
      if (hooks.unseenInputs) return `\nWarning: "${name}" starts again for each run: ${hooks.unseenInputs}.`;
      if (!definition.runsOwnCode || definition.watch) return [];
      return `\nWarning: "${name}" has no \`watch\` paths, so an edit to what its program loads does not start it again.`;
    });
    return [...new Set(warnings)];
  }

  async #sawEdit(): Promise<boolean> {
    const seen = this.#inputs.now();
    if (!differenceOf(this.#lastSeen, seen)) return false;
    await sleep(TIME_TO_COME_TO_REST);
    return !differenceOf(seen, this.#inputs.now());
  }
}
