import { once } from 'node:events';
import { connect, createServer, type AddressInfo, type NetConnectOpts } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';

export const LOOPBACK = '127.0.0.1';
/** `localhost` gives a server either of them. */
const LOOPBACKS = [LOOPBACK, '::1'];
const TIME_TO_CONNECT = 3000;
const MOST_PORTS_TRIED = 3;

export interface Address {
  host: string;
  port: number;
}

export function urlOf({ host, port }: Address): string {
  return `http://${host.includes(':') ? `[${host}]` : host}:${port}`;
}

async function listenAndClose(port: number, host = LOOPBACK): Promise<number> {
  const server = createServer((socket) => socket.destroy());
  await once(server.listen(port, host), 'listening');
  const address = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return address.port;
}

/** On a machine without IPv6, `::1` cannot be listened on, and nobody has it. */
async function isFree(port: number): Promise<boolean> {
  const isUntaken = (host: string): Promise<boolean> =>
    listenAndClose(port, host).then(Boolean, ({ code }: NodeJS.ErrnoException) => code !== 'EADDRINUSE');
  return (await Promise.all(LOOPBACKS.map(isUntaken))).every(Boolean);
}

async function freePort(): Promise<number> {
  const port = await listenAndClose(0);
  return (await isFree(port)) ? port : freePort();
}

/**
 * Calls `start` with a free port. Another program can take the port before the service binds it, so a start that
 * fails while its port is taken gets another. `start` must have stopped what it began before it rejects.
 */
export async function onFreePort<T>(signal: AbortSignal, start: (port: number) => Promise<T>): Promise<T> {
  for (let tried = 1; ; tried++) {
    const port = await freePort();
    try {
      return await start(port);
    } catch (error) {
      if ((await isFree(port)) || signal.aborted || tried === MOST_PORTS_TRIED) throw error;
    }
  }
}

/** Rejects unless something accepts a connection there. */
export async function knock(address: NetConnectOpts): Promise<void> {
  const socket = connect(address);
  socket.setTimeout(TIME_TO_CONNECT, () => socket.destroy(new Error('The connection timed out.')));
  await once(socket, 'connect').finally(() => socket.destroy());
}

/** Gives the first loopback address at which `check` passes. One that answers explains more than one that refuses. */
export async function onEitherLoopback(check: (host: string) => Promise<unknown>): Promise<string> {
  const errors: NodeJS.ErrnoException[] = [];
  for (const host of LOOPBACKS) {
    try {
      await check(host);
      return host;
    } catch (error) {
      errors.push(error as NodeJS.ErrnoException);
    }
  }
  throw errors.find(({ syscall }) => syscall !== 'connect') ?? errors[0];
}

/** Repeats `check` until it stops rejecting. `onWait` hears each new reason. */
export async function waitUntil<T>(
  check: () => Promise<T>,
  signal: AbortSignal,
  onWait: (reason: string) => void = () => undefined,
): Promise<T> {
  const heard = new Set<string>();
  for (let pause = 10; ; pause = Math.min(pause * 1.2, 250)) {
    try {
      return await check();
    } catch (error) {
      const { message, code } = error as NodeJS.ErrnoException;
      const reason = message || String(code);
      if (!heard.has(reason) && !signal.aborted) onWait(reason);
      heard.add(reason);
    }
    await sleep(pause, undefined, { signal });
  }
}
