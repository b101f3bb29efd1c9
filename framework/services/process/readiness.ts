import { inspect, stripVTControlCharacters } from 'node:util';
import { knock, LOOPBACK, onEitherLoopback, urlOf, waitUntil } from '../network.js';
import { askUrl } from './ready-url.js';

/** What shows that a command is ready. */
export type Ready = 'port' | { port: number } | { url: string } | { log: string | RegExp };

export interface Readiness {
  /** Hears the command's output. */
  onOutput?(lines: string): void;
  /** Gives the loopback address that answered, if any was asked. */
  wait(signal: AbortSignal): Promise<string | undefined>;
  /** Asks once, and rejects unless something answers. */
  ask?(): Promise<string>;
  /** The user chose the address, so another program may be there. */
  chosen?: boolean;
}

export function checkReady(ready: unknown): void {
  const { port, url, log } = (ready ?? {}) as Record<string, unknown>;
  const given = [Number.isInteger(port), typeof url === 'string', typeof log === 'string' || log instanceof RegExp];
  if (ready === 'port' || given.filter(Boolean).length === 1) return;
  throw new TypeError(
    `The ready option of command() is 'port', or one of { port: 8080 }, { url: '/health' } and { log: /listening/ }, ` +
      `but it is ${inspect(ready)}.`,
  );
}

export function readiness(ready: Ready, freePort: number, log: (text: string) => void): Readiness {
  if (ready !== 'port' && 'log' in ready) return logLine(ready.log, log);
  const polled = (what: string, ask: () => Promise<string>, chosen: boolean): Readiness => ({
    wait: (signal) => waitUntil(ask, signal, (reason) => log(`(waiting for ${what}: ${reason})`)),
    ask,
    chosen,
  });
  if (ready !== 'port' && 'url' in ready) {
    const urlAt = (host: string): URL => new URL(ready.url, urlOf({ host, port: freePort }));
    const url = urlAt(LOOPBACK);
    const chosen = URL.canParse(ready.url);
    const ask = (): Promise<string> =>
      chosen ? askUrl(url).then(() => LOOPBACK) : onEitherLoopback((host) => askUrl(urlAt(host)));
    return polled(url.origin + url.pathname, ask, chosen);
  }
  const port = ready === 'port' ? freePort : ready.port;
  return polled(`port ${port}`, () => listenerOn(port), ready !== 'port');
}

/** The loopback address on which `port` accepts connections. */
export function listenerOn(port: number): Promise<string> {
  return onEitherLoopback((host) => knock({ host, port }));
}

function logLine(wanted: string | RegExp, log: (text: string) => void): Readiness {
  const matches = (line: string): boolean =>
    typeof wanted === 'string' ? line.includes(wanted) : line.search(wanted) >= 0;
  let found: (() => void) | undefined;
  const seen = new Promise<void>((resolve) => (found = resolve));
  log(`(waiting for a line with ${inspect(wanted)})`);
  return {
    onOutput(lines) {
      if (!found || !stripVTControlCharacters(lines).split(/\r?\n/).some(matches)) return;
      found();
      found = undefined;
    },
    wait: () => seen.then(() => undefined),
  };
}
