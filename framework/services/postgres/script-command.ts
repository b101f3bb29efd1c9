import { basename } from 'node:path';
import { inspect } from 'node:util';
import { guardedTempDir } from '../../resources/leftovers/guard.js';
import { inProject } from '../../resources/project-folder.js';
import type { ResourceContext } from '../../resources/resource.js';
import { environmentFor, wordsIn } from '../process/invocation.js';
import { launch } from '../process/launch.js';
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

async function resolved(
  { run, env = {} }: MigrationCommand,
  url: string,
  tempDir: () => string,
): Promise<{ words: string[]; variables: Record<string, unknown> }> {
  const template = { ...addressOf(url), tempDir };
  const given: unknown = typeof run === 'function' ? await run(template) : run;
  const words = wordsIn(given);
  if (!words) {
    const told = inspect(given).replaceAll(url, '<url>');
    throw new TypeError(
      `A command's run lists the program and each argument, as in ['bin/rails', 'db:migrate'], but it is ${told}.`,
    );
  }
  return { words, variables: typeof env === 'function' ? await env(template) : env };
}

/** The same for every run, whatever the address of its database. */
export async function describeCommand(command: MigrationCommand): Promise<unknown> {
  // It is a real folder, because the command's functions may write into it.
  const { path, remove } = guardedTempDir();
  const given = await resolved(command, 'postgres://user:password@host:5432/database', () => path).finally(remove);
  const values = JSON.stringify(given)
    .replaceAll(JSON.stringify(path).slice(1, -1), 'folder')
    .replaceAll(basename(path), 'folder');
  return [values, String(command.run), String(command.env), shown(inProject(command.cwd ?? '.'))];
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
  const { words, variables } = await resolved(command, url, context.tempDir);
  const [program = '', ...args] = words;
  const cwd = inProject(command.cwd ?? '.');
  const env = environmentFor(cwd, { ...pointingAt(url), ...variables });
  context.log(`running ${program}`);
  const { code, how } = await (await launch({ program, args, cwd, env }, context)).ended;
  if (code !== 0) throw new Error(`Its ${option} command failed: ${how}.`);
}
