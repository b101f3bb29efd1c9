/**
 * What a scenario asks of an HTTP service, which may be in another process. One link is one scenario: when it closes,
 * also because the worker crashed, the service forgets its stubs.
 */
import type { CallCriteria } from './types.js';

export interface RawCall {
  method: string;
  url: string;
  headers: Record<string, string>;
  body: Buffer;
}

/** A call whose headers are here, while its body is still on its way. */
export interface ArrivingCall extends Omit<RawCall, 'body'> {
  id: number;
}

export interface Reply {
  status: number;
  headers: Record<string, string | string[]>;
  body: Buffer;
  delay?: number | undefined;
}

/** A function stays in the process that made it, so the service asks for its reply. */
export type Turn = { times?: number | undefined } & (
  { kind: 'reply'; reply: Reply } | { kind: 'ask' } | { kind: 'drop'; delay?: number | undefined } | { kind: 'hang' }
);

export interface StubPlan {
  id: number;
  route: string;
  criteria: CallCriteria;
  turns: Turn[];
}

/** Of a reply, only the start of a long body is kept. */
export type Outcome = (Reply & { kind: 'replied'; size: number }) | { kind: 'dropped' } | { kind: 'abandoned' };

export interface ServiceCalls {
  /** Adds the stub, or more turns to it. */
  stub(plan: StubPlan): void;
  answer(request: { id: number; reply: Reply }): void;
  sync(request: object): void;
  arriving(request: object): ArrivingCall[];
  /** Waits for the calls that are arriving, and takes one that lasts too long as it is. */
  readToEnd(request: object): void;
  /** Ends the calls that still wait for a reply, and lets the application's retries pass. */
  finish(request: object): void;
}

export type Notice =
  | { type: 'call'; id: number; time: number; call: RawCall; standing: boolean }
  | { type: 'outcome'; id: number; outcome: Outcome }
  | { type: 'ask'; id: number; stub: number; turn: number }
  /** It fails the scenario. */
  | { type: 'trouble'; text: string; id?: number }
  /** It may explain why a wait fails. */
  | { type: 'stray'; text: string };
