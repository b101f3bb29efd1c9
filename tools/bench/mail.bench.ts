// The mail server against stock smtp-server with mailparser, and over a long run. BENCH_MAILS=10,100 makes it short.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { createTransport } from 'nodemailer';
import { mailClient } from '../../framework/mail/fixture.js';
import { settingsFrom } from '../../framework/mail/options.js';
import { startServer } from '../../framework/mail/server/start.js';
import { alternate, median, printRatio, rounds, timeNode, type Sample } from './measure.js';
import { PLAYWRIGHT_CLI, workspace } from './workspace.js';

const [FEW = 1000, MANY = 10_000] = process.env.BENCH_MAILS?.split(',').map(Number) ?? [];
const MAILS_PER_SCENARIO = 10;
const MESSAGE = {
  from: 'orders@shop.test',
  subject: 'Your order',
  text: 'Thank you for your order. '.repeat(40),
  html: `<p>${'Thank you for your order. '.repeat(40)}</p><a href="https://shop.test/orders/1">View it</a>`,
};

const cwd = workspace('mail', {
  'playwright.config.ts': `
    import { withStages } from 'playwright-stages';
    import { resources } from './resources';
    export default withStages({ workers: 1, timeout: 0, reporter: 'dot' }, { resources });`,
  'resources.ts': `
    import { defineResources } from 'playwright-stages';
    import { smtpServer } from 'playwright-stages/mail';
    export const resources = defineResources({ mail: smtpServer({ timeout: 120000 }) });
    export const { test } = resources;
    export const MESSAGE = ${JSON.stringify(MESSAGE)};`,
  'latency.spec.ts': `
    import { randomBytes } from 'node:crypto';
    import { EventEmitter, once } from 'node:events';
    import { writeFileSync } from 'node:fs';
    import { expect } from '@playwright/test';
    import { createTransport } from 'nodemailer';
    import { MESSAGE, test } from './resources';

    const [count, bytes] = [Number(process.env.MAILS), Number(process.env.BYTES)];
    async function measure(port, to, next) {
      const transport = createTransport({ host: '127.0.0.1', port });
      const content = randomBytes(bytes);
      const times = [];
      // The first mail is small and does not count: it loads the parser.
      for (let n = 0; n <= count; n++) {
        const attachments = n && bytes ? [{ filename: 'big.bin', content }] : [];
        const began = performance.now();
        const [message] = await Promise.all([next(), transport.sendMail({ ...MESSAGE, to, attachments })]);
        if (n) times.push(performance.now() - began);
        expect([message.subject, ...message.attachments.map((file) => file.content.equals(content))])
          .toEqual(['Your order', ...attachments.map(() => true)]);
      }
      writeFileSync('times.json', JSON.stringify(times));
    }

    test('ours', ({ mail }) => measure(mail.port, mail.address('alice'), () => mail.waitForNext()));

    // It runs in the worker itself, looks up no DNS and attaches no evidence, all of which is in its favour.
    test('stock', async () => {
      const [{ SMTPServer }, { simpleParser }] = [await import('smtp-server'), await import('mailparser')];
      const inbox = new EventEmitter();
      const smtp = new SMTPServer({
        disabledCommands: ['AUTH', 'STARTTLS'],
        disableReverseLookup: true,
        onData: (stream, session, reply) => simpleParser(stream).then((message) => { reply(); inbox.emit('mail', message); }),
      });
      await once(smtp.listen(0, '127.0.0.1'), 'listening');
      await measure(smtp.server.address().port, 'alice@example.test', async () => (await once(inbox, 'mail'))[0]);
      smtp.close();
    });`,
  'volume.spec.ts': `
    import { expect } from '@playwright/test';
    import { createTransport } from 'nodemailer';
    import { MESSAGE, test } from './resources';
    for (let n = 0; n < process.env.MAILS / ${MAILS_PER_SCENARIO}; n++) {
      test('scenario ' + n, async ({ mail }) => {
        const transport = createTransport({ host: mail.host, port: mail.port });
        const send = () => transport.sendMail({ ...MESSAGE, to: mail.address('alice') });
        await Promise.all(Array.from({ length: ${MAILS_PER_SCENARIO} }, send));
        expect(await mail.waitForMany(${MAILS_PER_SCENARIO})).toHaveLength(${MAILS_PER_SCENARIO});
      });
    }`,
});

