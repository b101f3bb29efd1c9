import type { Client } from 'pg';
import { loadPg } from '../../resources/peers.js';

const TIME_TO_CONNECT = 20_000;

/** A connection whose loss rejects its queries, and does not crash the process. */
export async function openConnection(url: string): Promise<Client> {
  const client = new (loadPg().Client)({ connectionString: url, connectionTimeoutMillis: TIME_TO_CONNECT });
  client.on('error', () => undefined);
  await client.connect();
  return client;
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
