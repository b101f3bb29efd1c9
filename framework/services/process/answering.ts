import { connect } from 'node:net';
import type { Address } from '../network.js';

const TIME_TO_ANSWER = 4500;
/** Without a `Host` line, which Redis takes for an attack. */
const REQUEST = 'HEAD / HTTP/1.0\r\n\r\n';

/** Anything but silence counts, since a server of another protocol greets, complains or hangs up. */
function isSilent({ host, port }: Address): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect({ host, port });
    const timer = setTimeout(() => end(true), TIME_TO_ANSWER);
    function end(silent: boolean): void {
      clearTimeout(timer);
      socket.destroy();
      resolve(silent);
    }
    for (const event of ['data', 'error', 'close']) socket.on(event, () => end(false));
    socket.write(REQUEST);
  });
}

/**
 * Finds the servers of one command that still run and accept connections, but answer no request. A request may have
 * effects, so a start sends none. Only after a silence is the next, new server asked, to see if silence is its way.
 */
export class Answering {
  #habit: 'unknown' | 'doubted' | 'answers' | 'silent' = 'unknown';

  async started(address: Address): Promise<void> {
    if (this.#habit === 'doubted') this.#habit = (await isSilent(address)) ? 'silent' : 'answers';
  }

  async check(address: Address): Promise<void> {
    if (this.#habit === 'silent' || !(await isSilent(address))) return;
    if (this.#habit === 'unknown') this.#habit = 'doubted';
    throw new Error(`Port ${address.port} accepts connections, but answered no request within ${TIME_TO_ANSWER} ms.`);
  }
}
