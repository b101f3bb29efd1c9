import { randomBytes, timingSafeEqual } from 'node:crypto';
import { once } from 'node:events';
import { type AddressInfo, createServer, type Socket } from 'node:net';
import { type CallFrame, type ChannelAddress, KEY_LENGTH, type Methods, receive, send } from './channel.js';

const TIME_TO_SHOW_KEY = 30_000;

/** A connected worker, as the host sees it. */
export interface Caller<Notice> {
  notify(notice: Notice): void;
  /** Calls `listener` once, when the caller has hung up or its process has ended. */
  onGone(listener: () => void): void;
}

export type Handlers<Calls extends Methods<Calls>> = {
  [M in keyof Calls]: (request: Parameters<Calls[M]>[0]) => ReturnType<Calls[M]> | Promise<ReturnType<Calls[M]>>;
};

export interface ChannelServer {
  address: ChannelAddress;
  close(): Promise<void>;
}

/** Listens on loopback, and admits only the connections that open with its key. It keeps no process alive. */
export async function serveChannel<Calls extends Methods<Calls>, Notice>(
  admit: (caller: Caller<Notice>) => Handlers<Calls>,
): Promise<ChannelServer> {
  const key = randomBytes(KEY_LENGTH / 2).toString('hex');
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on('error', () => socket.destroy()).on('close', () => sockets.delete(socket));
    socket.setTimeout(TIME_TO_SHOW_KEY, () => socket.destroy());
    socket.on('readable', function check() {
      const shown = socket.read(KEY_LENGTH) as Buffer | null;
      if (!shown) return;
      socket.off('readable', check).setTimeout(0);
      if (shown.length === KEY_LENGTH && timingSafeEqual(shown, Buffer.from(key)))
        answer(socket, admit(callerAt(socket)));
      else socket.destroy();
    });
  });
  await once(server.listen(0, '127.0.0.1').unref(), 'listening');
  return {
    address: `${(server.address() as AddressInfo).port}:${key}`,
    async close() {
      for (const socket of sockets) socket.destroy();
      await once(server.close(), 'close');
    },
  };
}

function callerAt<Notice>(socket: Socket): Caller<Notice> {
  return {
    notify: (notice) => send(socket, { notice }),
    onGone(listener) {
      if (socket.destroyed || socket.readableEnded) return listener();
      const gone = (): void => {
        socket.off('end', gone).off('close', gone);
        listener();
      };
      socket.on('end', gone).on('close', gone);
    },
  };
}

function answer(socket: Socket, handlers: object): void {
  const handle = async ({ method, request }: CallFrame): Promise<unknown> =>
    (Reflect.get(handlers, method) as (request: unknown) => unknown)(request);
  receive<CallFrame>(socket, (frame) => {
    const { id } = frame;
    handle(frame)
      .then((result) => send(socket, { id, result }))
      .catch((cause: unknown) => {
        const { message, stack } = cause instanceof Error ? cause : new Error(String(cause));
        send(socket, { id, error: { message, stack } });
      });
  });
}
