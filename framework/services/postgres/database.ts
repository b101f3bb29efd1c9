import type { QueryResult } from 'pg';
import { loadPg } from '../peers.js';

/** How to connect to a database. */
export interface DatabaseAddress {
  /** `postgres://user:password@host:port/database` */
  readonly url: string;
  readonly host: string;
  readonly port: number;
  readonly user: string;
  readonly password: string;
  readonly database: string;
}

/**
 * The fixture of `postgres()`: this worker's database.
 *
 * @example
 * const { rows } = await db.query<{ title: string }>('select title from books where id = $1', [id]);
 */
export interface Database extends DatabaseAddress {
  /** Runs SQL on a pooled connection. Without `values` it can be several statements, and gives the last one's result. */
  query<Row = Record<string, unknown>>(
    sql: string,
    values?: readonly unknown[],
  ): Promise<{ rows: Row[]; rowCount: number }>;
}

export function addressOf(url: string): DatabaseAddress {
  const { host, port, user = '', password, database = '' } = new (loadPg().Client)({ connectionString: url });
  return { url, host, port, user, password: password ?? '', database };
}

export function openDatabase(url: string): { database: Database; close(): Promise<void> } {
  const pool = new (loadPg().Pool)({ connectionString: url });
  // The pool replaces an idle connection that it loses.
  pool.on('error', () => undefined);
  const query = async <Row>(sql: string, values?: readonly unknown[]): Promise<{ rows: Row[]; rowCount: number }> => {
    const results: QueryResult | QueryResult[] = await pool
      .query(sql, values && [...values])
      .catch((error: unknown) => {
        // The driver's stack ends at its socket. Here it leads to the line that awaits this query.
        if (error instanceof Error) Error.captureStackTrace(error);
        throw error;
      });
    const { rows, rowCount } = [results].flat().at(-1) as QueryResult;
    return { rows: rows as Row[], rowCount: rowCount ?? 0 };
  };
  return { database: { ...addressOf(url), query }, close: () => pool.end() };
}
