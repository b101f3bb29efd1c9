/** Servers from Debian's packages, which the tests start as their own. */
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onFreePort } from '../../framework/services/network.js';
import { accountForPostgres } from '../../framework/services/postgres/embedded-binaries.js';
import { expect } from '../support/project.js';

const VERSIONS = '/usr/lib/postgresql';
export const PGBOUNCER = ['/usr/sbin/pgbouncer'].find(existsSync);
export const POSTGRES_BIN = (process.platform === 'linux' && existsSync(VERSIONS) ? readdirSync(VERSIONS) : [])
  .map((version) => join(VERSIONS, version, 'bin'))
  .find((bin) => existsSync(join(bin, 'initdb')));

function openFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'stages-debian-'));
  chmodSync(folder, 0o777);
  return folder;
}

function serve(cwd: string, ready: RegExp, command: (port: number) => string[]) {
  return onFreePort(new AbortController().signal, async (port) => {
    const [program, ...args] = command(port);
    const child = spawn(program!, args, { cwd, ...accountForPostgres() });
    const ended = once(child, 'exit');
    let output = '';
    child.stderr.on('data', (text) => (output = (output + text).slice(-10_000)));
    await expect.poll(() => ready.test(output) || child.exitCode !== null, { timeout: 60_000 }).toBe(true);
    expect(child.exitCode, output).toBeNull();
    async function stop() {
      child.kill('SIGQUIT');
      await ended;
      rmSync(cwd, { recursive: true, force: true });
    }
    return { port, stop };
  });
}

/** In transaction mode, with one connection to each database unless two are in use at once. */
export async function startPgBouncer(serverUrl: string) {
  const { port: serverPort, username, password } = new URL(serverUrl);
  const folder = openFolder();
  const { port, stop } = await serve(folder, /listening on 127/, (port) => {
    writeFileSync(join(folder, 'users'), `"${username}" "${password}"`);
    const settings = `[databases]\n* = host=127.0.0.1 port=${serverPort}\n[pgbouncer]\nlisten_addr = 127.0.0.1
listen_port = ${port}\nunix_socket_dir =\nauth_type = scram-sha-256\nauth_file = users\npool_mode = transaction\n`;
    writeFileSync(join(folder, 'pgbouncer.ini'), settings);
    return [PGBOUNCER!, 'pgbouncer.ini'];
  });
  return { url: `postgres://${username}:${password}@127.0.0.1:${port}/postgres`, stop };
}

/** By default an older server, of the same version as Debian's psql and pg_dump. Its own locale is of no use. */
export async function startPostgresFrom(bin = POSTGRES_BIN!) {
  const cwd = openFolder();
  const args = ['-D', 'data', '-U', 'postgres', '-A', 'trust', '--locale=C', '-E', 'SQL_ASCII', '--no-sync'];
  const initdb = spawnSync(join(bin, 'initdb'), args, { cwd, encoding: 'utf8', ...accountForPostgres() });
  expect(initdb.status, initdb.stderr).toBe(0);
  const server = [join(bin, 'postgres'), '-D', 'data', '-h', '127.0.0.1', '-k', '', '-F'];
  const { port, stop } = await serve(cwd, /ready to accept/, (port) => [...server, '-p', String(port)]);
  return { url: `postgres://postgres@127.0.0.1:${port}/postgres`, stop };
}
