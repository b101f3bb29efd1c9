/** The two ways in which a template serves a run: as a store with a copy for each slot, or as one shared database. */
import type { QueryResult } from 'pg';
import { ownResource, type OwnContext } from '../../resources/hooks.js';
import type { Definition, Resource } from '../../resources/resource.js';
import { defineStore } from '../../resources/stores/define-store.js';
import type { StoreTraits } from '../../resources/stores/store.js';
import { urlOfDatabase, withConnection } from './connection.js';
import { addressOf, openDatabase, type Database, type DatabaseAddress } from './database.js';
import { clone, dropIfUnused, newCloneName, type Family } from './databases.js';
import { FIXTURE, S } from './reset/install.js';
import { PostgresStore } from './reset/postgres-store.js';

type Start = (context: OwnContext) => Promise<Family>;
type Common = Pick<Definition, 'timeout' | 'watch' | 'inputs'>;

interface Copy extends DatabaseAddress {
  /** The database itself notes which changes of the schema are the fixture's. That takes a superuser. */
  knowsFixture: boolean;
}

export function databasePerSlot(start: Start, startup: StoreTraits['startup'], common: Common): Resource {
  return defineStore({
    ...common,
    noun: 'database',
    startup,
    forWholeRun: 'use postgres({ shared: true }), which is one database for the whole run and is never reset',
    start: async (context) => ({ family: await start(context), died: context.died }),
    async copy({ family, died }, context) {
      const name = newCloneName(family);
      // This only frees space early. The end of the run drops whatever is left, and reports it if that fails.
      context.onStop(() => dropIfUnused(family, name).catch(() => undefined));
      const store = new PostgresStore(family, name, context, died);
      await store.renew();
      const handle: Copy = {
        ...addressOf(urlOfDatabase(family.serverUrl, name)),
        knowsFixture: await store.knowsFixture(),
      };
      return { handle, store };
    },
    connect: connectFixture,
  });
}

/** By the server's own account of each statement. A SELECT without columns is CREATE TABLE AS, or SELECT INTO. */
function mayHaveChangedSchema({ command, fields }: QueryResult): boolean {
  return command === 'SELECT' ? !fields.length : ['CREATE', 'DO', 'CALL'].includes(command);
}

function connectFixture({ url, knowsFixture }: Copy, { onStop, register }: OwnContext): Database {
  const afterQuery = async (results: QueryResult[]): Promise<void> => {
    if (knowsFixture || !results.some(mayHaveChangedSchema)) return;
    await withConnection(url, (client) =>
      client.query(`set transaction read write; insert into ${S}.by_fixture values (false)`),
    );
  };
  const { database, forgetSessions, close } = openDatabase(url, { applicationName: FIXTURE, afterQuery });
  onStop(close);
  register({ beforeScenario: ({ continuesJourney }) => continuesJourney || forgetSessions() });
  return database;
}

export function sharedDatabase(start: Start, common: Common): Resource {
  return ownResource({
    ...common,
    outlivesCrash: true,
    async start(_needs, context) {
      const family = await start(context);
      context.register({
        beforeRun: ({ isWarm, wereUsed }) => (isWarm && wereUsed ? 'it holds what the last run wrote' : undefined),
      });
      const name = newCloneName(family);
      await clone(family, name);
      return addressOf(urlOfDatabase(family.serverUrl, name));
    },
    connect({ url }, { onStop }) {
      const { database, close } = openDatabase(url);
      onStop(close);
      return database;
    },
  });
}
