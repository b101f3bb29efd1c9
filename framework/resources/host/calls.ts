/** What workers ask of the resource host, over the channel, and what it tells them unasked. */
import type { ResourcesRecord } from '../../record/record.js';
import type { Reach, StepFailure } from './fail-fast-streaks.js';
import type { Failure } from '../failure.js';
import type { LogLine } from '../logs/log.js';
import type { StoreEvent, StoreReply } from '../stores/events.js';

/** Holds the channel's address. The global setup sets it, and the workers inherit it. */
export const HOST_VARIABLE = 'STAGES_RESOURCE_HOST';

/** Without `slot`, the resource served the whole run. */
export interface Death {
  name: string;
  slot?: number;
  failure: Failure;
}

export type Starts = Omit<ResourcesRecord, 'version'>;

export interface HostCalls {
  hello(request: { pid: number; slot: number }): void;
  /** The packed handle of a `run` or `slot` resource, which is started if it has not been. */
  handle(request: { name: string }): string;
  /** Whether the resources of this worker's slot pass their checks. */
  isSlotHealthy(request: object): boolean;
  /** They start again for the slot's next worker. */
  distrustSlot(request: object): void;
  tellStore(request: { name: string; event: StoreEvent }): StoreReply;
  takeStarts(request: object): Starts;
  logs(request: { names: string[]; since: number }): Record<string, LogLine[]>;
  /** Rejects when workers have failed too often to start what `key` stands for. */
  mayStart(request: { key: string }): void;
  startEnded(request: { key: string; failure?: Failure }): void;
  /** A scenario has failed for this death, so the run need not, if the resource starts again. */
  told(request: { name: string }): void;
  /** Something that no scenario can be blamed for. */
  failRun(request: { failure: Failure }): void;
  reasonsToSpare(request: Reach): StepFailure[] | undefined;
  stepPassed(request: { step: string }): void;
  stepFailed(request: StepFailure): void;
}

export type HostNotice = ({ kind: 'died' } & Death) | { kind: 'interrupted' };
