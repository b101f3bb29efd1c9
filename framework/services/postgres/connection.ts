import { setTimeout as sleep } from 'node:timers/promises';
import type { Client, ClientBase } from 'pg';
import { library } from '../../support/libraries.js';
import { announcedProcessId } from './sql/wire.js';

const TIME_TO_CONNECT = 20_000;
/** The server is starting, or recovering from a crash. */
const NOT_YET = '57P03';
const PAUSE = 100;

/** A connection whose loss rejects its queries, and does not crash the process. */
export async function openConnection(url: string): Promise<Client> {
  for (const deadline = Date.now() + TIME_TO_CONNECT; ; await sleep(PAUSE)) {
    const client = new (library('pg').Client)({ connectionString: url, connectionTimeoutMillis: TIME_TO_CONNECT });
    client.on('error', () => undefined);
    try {
      await client.connect();
      return client;
    } catch (error) {
      if ((error as { code?: string }).code !== NOT_YET || Date.now() > deadline) throw error;
    }
  }
}

export async function withConnection<T>(url: string, work: (client: Client) => Promise<T>): Promise<T> {
  const client = await openConnection(url);
  try {
    return await work(client);
  } finally {
    await client.end();
  }
}

export function urlOfDatabase(serverUrl: string, database: string): string {
  const url = new URL(serverUrl);
  url.pathname = `/${database}`;
  return url.href;
}

/** False behind a pooler, which makes up the process id that it tells its clients, and shares their sessions. */
export async function isDirect(client: ClientBase): Promise<boolean> {
  const { rows } = await client.query<{ pid: number }>('select pg_catalog.pg_backend_pid() as pid');
  return rows[0]?.pid === announcedProcessId(client);
}

export async function majorVersionOf(client: ClientBase): Promise<number> {
  const { rows } = await client.query<{ server_version_num: string }>('show server_version_num');
  return Math.floor(Number(rows[0]?.server_version_num) / 10_000);
}
