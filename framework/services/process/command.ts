import { inspect } from 'node:util';
import { ownResource } from '../../resources/hooks.js';
import { isRunning } from '../../resources/leftovers/signals.js';
import { owner } from '../../resources/ownership.js';
import { inProject } from '../../resources/project-folder.js';
import {
  givenNeeds,
  RESOURCE_OPTIONS,
  type BeforeScenario,
  type Needed,
  type Resource,
  type ResourceContext,
  type ResourceNeeds,
  type ResourceOptions,
  type Scope,
} from '../../resources/resource.js';
import { livenessOf } from '../liveness.js';
import { LOOPBACK, onFreePort, urlOf, type Address } from '../network.js';
import { relay } from '../relay.js';
import { warnOfUnknownOptions } from '../../support/unknown-options.js';
import { addressClaim } from './address-claim.js';
import { Answering } from './answering.js';
import { environmentFor, wordsIn } from './invocation.js';
import { launch, whenReady } from './launch.js';
import { warnIfStillServing } from './left-behind.js';
import { filesNamedIn } from './named-files.js';
import { checkReady, listenerOn, readiness, type Ready } from './readiness.js';
import { shownAddress } from './shown-address.js';

/**
 * The fixture of a {@link command}.
 *
 * @example
 * resources.test.extend({ baseURL: ({ shop }, use) => use(shop.url) });
 */
export interface RunningCommand {
  /** `http://127.0.0.1:PORT`, or `http://[::1]:PORT` if it listens only there, without a slash at the end. */
  readonly url: string;
  readonly host: string;
  readonly port: number;
  readonly pid: number;
}

type Given<Needs, T> = T | ((needs: Needs, own: { port: number; url: string; tempDir(): string }) => T | Promise<T>);

/**
 * What {@link command} takes.
 *
 * @example
 * command({ run: (_needs, { port }) => ['redis-server', '--port', port], ready: { log: 'Ready to accept' } });
 */
export interface CommandOptions<N extends ResourceNeeds, S extends Scope> extends ResourceOptions<N, S> {
  /** The program, then its arguments. No shell sees them. The project's `node_modules/.bin` is on the `PATH`. */
  run: Given<Needed<N, S>, readonly (string | number)[]>;
  /** Added to this process's environment, as is `PORT`, the free port. `undefined` removes a variable. */
  env?: Given<Needed<N, S>, Record<string, string | number | boolean | undefined>>;
  /** The default is the config file's folder, and a relative path starts there. */
  cwd?: string | URL;
  /** The default is `'port'`: the free port accepts connections. A `url` can be a path on that port. */
  ready?: Ready;
  /** Milliseconds between SIGTERM and SIGKILL. The default is 2,000. Windows has no signals, and ends it at once. */
  grace?: number;
  /** Runs in the worker before each scenario, after its needs have been reset, and gets their fixtures too. */
  beforeScenario?: BeforeScenario<RunningCommand, NoInfer<N>>;
}

/**
 * A program as a resource. It gets a free port, its output is its log, and its whole process tree stops with it.
 *
 * @example
 * const shop = command({
 *   scope: 'slot',
 *   needs: { db },
 *   run: ['node', 'server.js'],
 *   env: ({ db }) => ({ DATABASE_URL: db.url }),
 *   ready: { url: '/health' },
 * });
 */
export function command<N extends ResourceNeeds = Record<never, never>, S extends Scope = 'run'>(
  options: CommandOptions<N, S>,
): NoInfer<Resource<RunningCommand, RunningCommand, S>> {
  warnOfUnknownOptions('command()', options, [
    'run',
    'env',
    'cwd',
    'ready',
    'grace',
    'beforeScenario',
    ...RESOURCE_OPTIONS,
  ]);
  if (typeof options?.run !== 'function') wordsOf(options?.run);
  const { scope, needs, timeout, stopTimeout, watch, beforeScenario, ready = 'port' } = options;
  checkReady(ready);
  warnOfUnknownOptions('`ready` of command()', ready as Partial<Record<'port' | 'url' | 'log', unknown>>, [
    'port',
    'url',
    'log',
  ]);
  const answering = new Answering();
  const claimAddress = addressClaim(ready);
  return ownResource({
    scope,
    needs,
    timeout,
    stopTimeout,
    watch,
    runsOwnCode: true,
    beforeScenario: givenNeeds(beforeScenario),
    async start(given, context) {
      if (scope === 'slot') claimAddress(context);
      const { running, check } = await onFreePort(context.signal, (port) =>
        start(options, given, port, context, answering),
      );
      let shown: Promise<string> | undefined;
      const byUrl = ready !== 'port' && 'url' in ready;
      context.register({ check, address: () => (byUrl ? running.url : (shown ??= shownAddress(running))) });
      return running;
    },
  });
}

