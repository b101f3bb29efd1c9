import { loadTestcontainers } from '../../resources/peers.js';
import type { ResourceContext } from '../../resources/resource.js';
import { connectToEngine } from '../container/engine.js';
import { startContainer } from '../container/start-container.js';
import { LOOPBACK, waitUntil } from '../network.js';
import { withConnection } from './connection.js';
import { newPassword, SERVER_FLAGS, superuserUrl } from './own-server.js';

const PORT = 5432;

/** Starts an image that behaves as the official `postgres` one does, and gives its superuser's URL. */
export async function startInContainer(image: string, context: ResourceContext): Promise<string> {
  const { host } = (await connectToEngine()).info.containerRuntime;
  const isLocal = host === 'localhost' || host === LOOPBACK;
  const { GenericContainer, Wait } = loadTestcontainers();

  // testcontainers publishes ports on every address of the machine.
  class OnLoopback extends GenericContainer {
    protected override async beforeContainerCreated(): Promise<void> {
      if (isLocal) this.hostConfig.PortBindings = { [`${PORT}/tcp`]: [{ HostIp: LOOPBACK, HostPort: '0' }] };
    }
  }

  const password = newPassword();
  const definition = new OnLoopback(image)
    .withExposedPorts(PORT)
    .withEnvironment({ POSTGRES_PASSWORD: password })
    .withCommand(['postgres', ...SERVER_FLAGS])
    .withWaitStrategy(Wait.forLogMessage(/listening on IPv4 address/));
  const started = await startContainer(definition, context);
  const url = superuserUrl(password, isLocal ? LOOPBACK : host, started.getMappedPort(PORT));
  await waitUntil(() => withConnection(url, (client) => client.query('select')), context.signal, context.log);
  return url;
}
