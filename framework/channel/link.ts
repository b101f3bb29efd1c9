import { connect, type Socket } from 'node:net';
import { type ChannelAddress, type HostFrame, type Methods, receive, send } from './channel.js';

export interface LinkOptions<Notice> {
  onNotice(notice: Notice): void;
  onClose(): void;
  /** The message with which calls fail once the connection has closed. */
  whenGone: string;
}

/** A worker's connection to a host. The host knows by its closing that the worker has finished, or died. */
export class Link<Calls extends Methods<Calls>, Notice> {
  readonly #socket: Socket;
  readonly #whenGone: string;
  readonly #waiting = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  #lastId = 0;

  constructor(address: ChannelAddress, { onNotice, onClose, whenGone }: LinkOptions<Notice>) {
    const [port, key = ''] = address.split(':');
    const socket = (this.#socket = connect({ host: '127.0.0.1', port: Number(port), noDelay: true }));
    this.#whenGone = whenGone;
    socket.write(key);
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      onClose();
      for (const { reject } of this.#waiting.values()) reject(new Error(whenGone));
    });
    receive<HostFrame<Notice>>(socket, (frame) => {
      if (frame.id === undefined) return onNotice(frame.notice);
      const waiting = this.#waiting.get(frame.id);
      this.#waiting.delete(frame.id);
      if (frame.error) waiting?.reject(Object.assign(new Error(), frame.error));
      else waiting?.resolve(frame.result);
    });
  }

  /** Once it has settled, every notice that the host sent before its answer has arrived. */
  call<M extends keyof Calls & string>(method: M, request: Parameters<Calls[M]>[0]): Promise<ReturnType<Calls[M]>> {
    if (this.#socket.destroyed) return Promise.reject(new Error(this.#whenGone));
    const id = ++this.#lastId;
    return new Promise((resolve, reject) => {
      this.#waiting.set(id, { resolve, reject });
      send(this.#socket, { id, method, request });
    });
  }

  /** Lets the process end while the link is open. */
  unref(): this {
    this.#socket.unref();
    return this;
  }

  close(): void {
    this.#socket.destroy();
  }
}
