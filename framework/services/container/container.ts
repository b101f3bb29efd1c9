import { ownResource } from '../../resources/hooks.js';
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
import type { Address } from '../network.js';
import { warnOfUnknownOptions } from '../../support/unknown-options.js';
import type { ContainerDefinition, StartedContainer } from './definition.js';
import { connectToEngine, removeContainer } from './engine.js';
import { readLogs } from './read-logs.js';
import { reach } from './reach.js';
import { isReused, reuseContainer } from './reuse.js';
import { startContainer } from './start-container.js';

/**
 * The fixture of a {@link container}.
 *
 * @example
 * await page.goto(`http://${web.host}:${web.ports[80]}`);
 */
export interface Container {
  readonly id: string;
  readonly host: string;
  /** Where the lowest published TCP port is on `host`, or 0 when there is none. */
  readonly port: number;
  /** For each published TCP port of the container, where it is on `host`. */
  readonly ports: Readonly<Record<number, number>>;
  /** All that the container has written so far. */
  logs(): Promise<string>;
}

type Published = Omit<Container, 'logs'>;

type Define<Needs, Started extends StartedContainer> = (
  needs: Needs,
  tools: {
    /** Where containers find a service of this machine, such as `mail` or `db`. */
    reach(service: Address): Promise<Address>;
    /** For what the container needs besides, such as a network. It runs after the container has stopped. */
    onStop: ResourceContext['onStop'];
  },
) => ContainerDefinition<Started> | Promise<ContainerDefinition<Started>>;

/**
 * What {@link container} takes.
 *
 * @example
 * container({ define: () => new RedisContainer('redis:8'), details: (redis) => ({ url: redis.getConnectionUrl() }) });
 */
export interface ContainerOptions<
  Started extends StartedContainer,
  Details,
  N extends ResourceNeeds,
  S extends Scope,
> extends ResourceOptions<N, S> {
  /** Returns the testcontainers definition, without starting it. */
  define: Define<Needed<N, S>, Started>;
  /** More fields for the fixture, from the started container. With scope `run` or `slot` they must be plain data. */
  details?(started: Started): Details | Promise<Details>;
  /** Runs in the worker before each scenario, after its needs have been reset, and gets their fixtures too. */
  beforeScenario?: BeforeScenario<Container & NoInfer<Details>, NoInfer<N>>;
}

/** Pulling an image is part of the start. */
export const CONTAINER_TIMEOUT = 300_000;

/**
 * A testcontainers definition or module as a resource. Pass the definition, a function that returns it, or options.
 *
 * @example
 * const app = container({
 *   needs: { mail },
 *   async define({ mail }, { reach }) {
 *     const smtp = await reach(mail);
 *     return new GenericContainer('shop').withExposedPorts(80).withEnvironment({ SMTP: `${smtp.host}:${smtp.port}` });
 *   },
 * });
 */
export function container<
  Started extends StartedContainer,
  Details extends object = object,
  N extends ResourceNeeds = Record<never, never>,
  S extends Scope = 'run',
>(
  given: ContainerOptions<Started, Details, N, S> | ContainerDefinition<Started> | Define<Needed<N, S>, Started>,
): NoInfer<Resource<Published & Details, Container & Details, S>> {
  const options: ContainerOptions<Started, Details, N, S> =
    typeof given === 'function' ? { define: given } : isDefinition(given) ? { define: () => given } : given;
  if (typeof options?.define !== 'function') throw notADefinition();
  warnOfUnknownOptions('container()', options, ['define', 'details', 'beforeScenario', ...RESOURCE_OPTIONS]);
  const { scope, needs, timeout = CONTAINER_TIMEOUT, stopTimeout, watch, beforeScenario } = options;
  return ownResource({
    scope,
    needs,
    timeout,
    stopTimeout,
    watch,
    async start(needed, context): Promise<Published & Details> {
      const { dockerode } = (await connectToEngine()).container;
      const tools = { reach: (service: Address) => reach(service, context), onStop: context.onStop };
      const definition = await options.define(needed, tools);
      if (!isDefinition(definition)) throw notADefinition();
      const reuses = isReused(definition);
      const started = await (reuses ? reuseContainer(definition, watch, context) : startContainer(definition, context));
      const { NetworkSettings } = await dockerode.getContainer(started.getId()).inspect();
      const details = (await options.details?.(started)) as Details;
      const address = published(started, NetworkSettings.Ports ?? {});
      const handle = { ...address, ...details };
      const isAlive = scope === 'slot' && address.port ? await livenessOf(address) : undefined;
      const ports = Object.entries(address.ports).map(([inside, port]) => `${address.host}:${port} for port ${inside}`);
      context.register({
        ...(ports.length > 1 && { address: () => ports.join(', ') }),
        async check() {
          let isSound = false;
          // One that fails this, or hangs in it, is stopped, and must not be found again.
          if (reuses) context.onStop(() => isSound || removeContainer(handle.id));
          await checkState(handle.id).then(isAlive);
          isSound = true;
        },
      });
      return handle;
    },
    connect: (handle): Container & Details => ({ logs: () => readLogs(handle.id), ...handle }),
    beforeScenario: givenNeeds(beforeScenario),
  });
}

async function checkState(id: string): Promise<void> {
  const { State } = await (await connectToEngine()).container.dockerode.getContainer(id).inspect();
  if (!State.Running || State.Paused) throw new Error(`Its container is ${State.Status}.`);
  if (State.Health?.Status === 'unhealthy') throw new Error('Its container is unhealthy.');
}

function published(started: StartedContainer, bindings: Record<string, { HostPort: string }[] | null>): Published {
  const ports: Record<number, number> = {};
  for (const [name, bound] of Object.entries(bindings)) {
    if (!name.endsWith('/tcp') || !bound?.[0]) continue;
    const inside = parseInt(name);
    try {
      ports[inside] = started.getMappedPort(inside);
    } catch {
      // The image exposes it, and the definition does not.
    }
  }
  return { id: started.getId(), host: started.getHost(), port: Object.values(ports)[0] ?? 0, ports };
}

function isDefinition(value: unknown): value is ContainerDefinition<StartedContainer> {
  return typeof (value as Partial<ContainerDefinition<StartedContainer>> | undefined)?.withLabels === 'function';
}

function notADefinition(): Error {
  return new TypeError(
    'container() needs a testcontainers definition that has not been started: ' +
      "container({ define: () => new GenericContainer('nginx').withExposedPorts(80) }).",
  );
}
