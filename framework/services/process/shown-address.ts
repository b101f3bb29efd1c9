import { connect } from 'node:net';
import { urlOf, type Address } from '../network.js';

const TIME_TO_ANSWER = 4500;

/** Where a person finds a command. Its fixture has an HTTP address, whatever it speaks and even if it does not listen. */
export function shownAddress(address: Address): Promise<string> {
  const url = urlOf(address);
  const bare = url.replace('http://', '');
  return new Promise((resolve) => {
    const socket = connect(address);
    const timer = setTimeout(() => end(bare), TIME_TO_ANSWER);
    function end(text: string): void {
      clearTimeout(timer);
      socket.destroy();
      resolve(text);
    }
    socket.on('data', (bytes) => end(bytes.toString('latin1').startsWith('HTTP/') ? url : bare));
    socket.on('error', ({ code }: NodeJS.ErrnoException) => end(code === 'ECONNREFUSED' ? 'running' : bare));
    socket.on('close', () => end(bare));
    // Without a `Host` line, which Redis takes for an attack.
    socket.write('HEAD / HTTP/1.0\r\n\r\n');
  });
}
