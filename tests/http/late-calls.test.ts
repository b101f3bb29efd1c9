/** Calls that are still arriving when a check ends, or that come as their scenario ends. */
import { once } from 'node:events';
import { request } from 'node:http';
import { connect } from 'node:net';
import type { HttpService } from '../../framework/http/types.js';
import { config, sharedRun } from '../support/project.js';
import { call, expect, test } from './support.js';

/** Sends a call's headers and half of `{"amount":125}`. Gives what sends the rest. */
async function beginUpload({ host, port }: HttpService, path: string) {
  const upload = request({ host, port, path, method: 'POST', headers: { expect: '100-continue' }, agent: false });
  upload.on('error', () => undefined).on('response', (response) => response.resume());
  await once(upload, 'continue');
  upload.write('{"amount":');
  return () => void upload.end('125}');
}

/** Makes the scenario end on a call that hangs, and runs `act` once the ending has released that call. */
async function whileEnding<T>(bank: HttpService & { end(): Promise<T> }, act: () => Promise<unknown>): Promise<T> {
  await bank.on('GET /hung').hang();
  const acted = call(bank, 'GET /hung').then(act);
  await bank.waitFor('GET /hung');
  const [ended] = await Promise.all([bank.end(), acted]);
  return ended;
}

test('a check for no call fails on one whose body is still arriving, and only on one that it means', async ({
  bank,
}) => {
  await beginUpload(bank, '/charges?live=no');
  await beginUpload(bank, 'http://api.bank.test/payouts');
  const arriving = 'but this one was still arriving:\n  POST ';
  await expect(bank.expectNone('POST /charges', { within: 1 })).rejects.toThrow(`${arriving}/charges?live=no`);
  await expect(expect(bank).not.toReceiveCall('* http://api.bank.test/*', { timeout: 1 })).rejects.toThrow(arriving);
  await expect(bank.waitFor('POST /charges', { timeout: 1 })).rejects.toThrow('/charges?live=no was still arriving.');
  await bank.expectNone('POST /refunds', { within: 1 });
  await bank.expectNone('POST /charges', { query: { live: 'yes' }, within: 1 });
  expect(await bank.received('GET /*')).toEqual([]);
});

test('what counts calls, or needs their bodies, waits for one that has begun', async ({ bank }) => {
  await bank.on('POST /charges').reply(201);
  await call(bank, 'POST /charges', { amount: 1 });
  const sendRest = await beginUpload(bank, '/charges');
  const checks = Promise.allSettled([
    bank.received().then(({ length }) => length),
    bank.waitForMany(1, 'POST /charges').then(({ length }) => length),
    bank.expectNone('POST /charges', { body: { amount: 125 }, within: 1 }),
    bank.expectNone('POST /charges', { where: ({ text }) => text.includes('125'), within: 1 }),
    bank.expectNone('POST /charges', { body: { amount: 7 }, within: 1 }),
  ]);
  await bank.expectNone('GET /other', { within: 50 });
  sendRest();
  const came = { reason: { message: expect.stringContaining('but this one came') } };
  expect(await checks).toMatchObject([{ value: 2 }, { value: 2 }, came, came, { status: 'fulfilled' }]);
});

test('a body that never ends fails the checks that need it, and its scenario if it has no stub', async ({ start }) => {
  const bank = await (await start({ timeout: 50, retryWindow: 0 })).scenario();
  await bank.on('POST /logs').reply(200);
  await beginUpload(bank, '/logs');
  await beginUpload(bank, '/charges');
  const stalled = 'The body of POST /charges was still arriving at "bank" after 50 ms';
  await expect(bank.received('POST /charges')).rejects.toThrow(stalled);
  await expect(bank.expectNone('POST /charges', { body: 'x', within: 1 })).rejects.toThrow(stalled);
  expect((await bank.end()).errors).toEqual([expect.stringContaining('No stub of "bank" matches POST /charges')]);
});

test("a call that is arriving at the scenario's end still meets its stub's function", async ({ bank }) => {
  await bank.on('POST /charges').reply(({ text }) => Promise.reject(new Error(`got ${text}`)));
  const sendRest = await beginUpload(bank, '/charges');
  const ended = bank.end();
  sendRest();
  expect((await ended).errors).toEqual([expect.stringContaining('got {"amount":125}')]);
});

