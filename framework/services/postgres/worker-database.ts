import type { Client } from 'pg';
import { messageOf } from '../../resources/failure.js';
import type { ResourceContext } from '../../resources/resource.js';
import { openConnection, urlOfDatabase } from './connection.js';
import { openDatabase, type Database } from './database.js';
import { clone, dropIfUnused, newCloneName, type Family } from './databases.js';
import { RESET } from './reset-sql.js';

/** A copy of the template for one worker, and the way to put it back into the seeded state. */
export async function openWorkerDatabase(
  family: Family,
  { onStop, log }: Pick<ResourceContext, 'onStop' | 'log'>,
): Promise<{ database: Database; reset(): Promise<void> }> {
  const name = newCloneName(family);
  const url = urlOfDatabase(family.serverUrl, name);
  // This only frees space early. The end of the run drops whatever is left, and reports it if that fails.
  onStop(() => dropIfUnused(family, name).catch(() => undefined));
  await clone(family, name);
  const { database, close } = openDatabase(url);
  onStop(close);

  // The reset has its own connection, because a test can leave one of the pool's in a transaction or another role.
  let connection: Client | undefined;
  const disconnect = async (): Promise<void> => {
    await connection?.end();
    connection = undefined;
  };
  onStop(disconnect);
  const resetInPlace = async (): Promise<unknown> => (connection ??= await openConnection(url)).query(RESET);

  async function reset(): Promise<void> {
    try {
      // A scenario may have cut the connection, and the application's background work can cause a deadlock.
      await resetInPlace().catch(() => disconnect().then(resetInPlace));
    } catch (cause) {
      log(`${messageOf(cause)}, so the database is copied anew, and its connections are closed`);
      await disconnect();
      await clone(family, name);
    }
  }
  return { database, reset };
}
