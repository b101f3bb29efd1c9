/** What the servers that we start have in common, embedded or in a container. */
import { randomBytes } from 'node:crypto';
import type { OwnContext } from '../../resources/hooks.js';
import { withConnection } from './connection.js';
import { sqlOf } from './reset/install.js';
import type { ServerSettings } from './server.js';

/** The data is thrown away, so nothing waits for the disk. Each log line names its database, and so its worker. */
const USUAL_SETTINGS = Object.entries({
  fsync: 'off',
  synchronous_commit: 'off',
  full_page_writes: 'off',
  // It would go on without its unlogged tables, and nobody would be told.
  restart_after_crash: 'off',
  max_connections: 500,
  timezone: 'UTC',
  log_checkpoints: 'off',
  log_line_prefix: '%m %q%d ',
});

/** They say where the server is, which is ours to choose. */
const NOT_SETTABLE = /^(port|listen_addresses|unix_socket_directories|data_directory|(config|hba|ident)_file)$/i;

export function checkSettings(settings: ServerSettings): void {
  for (const [name, value] of Object.entries(settings)) {
    if (/^[\w.]+$/.test(name) && !NOT_SETTABLE.test(name) && ['string', 'number', 'boolean'].includes(typeof value))
      continue;
    throw new TypeError(
      `The settings option of postgres() cannot set "${name}" to ${String(value)}. ` +
        `It takes settings such as { timezone: 'Europe/Berlin' }, but not the server's address or files.`,
    );
  }
}

export function serverFlags(settings: ServerSettings = {}): string[] {
  return [...USUAL_SETTINGS, ...Object.entries(settings)].flatMap(([name, value]) => ['-c', `${name}=${value}`]);
}

/** The same as lines of a configuration file. */
export function serverConfiguration(settings: ServerSettings = {}): string {
  const quoted = (value: unknown): string => `'${String(value).replace(/['\\]/g, '$&$&').replaceAll('\n', '\\n')}'`;
  return [...USUAL_SETTINGS, ...Object.entries(settings)]
    .map(([name, value]) => `${name} = ${quoted(value)}\n`)
    .join('');
}

export function newPassword(): string {
  return randomBytes(16).toString('hex');
}

export function superuserUrl(password: string, host: string, port: number): string {
  return `postgres://postgres:${password}@${host}:${port}/postgres`;
}

/** No reset takes back a role, another database or ALTER SYSTEM, so the next run of `up` needs a new server then. */
export async function watchServerObjects(url: string, { register }: OwnContext): Promise<void> {
  const sql = `${sqlOf('server-objects')} union all select name || setting from pg_file_settings order by 1`;
  const read = (): Promise<string> =>
    withConnection(url, async (server) => JSON.stringify((await server.query(sql)).rows));
  const asStarted = await read();
  register({
    async beforeRun({ isWarm }) {
      // A server that does not answer has crashed, and that is told.
      const now = isWarm ? await read().catch(() => asStarted) : asStarted;
      return now === asStarted ? undefined : "its server's roles, settings or databases changed";
    },
  });
}
