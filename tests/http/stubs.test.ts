import { connect } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { settingsFrom } from '../../framework/http/options.js';
import { parseRoute } from '../../framework/http/route.js';
import { call, expect, test } from './support.js';

test('a stub matches by method, path, query, headers and a part of the body', async ({ start }) => {
  const service = await start({ retryWindow: 0 });
  const form = new URLSearchParams('amount=1250&metadata[order]=7&note=a+b');
  const upload = new FormData();
  upload.set('to', 'bob');
  upload.set('file', new Blob(['%PDF']), 'a.pdf');
  const order = { amount: 1250, card: { brand: 'visa', last4: '4242' }, items: [{ id: 1, n: 2 }] };
  for (const [route, criteria, called, body, matches] of [
    ['POST /charges', {}, 'POST /charges?x=1', undefined, true],
    ['POST /charges', {}, 'PUT /charges', undefined, false],
    ['POST /charges', {}, 'POST /charges/', undefined, false],
    ['* /charges/:id', {}, 'DELETE /charges/a%2Fb', undefined, true],
    ['GET /charges/:id', {}, 'GET /charges/', undefined, false],
    ['get /files/*', {}, 'GET /files/a/b.pdf', undefined, true],
    ['GET /bücher/m:run', {}, 'GET /bücher/m:run', undefined, true],
    ['GET /a?live=no', { query: { n: 1 } }, 'GET /a?n=1&live=no&more', undefined, true],
    ['GET /a', { query: { n: 1 } }, 'GET /a?n=12', undefined, false],
    ['GET /a', { query: { constructor: /./ } }, 'GET /a', undefined, false],
    ['GET /a', { headers: { 'X-Version': /^2/g } }, 'GET /a', undefined, true],
    ['GET /a', { headers: { 'X-Version': '2' } }, 'GET /a', undefined, false],
    ['POST /a', { body: { card: { last4: /42$/ }, items: [{ id: 1 }] } }, 'POST /a', order, true],
    ['POST /a', { body: { amount: '1250' } }, 'POST /a', order, false],
    ['POST /a', { body: { items: [] } }, 'POST /a', order, false],
    ['POST /a', { body: { coupon: null } }, 'POST /a', order, false],
    ['POST /a', { body: { amount: 1250, metadata: { order: 7 } } }, 'POST /a', form, true],
    ['POST /a', { body: { to: 'bob', file: 'a.pdf' } }, 'POST /a', upload, true],
    ['POST /a', { body: { to: 'bo' } }, 'POST /a', upload, false],
    ['POST /a', { body: { t: ['a', 'b'] } }, 'POST /a', new URLSearchParams('t[]=a&t[]=b'), true],
    ['POST /a', { body: { t: ['b', 'a'] } }, 'POST /a', new URLSearchParams('t=a&t=b'), false],
    ['GET /a', { query: { t: 'b' } }, 'GET /a?t=a&t=b', undefined, true],
    ['POST /a', { body: 'a b' }, 'POST /a', form, true],
    ['POST /a', { body: '' }, 'POST /a', 'text', false],
    ['POST /a', { body: {} }, 'POST /a', 'text', false],
  ] as const) {
    const bank = await service.scenario();
    await bank.on(route, criteria).reply(204);
    const status = (await call(bank, called, body, { headers: { 'x-version': '2.1' } })).slice(0, 3);
    expect
      .soft([status, (await bank.end()).errors.length], JSON.stringify([route, criteria, called]))
      .toEqual(matches ? ['204', 0] : ['501', 1]);
  }
});

test('a reply is JSON, text, bytes, or what a function makes of the call', async ({ bank }) => {
  await bank.on('GET /json').reply(201, { id: 1 }, { headers: { 'Set-Cookie': ['a=1', 'b=2'] } });
  await bank.on('GET /text').reply(200, 'ü');
  await bank.on('GET /bytes').reply(200, new Uint8Array([0, 255]), { headers: { 'Content-Type': 'image/png' } });
  await bank.on('POST /echo/:id').reply(200, async ({ params, query, json }) => ({ params, query, json }));
  await bank.on('GET /made').reply(() => ({ status: 418, body: 'tea' }));
  const [json, text, bytes] = await Promise.all(['json', 'text', 'bytes'].map((path) => fetch(`${bank.url}/${path}`)));
  expect([json, text, bytes].map((one) => one!.headers.get('content-type'))).toEqual([
    'application/json',
    'text/plain; charset=utf-8',
    'image/png',
  ]);
  expect([await json!.json(), json!.headers.getSetCookie(), await text!.text(), [...(await bytes!.bytes())]]).toEqual([
    { id: 1 },
    ['a=1', 'b=2'],
    'ü',
    [0, 255],
  ]);
  expect(
    await call(bank, 'POST /echo/a%20b?n=1&n=2', gzipSync('[7]'), { headers: { 'content-encoding': 'gzip' } }),
  ).toBe('200 {"params":{"id":"a b"},"query":{"n":"1,2"},"json":[7]}');
  expect(await call(bank, 'GET /made')).toBe('418 tea');
});

