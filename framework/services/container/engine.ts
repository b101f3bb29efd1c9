import type { NetConnectOpts } from 'node:net';
import type { ContainerRuntimeClient } from 'testcontainers';
import { messageOf } from '../../resources/failure.js';
import { loadTestcontainers } from '../../resources/peers.js';
import { knock } from '../network.js';

/** Every container that we start has this label, with a value of its own. */
export const OWNER_LABEL = 'playwright-stages.owner';

/** testcontainers goes on to other engines when the one in `DOCKER_HOST` is down. We use that one or none. */
export async function connectToEngine(): Promise<ContainerRuntimeClient> {
  const { getContainerRuntimeClient } = loadTestcontainers();
  const chosen = process.env.DOCKER_HOST;
  try {
    const address = chosen ? addressOf(chosen) : undefined;
    if (address) await knock(address);
  } catch (cause) {
    throw noRuntime(`DOCKER_HOST is ${chosen}, and nothing answers there (${messageOf(cause)})`);
  }

  return getContainerRuntimeClient().catch(() => Promise.reject(noRuntime('none answers on the usual sockets')));
}

function addressOf(dockerHost: string): NetConnectOpts | undefined {
  const { protocol, hostname, port, pathname } = new URL(dockerHost);
  if (protocol === 'unix:') return { path: pathname };
  return port ? { host: hostname.replace(/^\[|\]$/g, ''), port: Number(port) } : undefined;
}

function noRuntime(reason: string): Error {
  return new Error(
    `No container runtime was found: ${reason}.\n` +
      'Install and start Docker (https://docs.docker.com/get-docker/), or Podman (https://podman.io) with ' +
      '`podman system service`, and set DOCKER_HOST to its socket if that is not the usual one.',
  );
}

/** Removes the containers that have `owner` in their label, running or not. */
export async function removeContainers(owner: string): Promise<void> {
  const { dockerode } = (await connectToEngine()).container;
  const found = await dockerode.listContainers({ all: true, filters: { label: [`${OWNER_LABEL}=${owner}`] } });
  for (const { Id } of found) {
    const container = dockerode.getContainer(Id);
    // Podman's forced removal waits ten seconds for a container that ignores SIGTERM.
    await container.kill().catch(() => undefined);
    await container.remove({ force: true, v: true }).catch((error: { statusCode?: number }) => {
      const goneOrGoing = error.statusCode === 404 || error.statusCode === 409;
      if (!goneOrGoing) throw error;
    });
  }
}
