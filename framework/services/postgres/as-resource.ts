/** The two ways in which a template serves a run: as a store with a copy for each slot, or as one shared database. */
import { ownResource, type OwnContext } from '../../resources/hooks.js';
import type { Definition, Resource } from '../../resources/resource.js';
import { defineStore } from '../../resources/stores/define-store.js';
import type { StoreTraits } from '../../resources/stores/store.js';
import { isDirect, urlOfDatabase, withConnection } from './connection.js';
import { addressOf, openDatabase, type Database, type DatabaseAddress, type StatementResult } from './database.js';
import { clone, dropIfUnused, newCloneName, type Family } from './databases.js';
import { FIXTURE, S } from './reset/install.js';
import { PostgresStore } from './reset/postgres-store.js';

type Start = (context: OwnContext) => Promise<Family>;
type Common = Pick<Definition, 'timeout' | 'watch' | 'inputs'>;

interface Copy extends DatabaseAddress {
  /** The database itself notes which changes of the schema are the fixture's. That takes a superuser, and no pooler. */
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
        // A pooler leaves one client's `application_name` on a session for the next, who may be the application.
        knowsFixture: (await store.knowsFixture()) && (await withConnection(family.serverUrl, isDirect)),
      };
      return { handle, store };
    },
    connect: connectFixture,
  });
}

/** By the server's own account of each statement. A SELECT without columns is CREATE TABLE AS, or SELECT INTO. */
function mayHaveChangedSchema({ command, fields }: StatementResult): boolean {
  return command === 'SELECT' ? !fields.length : ['CREATE', 'DO', 'CALL'].includes(command);
}

function connectFixture({ url, knowsFixture }: Copy, { onStop, register }: OwnContext): Database {
  const afterQuery = async (results: StatementResult[]): Promise<void> => {
    if (!results.some(mayHaveChangedSchema)) return;
    await withConnection(url, (client) =>
      client.query(`set transaction read write; insert into ${S}.by_fixture values (false)`),
    );
  };
  const { database, forgetSessions, close } = openDatabase(
    url,
    knowsFixture ? { applicationName: FIXTURE } : { afterQuery },
  );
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
