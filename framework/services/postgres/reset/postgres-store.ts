import { randomUUID } from 'node:crypto';
import { explain, messageOf } from '../../../resources/failure.js';
import type { CopyContext } from '../../../resources/resource.js';
import type { Occasion, Review, Stamps, Store, StoreEvidence } from '../../../resources/stores/store.js';
import { listed, NeedsNewStart } from '../../../resources/stores/warnings.js';
import { urlOfDatabase } from '../connection.js';
import { clone, type Family } from '../databases.js';
import { quoteText } from '../quote.js';
import { S } from './install.js';
import { MOST_ROWS, rowEvidenceOf, type ChangedTable } from './row-evidence.js';
import { ResetSession } from './session.js';

/** All that differs from the template, so of several layers only the last counts. */
interface Layer {
  id: string;
  /** As JSON, which only the database reads. */
  contents: string;
  /** They make the tables that the application made on first use. */
  statements: string[];
}

const TIME_FOR_EVIDENCE = 3000;

function literal(value: string | undefined): string {
  return value === undefined ? 'null' : quoteText(value);
}

function list(values: string[]): string {
  return `array[${values.map(quoteText).join()}]::text[]`;
}

/** One slot's database. The work is done by the functions in the `.sql` files beside this one. */
export class PostgresStore implements Store<Layer> {
  readonly #family: Family;
  readonly #name: string;
  readonly #context: CopyContext;
  readonly #session: ResetSession;
  /** What was beyond the reset when it last looked. */
  #outOfReach: string[] = [];

  constructor(family: Family, name: string, context: CopyContext, onCrash: (error: Error) => void) {
    this.#family = family;
    this.#name = name;
    this.#context = context;
    this.#session = new ResetSession(urlOfDatabase(family.serverUrl, name), onCrash);
    context.onStop(() => this.#session.disconnect());
  }

  async renew(): Promise<void> {
    await this.#session.disconnect();
    await clone(this.#family, this.#name);
    this.#outOfReach = await this.#value(`${S}.out_of_reach()`);
  }

  async reset(layers: Layer[], occasion: Occasion): Promise<string[]> {
    try {
      return await this.#inPlace(layers.at(-1), occasion);
    } catch (cause) {
      const atRisk = await this.#value<string[]>(`(select irreplaceable from ${S}.state)`).catch(() => []);
      if (atRisk?.length) throw new NeedsNewStart(messageOf(cause), atRisk);
      this.#context.log(`${messageOf(cause)}, so the database is copied anew, and its connections are closed`);
      await this.#copyAnew();
      return this.#inPlace(layers.at(-1), occasion);
    }
  }

  async capture(): Promise<Layer> {
    return { id: randomUUID(), ...(await this.#value<Omit<Layer, 'id'>>(`${S}.capture()`)) };
  }

  async changes(): Promise<StoreEvidence> {
    const { name } = this.#context;
    const sql = `set local statement_timeout = ${TIME_FOR_EVIDENCE};
      select to_jsonb(array(select ${S}.row_changes(${MOST_ROWS}))) as tables`;
    const { tables } = await this.#session.ask<{ tables: ChangedTable[] }>(sql).catch((cause: unknown) => {
      throw explain(`The changed rows of ${name} could not be read: `, cause);
    });
    return rowEvidenceOf(name, tables);
  }

  async review({ inScenario }: Occasion): Promise<Review> {
    const { beyond, ...changes } = await this.#session.ask<Omit<Review, 'outOfReach'> & { beyond: string[] }>(
      `select ${S}.await_schema_changes(); select *, ${S}.at_risk() as "atRisk", ${S}.out_of_reach() as beyond from ${S}.review(${inScenario})`,
    );
    const outOfReach = beyond
      .filter((each) => !this.#outOfReach.includes(each))
      .map((each) => each.replace(/\n.*$/, ''));
    this.#outOfReach = beyond;
    return { ...changes, outOfReach };
  }

  written(): Promise<Stamps> {
    return this.#value(`${S}.written()`);
  }

  lasting(): Promise<Stamps> {
    return this.#value(`${S}.lasting()`);
  }

  beginSetup(): Promise<void> {
    return this.#value(`${S}.hold_kept()`);
  }

  knowsFixture(): Promise<boolean> {
    return this.#value(`exists (select from pg_event_trigger where evtname = '${S}')`);
  }

  async #value<T>(expression: string): Promise<T> {
    return (await this.#session.ask<{ value: T }>(`select ${expression} as value`)).value;
  }

  async #inPlace(layer: Layer | undefined, { inScenario, isEarly }: Occasion): Promise<string[]> {
    // An early layer may lack tables, so the first scenario must take it for another.
    const id = layer && isEarly ? `${layer.id} early` : layer?.id;
    const attempt = (contents?: string): Promise<string[] | null> =>
      this.#value(`(select stay from ${S}.reset(${inScenario}, ${literal(id)}, ${literal(contents)}))`);
    const stay = await attempt();
    if (stay) return stay;
    const withLayer = (await attempt(layer?.contents ?? '{}')) ?? [];
    if (!layer?.statements.length || isEarly) return withLayer;
    await this.#session.ask(`select ${S}.replay(${list(layer.statements)}); select ${S}.adopt(true)`);
    return [...withLayer, ...((await attempt()) ?? [])];
  }

  /** The application keeps running, so the new copy gets what it has added, and what the reset leaves alone. */
  async #copyAnew(): Promise<void> {
    const none = { additions: [], lazy: [], keys: [], kept: [] };
    const { additions, lazy, keys, kept } = await this.#session
      .ask<Record<keyof typeof none, string[]>>(
        `set local lock_timeout = '5s'; set local row_security = off;
        select array(select statement from ${S}.additions where not is_lazy order by place) as additions,
          array(select statement from ${S}.additions where is_lazy order by place) as lazy,
          array(select key from ${S}.objects where is_late and catalog <> 'pg_trigger') as keys,
          array(select ${S}.kept_state()) as kept`,
      )
      .catch((cause: unknown) => {
        this.#context.warn(
          `Kept tables, and tables that the application made, are lost in a new copy: ${messageOf(cause)}`,
        );
        return none;
      });
    await this.renew();
    if (!keys.length && !kept.length) return;
    const { lost } = await this.#session.ask<{ lost: string[] }>(
      `select ${S}.replay(${list(additions)}); select ${S}.adopt(false);
      select ${S}.replay(${list(lazy)}); select ${S}.adopt(true);
      select array(select left(unnest(${S}.replay(${list(kept)})), 80)
        union all (select unnest(${list(keys)}) except select key from ${S}.objects)) as lost`,
    );
    if (lost.length) this.#context.warn(`The new copy of the database lacks: ${listed(lost)}.`);
  }
}
