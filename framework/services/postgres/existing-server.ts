import type { Client } from 'pg';
import { explain } from '../../resources/failure.js';
import type { ResourceContext } from '../../resources/resource.js';
import { guardService } from '../leftovers.js';
import { openConnection } from './connection.js';
import { addressOf } from './database.js';
import { dropAll, newFamily, type Family } from './databases.js';

/** Borrows a server that somebody else runs: watches that it stays up, and drops our databases at the end. */
export async function borrowServer(url: string, { onStop, died, signal }: ResourceContext): Promise<Family> {
  const { host, port } = addressOf(url);
  let connection: Client | undefined;
  onStop(() => connection?.end());
  const watch = async (): Promise<void> => {
    connection = await openConnection(url).catch((cause: unknown) => {
      throw explain(`It cannot connect to the Postgres server at ${host}:${port}: `, cause);
    });
    if (signal.aborted) return connection.end();
    connection.once('end', () => void (signal.aborted || watch().catch(died)));
  };
  await watch();

  const family = newFamily(url);
  const release = guardService({ kind: 'databases', ...family });
  onStop(() => dropAll(family).then(release));
  return family;
}
