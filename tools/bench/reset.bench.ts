// The reset between scenarios against a fresh copy of the database. STAGES_POSTGRES chooses the provider.
// The reset's time includes the check of the schema at the end of the scenario before, and the calls from the worker.
import { postgres, type Database } from 'playwright-stages/services';
import { Link } from '../../framework/channel/link.js';
import { serveChannel } from '../../framework/channel/server.js';
import { buildGraph, type ResourceNode } from '../../framework/resources/graph.js';
import type { Hooks } from '../../framework/resources/hooks.js';
import type { ScenarioDetails } from '../../framework/resources/resource.js';
import type { StoreEvent, StoreReply } from '../../framework/resources/stores/events.js';
import type { TestPlace } from '../../framework/resources/stores/setup-layers.js';
import { Stores } from '../../framework/resources/stores/stores.js';
import { withConnection } from '../../framework/services/postgres/connection.js';
import { newCloneName, templateName, type Family } from '../../framework/services/postgres/databases.js';
import { timed, withContext } from './in-process.js';
import { alternate, printRatio, rounds, type Sample } from './measure.js';

interface Contest {
  db: Database;
  clones: Record<'clone, wal_log' | 'clone, file_copy', () => Promise<Sample>>;
  /** Ends a scenario, and begins the next. */
  reset(next?: Partial<TestPlace>): Promise<void>;
  resetAfter(tables: string[], write: (table: string) => string): Promise<Sample>;
}

interface Calls {
  tell(event: StoreEvent): StoreReply;
}

const TEST: TestPlace = {
  name: 'bench',
  id: '',
  file: '',
  project: '',
  isRetry: false,
  isSetup: false,
  sources: [],
  related: [],
  runner: process.pid,
};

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
    const node = buildGraph({ db: postgres({ migrations: ({ query }) => query(schema.join('')), timeout: 0 }) })
      .db as ResourceNode;
    const source = (await node.definition.start({}, context)) as { family: Family };
    const { family } = source;
    const stores = new Stores([node]);
    const hooks: Hooks = {};
    const inWorker = { ...context, register: (given: Hooks) => void Object.assign(hooks, given) };
    const db = (await node.definition.connect?.(await stores.open(node, source, context), inWorker)) as Database;
    const host = await serveChannel<Calls, never>(() => ({ tell: (event) => stores.tell(node, undefined, event) }));
    context.onStop(host.close);
    const link = new Link<Calls, never>(host.address, {
      onNotice: () => undefined,
      onClose: () => undefined,
      whenGone: 'The host is gone.',
    });
    const reset = async (next?: Partial<TestPlace>): Promise<void> => {
      await link.call('tell', { kind: 'scenario ends', passed: true, wantsEvidence: false });
      await hooks.beforeScenario?.({ continuesJourney: false } as ScenarioDetails);
      await link.call('tell', { kind: 'scenario begins', test: { ...TEST, ...next }, continuesJourney: false });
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
      db,
      reset,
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
  printRatios(medians, 4);
});

await onSchema([1_000_000], async ({ db, reset }) => {
  const measure = async (): Promise<{ rows: number; changed: number; bytes: number }> => {
    const sql = `select count(*)::int as rows, count(*) filter (where name = 'new')::int as changed,
      pg_total_relation_size('table_0')::float as bytes from table_0`;
    return (
      (await db.query<{ rows: number; changed: number; bytes: number }>(sql)).rows[0] ?? {
        rows: 0,
        changed: 0,
        bytes: 0,
      }
    );
  };
  let count = 0;
  const someRow = (): string => `where id = ${100 + ((++count * 7919) % 999_000)}`;
  const resetAfter = (write: () => string) => async (): Promise<Sample> => {
    await db.query(write());
    const sample = await timed(() => reset());
    const { rows, changed } = await measure();
    if (rows !== 1_000_000 || changed) throw new Error('The reset did not bring back the seeded rows.');
    return sample;
  };
  const before = await measure();
  const medians = await alternate('Back to the seeded state: one table of a million rows', rounds(34), {
    'one row added': resetAfter(() => addRow('table_0')),
    'one row changed': resetAfter(() => `update table_0 set name = 'new' ${someRow()}`),
    // With its foreign key, a deletion is slow itself. That is not timed.
    'one row deleted': resetAfter(() => `delete from table_0 ${someRow()}`),
  });
  const added = medians['one row added'].ms;
  printRatio('one row changed / one row added', medians['one row changed'].ms / added, { atMost: 2 });
  printRatio('one row deleted / one row added', medians['one row deleted'].ms / added, { atMost: 2 });
  printRatio(`its size after ${3 * rounds(34)} resets / before`, (await measure()).bytes / before.bytes, {
    atMost: 1.01,
  });

  const peakBefore = process.resourceUsage().maxRSS;
  const withSetup = await alternate("The same table with a setup test's one row", rounds(5), {
    'captured and laid': async () => {
      await reset({ isSetup: true, id: 'setup', project: 'setup', related: ['setup'] });
      await db.query(addRow('table_0'));
      const sample = await timed(() => reset({ sources: ['setup'] }));
      if ((await measure()).changed !== 1) throw new Error("The setup test's row is not there.");
      return sample;
    },
  });
  printRatio('captured and laid / one row added', withSetup['captured and laid'].ms / added);
  printRatio("this process's peak memory after / before", process.resourceUsage().maxRSS / peakBefore, { atMost: 1.1 });
});
