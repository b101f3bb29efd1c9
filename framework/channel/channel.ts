/**
 * The one link between workers and whatever hosts a service: a loopback connection that opens with a secret key, and
 * then carries calls one way, and answers and notices the other, in order. Both ends are the same installed package,
 * so the frames are never stored and carry no version.
 */
import type { Socket } from 'node:net';
import { deserialize, serialize } from 'node:v8';

export const KEY_LENGTH = 64;

/** `PORT:KEY`. Whoever has it can call the host, so it goes only to the processes of the run. */
export type ChannelAddress = string;

/** What a host offers: methods that take one request each. */
export type Methods<Calls> = Record<keyof Calls, (request: never) => unknown>;

export interface CallFrame {
  id: number;
  method: string;
  request: unknown;
}

export type HostFrame<Notice> =
  { id: number; result?: unknown; error?: { message: string; stack?: string } } | { id?: undefined; notice: Notice };

export function send(socket: Socket, frame: CallFrame | HostFrame<unknown>): void {
  if (!socket.writable) return;
  const body = serialize(frame);
  const length = Buffer.alloc(4);
  length.writeUInt32BE(body.length);
  socket.cork();
  socket.write(length);
  socket.write(body);
  socket.uncork();
}

/** A frame that cannot be read ends the connection. */
export function receive<Frame>(socket: Socket, onFrame: (frame: Frame) => void): void {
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
      try {
        if (length !== undefined) onFrame(deserialize(piece) as Frame);
      } catch {
        return void socket.destroy();
      }
      length = length === undefined ? piece.readUInt32BE() : undefined;
    }
  });
}