async function start<N extends ResourceNeeds, S extends Scope>(
  { run, env = {}, cwd = '.', ready = 'port', grace, scope }: CommandOptions<N, S>,
  needs: Needed<N, S>,
  freePort: number,
  context: ResourceContext,
  answering: Answering,
): Promise<{ running: RunningCommand; check(): Promise<unknown> }> {
  const port = ready !== 'port' && 'port' in ready ? ready.port : freePort;
  const own = { port, url: urlOf({ host: LOOPBACK, port }), tempDir: context.tempDir };
  const [program, ...args] = wordsOf(typeof run === 'function' ? await run(needs, own) : run);
  const variables = { PORT: port, ...(typeof env === 'function' ? await env(needs, own) : env) };
  const { onOutput, wait, ask, chosen } = readiness(ready, port, context.log);
  if (chosen && (await ask?.().catch(() => undefined))) {
    throw new Error(`Something answers at ${inspect(ready)} already. Stop it, or use the free port that is in PORT.`);
  }
  const folder = inProject(cwd);
  const slot = context.slot === undefined ? {} : { TEST_PARALLEL_INDEX: context.slot };
  const environment = environmentFor(folder, { ...slot, ...variables });
  for (const file of filesNamedIn([program, ...args], folder)) owner.getStore()?.uses(file);
  // Stops run in reverse order, so this comes after the program's.
  const served: Address[] = [];
  context.onStop(() => Promise.all(served.map((address) => warnIfStillServing(context.name, address))));
  const launched = await launch({ program, args, cwd: folder, env: environment, grace, onOutput }, context);
  let host = (await whenReady(launched, context, wait)) ?? (await listenerOn(port).catch(() => LOOPBACK));

  served.push({ host, port });

  // It was told its own address before we knew where it would listen, and may put that in its links.
  if (host !== LOOPBACK && [...args, ...Object.values(variables)].some((text) => String(text).includes(own.url))) {
    await relay({ from: { host: LOOPBACK, port }, to: { host, port } }, context);
    host = LOOPBACK;
  }
  const byUrl = ready !== 'port' && 'url' in ready;
  const running = { ...addressAt(new URL(byUrl ? ready.url : '', urlOf({ host, port }))), pid: launched.pid };
  const isAlive = (scope === 'slot' && !byUrl && (await livenessOf(running))) || ask;
  const takesRequests = !byUrl && isAlive !== undefined;
  if (takesRequests) await answering.started(running);
  const check = async (): Promise<unknown> => {
    if (!isRunning(launched.pid)) throw new Error(`${program} has ended or is suspended.`);
    return Promise.all([isAlive?.(), takesRequests && answering.check(running)]);
  };
  return { running, check };
}

function addressAt({ origin, hostname, port, protocol }: URL): Omit<RunningCommand, 'pid'> {
  return {
    url: origin,
    host: hostname.replace(/^\[|\]$/g, ''),
    port: Number(port) || (protocol === 'https:' ? 443 : 80),
  };
}

function wordsOf(run: unknown): [string, ...string[]] {
  const words = wordsIn(run);
  if (words) return words;
  throw new TypeError(
    `The run option of command() lists the program and each argument, as in ['node', 'server.js'], but it is ` +
      `${inspect(run)}.\nNo shell is involved. If you want one, ask for it: ['sh', '-c', 'make && ./server'].`,
  );
}
