import type { PoolClient, QueryResult } from 'pg';
import { loadPg } from '../../resources/peers.js';

/**
 * The fixture of `postgres()`: this worker's database.
 *
 * @example
 * const { rows } = await db.query<{ title: string }>('select title from books where id = $1', [id]);
 */
export interface Database {
  /** `postgres://user:password@host:port/database` */
  readonly url: string;
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly password: string;
  readonly database: string;
  /** Runs SQL on a pooled connection. Without `values` it can be several statements, and gives the last one's result. */
  query<Row = Record<string, unknown>>(
    sql: string,
    values?: readonly unknown[],
  ): Promise<{ rows: Row[]; rowCount: number }>;
}

export type DatabaseAddress = Omit<Database, 'query'>;

export function addressOf(url: string): DatabaseAddress {
  const { host, port, user = '', password, database = '' } = new (loadPg().Client)({ connectionString: url });
  return { url, host, port, user, password: password ?? '', database };
}

export function openDatabase(url: string): { database: Database; close(): Promise<void> } {
  const pool = new (loadPg().Pool)({ connectionString: url });
  // The pool replaces an idle connection that it loses.
  pool.on('error', () => undefined);
  const query = async <Row>(sql: string, values?: readonly unknown[]): Promise<{ rows: Row[]; rowCount: number }> => {
    try {
      const results: QueryResult | QueryResult[] = await pool.query(sql, values && [...values]);
      const { rows, rowCount } = [results].flat().at(-1) as QueryResult;
      return { rows: rows as Row[], rowCount: rowCount ?? 0 };
    } catch (error) {
      // The driver's stack ends at its socket. This one begins at the line that awaits the query.
      if (error instanceof Error) Error.captureStackTrace(error, query);
      throw error;
    }
  };
  // A scenario that timed out can leave a query running, and the pool would wait for it.
  const busy = new Set<PoolClient>();
  pool.on('acquire', (client) => busy.add(client)).on('release', (_error, client) => busy.delete(client));
  const close = async (): Promise<void> =>
    void (await Promise.all([pool.end(), ...[...busy].map((client) => client.end())]));
  return { database: { ...addressOf(url), query }, close };
}
