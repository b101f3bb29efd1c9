/** One client's connection, read by lines and by counted bytes. Text is Latin-1, so that each character is one byte. */
import type { Socket } from 'node:net';
import { TLSSocket, type SecureContext } from 'node:tls';

/** Reading stops while this much waits to be handled. */
const READ_AHEAD = 256 * 1024;

/** The client has gone, or is sent away with `farewell`. */
export class Hangup extends Error {
  constructor(readonly farewell?: string) {
    super(farewell);
  }
}

export class Wire {
  #socket: Socket;
  #buffer = '';
  #ended = false;
  #wake: (() => void) | undefined;
  #unlisten: () => void;
  /** Why TLS failed, while it has not succeeded. */
  tlsTrouble: string | undefined;

  constructor(socket: Socket) {
    this.#socket = socket;
    this.#unlisten = this.#listen(socket);
  }

  get secure(): boolean {
    return this.#socket instanceof TLSSocket;
  }

  #listen(socket: Socket): () => void {
    const wake = (): void => this.#wake?.();
    const onData = (chunk: Buffer): void => {
      this.#buffer += chunk.toString('latin1');
      if (this.#buffer.length > READ_AHEAD) socket.pause();
      wake();
    };
    const onEnd = (): void => {
      this.#ended = true;
      wake();
    };
    socket
      .on('error', () => socket.destroy())
      .on('close', onEnd)
      .on('end', onEnd)
      .on('data', onData)
      .on('drain', wake);
    return () => void socket.off('data', onData).off('end', onEnd);
  }

  async #more(): Promise<void> {
    if (this.#ended) throw new Hangup();
    this.#socket.resume();
    await new Promise<void>((resolve) => (this.#wake = resolve));
  }

  #take(length: number): string {
    const taken = this.#buffer.slice(0, length);
    this.#buffer = this.#buffer.slice(length);
    return taken;
  }

  /** Without its end. */
  async line(limit: number): Promise<string> {
    for (let from = 0; ; await this.#more()) {
      const end = this.#buffer.indexOf('\n', from);
      from = this.#buffer.length;
      if ((end < 0 ? from : end) > limit + 1)
        throw new Hangup(`A line is longer than ${limit} bytes, which is the limit`);
      if (end >= 0) return this.#take(end + 1).replace(/\r?\n$/, '');
    }
  }

  async bytes(count: number): Promise<string> {
    let bytes = this.#take(count);
    while (bytes.length < count) {
      await this.#more();
      bytes += this.#take(count - bytes.length);
    }
    return bytes;
  }

  send(...lines: string[]): void {
    if (lines.length > 0 && this.#socket.writable) this.#socket.write(`${lines.join('\r\n')}\r\n`, 'latin1');
  }

  /** Waits until a slow client has read what it was sent. */
  async drained(): Promise<void> {
    while (this.#socket.writableNeedDrain && !this.#socket.destroyed)
      await new Promise<void>((resolve) => (this.#wake = resolve));
    if (this.#socket.destroyed) throw new Hangup();
  }

  /** What the client sent before the handshake is not trusted after it. */
  startTls(secureContext: SecureContext): void {
    this.#unlisten();
    this.#buffer = '';
    this.tlsTrouble = 'the client hung up';
    const socket = (this.#socket = new TLSSocket(this.#socket, { isServer: true, secureContext }));
    socket.on('secure', () => (this.tlsTrouble = undefined));
    socket.on('error', (error: Error & { reason?: string }) => (this.tlsTrouble &&= error.reason ?? error.message));
    this.#unlisten = this.#listen(socket);
  }

  close(): void {
    const socket = this.#socket;
    this.#unlisten();
    // What is left unread would turn the close into a reset, which can overtake the last reply.
    socket.resume().end();
    setTimeout(() => socket.destroy(), 5000).unref();
  }
}
