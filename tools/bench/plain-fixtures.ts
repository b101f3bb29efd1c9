// The baseline of bookshop.bench.ts: the bookshop's services as worker fixtures, as plain Playwright would have them.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { test as base } from '@playwright/test';
import { simpleParser } from 'mailparser';
import { SMTPServer } from 'smtp-server';
import { freePort, HOST, startPostgres } from './plain-services.js';

export const STAFF_KEY = 'only-for-the-benchmark';

interface Services {
  db: { url: string; reset(): Promise<unknown> };
  inbox: { port: number; subjectsFor(address: string): string[] };
  shop: string;
}

function sqlIn(name: string): string {
  const folder = join('fixtures/bookshop', name);
  return readdirSync(folder)
    .sort()
    .map((file) => readFileSync(join(folder, file), 'utf8'))
    .join(';\n');
}

export const test = base.extend<object, Services>({
  db: [
    async ({}, use) => {
      const { server, port } = await startPostgres();
      const client = server.getPgClient('postgres', HOST);
      await client.connect();
      await client.query(sqlIn('migrations'));
      const tables = await client.query<{ tablename: string }>(
        `select tablename from pg_tables where schemaname = 'public'`,
      );
      const reset = `truncate ${tables.rows.map(({ tablename }) => tablename).join(', ')} restart identity; ${sqlIn('seeds')}`;
      await use({ url: `postgres://postgres:password@${HOST}:${port}/postgres`, reset: () => client.query(reset) });
      await client.end();
      await server.stop();
    },
    { scope: 'worker' },
  ],

  inbox: [
    async ({}, use) => {
      const mails: { to: string[]; subject: string }[] = [];
      const server = new SMTPServer({
        authOptional: true,
        disabledCommands: ['STARTTLS'],
        disableReverseLookup: true,
        closeTimeout: 1,
        onData(stream, { envelope }, done) {
          const to = envelope.rcptTo.map(({ address }) => address);
          simpleParser(stream).then(({ subject = '' }) => (mails.push({ to, subject }), done()), done);
        },
      });
      await once(server.listen(0, HOST), 'listening');
      await use({
        port: (server.server.address() as AddressInfo).port,
        subjectsFor: (address) => mails.filter(({ to }) => to.includes(address)).map(({ subject }) => subject),
      });
      await new Promise<void>((closed) => server.close(closed));
    },
    { scope: 'worker' },
  ],

  shop: [
    async ({ db, inbox }, use) => {
      const port = await freePort();
      const env = { PORT: `${port}`, DATABASE_URL: db.url, SMTP_HOST: HOST, SMTP_PORT: `${inbox.port}`, STAFF_KEY };
      const app = spawn(process.execPath, ['fixtures/bookshop/main.mjs'], {
        env,
        stdio: ['ignore', 'pipe', 'inherit'],
      });
      await once(app.stdout.resume(), 'data');
      await use(`http://${HOST}:${port}`);
      app.kill();
      await once(app, 'exit');
    },
    { scope: 'worker' },
  ],

  baseURL: async ({ db, shop }, use) => {
    await db.reset();
    await use(shop);
  },
});