for (const [what, route, body, fails] of [
  ['a call without a stub', 'POST /refunds', undefined, true],
  ['a call like a failed one, with a body that no stub has', 'POST /charges', { amount: 7 }, true],
  ['a repeat of a call that went well, whose stub is used up', 'POST /payouts', undefined, true],
  ['a retry whose stub is used up', 'POST /charges', { amount: 125 }, false],
  ['a retry with a new query', 'POST /charges?try=2', { amount: 125 }, false],
] as const) {
  test(`during the retry window, ${what} ${fails ? 'fails the' : 'fails no'} scenario`, async ({ start }) => {
    const service = await start();
    const bank = await service.scenario();
    await bank.on('POST /charges', { body: { amount: 125 } }).reply(503, '', { times: 1 });
    await bank.on('POST /payouts').reply(201, '', { times: 1 });
    await call(bank, 'POST /charges', { amount: 125 });
    await call(bank, 'POST /payouts');
    const { errors, attached } = await whileEnding(bank, () => call(service, route, body));
    const unmatched = `No stub of "bank" matches ${route}, so the application got a 410.`;
    expect(errors.map((error) => error.split('\n')[0])).toEqual(fails ? [unmatched] : []);
    expect(Object.keys(attached)).toContain(`bank: ${route} → 410 Gone`);
    expect(await (await service.scenario()).end()).toEqual({ errors: [], attached: {} });
  });
}

test('during the retry window, a call that cannot be read fails the scenario', async ({ start }) => {
  const bank = await (await start({ maxSize: 5 })).scenario();
  const { errors } = await whileEnding(bank, () => call(bank, 'POST /charges', 'too long'));
  expect(errors).toEqual([expect.stringContaining('POST /charges of "bank" got a 413')]);
});

test('a call that Node or the proxy would refuse by itself fails the scenario', async ({ start }) => {
  const service = await start({ retryWindow: 0 });
  for (const [head, error] of [
    ['POST /charges HTTP/1.1\r\nExpect: more', 'No stub of "bank" matches POST'],
    ['CONNECT api.bank.test HTTP/1.1', 'a tunnel to "api.bank.test", which is not a host and a port'],
  ]) {
    const bank = await service.scenario();
    await once(connect(bank.port, bank.host).end(`${head}\r\n\r\n`).resume(), 'close');
    expect((await bank.end()).errors).toEqual([expect.stringContaining(error!)]);
  }
});

test.describe('in a run', () => {
  const run = sharedRun({
    'playwright.config.ts': config({ imports: `import { resources } from './resources';`, stages: 'resources' }),
    'resources.ts': `
      import { defineResources } from 'playwright-stages';
      import { httpService } from 'playwright-stages/http';
      export const resources = defineResources({ bank: httpService() });`,
    'a.spec.ts': `
      import { fixture, scenarios, stage } from 'playwright-stages';
      import { resources } from './resources';
      class Shop extends stage({ bank: fixture() }) {
        async it_hangs_and_then_calls(path) {
          await this.bank.on('GET /rates').hang({ times: 1 });
          fetch(this.bank.url + '/rates').then(() => fetch(this.bank.url + path));
          await this.bank.waitFor('GET /rates');
        }
      }
      const scenario = scenarios(resources.test, Shop);
      scenario('wrong', ({ then }) => then.it_hangs_and_then_calls('/refunds'));
      scenario('retry', ({ then }) => then.it_hangs_and_then_calls('/rates'));
      resources.test('next', ({ bank }) => bank.expectNone('* /*', { within: 1 }));`,
  });

  test('a wrong call in the retry window fails its scenario and is in the report, and a retry fails none', () => {
    expect(Object.fromEntries(run.project.tests().map(({ title, errors }) => [title, errors]))).toEqual({
      wrong: [expect.stringContaining('No stub of "bank" matches GET /refunds')],
      retry: [],
      next: [],
    });
    expect(run.project.read('stages-report/scenarios.txt')).toContain('No stub of "bank" matches GET /refunds');
    expect(run.project.read('stages-report/report.json')).toContain('bank: GET /refunds → 410 Gone');
  });
});
