import { checkKeys, MILLISECONDS, oneOf, PATHS, SOME_TEXT, wholeNumber } from '../support/option-checks.js';
import type { Stubbing } from './types.js';

/**
 * How an HTTP service behaves.
 *
 * @example
 * httpService({ standing: (stubs) => stubs.on('GET /keys').reply(200, { keys: [] }) });
 */
export interface HttpServiceOptions {
  /** The default is `slot`. Use `worker` for an application that has that scope. */
  scope?: 'slot' | 'worker';
  /** The address to listen on. The default is `127.0.0.1`. */
  host?: string;
  /** The default is a free port. Otherwise each service adds its `parallelIndex` to it. */
  port?: number;
  /** Makes the stubs that hold for the whole run, as for the application's start. A scenario's own come first. */
  standing?: (stubs: Stubbing) => unknown;
  /** The largest body in bytes, of a call or a reply. The default is 10 MiB, and the most is 256 MiB. */
  maxSize?: number;
  /** How many milliseconds a wait lasts unless it says otherwise. The default is 10,000. */
  timeout?: number;
  /** How many milliseconds a scenario that ends on a failed call waits for the application's retry. The default is 1,000. */
  retryWindow?: number;
  /** Files, folders or globs, from the config's folder. Under `up` and in UI mode, a change starts it again. */
  watch?: string | URL | readonly (string | URL)[];
}

export type Settings = HttpServiceOptions & Required<Omit<HttpServiceOptions, 'standing' | 'watch'>>;

export function settingsFrom(options: HttpServiceOptions): Settings {
  if ((options as { scope?: string } | null)?.scope === 'run') {
    throw new Error(
      "httpService() cannot have scope 'run': a call does not say which scenario caused it, so parallel scenarios " +
        "would get each other's. Leave the scope out, and give the application scope 'slot'.",
    );
  }
  checkKeys('httpService()', options, {
    scope: oneOf('slot', 'worker'),
    host: SOME_TEXT,
    port: wholeNumber(0, 65_535),
    standing: ['a function', (value) => typeof value === 'function'],
    maxSize: wholeNumber(1, 2 ** 28),
    timeout: MILLISECONDS,
    retryWindow: wholeNumber(0, 15_000),
    watch: PATHS,
  });
  const { scope = 'slot', host = '127.0.0.1', port = 0, maxSize = 10 * 2 ** 20, timeout = 10_000, standing } = options;
  return { scope, host, port, maxSize, timeout, standing, retryWindow: options.retryWindow ?? 1000 };
}
