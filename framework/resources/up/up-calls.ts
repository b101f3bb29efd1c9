/**
 * `playwright-stages up` is two processes. The command itself lends the stack to one run at a time. Its child loads
 * the config and holds the stack, and is replaced when the code that it has loaded changes.
 */
import type { ChannelAddress } from '../../channel/channel.js';
import type { CommandSurroundings } from './changes/surroundings.js';
import type { Failure } from '../failure.js';
import type { Death } from '../host/calls.js';
import type { StackCalls } from '../host/stack.js';

export interface Loan {
  stack: ChannelAddress;
  /** When the stack's process started, in ISO 8601. */
  since: string;
  /** A sentence for each thing that had to stop for this run. */
  restarts: string[];
}

/** What a run asks of `up`. The loan ends with the connection. */
export interface UpCalls {
  ping(request: object): void;
  borrow(request: CommandSurroundings): Loan | { refusal: string };
  /** The next run must not begin while a worker of a killed one still runs. */
  noteWorker(request: { pid: number }): void;
}

/** What the child tells `up` once it has loaded the config. */
export interface Introduction {
  address: ChannelAddress;
  configFile: string;
  workers: number;
  surroundings: CommandSurroundings;
}

/** What `up` and the run ask of the child. */
export interface KeeperCalls extends Omit<StackCalls, 'handle'> {
  handle(request: Parameters<StackCalls['handle']>[0]): string | Failure;
  loadedFiles(request: object): string[];
  /** Starts everything for so many slots, and prints the addresses or the failure. */
  startAll(request: { slots: number }): boolean;
  /** Prints the addresses again, if a run has changed them. */
  showNewAddresses(request: object): void;
  /** Whether a watched file has changed since the last `startAll`, and has come to rest. */
  sawEdit(request: object): boolean;
}

export type KeeperNotice = { kind: 'died'; death: Death } | { kind: 'stopFailed'; failure: Failure };
