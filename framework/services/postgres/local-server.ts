import { chmodSync, chownSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { guard, guardedTempDir } from '../../resources/leftovers/guard.js';
import type { ResourceContext } from '../../resources/resource.js';
import { LOOPBACK, onFreePort } from '../network.js';
import { launch, whenReady, type Launch } from '../process/launch.js';
import { readiness } from '../process/readiness.js';
import { copyTree } from './cache/copy-tree.js';
import { withConnection } from './connection.js';
import { accountForPostgres, type SystemUser, type Binaries } from './embedded-binaries.js';
import { newPassword, serverConfiguration, serverFlags, superuserUrl } from './own-server.js';
import type { OwnServer, SavedServer, ServerSettings } from './server.js';

/** ICU sorts as an English server does, on a machine that has no such locale installed. */
const INITDB_FLAGS = ['--locale=C', '--locale-provider=icu', '--icu-locale=en-US', '--no-sync'];

/** Starts a server on this machine. */
export async function startLocal(
  binaries: Binaries,
  settings: ServerSettings | undefined,
  context: ResourceContext,
  saved?: SavedServer,
): Promise<OwnServer> {
  const account = accountForPostgres();
  const cwd = scratchFor(account, context);
  const bin = binaries.folderFor(account, cwd);
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith('PG')));
  // Without a valid locale, macOS starts a thread to find one, and the server then refuses to start.
  if (process.platform === 'darwin') env.LC_ALL = 'C';
  const password = saved?.password ?? newPassword();
  if (saved) await copyTree(saved.folder, join(cwd, 'data'), account);
  else await initialise({ program: join(bin, 'initdb'), cwd, env, ...account }, binaries, password, context);

  return onFreePort(context.signal, async (port) => {
    const { onOutput, wait } = readiness({ log: 'ready to accept connections' }, port, () => undefined);
    const where = { listen_addresses: LOOPBACK, port, unix_socket_directories: '' };
    const server = (process.platform === 'win32' ? throughPgCtl : directly)(bin, { ...where, ...settings }, cwd);
    const from = Date.now();
    const launched = await launch({ ...server, cwd, env, onOutput, ...account }, context);
    await whenReady(launched, context, wait);
    if (server.daemon) {
      // Whatever ends the run with all its descendants ends the holder too, but misses the server.
      const pid = parseInt(readFileSync(join(cwd, 'data/postmaster.pid'), 'latin1'));
      void launched.ended.then(guard({ kind: 'windows-process', pid, from }));
    }
    const url = superuserUrl(password, LOOPBACK, port);
    return { url, saveTo: (folder) => copyData(url, join(cwd, 'data'), folder) };
  });
}

/** SIGQUIT is the fastest shutdown that still gives back the shared memory. */
function directly(bin: string, settings: ServerSettings): Omit<Launch, 'cwd'> {
  return { program: join(bin, 'postgres'), args: ['-D', 'data', ...serverFlags(settings)], stopSignal: 'SIGQUIT' };
}

/**
 * On Windows the server refuses an administrator's rights, which pg_ctl drops. That hands its options to cmd.exe, so
 * the settings go into a file.
 */
function throughPgCtl(bin: string, settings: ServerSettings, cwd: string): Omit<Launch, 'cwd'> {
  writeFileSync(join(cwd, 'server.conf'), `include 'data/postgresql.conf'\n${serverConfiguration(settings)}`);
  const quickly = ['--pgdata=data', '--no-wait', '--silent'];
  return {
    program: join(bin, 'pg_ctl'),
    args: ['start', ...quickly, '--options=--config-file=server.conf'],
    daemon: { name: 'postgres', stopArgs: ['stop', ...quickly, '--mode=immediate'] },
  };
}

async function initialise(
  initdb: Omit<Launch, 'args'>,
  { version }: Binaries,
  password: string,
  context: ResourceContext,
): Promise<void> {
  writeFileSync(join(initdb.cwd, 'password'), password);
  chmodSync(join(initdb.cwd, 'password'), 0o644);
  const args = ['--pgdata=data', '--username=postgres', '--auth=scram-sha-256', '--pwfile=password', ...INITDB_FLAGS];
  // On Windows it writes its own path into SQL, in the system's code page. Our databases name their own encoding.
  const hasOddPath = process.platform === 'win32' && /[^ -~]/.test(initdb.program + initdb.cwd);
  args.push(`--encoding=${hasOddPath ? 'LATIN1' : 'UTF8'}`);
  // From version 18 on they are the default, and make even a read write whole pages to the log.
  if (parseInt(version) >= 18) args.push('--no-data-checksums');
  const said: string[] = [];
  const quietly = { ...context, log: (lines: string) => void said.push(lines) };
  const { code, how } = await (await launch({ ...initdb, args }, quietly)).ended;
  if (code === 0) return;
  said.forEach(context.log);
  const advice = ` Postgres cannot use a path with a letter that the system's code page lacks. Check that path, and TEMP.`;
  throw new Error(`${how}.${hasOddPath ? advice : ''}`);
}

/** Of the write-ahead log, only the files from the last checkpoint on are needed. */
async function copyData(url: string, data: string, folder: string): Promise<void> {
  const sql =
    'select redo_wal_file as first, pg_walfile_name(pg_current_wal_insert_lsn()) as last from pg_control_checkpoint()';
  const { rows } = await withConnection(url, (server) => server.query<{ first: string; last: string }>(sql));
  const { first = '', last = '' } = rows[0] ?? {};
  const wanted = (name: string): boolean =>
    /^[0-9A-F]{24}$/.test(name) ? name >= first && name <= last : !name.startsWith('postmaster.');
  await copyTree(data, folder, { wanted });
}

/** A private folder that `account` owns. Root's own temporary folder may be closed to other users. */
function scratchFor({ uid, gid }: SystemUser, { tempDir, onStop }: ResourceContext): string {
  if (uid === undefined || gid === undefined) return tempDir();
  const { path, remove } = guardedTempDir(openToAll(realpathSync(tmpdir())) ? tmpdir() : '/tmp');
  onStop(remove);
  chownSync(path, uid, gid);
  return path;
}

function openToAll(folder: string): boolean {
  return (statSync(folder).mode & 0o001) !== 0 && (folder === dirname(folder) || openToAll(dirname(folder)));
}
