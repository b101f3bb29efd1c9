/** What workers ask of the resource host, over the channel, and what it tells them unasked. */
import type { Failure } from './failure.js';
import type { Start } from './running.js';

/** Holds the channel's address. The global setup sets it, and the workers inherit it. */
export const HOST_VARIABLE = 'STAGES_RESOURCE_HOST';

export interface HostCalls {
  hello(request: { pid: number }): void;
  /** The packed handle of a `run` resource, which is started if it has not been. */
  handle(request: { name: string }): string;
  takeStarts(request: object): Start[];
  logs(request: { names: string[]; since: number }): Record<string, string[]>;
  /** Rejects when a worker has already failed to start what `key` stands for. */
  mayStart(request: { key: string }): void;
  startFailed(request: { key: string; failure: Failure }): void;
  /** Something that no scenario can be blamed for. */
  failRun(request: { failure: Failure }): void;
}

export type HostNotice = { kind: 'died'; name: string; failure: Failure } | { kind: 'interrupted' };
