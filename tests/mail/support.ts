import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { connect } from 'node:net';
import { createInterface } from 'node:readline';
import { test as base } from '@playwright/test';
import { createTransport, type SendMailOptions } from 'nodemailer';
import { mailClient } from '../../framework/mail/fixture.js';
import type { Mail } from '../../framework/mail/mail-types.js';
import { settingsFrom, type SmtpServerOptions } from '../../framework/mail/options.js';
import { startServer, type SmtpEndpoint, type StartedServer } from '../../framework/mail/server/start.js';

export { expect } from '../../framework/mail/matchers.js';

export interface Server extends StartedServer {
  /** Begins a scenario, as a worker of its own would. */
  scenario(journey?: 'begins' | 'continues'): Promise<Mail & { end(status?: 'passed' | 'failed' | 'timedOut'): void }>;
  stop(): Promise<void>;
}

/** Real servers in this process. run.test.ts covers what only `playwright test` can show. */
export const test = base.extend<{ start(options?: SmtpServerOptions): Promise<Server>; mail: Mail }>({
  start: async ({}, use, testInfo) => {
    const servers: Server[] = [];
    await use(async (options = {}) => {
      const settings = settingsFrom(options);
      const stops: (() => unknown)[] = [];
      const tempDir = () => mkdirSync(testInfo.outputPath(`server-${servers.length}`), { recursive: true })!;
      const started = await startServer(settings, {
        onStop: (stop) => stops.push(stop),
        log() {},
        register() {},
        tempDir,
      });
      const traveller = mailClient(started, settings);
      const server: Server = {
        ...started,
        async scenario(journey) {
          const { mail, begin } = journey ? traveller : mailClient(started, settings);
          const end = await begin(journey === 'continues', !!journey);
          return { ...mail, end: (status = 'passed') => end({ status }) };
        },
        async stop() {
          while (stops.length) await stops.pop()!();
        },
      };
      servers.push(server);
      return server;
    });
    for (const server of servers) await server.stop();
  },
  mail: async ({ start }, use) => use(await (await start()).scenario()),
});

export function send({ host, port }: SmtpEndpoint, message: SendMailOptions, transport: object = {}) {
  const usual = { from: 'Bookshop <orders@shop.test>', subject: 'Hello', ...(message.html ? {} : { text: 'Hi' }) };
  return createTransport({ host, port, ...transport }).sendMail({ ...usual, ...message });
}

/** A client that says exactly what it is told to. `say` gives the last line of the reply. */
export async function dial({ host, port }: SmtpEndpoint) {
  const socket = connect({ host, port }).on('error', () => undefined);
  const reader = createInterface({ input: socket }).on('error', () => undefined);
  const lines = reader[Symbol.asyncIterator]();
  const reply = async (): Promise<string> => {
    const { value } = await lines.next();
    return value?.[3] === '-' ? reply() : value;
  };
  const say = (text: string) => (socket.write(`${text}\r\n`), reply());
  await once(socket, 'connect');
  await reply();
  await say('EHLO client');
  const beginMail = async (to: string) => {
    for (const line of ['MAIL FROM:<orders@shop.test>', `RCPT TO:<${to}>`, 'DATA']) await say(line);
  };
  return { socket, say, reply, beginMail };
}

/** The message of the error, with each scenario's token replaced by `TOKEN`. */
export function failure(promise: Promise<unknown>): Promise<string> {
  return promise.then(
    () => 'it did not fail',
    (error: Error) => error.message.replace(/-[a-z]{12}(?=[@+])/g, '-TOKEN'),
  );
}
