/** Creates and drops databases. Nothing here touches one whose name this run did not make up. */
import { randomBytes } from 'node:crypto';
import type { Client } from 'pg';
import { urlOfDatabase, withConnection } from './connection.js';
import { copyProperties } from './database-properties.js';
import { quoteName, quoteText } from './quote.js';

/** The databases of one `postgres()` in one run: all are named by `prefix`, which is random. */
export interface Family {
  serverUrl: string;
  prefix: string;
  /** The roles that the migrations made on a server that is not ours. */
  roles?: string[];
}

const IN_USE = '55006';
const MOST_TRIES = 3;
/** The type of another user's process is hidden. Autovacuum has no user. */
const CLIENTS = `from pg_stat_activity where datname = $1 and usesysid is not null`;

export function newFamily(serverUrl: string): Family {
  return { serverUrl, prefix: `stages_${randomBytes(8).toString('hex')}` };
}

export function templateName({ prefix }: Family): string {
  return `${prefix}_template`;
}

export function newCloneName({ prefix }: Family): string {
  return `${prefix}_${randomBytes(4).toString('hex')}`;
}

export async function copyDatabase(server: Client, from: string, to: string): Promise<void> {
  await server.query(`create database ${to} template ${from}`);
  await copyProperties(server, from, to);
}

/** Makes `name` a copy of the template. If it exists already, it loses its connections. */
export async function clone(family: Family, name: string): Promise<void> {
  await withConnection(family.serverUrl, async (server) => {
    await drop(server, family.serverUrl, name);
    await copyDatabase(server, templateName(family), name);
  });
}

export async function connectionsTo(server: Client, name: string): Promise<number[]> {
  return (await server.query<{ pid: number }>(`select pid ${CLIENTS}`, [name])).rows.map(({ pid }) => pid);
}

export async function cutConnections(server: Client, name: string): Promise<void> {
  await server.query(`select pg_terminate_backend(pid) ${CLIENTS}`, [name]);
}

/** WITH (FORCE) needs the right to stop autovacuum, which a plain DROP stops by itself. */
export async function drop(server: Client, serverUrl: string, name: string): Promise<void> {
  const prepared = await server.query<{ gid: string }>('select gid from pg_prepared_xacts where database = $1', [name]);
  for (const { gid } of prepared.rows) {
    await withConnection(urlOfDatabase(serverUrl, name), (client) =>
      client.query(`rollback prepared ${quoteText(gid)}`),
    );
  }
  for (let tried = 1; ; tried++) {
    try {
      if ((await connectionsTo(server, name)).length || tried > 1) {
        await server.query(`alter database ${name} allow_connections false`);
        await cutConnections(server, name);
      }
      return void (await server.query(`drop database if exists ${name}`));
    } catch (error) {
      if ((error as { code?: string }).code !== IN_USE || tried === MOST_TRIES) throw error;
    }
  }
}

/** Cutting off a connection that a test forgot would crash its worker, so such a database waits for `dropAll`. */
export async function dropIfUnused(family: Family, name: string): Promise<void> {
  await withConnection(family.serverUrl, async (server) => {
    if (!(await connectionsTo(server, name)).length) await server.query(`drop database if exists ${name}`);
  });
}

export async function dropAll({ serverUrl, prefix, roles = [] }: Family): Promise<void> {
  await withConnection(serverUrl, async (server) => {
    // A killed process's `create database` runs on in the server, and its database would appear after the list is read.
    await server.query(
      'select pg_terminate_backend(pid) from pg_stat_activity where usename = current_user and query ~ $1',
      [`^create database ${prefix}_(template|[0-9a-f]{8}) `],
    );
    const { rows } = await server.query<{ datname: string }>('select datname from pg_database where datname ~ $1', [
      `^${prefix}_(template|[0-9a-f]{8})$`,
    ]);
    for (const { datname } of rows) await drop(server, serverUrl, datname);
    // Postgres refuses this for a role that another database has come to rely on, and the role then stays.
    for (const role of roles) await server.query(`drop role if exists ${quoteName(role)}`).catch(() => undefined);
  });
}
