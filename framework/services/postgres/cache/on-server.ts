/** On a server that is not ours, the cache is a closed database there. It appears whole, by a rename. */
import type { Client } from 'pg';
import { messageOf } from '../../../resources/failure.js';
import { inProject } from '../../../resources/project-folder.js';
import type { ResourceContext } from '../../../resources/resource.js';
import { urlOfDatabase, withConnection } from '../connection.js';
import { copyDatabase, drop, newCloneName, templateName, type Family } from '../databases.js';
import type { Server } from '../server.js';
import { DAY, MOST_DAYS, shortHash, type Cache } from './key.js';

const ENTRIES_KEPT = 3;
/** The project and its resource, the key, and the day on which it was made. */
const ENTRY = '^stages_cache_[0-9a-f]{8}_[0-9a-f]{24}_[0-9]{5}$';

const today = (): number => Math.floor(Date.now() / DAY);
const isOld = (name: string): boolean => today() - Number(name.slice(-5)) > MOST_DAYS;

/** Our user's own, the newest first. */
async function entriesOn(server: Client): Promise<{ name: string; is_closed: boolean }[]> {
  const sql = `select datname as name, not datallowconn and datconnlimit <> -2 as is_closed from pg_database
    where datname ~ $1 and pg_get_userbyid(datdba) = current_user order by oid desc`;
  return (await server.query<{ name: string; is_closed: boolean }>(sql, [ENTRY])).rows;
}

export async function borrowWithCache(
  family: Family,
  options: unknown,
  cache: Cache,
  context: ResourceContext,
): Promise<Server> {
  const owner = `stages_cache_${shortHash([inProject('.'), context.name], 8)}_`;
  const { stem, outcome } = await withConnection(family.serverUrl, async (server) => {
    const { rows } = await server.query('select version(), current_user');
    const stem = `${owner}${await cache.keyFor([rows, options])}_`;
    const entry = (await entriesOn(server)).find(({ name }) => name.startsWith(stem) && !isOld(name));
    if (!entry) return { stem, outcome: 'empty' as const };
    try {
      if (!entry.is_closed) throw new Error('somebody has opened it, or began to drop it');
      await copyDatabase(server, entry.name, templateName(family));
      // Postgres copies a database that it cannot open, too.
      await withConnection(urlOfDatabase(family.serverUrl, templateName(family)), (copy) => copy.query('select'));
      return { stem, outcome: 'used' as const };
    } catch (cause) {
      context.log(`the cache entry cannot be used: ${messageOf(cause)}`);
      await drop(server, family.serverUrl, templateName(family));
      await drop(server, family.serverUrl, entry.name).catch(() => undefined);
      return { stem, outcome: 'damaged' as const };
    }
  });
  cache.say(outcome);

  const save = async (server: Client): Promise<void> => {
    // Until the rename it is one of this run's databases, which go whatever happens.
    const draft = newCloneName(family);
    await copyDatabase(server, templateName(family), draft);
    await server.query(`alter database ${draft} allow_connections false`);
    await server.query(`alter database ${draft} rename to ${stem}${today()}`).catch(async (error: unknown) => {
      // Another run was quicker.
      if (!(await entriesOn(server)).some(({ name }) => name === `${stem}${today()}`)) throw error;
    });
    const names = (await entriesOn(server)).map(({ name }) => name);
    const surplus = names.filter((name) => name.startsWith(owner)).slice(ENTRIES_KEPT);
    for (const name of [...surplus, ...names.filter(isOld)])
      await server.query(`drop database if exists ${name}`).catch(() => undefined);
  };
  return {
    family,
    isBorrowed: true,
    isMigrated: outcome === 'used',
    keepMigrated: (included) => cache.write(included, () => withConnection(family.serverUrl, save)),
  };
}
