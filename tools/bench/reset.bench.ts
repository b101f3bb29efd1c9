// The reset between scenarios against a fresh copy of the database, on ten seeded tables joined by foreign keys.
// STAGES_POSTGRES chooses the provider.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { postgres, type Database } from 'playwright-stages/services';
import { definitionOf, type ResourceContext, type ScenarioContext } from '../../framework/resources/resource.js';
import { withConnection } from '../../framework/services/postgres/connection.js';
import { newCloneName, templateName, type Family } from '../../framework/services/postgres/databases.js';
import { alternate, printRatio, rounds, type Sample } from './measure.js';

const TABLES = Array.from({ length: 10 }, (_, n) => `table_${n}`);
const SEEDED_ROWS = 20;

const schema = TABLES.map(
  (table, n) => `
    create table ${table} (id serial primary key, name text not null, parent int references ${TABLES[n - 1] ?? table});
    insert into ${table} (name, parent) select 'row ' || n, n from generate_series(1, ${SEEDED_ROWS}) n;`,
).join('');

const stops: (() => unknown)[] = [];
const context: ResourceContext = {
  name: 'db',
  signal: new AbortController().signal,
  onStop: (stop) => void stops.unshift(stop),
  log: () => undefined,
  died: () => undefined,
  tempDir() {
    const path = mkdtempSync(join(tmpdir(), 'stages-bench-'));
    stops.unshift(() => rmSync(path, { recursive: true }));
    return path;
  },
};

async function timed(work: () => unknown): Promise<Sample> {
  const began = performance.now();
  await work();
  return { ms: performance.now() - began };
}

try {
  const definition = definitionOf(postgres({ migrations: ({ query }) => query(schema) }));
  const family = (await definition?.start({}, context)) as Family;
  const db = (await definition?.connect?.(await definition.perSlot?.(family, context), context)) as Database;

  const resetAfter = async (write: (table: string) => string): Promise<Sample> => {
    await db.query(TABLES.map(write).join(';'));
    const sample = await timed(() => definition?.beforeScenario?.(db, {} as ScenarioContext));
    const { rows } = await db.query<{ name: string }>(TABLES.map((table) => `table ${table}`).join(' union all '));
    const seeded = rows.length === TABLES.length * SEEDED_ROWS && rows.every(({ name }) => name !== 'new');
    if (!seeded) throw new Error('The reset did not bring back the seeded rows.');
    return sample;
  };

  // Only the copy is timed. Dropping the old database and connecting the application again would come on top.
  const cloneBy = (strategy: string): Promise<Sample> =>
    withConnection(family.serverUrl, async (server) => {
      const name = newCloneName(family);
      const sample = await timed(() =>
        server.query(`create database ${name} template ${templateName(family)} strategy ${strategy}`),
      );
      await server.query(`drop database ${name}`);
      return sample;
    });

  const medians = await alternate(`Back to the seeded state: ten tables of ${SEEDED_ROWS} rows`, rounds(100), {
    'clone, wal_log': () => cloneBy('wal_log'),
    'clone, file_copy': () => cloneBy('file_copy'),
    'reset, rows added to all ten': () => resetAfter((table) => `insert into ${table} (name) values ('new')`),
    'reset, all seeded rows changed': () => resetAfter((table) => `update ${table} set name = 'new'`),
    'reset, nothing changed': () => resetAfter((table) => `table ${table}`),
  });
  const clone = Math.min(medians['clone, wal_log'].ms, medians['clone, file_copy'].ms);
  for (const reset of ['reset, rows added to all ten', 'reset, all seeded rows changed'] as const) {
    printRatio(`the faster clone / ${reset}`, clone / medians[reset].ms, { atLeast: 4 });
  }
} finally {
  for (const stop of stops) await stop();
}
