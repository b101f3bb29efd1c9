// The reset between scenarios against a fresh copy of the database. STAGES_POSTGRES chooses the provider.
// The reset's time includes the check of the schema at the end of the scenario before.
import { postgres, type Database } from 'playwright-stages/services';
import { definitionOf, type ScenarioDetails } from '../../framework/resources/resource.js';
import { withConnection } from '../../framework/services/postgres/connection.js';
import { newCloneName, templateName, type Family } from '../../framework/services/postgres/databases.js';
import { timed, withContext } from './in-process.js';
import { alternate, printRatio, rounds, type Sample } from './measure.js';

interface Contest {
  clones: Record<'clone, wal_log' | 'clone, file_copy', () => Promise<Sample>>;
  resetAfter(tables: string[], write: (table: string) => string): Promise<Sample>;
}

const names = (count: number): string[] => Array.from({ length: count }, (_, n) => `table_${n}`);
const addRow = (table: string): string => `insert into ${table} (name) values ('new')`;

/** Each table has a foreign key to the one before. */
function onSchema(rowCounts: number[], work: (contest: Contest) => Promise<void>): Promise<void> {
  const schema = rowCounts.map(
    (rows, n) => `
      create table table_${n} (id serial primary key, name text not null, parent int references table_${Math.max(n - 1, 0)});
      insert into table_${n} (name, parent) select 'row ' || n, (n - 1) % 20 + 1 from generate_series(1, ${rows}) n;`,
  );
  return withContext(async (context) => {
    const definition = definitionOf(postgres({ migrations: ({ query }) => query(schema.join('')), timeout: 0 }));
    const family = (await definition?.start({}, context)) as Family;
    const db = (await definition?.connect?.(await definition.perSlot?.(family, context), context)) as Database;
    let end = (): unknown => undefined;
    const scenario = { testInfo: { title: 'bench' }, onEnd: (given: () => unknown) => void (end = given) };
    const reset = async (): Promise<void> => {
      await end();
      await definition?.beforeScenario?.(db, scenario as ScenarioDetails);
    };
    await reset();

    // Only the copy is timed. Dropping the old database and connecting the application again would come on top.
    const cloneBy = (strategy: string) => (): Promise<Sample> =>
      withConnection(family.serverUrl, async (server) => {
        const name = newCloneName(family);
        const sample = await timed(() =>
          server.query(`create database ${name} template ${templateName(family)} strategy ${strategy}`),
        );
        await server.query(`drop database ${name}`);
        return sample;
      });

    await work({
      clones: { 'clone, wal_log': cloneBy('wal_log'), 'clone, file_copy': cloneBy('file_copy') },
      async resetAfter(tables, write) {
        // Dropping a clone makes every session close its files, which no reset in a real run has to open again.
        await reset();
        await db.query(tables.map(write).join(';'));
        const sample = await timed(reset);
        const { rows } = await db.query<{ name: string }>(tables.map((table) => `table ${table}`).join(' union all '));
        const seeded = rows.length === tables.length * 20 && rows.every(({ name }) => name !== 'new');
        if (!seeded) throw new Error('The reset did not bring back the seeded rows.');
        return sample;
      },
    });
  });
}

function printRatios(medians: Record<string, Sample>, atLeast: number): void {
  const clone = Math.min(...Object.entries(medians).flatMap(([name, { ms }]) => (name.startsWith('clone') ? ms : [])));
  for (const [name, { ms }] of Object.entries(medians)) {
    if (name.startsWith('reset')) printRatio(`the faster clone / ${name}`, clone / ms, { atLeast });
  }
}

await onSchema(Array<number>(10).fill(20), async ({ clones, resetAfter }) => {
  const medians = await alternate('Back to the seeded state: ten tables of 20 rows', rounds(100), {
    ...clones,
    'reset, rows added to all ten': () => resetAfter(names(10), addRow),
    'reset, all seeded rows changed': () => resetAfter(names(10), (table) => `update ${table} set name = 'new'`),
    'reset, nothing changed': () => resetAfter(names(10), (table) => `table ${table}`),
  });
  printRatios(medians, 4);
});

const large = [20, 20, 20, ...Array.from({ length: 297 }, (_, n) => (n < 148 ? 337 : 336))];
await onSchema(large, async ({ clones, resetAfter }) => {
  const total = large.reduce((sum, rows) => sum + rows).toLocaleString('en');
  const medians = await alternate(`Back to the seeded state: ${large.length} tables with ${total} rows`, rounds(20), {
    ...clones,
    'reset, three small tables touched': () =>
      resetAfter(names(3), (table) => `${addRow(table)}; update ${table} set name = 'new' where id = 1`),
  });
  printRatios(medians, 10);
});
