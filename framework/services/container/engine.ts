import type { NetConnectOpts } from 'node:net';
import { homedir } from 'node:os';
import { join } from 'node:path';
import type { ContainerRuntimeClient } from 'testcontainers';
import { messageOf } from '../../resources/failure.js';
import { library } from '../../support/libraries.js';
import { knock } from '../network.js';

/** Every container that we start has this label, with a value of its own. */
export const OWNER_LABEL = 'playwright-stages.owner';

/** Where testcontainers looks when `DOCKER_HOST` is not set. */
function usualSockets(): string[] {
  if (process.platform === 'win32') return ['//./pipe/docker_engine'];
  const folders = ['/var/run', process.env.XDG_RUNTIME_DIR ?? `/run/user/${process.getuid?.()}`];
  const ofDesktop = ['run', 'desktop'].map((name) => join(homedir(), '.docker', name));
  return [...folders, ...ofDesktop].map((folder) => join(folder, 'docker.sock'));
}

/** testcontainers goes on to other engines when the one in `DOCKER_HOST` is down. We use that one or none. */
export async function connectToEngine(): Promise<ContainerRuntimeClient> {
  const { getContainerRuntimeClient } = library('testcontainers');
  const chosen = process.env.DOCKER_HOST;
  try {
    const address = chosen ? addressOf(chosen) : undefined;
    if (address) await knock(address);
  } catch (cause) {
    if (chosen && isDenial(cause)) throw denied(chosen);
    throw noRuntime(`DOCKER_HOST is ${chosen}, and nothing answers there (${messageOf(cause)})`);
  }

  return getContainerRuntimeClient().catch(async () => {
    for (const path of chosen ? [] : usualSockets()) {
      if (await knock({ path }).then(() => false, isDenial)) throw denied(path);
    }
    throw noRuntime('none answers on the usual sockets');
  });
}

function addressOf(dockerHost: string): NetConnectOpts | undefined {
  const { protocol, hostname, port, pathname } = new URL(dockerHost);
  if (protocol === 'unix:') return { path: decodeURIComponent(pathname) };
  if (protocol === 'npipe:') return { path: dockerHost.replace(/^npipe:\/*/, '//') };
  return port ? { host: hostname.replace(/^\[|\]$/g, ''), port: Number(port) } : undefined;
}

function isDenial(cause: unknown): boolean {
  return ['EACCES', 'EPERM'].includes((cause as NodeJS.ErrnoException).code ?? '');
}

function denied(socket: string): Error {
  const group = process.platform === 'win32' ? 'docker-users' : 'that owns it, usually docker,';
  return new Error(
    `This user has no permission to use the container engine at ${socket}.\n` +
      `Add the user to the group ${group} and sign in again, or set DOCKER_HOST to an engine of the user's own.`,
  );
}

function noRuntime(reason: string): Error {
  return new Error(
    `No container runtime was found: ${reason}.\n` +
      'Install and start Docker (https://docs.docker.com/get-docker/), or Podman (https://podman.io) with ' +
      '`podman system service`, and set DOCKER_HOST to its socket if that is not the usual one.',
  );
}

/** Removes the containers that have `label`, as `NAME=VALUE`, running or not, except the one with the id `spared`. */
export async function removeContainers(label: string, spared?: string): Promise<void> {
  const { dockerode } = (await connectToEngine()).container;
  const found = await dockerode.listContainers({ all: true, filters: { label: [label] } });
  for (const { Id } of found) if (Id !== spared) await removeContainer(Id);
}

export async function removeContainer(id: string): Promise<void> {
  const container = (await connectToEngine()).container.dockerode.getContainer(id);
  // Podman's forced removal waits ten seconds for a container that ignores SIGTERM.
  await container.kill().catch(() => undefined);
  await container.remove({ force: true, v: true }).catch((error: { statusCode?: number }) => {
    const goneOrGoing = error.statusCode === 404 || error.statusCode === 409;
    if (!goneOrGoing) throw error;
  });
}
