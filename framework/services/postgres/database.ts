import type { Pool, PoolClient, QueryResult } from 'pg';
import { library } from '../../support/libraries.js';
import { isDirect } from './connection.js';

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
  const { host, port, user = '', password, database = '' } = new (library('pg').Client)({ connectionString: url });
  return { url, host, port, user, password: password ?? '', database };
}

/** A {@link Database}, and what its owner can do with it. */
export interface OpenDatabase {
  database: Database;
  /** Takes back what queries did to the pool's sessions: settings, roles, temporary tables, locks, transactions. */
  forgetSessions(): Promise<void>;
  close(): Promise<void>;
}

class Sessions {
  readonly pool: Pool;
  readonly #busy = new Set<PoolClient>();
  readonly #used = new Set<PoolClient>();
  #isDirect?: boolean;

  constructor(url: string) {
    this.pool = new (library('pg').Pool)({ connectionString: url })
      // The pool replaces an idle connection that it loses.
      .on('error', () => undefined)
      .on('acquire', (client) => [this.#busy, this.#used].forEach((set) => set.add(client)))
      .on('release', (_error, client) => this.#busy.delete(client))
      .on('remove', (client) => this.#used.delete(client));
  }

  /** Rejects if a connection is busy, or in a transaction. */
  async discard(): Promise<void> {
    if (this.#busy.size) throw new Error('A query is still running.');
    const used = [...this.#used];
    this.#used.clear();
    // Behind a pooler, the session may be the application's by now.
    if (used[0]) this.#isDirect ??= await isDirect(used[0]);
    await Promise.all(used.map((client) => client.query(this.#isDirect ? 'discard all' : 'rollback')));
  }

  /** A scenario that timed out can leave a query running, and the pool would wait for it. */
  async close(): Promise<void> {
    await Promise.all([this.pool.end(), ...[...this.#busy].map((client) => client.end())]);
  }
}

/** The driver's own type would make its types a need of ours. */
export interface StatementResult {
  command: string;
  fields: unknown[];
}

interface PoolOptions {
  applicationName?: string;
  beforeQuery?(sql: string): unknown;
  /** It gets the result of each statement. */
  afterQuery?(results: StatementResult[]): Promise<void>;
}

export function openDatabase(
  url: string,
  { applicationName, beforeQuery, afterQuery }: PoolOptions = {},
): OpenDatabase {
  // The driver prefers what the URL says to any option.
  const poolUrl = applicationName ? `${url}${url.includes('?') ? '&' : '?'}application_name=${applicationName}` : url;
  let sessions = new Sessions(poolUrl);
  const query = async <Row>(sql: string, values?: readonly unknown[]): Promise<{ rows: Row[]; rowCount: number }> => {
    try {
      beforeQuery?.(sql);
      const results: QueryResult[] = [await sessions.pool.query(sql, values && [...values])].flat();
      await afterQuery?.(results);
      const { rows, rowCount } = results.at(-1) as QueryResult;
      return { rows: rows as Row[], rowCount: rowCount ?? 0 };
    } catch (error) {
      // The driver's stack ends at its socket. This one begins at the line that awaits the query.
      if (error instanceof Error) Error.captureStackTrace(error, query);
      throw error;
    }
  };
  const replace = (): Promise<void> => {
    const old = sessions;
    sessions = new Sessions(poolUrl);
    return old.close();
  };
  return {
    database: { ...addressOf(url), query },
    forgetSessions: () => sessions.discard().catch(replace),
    close: () => sessions.close(),
  };
}
