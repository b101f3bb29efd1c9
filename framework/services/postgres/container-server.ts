import { createReadStream, createWriteStream, mkdirSync, readdirSync } from 'node:fs';
import { join, posix } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { library } from '../../support/libraries.js';
import type { ResourceContext } from '../../resources/resource.js';
import { connectToEngine } from '../container/engine.js';
import { startContainer } from '../container/start-container.js';
import { publishedOnLoopback } from '../container/unpublished.js';
import { LOOPBACK, waitUntil } from '../network.js';
import { withConnection } from './connection.js';
import { newPassword, serverFlags, superuserUrl } from './own-server.js';
import type { OwnServer, SavedServer, ServerSettings } from './server.js';

const PORT = 5432;

/** Starts an image that behaves as the official `postgres` one does. */
export async function startInContainer(
  image: string,
  settings: ServerSettings | undefined,
  context: ResourceContext,
  saved?: SavedServer,
): Promise<OwnServer> {
  const { host } = (await connectToEngine()).info.containerRuntime;
  const isLocal = host === 'localhost' || host === LOOPBACK;
  const { GenericContainer, Wait } = library('testcontainers');

  const password = saved?.password ?? newPassword();
  const definition = (isLocal ? publishedOnLoopback(image, PORT) : new GenericContainer(image))
    .withExposedPorts(PORT)
    .withEnvironment({ POSTGRES_PASSWORD: password })
    .withCommand(['postgres', ...serverFlags(settings)])
    .withWaitStrategy(Wait.forLogMessage(/listening on IPv4 address/));
  if (saved) {
    // The image sets up no new server in a folder that holds one.
    const [archive = ''] = readdirSync(saved.folder);
    definition
      .withCopyArchivesToContainer([{ tar: createReadStream(join(saved.folder, archive)), target: '/tmp' }])
      .withEnvironment({ PGDATA: `/tmp/${posix.basename(archive, '.tar')}` });
  }
  const started = await startContainer(definition, context);
  const url = superuserUrl(password, isLocal ? LOOPBACK : host, started.getMappedPort(PORT));
  await waitUntil(() => withConnection(url, (client) => client.query('select')), context.signal, context.log);

  async function saveTo(folder: string): Promise<void> {
    const { rows } = await withConnection(url, (client) =>
      client.query<{ data_directory: string }>('show data_directory'),
    );
    const data = rows[0]?.data_directory ?? '';
    mkdirSync(folder);
    await pipeline(
      await started.copyArchiveFromContainer(data),
      createWriteStream(join(folder, `${posix.basename(data)}.tar`)),
    );
  }
  return { url, saveTo };
}
