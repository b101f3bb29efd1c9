/** Creates and drops databases. Nothing here touches one whose name this run did not make up. */
import { randomBytes } from 'node:crypto';
import type { Client } from 'pg';
import { withConnection } from './connection.js';

/** The databases of one `postgres()` in one run: all are named by `prefix`, which is random. */
export interface Family {
  serverUrl: string;
  prefix: string;
}

export function newFamily(serverUrl: string): Family {
  return { serverUrl, prefix: `stages_${randomBytes(8).toString('hex')}` };
}

export function templateName({ prefix }: Family): string {
  return `${prefix}_template`;
}

export function newCloneName({ prefix }: Family): string {
  return `${prefix}_${randomBytes(4).toString('hex')}`;
}

export async function createTemplate(family: Family): Promise<void> {
  await withConnection(family.serverUrl, (server) =>
    server.query(`create database ${templateName(family)} template template0`),
  );
}

/** Makes `name` a copy of the template. If it exists already, it loses its connections. */
export async function clone(family: Family, name: string): Promise<void> {
  await withConnection(family.serverUrl, async (server) => {
    await server.query(`drop database if exists ${name} with (force)`);
    await server.query(`create database ${name} template ${templateName(family)}`);
  });
}

export async function connectionsTo(server: Client, name: string): Promise<number[]> {
  const sql = `select pid from pg_stat_activity where datname = $1 and backend_type = 'client backend'`;
  return (await server.query<{ pid: number }>(sql, [name])).rows.map(({ pid }) => pid);
}

/** Cutting off a connection that a test forgot would crash its worker, so such a database waits for `dropAll`. */
export async function dropIfUnused(family: Family, name: string): Promise<void> {
  await withConnection(family.serverUrl, async (server) => {
    if (!(await connectionsTo(server, name)).length) await server.query(`drop database if exists ${name}`);
  });
}

export async function dropAll({ serverUrl, prefix }: Family): Promise<void> {
  await withConnection(serverUrl, async (server) => {
    // A killed process's `create database` runs on in the server, and its database would appear after the list is read.
    await server.query(
      'select pg_terminate_backend(pid) from pg_stat_activity where usename = current_user and query ~ $1',
      [`^create database ${prefix}_(template|[0-9a-f]{8}) `],
    );
    const { rows } = await server.query<{ datname: string }>('select datname from pg_database where datname ~ $1', [
      `^${prefix}_(template|[0-9a-f]{8})$`,
    ]);
    for (const { datname } of rows) await server.query(`drop database if exists ${datname} with (force)`);
  });
}