test('replies come in order, the newest stub first, and the last repeats unless it is counted', async ({ bank }) => {
  await bank.on('GET /a').reply(200, 'old');
  await bank.on('GET /a').reply(503, 'busy', { times: 2 }).drop().reply(200, 'new', { times: 1 });
  const replies = [];
  for (let n = 0; n < 6; n++) replies.push(await call(bank, 'GET /a').catch(() => 'dropped'));
  expect(replies).toEqual(['503 busy', '503 busy', 'dropped', '200 new', '200 old', '200 old']);
});

test('a delayed or hung call waits until its caller or its scenario goes', async ({ bank }) => {
  await bank.on('GET /slow').reply(200, 'late', { delay: 600_000 });
  await bank.on('GET /hung').hang();
  const giveUp = new AbortController();
  const abandoned = call(bank, 'GET /hung', undefined, { signal: giveUp.signal }).catch(() => 'gave up');
  await bank.waitFor('GET /hung');
  giveUp.abort();
  // The application retries when its call is cut short.
  const waiting = Promise.all([
    abandoned,
    call(bank, 'GET /slow'),
    call(bank, 'GET /hung').then(() => call(bank, 'GET /hung')),
  ]);
  await bank.waitForMany(3, 'GET /*');
  expect((await bank.end()).errors).toEqual([]);
  expect(await waiting).toEqual(['gave up', '200 late', '410 The scenario has ended.']);
});

test('standing stubs hold throughout, and a scenario’s stubs and calls end with it', async ({ start }) => {
  const service = await start({ standing: (stubs) => stubs.on('GET /keys/:id').reply(200, ({ params }) => params.id) });
  expect(await call(service, 'GET /keys/1')).toBe('200 1');
  expect(await call(service, 'GET /other')).toMatch(
    /^501 [^]*No scenario is running. Stub a call at the start with httpService/,
  );
  const first = await service.scenario();
  await expect(first.waitFor('GET /x', { timeout: 1 })).rejects.toThrow(
    'before this scenario: No stub of "bank" matches GET /other',
  );
  await first.on('GET /keys/2').reply(404);
  expect(await call(service, 'GET /keys/2')).toBe('404');
  expect((await first.end()).errors).toEqual([]);
  const second = await service.scenario();
  expect([await second.received(), await call(service, 'GET /keys/2')]).toEqual([[], '200 2']);
  expect(() => first.on('GET /a')).toThrow('bank.on() was called while no scenario is running.');
});

test('a call that goes wrong fails the scenario, and says why', async ({ start }) => {
  const service = await start({ maxSize: 1000, retryWindow: 0 });
  const chunked = { body: new Blob(['x'.repeat(1001)]).stream(), duplex: 'half' };
  for (const [act, status, error] of [
    [
      (bank) => call(bank, 'POST /charges', { amount: 125 }),
      501,
      'No stub of "bank" matches POST /charges, so the application got a 501.\nThe nearest stub is POST /charges (body {"amount":1250}):\n  - wanted body.amount 1250, but it is 125\n',
    ],
    [
      (bank) => call(bank, 'GET /onse'),
      501,
      'The nearest stub is GET /once:\n  - wanted path "/once", but it is "/onse"',
    ],
    [
      (bank) => call(bank, 'GET /once').then(() => call(bank, 'GET /once')),
      501,
      'it matches, but was set for 1 call only',
    ],
    [
      (bank) => call(bank, 'GET /throws'),
      500,
      'The stub of "bank" for GET /throws threw, so the application got a 500: boom',
    ],
    [(bank) => call(bank, 'GET /shape'), 500, "a stub's function does not know `id`"],
    [
      (bank) => call(bank, 'PUT /a', 'x'.repeat(1001)),
      413,
      "has a body of over 1000 bytes, which is the service's maxSize",
    ],
    [(bank) => call(bank, 'PUT /a', undefined, chunked), 413, 'has a body of over 1000 bytes'],
    [
      (bank) => call(bank, 'PUT /a', gzipSync('x'.repeat(9999)), { headers: { 'content-encoding': 'gzip' } }),
      413,
      'over 1000 bytes',
    ],
    [(bank) => fetch(bank.url.replace('http', 'https')).catch(() => '000'), 0, 'with TLS, but its url is plain HTTP'],
  ] as const) {
    const bank = await service.scenario();
    await bank.on('POST /charges', { body: { amount: 1250 } }).reply(201);
    await bank.on('GET /once').reply(200, '', { times: 1 });
    await bank.on('GET /throws').reply(() => Promise.reject(new Error('boom')));
    await bank.on('GET /shape').reply(() => ({ id: 1 }) as never);
    expect.soft(Number(String(await act(bank)).slice(0, 3))).toBe(status);
    expect.soft((await bank.end()).errors).toEqual([expect.stringContaining(error)]);
  }
});

