import { setTimeout as sleep } from 'node:timers/promises';
import { knock, type Address } from '../network.js';

const TRIES = 10;

/** Outside Linux nothing ties a server to its command once the process between them has exited, but its port tells. */
export async function warnIfStillServing(name: string, { host, port }: Address): Promise<void> {
  for (let tried = 0; tried < TRIES; tried++) {
    const isRefused = await knock({ host, port }).catch(() => true);
    if (isRefused) return;
    await sleep(100);
  }
  process.stderr.write(
    `Warning: the command "${name}" has stopped, but port ${port} still accepts connections.\n` +
      'Its server runs outside its process tree. Stop that by hand, and let the command run it in the foreground.\n',
  );
}
