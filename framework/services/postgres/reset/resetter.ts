import type { Client } from 'pg';
import type { Cell, TableRecord } from '../../../record/evidence.js';
import { messageOf } from '../../../resources/failure.js';
import { isDirect, openConnection, urlOfDatabase } from '../connection.js';
import { clone, type Family } from '../databases.js';
import { quoteText } from '../quote.js';
import { S } from './state.js';

/** What setup tests left in a database: the rows that differ from the template's, and tables made on first use. */
export interface Layer {
  contents: Record<string, string>;
  statements: string[];
}

export interface WantedLayer {
  id: string;
  read(): Layer;
}

export interface ChangedTable extends Omit<TableRecord, 'resource' | 'rows'> {
  key: string[];
  rows: Record<'before' | 'after', Cell[] | null>[];
}

interface Owner {
  log(text: string): void;
  warn(text: string): void;
  beforeCopy(): Promise<void>;
}

/** A migration can make others the database's defaults. */
export const OWN_SETTINGS = `set transaction isolation level read committed, read write;
  set local statement_timeout = 0; set local synchronous_commit = off;`;
const [RAISED, TIMED_OUT] = ['P0001', '57014'];
const REPLICA = 'session_replication_role = replica';

function literal(value: string | undefined): string {
  return value === undefined ? 'null' : quoteText(value);
}

function list(values: string[]): string {
  return `array[${values.map(quoteText).join()}]::text[]`;
}

/**
 * Calls the reset's functions in one database. It has its own connection, because a test can leave one of the pool's
 * in a transaction or another role. Each call is one transaction, so a pooler can hand the session to anyone after it.
 */
export class Resetter {
  readonly #family: Family;
  readonly #name: string;
  readonly #owner: Owner;
  #connection?: Promise<{ client: Client; settings: string }>;
  /** What was beyond the reset when it last looked. */
  #outOfReach?: string[];

  constructor(family: Family, name: string, owner: Owner) {
    this.#family = family;
    this.#name = name;
    this.#owner = owner;
  }

  /** Gives what was changed in the schema outside any scenario. That stays. */
  async reset(scenario: string | undefined, layer?: WantedLayer): Promise<string[]> {
    try {
      return await this.#inPlace(scenario, layer);
    } catch (cause) {
      this.#owner.log(`${messageOf(cause)}, so the database is copied anew, and its connections are closed`);
      await this.#copyAnew();
      return this.#inPlace(scenario, layer);
    }
  }

  /** Takes the schema as the application's start left it. */
  async adopt(): Promise<void> {
    const row = await this.#ask<{ changes: string[]; beyond: string[] }>(
      `select ${S}.adopt(false) as changes, ${S}.out_of_reach() as beyond`,
    );
    this.#outOfReach = row.beyond;
    if (row.changes.length) this.#owner.log(`these changes of the schema stay: ${row.changes.join(', ')}`);
  }

  /** @param mayStay Whether new tables may be the application's own. */
  async endScenario(mayStay: boolean): Promise<{ changes: string[]; stays: boolean; outOfReach: string[] }> {
    const { beyond, ...found } = await this.#ask<{ changes: string[]; stays: boolean; beyond: string[] }>(
      `select *, ${S}.out_of_reach() as beyond from ${S}.end_scenario(${mayStay})`,
    );
    const outOfReach = beyond
      .filter((each) => !this.#outOfReach?.includes(each))
      .map((each) => each.replace(/\n.*$/, ''));
    this.#outOfReach = beyond;
    return { ...found, outOfReach };
  }

  async rowChanges(mostRows: number, timeout: number): Promise<ChangedTable[]> {
    const sql = `set local statement_timeout = ${timeout}; select to_jsonb(array(select ${S}.row_changes(${mostRows}))) as tables`;
    return (await this.#ask<{ tables: ChangedTable[] }>(sql)).tables;
  }

  async exportLayer(): Promise<Layer> {
    return (await this.#ask<{ layer: Layer }>(`select ${S}.export_layer() as layer`)).layer;
  }

  async disconnect(): Promise<void> {
    const connection = this.#connection;
    this.#connection = undefined;
    await connection?.then(({ client }) => client.end()).catch(() => undefined);
  }

  async #inPlace(scenario: string | undefined, layer?: WantedLayer): Promise<string[]> {
    const attempt = async (contents?: Layer['contents']): Promise<string[] | null> => {
      const given = [scenario, layer?.id, contents && JSON.stringify(contents)].map(literal).join();
      const row = await this.#ask<{ outside: string[] | null; beyond?: string[] }>(
        `select ${S}.reset(${given}) as outside ${this.#outOfReach ? '' : `, ${S}.out_of_reach() as beyond`}`,
      );
      this.#outOfReach ??= row.beyond;
      return row.outside;
    };
    const outside = await attempt();
    if (outside) return outside;
    const { contents = {}, statements = [] } = layer?.read() ?? {};
    if (!statements.length) return (await attempt(contents)) ?? [];
    const earlier = (await attempt(contents)) ?? [];
    await this.#ask(`select ${S}.replay(${list(statements)}); select ${S}.adopt(true)`);
    return [...earlier, ...((await attempt()) ?? [])];
  }

  async #copyAnew(): Promise<void> {
    const none = { additions: [], lazy: [], keys: [], kept: [] };
    const { additions, lazy, keys, kept } = await this.#ask<Record<keyof typeof none, string[]>>(
      `set local lock_timeout = '5s'; set local row_security = off;
      select array(select statement from ${S}.additions where not is_lazy order by place) as additions,
        array(select statement from ${S}.additions where is_lazy order by place) as lazy,
        array(select key from ${S}.objects where is_late and catalog <> 'pg_trigger') as keys,
        array(select ${S}.kept_state()) as kept`,
    ).catch((cause: unknown) => {
      this.#owner.warn(
        `Kept tables, and tables that the application made, are lost in a new copy: ${messageOf(cause)}`,
      );
      return none;
    });
    await Promise.all([this.disconnect(), this.#owner.beforeCopy()]);
    await clone(this.#family, this.#name);
    if (!keys.length && !kept.length) return;
    const { lost } = await this.#ask<{ lost: string[] }>(
      `select ${S}.replay(${list(additions)}); select ${S}.adopt(false);
      select ${S}.replay(${list(lazy)}); select ${S}.adopt(true);
      select array(select left(unnest(${S}.replay(${list(kept)})), 80)
        union all (select unnest(${list(keys)}) except select key from ${S}.objects)) as lost`,
    );
    if (lost.length) this.#owner.warn(`The new copy of the database lacks: ${lost.slice(0, 5).join(', ')}.`);
  }

  /** It tries twice: a scenario may have cut the connection, and the application's work can cause a deadlock. */
  async #ask<Row>(sql: string): Promise<Row> {
    const once = async (): Promise<Row> => {
      const { client, settings } = await (this.#connection ??= this.#connect());
      return [await client.query(settings + sql)].flat().at(-1)?.rows[0] as Row;
    };
    return once().catch(async (error: { code?: string }) => {
      if (error.code === RAISED || error.code === TIMED_OUT) throw error;
      await this.disconnect();
      return once();
    });
  }

  async #connect(): Promise<{ client: Client; settings: string }> {
    const client = await openConnection(urlOfDatabase(this.#family.serverUrl, this.#name));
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
