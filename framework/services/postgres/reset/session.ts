import { setTimeout as sleep } from 'node:timers/promises';
import type { Client } from 'pg';
import { isDirect, openConnection } from '../connection.js';
import { OWN_SETTINGS } from './install.js';

const [RAISED, NO_STATE, TIMED_OUT] = ['P0001', 'P0002', '57014'];
const REPLICA = 'session_replication_role = replica';
/** If the server has crashed, the news of that should come before our own error. */
const PAUSE_AFTER_A_LOST_CONNECTION = 250;

/**
 * The connection on which the reset's functions are called. It is not one of the fixture's, which a test can leave in a
 * transaction or another role. Each call is one transaction, so a pooler can hand the session to anyone after it.
 */
export class ResetSession {
  readonly #url: string;
  readonly #onCrash: (error: Error) => void;
  #connection?: Promise<{ client: Client; settings: string }>;

  /** @param onCrash Hears that the server has recovered from a crash, which has emptied the reset's tables. */
  constructor(url: string, onCrash: (error: Error) => void) {
    this.#url = url;
    this.#onCrash = onCrash;
  }

  /** Gives the last statement's first row. It tries twice: a scenario may have cut the connection, or caused a deadlock. */
  async ask<Row>(sql: string, triesLeft = 1): Promise<Row> {
    try {
      const { client, settings } = await (this.#connection ??= this.#connect());
      return [await client.query(settings + sql)].flat().at(-1)?.rows[0] as Row;
    } catch (error) {
      const { code } = error as { code?: string };
      if (code === NO_STATE)
        this.#onCrash(new Error('The Postgres server has crashed, and has lost its unlogged tables.'));
      if (!triesLeft || code === RAISED || code === NO_STATE || code === TIMED_OUT) throw error;
      await this.disconnect();
      await (this.#connection ??= this.#connect()).catch(() =>
        sleep(PAUSE_AFTER_A_LOST_CONNECTION).then(() => this.disconnect()),
      );
      return this.ask(sql, triesLeft - 1);
    }
  }

  async disconnect(): Promise<void> {
    const connection = this.#connection;
    this.#connection = undefined;
    await connection?.then(({ client }) => client.end()).catch(() => undefined);
  }

  async #connect(): Promise<{ client: Client; settings: string }> {
    const client = await openConnection(this.#url);
    // Each change of the replication role throws all plans away, so it is for the whole session where that is our own.
    if (await isDirect(client)) {
      await client.query(OWN_SETTINGS.replace('transaction', 'session characteristics as $&').replaceAll('local ', ''));
      await client.query(`set ${REPLICA}`).catch(() => undefined);
      return { client, settings: '' };
    }
    const replica = await client.query(`set local ${REPLICA}; select`).catch(() => undefined);
    return { client, settings: OWN_SETTINGS + (replica ? `set local ${REPLICA};` : '') };
  }
}
