import { BlockList, isIPv4, type Socket } from 'node:net';
import { hostname, networkInterfaces } from 'node:os';
import type { ContainerRuntimeClient } from 'testcontainers';
import { commandLine } from '../../support/command-line.js';
import { library } from '../../support/libraries.js';
import type { ResourceContext } from '../../resources/resource.js';
import { guardService } from '../leftovers.js';
import { LOOPBACK, type Address } from '../network.js';
import { relay } from '../relay.js';
import { connectToEngine } from './engine.js';

let lastExposure: Promise<unknown> = Promise.resolve();

/** Gives the address at which containers reach `service`, which listens on this machine's loopback. */
export async function reach(service: Address, context: ResourceContext): Promise<Address> {
  if (typeof service?.host !== 'string' || !Number.isInteger(service.port)) {
    throw new TypeError('reach takes something with a host and a port, such as the mail or db that you need.');
  }
  const { host, port } = service;
  if (!/^(localhost|127\.[\d.]+|::1)$/.test(host)) return { host, port };
  const engine = await connectToEngine();
  const gateway = await localGateway(engine);
  if (gateway) return { host: gateway, port: await relayFromContainers({ host, port }, gateway, engine, context) };
  return { host: 'host.testcontainers.internal', port: await forward({ host, port }, engine, context) };
}

/**
 * testcontainers forwards a port through a helper container, for as long as the first process that asked for that port
 * lives. So each caller asks for a port of its own, which leads on to the service.
 */
async function forward(to: Address, engine: ContainerRuntimeClient, context: ResourceContext): Promise<number> {
  const { TestContainers, getReaper, LABEL_TESTCONTAINERS_SESSION_ID } = library('testcontainers');
  // Only Ryuk would remove the helper. A process that serves many runs needs it for the next.
  if (process.env.TESTCONTAINERS_RYUK_DISABLED === 'true' && !commandLine().servesManyRuns) {
    const { sessionId } = await getReaper(engine);
    guardService({ kind: 'containers', label: `${LABEL_TESTCONTAINERS_SESSION_ID}=${sessionId}` });
  }
  const port = await relay({ from: { host: LOOPBACK, port: 0 }, to }, context);
  // Slots start side by side, and two calls at once would each start a helper.
  const exposed = lastExposure.then(() => TestContainers.exposeHostPorts(port));
  lastExposure = exposed.catch(() => undefined);
  await exposed;
  return port;
}

/** This machine's address on the engine's default network. An engine that is rootless or in a VM gives it none. */
async function localGateway({ container: { dockerode } }: ContainerRuntimeClient): Promise<string | undefined> {
  const info = (await dockerode.info()) as { Name?: string; SecurityOptions?: string[] };
  const rootless = info.SecurityOptions?.some((option) => option.includes('rootless'));
  if (process.platform !== 'linux' || info.Name !== hostname() || rootless) return undefined;
  const networks = await dockerode.listNetworks();
  const usual = networks.find(({ Name }) => Name === 'bridge' || Name === 'podman');
  return usual?.IPAM?.Config?.map(({ Gateway }) => Gateway).find((address) => address && isIPv4(address));
}

async function containerAddresses({ container: { dockerode } }: ContainerRuntimeClient): Promise<BlockList> {
  const addresses = new BlockList();
  const bridges = (await dockerode.listNetworks()).filter(({ Driver }) => Driver === 'bridge');
  for (const { Subnet } of bridges.flatMap(({ IPAM }) => IPAM?.Config ?? [])) {
    const [network = '', prefix] = Subnet?.split('/') ?? [];
    if (isIPv4(network)) addresses.addSubnet(network, Number(prefix));
  }
  return addresses;
}

/**
 * Passes connections from containers on to the service, and drops all others. Podman makes its bridge with the first
 * container, and until then the gateway is no address to listen on, so the relay listens on all of them.
 */
function relayFromContainers(
  to: Address,
  gateway: string,
  engine: ContainerRuntimeClient,
  context: ResourceContext,
): Promise<number> {
  const exists = Object.values(networkInterfaces()).some((each) => each?.some(({ address }) => address === gateway));
  const admits = async ({ localAddress, remoteAddress = '' }: Socket): Promise<boolean> =>
    localAddress === gateway && (await containerAddresses(engine)).check(remoteAddress);
  return relay({ from: { host: exists ? gateway : '0.0.0.0', port: 0 }, to, admits }, context);
}
