/**
 * How workers talk to the host: a loopback connection that opens with the run's token, then one JSON message a line.
 * Both ends are the same installed package, so the messages are never stored and carry no version.
 */
import type { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import type { Failure } from './failure.js';
import type { Start } from './running.js';

/** Holds `PORT:TOKEN`. The global setup sets it, and the workers inherit it. */
export const HOST_VARIABLE = 'STAGES_RESOURCE_HOST';
export const TOKEN_LENGTH = 64;

export interface Calls {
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

export type Call = { [M in keyof Calls]: { id: number; method: M; request: Parameters<Calls[M]>[0] } }[keyof Calls];

export type HostMessage =
  | { kind: 'answer'; id: number; result?: unknown; failure?: Failure }
  | { kind: 'died'; name: string; failure: Failure }
  | { kind: 'interrupted' };

export function send(socket: Socket, message: Call | HostMessage): void {
  if (socket.writable) socket.write(`${JSON.stringify(message)}\n`);
}

/** A line that is not JSON ends the connection. */
export function receive<Message>(socket: Socket, listener: (message: Message) => void): void {
  createInterface({ input: socket })
    .on('error', () => socket.destroy())
    .on('line', (line) => {
      try {
        listener(JSON.parse(line) as Message);
      } catch {
        socket.destroy();
      }
    });
}
