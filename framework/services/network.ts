import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type NetConnectOpts } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export const LOOPBACK = '127.0.0.1';
const TIME_TO_CONNECT = 3000;
const MOST_PORTS_TRIED = 3;

async function listenAndClose(port: number): Promise<number> {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(port, LOOPBACK), 'listening');
  const address = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return address.port;
}

/**
 * Calls `start` with a free port. Another program can take the port before the service binds it, so a start that
 * fails while its port is taken gets another. `start` must have stopped what it began before it rejects.
 */
export async function onFreePort<T>(signal: AbortSignal, start: (port: number) => Promise<T>): Promise<T> {
  for (let tried = 1; ; tried++) {
    const port = await listenAndClose(0);
    try {
      return await start(port);
    } catch (error) {
      const stillFree = await listenAndClose(port).catch(() => undefined);
      if (stillFree || signal.aborted || tried === MOST_PORTS_TRIED) throw error;
    }
  }
}

/** Rejects unless something accepts a connection there. */
export async function knock(address: NetConnectOpts): Promise<void> {
  const socket = connect(address);
  socket.setTimeout(TIME_TO_CONNECT, () => socket.destroy(new Error('The connection timed out.')));
  await once(socket, 'connect').finally(() => socket.destroy());
}

/** Repeats `check` until it stops rejecting. `onWait` hears each new reason. */
export async function waitUntil(
  check: () => Promise<unknown>,
  signal: AbortSignal,
  onWait: (reason: string) => void = () => undefined,
): Promise<void> {
  const heard = new Set<string>();
  for (let pause = 10; ; pause = Math.min(pause * 1.2, 250)) {
    try {
      return void (await check());
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      const reason = message || String(code);
      if (!heard.has(reason) && !signal.aborted) onWait(reason);
      heard.add(reason);
    }
    await sleep(pause, undefined, { signal });
  }
}
