// A stubbed call beside bare mockttp, an idling IMAP client beside an SMTP wait, and memory over many calls.
// Its rows are calls, idle and memory.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { alternate, chosenRows, median, printRatio, rounds, timeNode, type Sample } from './measure.js';
import { installPeers } from './peers.js';
import { PLAYWRIGHT_CLI, workspace } from './workspace.js';

installPeers();
const cwd = workspace('peers/outside', {
  'playwright.config.ts': `
    import { withStages } from 'playwright-stages';
    import { resources } from './resources';
    export default withStages({ workers: 1, timeout: 0, reporter: 'dot' }, { resources });`,
  'resources.ts': `
    import { defineResources, resource } from 'playwright-stages';
    import { httpService } from 'playwright-stages/http';
    import { smtpServer } from 'playwright-stages/mail';
    // It runs where ours does, in the runner's process.
    const mockttp = resource({
      async start(_needs, { onStop }) {
        const server = (await import('mockttp')).getLocal({ recordTraffic: false });
        // It would listen on every interface.
        server.listen = (listener) => new Promise((listening) => listener.listen(0, '127.0.0.1', listening));
        await server.start();
        onStop(() => server.stop());
        await server.forPost('/charges').thenJson(201, { id: 'ch_1' });
        return { url: 'http://127.0.0.1:' + server.port };
      },
    });
    const heap = () => (gc(), (process.memoryUsage().heapUsed + process.memoryUsage().external) / 1e6);
    export const resources = defineResources({
      mockttp,
      bank: httpService({ standing: (stubs) => stubs.on('GET /heap').reply(200, heap) }),
      mail: smtpServer({ scope: 'slot', imap: true }),
    });
    export { heap };`,
  'outside.spec.ts': `
    import { once } from 'node:events';
    import { writeFileSync } from 'node:fs';
    import { expect } from '@playwright/test';
    import { ImapFlow } from 'imapflow';
    import { createTransport } from 'nodemailer';
    import { heap, resources } from './resources';
    const { test } = resources;

    async function measure(count, work) {
      const times = [];
      for (let n = 0; n < count; n++) times.push(await work());
      writeFileSync('result.json', JSON.stringify(times));
    }
    async function charge({ url }) {
      const began = performance.now();
      const response = await fetch(url + '/charges', { method: 'POST', body: '{"amount":1250}' });
      if ((await response.json()).id !== 'ch_1') throw new Error('The stub did not answer.');
      return performance.now() - began;
    }
    test('@mockttp', ({ mockttp }) => measure(2000, () => charge(mockttp)));
    test('@plain', async ({ bank }) => {
      await bank.on('POST /charges').reply(201, { id: 'ch_1' });
      await measure(2000, () => charge(bank));
    });
    test('@function', async ({ bank }) => {
      await bank.on('POST /charges').reply(201, () => ({ id: 'ch_1' }));
      await measure(2000, () => charge(bank));
    });

    const send = (mail) => createTransport(mail.url).sendMail({ from: 'a@shop.test', to: 'desk@shop.test', text: 'Hi' });
    async function untilHeard(mail, heard) {
      const began = performance.now();
      const [ended] = await Promise.all([heard.then(() => performance.now()), send(mail)]);
      return ended - began;
    }
    test('@wait', ({ mail }) => measure(50, () => untilHeard(mail, mail.waitForNext())));
    test('@idle', async ({ mail }) => {
      const client = new ImapFlow({ ...mail.imap, auth: { user: 'desk@shop.test', pass: 'x' }, logger: false });
      await client.connect();
      await client.mailboxOpen('INBOX');
      void client.idle();
      await expect.poll(() => client.idling).toBe(true);
      await measure(50, () => untilHeard(mail, once(client, 'exists')));
      await client.logout();
    });

    const scenarios = Number(process.env.CALLS ?? 0) / 100;
    for (let n = 1; n <= scenarios; n++) test('@memory ' + n, async ({ bank }) => {
      await bank.on('POST /charges').reply(201, { id: 'ch_1' });
      for (let call = 0; call < 100; call++) await charge(bank);
      if (n === scenarios) await measure(1, async () => heap() + (await (await fetch(bank.url + '/heap')).json()));
    });`,
});

async function figure(tag: string, env: Record<string, string> = {}): Promise<number> {
  await timeNode([PLAYWRIGHT_CLI, 'test', '--grep', tag], { cwd, env, prints: /\d passed/ });
  return median(JSON.parse(readFileSync(join(cwd, 'result.json'), 'utf8')) as number[]);
}

const timeOf = (tag: string) => async (): Promise<Sample> => ({ ms: await figure(tag) });

const ROWS = {
  async calls(): Promise<void> {
    const contenders = { mockttp: timeOf('@mockttp'), ours: timeOf('@plain'), 'ours, a function': timeOf('@function') };
    const result = await alternate('A stubbed call, the median of 2,000', rounds(3), contenders);
    printRatio('ours over mockttp', result.ours.ms / result.mockttp.ms, { atMost: 2 });
    printRatio('a function over mockttp', result['ours, a function'].ms / result.mockttp.ms, { atMost: 2 });
  },
  async idle(): Promise<void> {
    const result = await alternate('From sending a mail to hearing of it, the median of 50', rounds(3), {
      'SMTP wait': timeOf('@wait'),
      IDLE: timeOf('@idle'),
    });
    printRatio('IDLE over the wait', result.IDLE.ms / result['SMTP wait'].ms, { atMost: 2 });
  },
  async memory(): Promise<void> {
    const kept = (calls: number): Promise<number> =>
      figure('@memory', { CALLS: String(calls), NODE_OPTIONS: '--expose-gc' });
    const [few, many] = [await kept(1000), await kept(10_000)];
    console.log(
      `\nKept by the runner and the worker: ${few.toFixed(1)} MB after 1,000 calls, ${many.toFixed(1)} MB after 10,000`,
    );
    printRatio('10,000 over 1,000', many / few, { atMost: 1.2 });
  },
};

for (const row of chosenRows(ROWS)) await row();
