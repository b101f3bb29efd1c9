/** Makes the database that all others are copies of. */
import type { Client } from 'pg';
import { explain } from '../../resources/failure.js';
import { owner } from '../../resources/ownership.js';
import type { ResourceContext } from '../../resources/resource.js';
import type { RunPart } from '../../resources/up/changes/unseen.js';
import { guardService } from '../leftovers.js';
import { waitUntil } from '../network.js';
import { isDirect, urlOfDatabase, withConnection } from './connection.js';
import { connectionsTo, cutConnections, dropAll, templateName, type Family } from './databases.js';
import { createWithLocale } from './locale.js';
import { quoteName, quoteText } from './quote.js';
import { installReset, type ResetOptions } from './reset/install.js';
import type { Build, Step } from './scripts.js';
import type { Server, ServerSettings } from './server.js';

/** A forgotten `pg` pool closes its connections after ten seconds, and throws where nobody catches if we do it. */
const TIME_FOR_FORGOTTEN_POOL = 11_000;

export interface Recipe {
  migrations: Step[];
  seeds: Step[];
  locale?: string;
  settings?: ServerSettings;
  /** Absent when there will be no reset. */
  reset?: ResetOptions;
  runPart: RunPart;
}

export async function buildTemplate(server: Server, recipe: Recipe, context: ResourceContext): Promise<void> {
  const { family, isBorrowed } = server;
  const name = templateName(family);
  const roles = await withConnection(family.serverUrl, async (client) => {
    if (!server.isMigrated) await createWithLocale(client, name, recipe.locale, context.log);
    if (!server.isMigrated && isBorrowed) await applySettings(client, name, recipe.settings ?? {});
    return (await client.query<{ rolname: string }>('select rolname from pg_roles')).rows.map(({ rolname }) => rolname);
  });
  const [included, roleStatements]: [string[], string[]] = [[], []];
  const build: Build = {
    url: urlOfDatabase(family.serverUrl, name),
    context,
    oldRoles: new Set(roles),
    madeDatabases: new Set(),
    onInclude(path) {
      included.push(path);
      owner.getStore()?.uses(path);
    },
    onRoleStatement: (text) => roleStatements.push(text.toLowerCase()),
  };
  const runAll = async (steps: Step[]): Promise<void> => {
    for (const step of steps) {
      context.signal.throwIfAborted();
      await step.run(build);
    }
  };

  try {
    if (!server.isMigrated) await recipe.runPart('migrations', () => runAll(recipe.migrations));
    if (!server.isMigrated && server.keepMigrated) {
      await untilUnused(family, context);
      // The cached database needs its roles, so they stay.
      if (await server.keepMigrated(included)) roles.push(...(await newRoles(family, roles, roleStatements)));
    }
    await recipe.runPart('seeds', () => runAll(recipe.seeds));
  } finally {
    if (isBorrowed) dropAtTheEnd(family, await newRoles(family, roles, roleStatements).catch(() => []), context);
  }
  if (recipe.reset) await installReset(build.url, recipe.reset);
  await withConnection(family.serverUrl, (client) => client.query(`alter database ${name} allow_connections false`));
  await untilUnused(family, context);
}

/** On a server that is not ours, a setting can only be the database's. */
async function applySettings(server: Client, name: string, settings: ServerSettings): Promise<void> {
  for (const [setting, value] of Object.entries(settings)) {
    const { rows } = await server.query(
      'select from pg_settings where name = $1 and $2 in (setting, current_setting(name))',
      [setting, value],
    );
    const set = `select set_config(${quoteText(setting)}, ${quoteText(String(value))}, true)`;
    await server
      .query(`${set}; alter database ${name} set ${quoteName(setting)} from current`)
      .catch((cause: unknown) => {
        if (!rows.length)
          throw explain(`Its setting ${setting} cannot be given to one database of an existing server: `, cause);
      });
  }
}

/** Roles belong to the whole server. Somebody else's may appear meanwhile, so ours are those that we named or use. */
async function newRoles(family: Family, old: string[], statements: string[]): Promise<string[]> {
  const sql = `select rolname from pg_roles r where rolname <> all ($1) and (strpos($2, lower(rolname)) > 0 or exists (
    select from pg_shdepend, pg_database d where refobjid = r.oid and d.oid in (dbid, objid) and datname = $3))`;
  const { rows } = await withConnection(family.serverUrl, (server) =>
    server.query<{ rolname: string }>(sql, [old, statements.join(' '), templateName(family)]),
  );
  return rows.map(({ rolname }) => rolname);
}

function dropAtTheEnd(family: Family, roles: string[], { onStop }: ResourceContext): void {
  if (!roles.length) return;
  const withRoles = { ...family, roles };
  const release = guardService({ kind: 'databases', ...withRoles });
  onStop(() => dropAll(withRoles).then(release));
}

/** Postgres copies a database only while nobody is connected to it. */
async function untilUnused(family: Family, { log }: ResourceContext): Promise<void> {
  const name = templateName(family);
  await withConnection(family.serverUrl, async (server) => {
    // A pooler keeps its connections.
    if (!(await isDirect(server))) return cutConnections(server, name);
    const unused = async (): Promise<void> => {
      if ((await connectionsTo(server, name)).length) throw new Error('a migration or seed left a connection open');
    };
    await waitUntil(unused, AbortSignal.timeout(TIME_FOR_FORGOTTEN_POOL), log).catch(() =>
      cutConnections(server, name),
    );
  });
}
