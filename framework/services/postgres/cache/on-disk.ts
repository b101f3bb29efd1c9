/** For the servers that we start, the cache holds the server's own files. An entry appears whole, by a rename. */
import { createHash, randomBytes } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  utimesSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from 'pg';
import { renamePatiently } from '../../../support/replace-file.js';
import { messageOf } from '../../../resources/failure.js';
import { guardedTempDir } from '../../../resources/leftovers/guard.js';
import type { ResourceContext } from '../../../resources/resource.js';
import { urlOfDatabase, withConnection } from '../connection.js';
import { newFamily, templateName, type Family } from '../databases.js';
import { newPassword } from '../own-server.js';
import type { OwnServer, SavedServer, Server } from '../server.js';
import { copyTree } from './copy-tree.js';
import { DAY, hashFile, MOST_DAYS, shortHash, type Cache } from './key.js';
import { tentatively } from './tentatively.js';

const ENTRIES_KEPT = 3;
const ENTRY = /^[0-9a-f]{8}-[0-9a-f]{24}$/;

interface Entry {
  digest: string;
  password: string;
  prefix: string;
  version: string;
  /** The folder's own time is that of its last use, and a copy may not keep it. */
  madeAt: number;
}

type Start = (context: ResourceContext, saved?: SavedServer) => Promise<OwnServer>;

export async function startWithCache(
  start: Start,
  identity: unknown,
  cache: Cache,
  context: ResourceContext,
): Promise<Server> {
  const owner = shortHash(context.name, 8);
  const path = join(cache.folder, `${owner}-${await cache.keyFor(identity)}`);
  let outcome: 'empty' | 'damaged' = 'empty';
  if (existsSync(path)) {
    try {
      const family = await tentatively(context, (trial) => restore(path, start, trial));
      if (family) {
        cache.say('used');
        tidy(() => utimesSync(path, new Date(), new Date()));
        tidy(() => prune(cache.folder, owner));
        return { family, isMigrated: true };
      }
    } catch (cause) {
      context.signal.throwIfAborted();
      context.log(`the cache entry cannot be used: ${messageOf(cause)}`);
      outcome = 'damaged';
    }
    tidy(() => rmSync(path, { recursive: true, force: true }));
  }
  cache.say(outcome);
  const server = await start(context);
  const family = newFamily(server.url);
  const write = async (): Promise<void> => {
    await save(server, family, cache.folder, path);
    tidy(() => prune(cache.folder, owner));
  };
  return { family, keepMigrated: (included) => cache.write(included, write) };
}

/** Another run may be at the same entry, and the folder may be read-only. */
function tidy(work: () => void): void {
  try {
    work();
  } catch {
    // The next run tries again.
  }
}

async function digestOf(folder: string): Promise<string> {
  const hash = createHash('sha1');
  for (const name of readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort()) {
    hash.update(`${name}\0`);
    if (statSync(join(folder, name)).isFile()) await hashFile(hash, join(folder, name));
  }
  return hash.digest('hex');
}

async function versionOf(server: Client): Promise<string> {
  return (await server.query<{ version: string }>('select version()')).rows[0]?.version ?? '';
}

/** Gives nothing when it is too old, or when an image's tag has moved on to another version. */
async function restore(path: string, start: Start, context: ResourceContext): Promise<Family | undefined> {
  const entry = JSON.parse(readFileSync(join(path, 'entry.json'), 'utf8')) as Entry;
  if (Date.now() - Math.min(entry.madeAt, statSync(path).mtimeMs) > MOST_DAYS * DAY) return undefined;
  // The copy is checked and not the entry, which another run can remove at any time.
  const folder = join(context.tempDir(), 'files');
  await copyTree(join(path, 'files'), folder);
  if ((await digestOf(folder)) !== entry.digest) throw new Error('its files are not those that were written');
  const url = new URL((await start(context, { folder, password: entry.password })).url);
  return withConnection(url.href, async (server) => {
    if ((await versionOf(server)) !== entry.version) return undefined;
    url.password = newPassword();
    const family = newFamily(url.href);
    if (!/^\w+$/.test(entry.prefix)) throw new Error('its description is not the one that was written');
    await server.query(
      `alter database ${templateName({ ...family, prefix: entry.prefix })} rename to ${templateName(family)}`,
    );
    await server.query(`alter role postgres password '${url.password}'`);
    await setAutovacuum(server, 'default');
    return family;
  });
}

/** A reload logs that postgresql.conf "contains errors" where the command line overrides it, unless this is said too. */
const OVERRIDDEN = `select format('alter system set %I to %L', name, setting) as statement from pg_settings
  where context = 'postmaster' and source = 'command line' and name in (select name from pg_file_settings)
    and name not like '%preload_libraries'`;

async function setAutovacuum(server: Client, value: 'off' | 'default'): Promise<void> {
  for (const { statement } of (await server.query<{ statement: string }>(OVERRIDDEN)).rows)
    await server.query(statement);
  await server.query(`alter system set autovacuum to ${value}`);
  await server.query('select pg_reload_conf()');
}

/** The copy starts as after a crash, which empties unlogged tables. */
async function refuseUnloggedRows(client: Client): Promise<void> {
  const { rows } = await client.query<{ name: string }>(
    `select oid::regclass as name from pg_class where relpersistence = 'u' and case relkind
      when 'r' then pg_relation_size(oid) > 0 when 'S' then pg_sequence_last_value(oid) is not null end`,
  );
  if (rows[0]) throw new Error(`they fill ${rows[0].name}, which is unlogged. Fill it in the seeds`);
}

async function save(own: OwnServer, family: Family, parent: string, path: string): Promise<void> {
  await withConnection(urlOfDatabase(own.url, templateName(family)), refuseUnloggedRows);
  mkdirSync(parent, { recursive: true });
  const { path: draft, remove } = guardedTempDir(parent);
  try {
    const version = await withConnection(own.url, async (server) => {
      // Nothing may write while the files are copied.
      await setAutovacuum(server, 'off');
      try {
        const stop = `select pg_terminate_backend(pid) from pg_stat_activity where backend_type = 'autovacuum worker'`;
        while ((await server.query(stop)).rowCount) await sleep(10);
        await server.query('checkpoint');
        await own.saveTo(join(draft, 'files'));
      } finally {
        await setAutovacuum(server, 'default');
      }
      return versionOf(server);
    });
    const { password } = new URL(own.url);
    const entry: Entry = {
      digest: await digestOf(join(draft, 'files')),
      password,
      prefix: family.prefix,
      version,
      madeAt: Date.now(),
    };
    writeFileSync(join(draft, 'entry.json'), JSON.stringify(entry));
    try {
      await renamePatiently(draft, path);
    } catch (error) {
      // Another run was quicker.
      if (!existsSync(path)) throw error;
    }
  } finally {
    await remove();
  }
}

function prune(folder: string, owner: string): void {
  const entries = readdirSync(folder)
    .map((name) => ({ name, age: Date.now() - statSync(join(folder, name)).mtimeMs }))
    .sort((a, b) => a.age - b.age);
  const surplus = entries.filter(({ name }) => name.startsWith(`${owner}-`)).slice(ENTRIES_KEPT);
  const old = entries.filter(({ name, age }) => age > (ENTRY.test(name) ? MOST_DAYS * DAY : DAY));
  for (const { name } of new Set([...surplus, ...old])) {
    const doomed = join(folder, `removed-${randomBytes(4).toString('hex')}`);
    renameSync(join(folder, name), doomed);
    rmSync(doomed, { recursive: true, force: true });
  }
}
