/**
 * How a scenario talks to the mail server, which may be in another process. One connection is one inbox: when it
 * closes, also because the worker crashed, the server forgets the scenario, its faults and its watches.
 */
import type { Socket } from 'node:net';
import { deserialize, serialize } from 'node:v8';
import type { MailEnvelope } from './message/types.js';

/** A connection starts with this many bytes of a secret, which only the processes of the run know. */
export const KEY_LENGTH = 32;

export interface ChannelAddress {
  port: number;
  key: string;
}

export type Fault = { address: string; times: number } & (
  | { kind: 'reject'; at: 'recipient' | 'data'; code: number; text: string }
  | { kind: 'drop' }
  | { kind: 'delay'; milliseconds: number }
);

/**
 * An attempt to send that the server refused.
 *
 * @example
 * expect(await mail.refusals()).toMatchObject([{ code: 451 }, { code: 451 }]);
 */
export interface MailRefusal {
  /** The recipients. */
  to: string[];
  /** The SMTP reply code. Absent when the connection broke instead. */
  code?: number;
  reason: string;
}

export type Request =
  | { type: 'sync' }
  | { type: 'watch'; address: string }
  | { type: 'fault'; fault: Fault }
  | { type: 'clear-faults' }
  | { type: 'take-over'; token: string };

export type Notice =
  | { type: 'opened'; token: string }
  | { type: 'answer'; id: number; error?: string }
  | { type: 'mail'; envelope: MailEnvelope; raw: Buffer }
  | { type: 'refusal'; refusal: MailRefusal }
  /** Something that no scenario owns, which may explain why a wait fails. */
  | { type: 'stray'; text: string };

export function send(socket: Socket, frame: Notice | (Request & { id: number })): void {
  const body = serialize(frame);
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  socket.cork();
  socket.write(length);
  socket.write(body);
  socket.uncork();
}

export function receive(socket: Socket, onFrame: (frame: never) => void): void {
  let length: number | undefined;
  let chunks: Buffer[] = [];
  let size = 0;
  socket.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    size += chunk.length;
    while (size >= (length ?? 4)) {
      const bytes = chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks);
      const piece = bytes.subarray(0, length ?? 4);
      size -= piece.length;
      chunks = size ? [bytes.subarray(piece.length)] : [];
      if (length !== undefined) onFrame(deserialize(piece) as never);
      length = length === undefined ? piece.readUInt32BE() : undefined;
    }
  });
}
