import { join } from 'node:path';
import { hosted } from '../../resources/configured.js';
import { withNeeds } from '../../resources/graph.js';
import type { Resource, ResourceContext } from '../../resources/resource.js';
import { urlOfDatabase } from './connection.js';
import { addressOf, type DatabaseAddress } from './database.js';
import { clone, dropIfUnused, newCloneName, type Family } from './databases.js';

/** A template, and the folder for what setup tests lay over it. */
export interface Seeded extends Family {
  layers: string;
}

/** The database of one parallel slot. Its workers come and go. */
export interface SlotCopy extends DatabaseAddress {
  family: Seeded;
  /** A file that exists once a worker has had the database. */
  usedMark: string;
}

export async function copyForSlot(family: Seeded, { onStop, tempDir }: ResourceContext): Promise<SlotCopy> {
  const name = newCloneName(family);
  // This only frees space early. The end of the run drops whatever is left, and reports it if that fails.
  onStop(() => dropIfUnused(family, name).catch(() => undefined));
  await clone(family, name);
  return { ...addressOf(urlOfDatabase(family.serverUrl, name)), family, usedMark: join(tempDir(), 'used') };
}

export function isNeededBySlot(db: Resource): boolean {
  return withNeeds(hosted.nodes.filter(({ scope }) => scope === 'slot')).some(({ resource }) => resource === db);
}