test('a stub that could match nothing, or reply with nothing valid, is refused', async ({ bank }) => {
  for (const [act, message] of [
    [() => bank.on('/charges'), "A route is a method and a path, such as 'POST /charges'"],
    [() => bank.on('PSOT /charges'), 'but this is "PSOT /charges"'],
    [() => bank.on('GET /charges/{id}'), 'has {id}. A parameter is a whole part of the path'],
    [() => bank.on('GET /a', { json: {} } as never), 'on() does not know `json`'],
    [() => bank.on('GET /a', { body: { id: undefined } }), 'The criterion body.id is undefined.'],
    [() => bank.on('GET /a', { body: { id: expect.any(String) } }), 'The criterion body.id is of the class Any.'],
    [() => bank.on('GET /a', { body: undefined }), 'The criterion body is undefined.'],
    [() => bank.on('GET /a').reply({ id: 1 } as never), 'The status in reply() must be a whole number from 200 to 599'],
    [() => bank.on('GET /a').reply(200, '', { headers: { a: 'b\r\nc: d' } }), 'Invalid character in header content'],
    [() => bank.on('GET /a').reply(200, Buffer.alloc(11 * 2 ** 20)), "the service's maxSize is 10485760"],
    [() => settingsFrom({ scope: 'run' } as never), "httpService() cannot have scope 'run'"],
  ] as const) {
    expect.soft(act).toThrow(message);
  }
});

test('any text is a parameter’s value, exactly', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'grapheme', minLength: 1 }), (id) => {
      expect(parseRoute('GET /a/:id/b').paramsIn(`/a/${encodeURIComponent(id)}/b`)).toEqual({ id });
    }),
    { seed: 16 },
  );
});

test('a retry that is due when the scenario ends does not reach the next', async ({ start }) => {
  const service = await start({ retryWindow: 2000 });
  const first = await service.scenario();
  await first.on('POST /charges').reply(503);
  await call(service, 'POST /charges');
  const retry = sleep(300).then(() => call(service, 'POST /charges'));
  expect((await first.end()).errors).toEqual([]);
  const second = await service.scenario();
  expect([await retry, await second.received()]).toEqual(['410 The scenario has ended.', []]);
  expect(await call(service, 'POST /charges')).toContain('If this is its retry, raise the option retryWindow.');
});

test('a scenario does not pass while a stub’s function is still running', async ({ start }) => {
  const service = await start({ timeout: 2000, retryWindow: 0 });
  for (const [work, error] of [
    [() => sleep(100).then(() => Promise.reject(new Error('late'))), 'threw, so the application got a 500: late'],
    [() => new Promise<never>(() => undefined), 'was still in its function 2000 ms after the scenario'],
  ] as const) {
    const bank = await service.scenario();
    await bank.on('GET /a').reply(work);
    const called = call(bank, 'GET /a');
    await bank.waitFor('GET /a');
    expect((await bank.end()).errors).toEqual([expect.stringContaining(error)]);
    await called;
  }
});

test('an upload is unframed, and one that breaks off is a call all the same', async ({ bank }) => {
  await bank.on('PUT /a').reply(200, ({ text }) => text);
  const framed = '5\r\nhello\r\n1;chunk-signature=x\r\n!\r\n0\r\nx-amz-checksum-crc32:x\r\n\r\n';
  expect(await call(bank, 'PUT /a', framed, { headers: { 'content-encoding': 'aws-chunked' } })).toBe('200 hello!');
  connect(bank.port, bank.host)
    .on('error', () => undefined)
    .end('PUT /b HTTP/1.1\r\nContent-Length: 9\r\n\r\nhalf')
    .resume();
  expect((await bank.waitFor('PUT /b')).text).toBe('half');
});