async function sendToResume(contender: 'ours' | 'stock', mails: number, bytes: number): Promise<Sample> {
  const env = { MAILS: String(mails), BYTES: String(bytes) };
  const args = [PLAYWRIGHT_CLI, 'test', 'latency', '--grep', `${contender}$`];
  const { mb } = await timeNode(args, { cwd, env, prints: /\b1 passed/ });
  return { ms: median(JSON.parse(readFileSync(join(cwd, 'times.json'), 'utf8')) as number[]), mb };
}

function wholeRun(mails: number): Promise<Sample> {
  const prints = new RegExp(`\\b${mails / MAILS_PER_SCENARIO} passed`);
  return timeNode([PLAYWRIGHT_CLI, 'test', 'volume'], { cwd, env: { MAILS: String(mails) }, prints });
}

/** What the server and a worker's client still hold after so many mails, without Playwright's copies of the evidence. */
async function printRetained(): Promise<void> {
  const settings = settingsFrom({});
  const stops: (() => unknown)[] = [];
  const server = await startServer(settings, {
    onStop: (stop) => stops.push(stop),
    log() {},
    register() {},
    tempDir: () => cwd,
  });
  const { mail, begin } = mailClient(server, settings);
  const transport = createTransport({ host: server.host, port: server.port });
  console.log('\nHeap and buffers of a process with the server and its client, after a garbage collection');
  let sent = 0;
  const [few = NaN, many = NaN] = [await retainedAfter(FEW), await retainedAfter(MANY)];
  printRatio(`${MANY} mails / ${FEW} mails`, many / few, { atMost: 1.25 });
  for (const stop of stops.reverse()) await stop();

  async function retainedAfter(mails: number): Promise<number> {
    for (; sent < mails; sent += MAILS_PER_SCENARIO) {
      const end = await begin();
      const send = (): Promise<unknown> => transport.sendMail({ ...MESSAGE, to: mail.address('alice') });
      await Promise.all(Array.from({ length: MAILS_PER_SCENARIO }, send));
      if ((await mail.received()).length !== MAILS_PER_SCENARIO) throw new Error('A mail was lost.');
      end({ status: 'passed' });
    }
    // smtp-server's greeting timer holds each connection for 100 ms.
    await new Promise((resolve) => setTimeout(resolve, 300));
    globalThis.gc?.();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    const mb = (heapUsed + arrayBuffers) / 2 ** 20;
    console.log(`  after ${mails} mails: ${mb.toFixed(1)} MB`);
    return mb;
  }
}

const small = await alternate('Send to resume on a fresh connection, the median of 50 mails', rounds(3), {
  'playwright-stages': () => sendToResume('ours', 50, 0),
  'smtp-server with mailparser': () => sendToResume('stock', 50, 0),
});
printRatio('times faster', small['smtp-server with mailparser'].ms / small['playwright-stages'].ms, { atLeast: 8 });

const large = await alternate('Send to resume for one 20 MB attachment, and the memory of the whole run', rounds(3), {
  'playwright-stages': () => sendToResume('ours', 1, 20_000_000),
  'smtp-server with mailparser': () => sendToResume('stock', 1, 20_000_000),
});
printRatio('times faster', large['smtp-server with mailparser'].ms / large['playwright-stages'].ms);

await alternate(`A whole run on one worker, ${MAILS_PER_SCENARIO} mails a scenario, with evidence`, rounds(1), {
  [`${FEW} mails`]: () => wholeRun(FEW),
  [`${MANY} mails`]: () => wholeRun(MANY),
});

await printRetained();
