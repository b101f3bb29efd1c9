import { once } from 'node:events';
import { connect } from 'node:net';
import type { Address } from './network.js';

const TIME_TO_SHOW_HABIT = 1500;
const TIME_TO_HANG_UP = 4500;

/** Connects, hangs up without a word, and waits until the server has done so too. */
async function hangUpOn({ host, port }: Address, ms: number): Promise<void> {
  const socket = connect({ host, port, allowHalfOpen: true });
  const timer = setTimeout(() => socket.destroy(new Error(`Port ${port} did not answer within ${ms} ms.`)), ms);
  try {
    await once(socket, 'connect');
    await once(socket.end().resume(), 'end').catch((error: NodeJS.ErrnoException) => {
      if (error.code !== 'ECONNRESET') throw error;
    });
  } finally {
    clearTimeout(timer);
    socket.destroy();
  }
}

/**
 * The system accepts connections for a server that hangs, but only one that runs notices a client leaving, in any
 * protocol. This gives a check of that, if the server does so now, while it is known to be well.
 */
export function livenessOf(address: Address): Promise<(() => Promise<void>) | undefined> {
  return hangUpOn(address, TIME_TO_SHOW_HABIT).then(
    () => () => hangUpOn(address, TIME_TO_HANG_UP),
    () => undefined,
  );
}
