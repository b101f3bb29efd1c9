import { basename } from 'node:path';
import { guardedTempDir } from '../../resources/leftovers/guard.js';
import type { ResourceContext } from '../../resources/resource.js';
import { filesNamedIn } from '../process/named-files.js';
import { invocationOf, runScript, type Invocation } from '../process/script.js';
import { addressOf, type DatabaseAddress } from './database.js';
import { shown } from './sql/decode.js';

type Given<T> = T | ((template: DatabaseAddress & { tempDir(): string }) => T | Promise<T>);

/**
 * A program that migrates or seeds the database. Its output is the resource's log.
 *
 * @example
 * postgres({ migrations: { run: ['bin/rails', 'db:migrate'], cwd: 'app', env: ({ url }) => ({ DATABASE_URL: url }) } });
 */
export interface MigrationCommand {
  /** The program, then its arguments. No shell sees them. The project's `node_modules/.bin` is on the `PATH`. */
  run: Given<readonly (string | number)[]>;
  /** Added to this process's environment, as are `DATABASE_URL` and libpq's `PGHOST` and so on. */
  env?: Given<Record<string, string | number | boolean | undefined>>;
  /** The default is the config file's folder, and a relative path starts there. */
  cwd?: string | URL;
}

/** What the command would be for a made-up database, so that it is the same in every run. */
async function rehearse(command: MigrationCommand): Promise<Invocation & { folder: string }> {
  // It is a real folder, because the command's functions may write into it.
  const { path, remove } = guardedTempDir();
  const target = { ...addressOf('postgres://user:password@host:5432/database'), tempDir: () => path };
  return { ...(await invocationOf(command, target).finally(remove)), folder: path };
}

export async function describeCommand(command: MigrationCommand): Promise<unknown> {
  const { words, variables, cwd, folder } = await rehearse(command);
  const values = JSON.stringify({ words, variables })
    .replaceAll(JSON.stringify(folder).slice(1, -1), 'folder')
    .replaceAll(basename(folder), 'folder');
  return [values, String(command.run), String(command.env), shown(cwd)];
}

export function commandsAmong(scripts: unknown): MigrationCommand[] {
  return [scripts]
    .flat()
    .filter((script): script is MigrationCommand => typeof script === 'object' && !!script && 'run' in script);
}

/** Its program, scripts and settings. */
export async function filesNamedBy(command: MigrationCommand): Promise<string[]> {
  const { words, cwd } = await rehearse(command);
  return filesNamedIn(words, cwd);
}

/** A developer's own DATABASE_URL must never reach the tool: it would migrate that database. */
function pointingAt(url: string): Record<string, unknown> {
  const { host, port, user, password, database } = addressOf(url);
  const isLocal = ['127.0.0.1', 'localhost', '::1'].includes(host);
  return {
    DATABASE_URL: url,
    PGHOST: host,
    PGPORT: port,
    PGUSER: user,
    PGPASSWORD: password,
    PGDATABASE: database,
    PGHOSTADDR: undefined,
    PGSERVICE: undefined,
    PGSSLMODE: new URL(url).searchParams.get('sslmode') ?? (isLocal ? 'disable' : process.env.PGSSLMODE),
  };
}

export async function runCommand(
  option: string,
  command: MigrationCommand,
  url: string,
  context: ResourceContext,
): Promise<void> {
  const invocation = await invocationOf(command, { ...addressOf(url), tempDir: context.tempDir });
  await runScript(option, invocation, pointingAt(url), context);
}
