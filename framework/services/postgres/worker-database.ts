import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Client } from 'pg';
import { hosted } from '../../resources/configured.js';
import { messageOf } from '../../resources/failure.js';
import { withNeeds } from '../../resources/graph.js';
import type { Resource, ResourceContext } from '../../resources/resource.js';
import { openConnection, urlOfDatabase } from './connection.js';
import { addressOf, openDatabase, type Database, type DatabaseAddress } from './database.js';
import { clone, dropIfUnused, newCloneName, type Family } from './databases.js';
import { RESET } from './reset-sql.js';

/** The database of one parallel slot. Its workers come and go. */
export interface SlotCopy extends DatabaseAddress {
  family: Family;
  /** A file that exists once a worker has had the database. */
  usedMark: string;
}

export async function copyForSlot(family: Family, { onStop, tempDir }: ResourceContext): Promise<SlotCopy> {
  const name = newCloneName(family);
  // This only frees space early. The end of the run drops whatever is left, and reports it if that fails.
  onStop(() => dropIfUnused(family, name).catch(() => undefined));
  await clone(family, name);
  return { ...addressOf(urlOfDatabase(family.serverUrl, name)), family, usedMark: join(tempDir(), 'used') };
}

export function isNeededBySlot(db: Resource): boolean {
  return withNeeds(hosted.nodes.filter(({ scope }) => scope === 'slot')).some(({ resource }) => resource === db);
}

/** One worker's client of its slot's database, and the way to put that back into the seeded state. */
export async function openWorkerDatabase(
  { family, database: name, url, usedMark }: SlotCopy,
  neededBySlot: boolean,
  { onStop, log }: Pick<ResourceContext, 'onStop' | 'log'>,
): Promise<{ database: Database; reset(): Promise<void> }> {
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
  // The worker's own resources start next, and must not find what the last worker's have left.
  if (existsSync(usedMark)) await (neededBySlot ? reset() : clone(family, name));
  writeFileSync(usedMark, '');
  return { database, reset };
}
