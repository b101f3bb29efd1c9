/** Puts the reset's SQL into the template, and records the seeded state there. README.md explains how it works. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { LIBRARY_FOLDER } from '../../../playwright/call-site.js';
import { explain } from '../../../resources/failure.js';
import { withConnection } from '../connection.js';
import { quoteText } from '../quote.js';

export const S = '_playwright_stages';

/** The `application_name` of the fixture's connections. */
export const FIXTURE = 'playwright-stages';

/** A migration can make others the database's defaults. */
export const OWN_SETTINGS = `set transaction isolation level read committed, read write;
  set local statement_timeout = 0; set local synchronous_commit = off;`;

/** Each may use the types and views of those before it. */
const FILES = `state fixture catalogs schema-changes additions obstacles rows large-tables kept-tables other-state
  sessions layers row-changes snapshot review reset`.split(/\s+/);

/** What `:NAME` stands for in those files. */
const VARIABLES: Record<string, () => string> = {
  S: () => S,
  FIXTURE: () => FIXTURE,
  // For the functions that are called from outside.
  SETTINGS: () => `set row_security = off set lock_timeout = '5s' set jit = off set max_parallel_workers_per_gather = 0
    set plan_cache_mode = force_generic_plan set client_min_messages = error`,
  // Rows travel between databases as text, which must not depend on the database's settings.
  EXACT_TEXT: () => `set datestyle = 'ISO, YMD' set intervalstyle = postgres set extra_float_digits = 3
    set timezone = UTC set bytea_output = hex set xmloption = content`,
  // Putting rows in order is slow, and no test of a larger table is likely to rely on it.
  MOST_ROWS_IN_ORDER: () => '2000',
  SERVER_OBJECTS: () => sqlOf('server-objects'),
};

export interface ResetOptions {
  keep: readonly string[];
  sequences: boolean;
}

export function sqlOf(file: string): string {
  const text = readFileSync(join(LIBRARY_FOLDER, 'reset', `${file}.sql`), 'utf8');
  return text.replace(/(?<!:):([A-Z_]+)\b/g, (whole, name: string) => VARIABLES[name]?.() ?? whole);
}

export async function installReset(url: string, { keep, sequences }: ResetOptions): Promise<void> {
  await withConnection(url, async (client) => {
    for (const table of keep) {
      const { rows } = await client.query<{ id: unknown }>('select to_regclass($1) as id', [table]);
      if (!rows[0]?.id) throw new Error(`Its keep option names "${table}", but the migrations made no such table.`);
    }
    // The application's event triggers should not hear of our tables.
    const quietly = await client.query('set local session_replication_role = replica; select').catch(() => undefined);
    const statements = [
      OWN_SETTINGS,
      quietly && 'set local session_replication_role = replica',
      // A dump of a database that we made holds the schema too.
      `drop schema if exists ${S} cascade`,
      ...FILES.map(sqlOf),
      `select ${S}.snapshot(array[${keep.map(quoteText).join()}]::text[]::regclass[], ${sequences})`,
    ];
    await client.query(statements.filter(Boolean).join(';\n')).catch((cause: unknown) => {
      throw explain('It could not record the seeded state: ', cause);
    });
  });
}
