// The baseline of redmine.bench.ts, as a competent user of plain Playwright writes it: Postgres and the migrations
// once, in the global setup, and Rails on a copy of that database as worker fixtures.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { test as base } from '@playwright/test';
import pg from 'pg';
import { MIGRATIONS, railsEnv, REDMINE, serverOn } from '../../examples/redmine/fixtures/rails.js';
import { freePort, HOST, startPostgres } from './plain-services.js';

/** What the benchmark's scenarios write to. */
const RESET = `
  truncate issues, journals, watchers, members, member_roles, tokens, user_preferences restart identity;
  delete from email_addresses where user_id > 4; delete from users where id > 4`;

async function connect(database: string): Promise<pg.Client> {
  const client = new pg.Client(process.env.POSTGRES_SERVER + database);
  await client.connect();
  return client;
}

async function runOn(database: string, sql: string): Promise<void> {
  const client = await connect(database);
  await client.query(sql).finally(() => client.end());
}

export default async function globalSetup(): Promise<() => Promise<void>> {
  const { server, port } = await startPostgres();
  process.env.POSTGRES_SERVER = `postgres://postgres:password@${HOST}:${port}/`;
  await runOn('postgres', `create database migrated encoding 'UTF8' template template0`);
  const folder = mkdtempSync(join(tmpdir(), 'bench-redmine-'));
  const env = { ...process.env, ...railsEnv(`${process.env.POSTGRES_SERVER}migrated`, folder) };
  for (const [program = '', ...args] of MIGRATIONS) {
    await promisify(execFile)(program, args, { cwd: REDMINE, env, maxBuffer: 2 ** 28 });
  }
  rmSync(folder, { recursive: true });
  await runOn('migrated', readFileSync('examples/redmine/fixtures/seeds.sql', 'utf8'));
  return () => server.stop();
}

export const test = base.extend<object, { db: pg.Client; redmine: string }>({
  db: [
    async ({}, use, { workerIndex }) => {
      await runOn('postgres', `create database copy${workerIndex} template migrated`);
      const client = await connect(`copy${workerIndex}`);
      await use(client);
      await client.end();
    },
    { scope: 'worker' },
  ],

  redmine: [
    async ({ db }, use) => {
      const port = await freePort();
      const folder = mkdtempSync(join(tmpdir(), 'bench-redmine-'));
      const env = { ...process.env, ...railsEnv(`${process.env.POSTGRES_SERVER}${db.database}`, folder) };
      const [program = '', ...args] = serverOn(port);
      const rails = spawn(program, args, { cwd: REDMINE, env, stdio: 'ignore' });
      const exited = once(rails, 'exit');
      appendFileSync('boots', '.');
      const url = `http://${HOST}:${port}`;
      while (!(await fetch(`${url}/login`).catch(() => undefined))?.ok) {
        if (rails.exitCode !== null) throw new Error('Rails did not start.');
        await sleep(100);
      }
      await use(url);
      rails.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true });
    },
    { scope: 'worker', timeout: 180_000 },
  ],

  baseURL: async ({ db, redmine }, use) => {
    await db.query(RESET);
    await use(redmine);
  },
});
