import { explain } from '../../resources/failure.js';
import type { ResourceContext } from '../../resources/resource.js';
import { waitUntil } from '../network.js';
import { urlOfDatabase, withConnection } from './connection.js';
import { connectionsTo, createTemplate, templateName, type Family } from './databases.js';
import { INSTALL, SNAPSHOT } from './reset-sql.js';
import type { Step } from './scripts.js';

/** A forgotten `pg` pool closes its connections after ten seconds, and throws where nobody catches if we do it. */
const TIME_FOR_FORGOTTEN_POOL = 11_000;

/**
 * Makes the database that all others are copies of.
 * @param keep The tables that the reset leaves alone, or `undefined` when there will be no reset.
 */
export async function buildTemplate(
  family: Family,
  steps: Step[],
  keep: readonly string[] | undefined,
  { log, signal }: ResourceContext,
): Promise<void> {
  const name = templateName(family);
  const url = urlOfDatabase(family.serverUrl, name);
  await createTemplate(family).catch((cause: unknown) => {
    throw explain('It makes databases of its own, so its user needs the CREATEDB right. The server said: ', cause);
  });
  for (const step of steps) {
    signal.throwIfAborted();
    await step(url, log);
  }
  if (keep) await recordSeededState(url, keep);

  // Postgres copies a database only while nobody is connected to it.
  await withConnection(family.serverUrl, async (server) => {
    await server.query(`alter database ${name} allow_connections false`);
    const unused = async (): Promise<void> => {
      if ((await connectionsTo(server, name)).length) throw new Error('a migration or seed left a connection open');
    };
    await waitUntil(unused, AbortSignal.timeout(TIME_FOR_FORGOTTEN_POOL), log).catch(async () =>
      server.query('select pg_terminate_backend(unnest($1::int[]))', [await connectionsTo(server, name)]),
    );
  });
}

async function recordSeededState(url: string, keep: readonly string[]): Promise<void> {
  await withConnection(url, async (client) => {
    for (const table of keep) {
      const { rows } = await client.query<{ id: unknown }>('select to_regclass($1) as id', [table]);
      if (!rows[0]?.id) throw new Error(`Its keep option names "${table}", but the migrations made no such table.`);
    }
    await client.query(INSTALL);
    await client.query(SNAPSHOT, [keep]).catch((cause: unknown) => {
      throw explain('It could not record the seeded state: ', cause);
    });
  });
}
