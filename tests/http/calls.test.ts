import { call, expect, test } from './support.js';

test.beforeEach(({ bank }) => bank.on('* /*').reply(200, { access_token: 'reply-secret', ok: true }));

test('waits give the first call, the next, or all', async ({ bank }) => {
  const early = Promise.all([bank.waitForNext('POST /charges/:id'), bank.waitForNext('POST /charges/:id')]);
  for (const n of [1, 2, 3]) await call(bank, `POST /charges/${n}`, { n });
  expect((await early).map(({ params }) => params.id).sort()).toEqual(['1', '2']);
  expect(await bank.waitFor('POST /charges/:id')).toMatchObject({
    method: 'POST',
    path: '/charges/1',
    json: { n: 1 },
    text: '{"n":1}',
  });
  expect((await bank.waitFor('POST /charges/:id', { where: ({ params }) => params.id === '2' })).json).toEqual({
    n: 2,
  });
  await expect(bank.expectNone('POST /*', { within: 1, unseen: true })).rejects.toThrow(
    'but this one came:\n  POST /charges/3',
  );
  expect(await bank.waitForMany(2, 'POST /*')).toHaveLength(3);
  await bank.expectNone('POST /*', { within: 1, unseen: true });
  expect(await bank.received('GET /*')).toEqual([]);
});

test('a wait that fails lists the nearest calls first, and how each differs', async ({ bank }) => {
  await expect(bank.waitFor('GET /a', { timeout: 1 })).rejects.toThrow('"bank" got no call at all in this scenario.');
  await call(bank, 'GET /rates');
  await call(bank, 'POST /charges', { amount: 125, password: 'sent-secret' });
  await expect(
    bank.waitFor('POST /charges', { body: { amount: 1250, password: 'wanted-secret' }, timeout: 1 }),
  ).rejects.toThrow(
    [
      'Expected a call of POST /charges (body {"amount":1250,"password":"***"}) within 1 ms, but none came.',
      '',
      '"bank" got 2 calls in this scenario:',
      '  POST /charges: 200 OK',
      '    - wanted body.amount 1250, but it is 125',
      '    - wanted body.password "***", but it is "***"',
      '  GET /rates: 200 OK',
      '    - wanted method "POST", but it is "GET"',
    ].join('\n'),
  );
});

test('the matchers pass and fail as the waits do, and refuse to check nothing', async ({ bank }) => {
  await call(bank, 'POST /charges', new URLSearchParams('amount=5'));
  await expect(bank).toReceiveCall('POST /charges', { body: { amount: 5 } });
  await expect(bank).not.toReceiveCall('POST /refunds', { timeout: 1 });
  const charge = await bank.waitFor('POST /charges');
  expect(charge).toMatchCall({ body: { amount: /^5$/ } });
  for (const [act, message] of [
    [() => expect(bank).toReceiveCall('POST /refunds', { timeout: 1 }), 'Expected a call of POST /refunds'],
    [() => expect(bank).not.toReceiveCall('POST /charges', { timeout: 1 }), 'Expected no call of POST /charges'],
    [() => expect(bank).not.toReceiveCall('POST /refunds'), 'Say how long no call may come'],
    [() => expect(charge).toMatchCall({ body: { amount: 6 } }), 'wanted form field amount 6, but it is "5"'],
    [() => expect(charge).toMatchCall({}), 'would check nothing'],
    [() => bank.expectNone('POST /charges', undefined as never), '`within` of bank.expectNone() must be'],
    [() => bank.waitFor('POST /charges', { where: (async () => false) as never }), '`where` returned a promise'],
  ] as const) {
    await expect.soft((async () => act())()).rejects.toThrow(message);
  }
});

test('an exchange is shown without its credentials', async ({ bank }) => {
  const headers = { authorization: 'Basic s1', 'x-api-key': 's2', cookie: 'id=s3', 'idempotency-key': 'order-7' };
  const card = { number: '4242 4242 4242 4242', cvc: 987 };
  await call(
    bank,
    'POST /json?key=s4&page=2',
    `{"id":7531901110010000431,"clientSecret":"s5","card":${JSON.stringify(card)}}`,
    { headers },
  );
  await call(bank, 'POST /form', new URLSearchParams('card[cvc]=987&client_secret=s6&amount=5'));
  await call(bank, 'POST /xml', '<a><w:Password Type="t">s7</w:Password><Amount>5</Amount></a>');
  await call(bank, 'POST /inner', {
    url: 'https://u:s1@db.test/?token=s2',
    query: '{ login(password:"s3") }',
    tokens: ['s4'],
    fields: [{ name: 'password', value: 's5' }],
  });
  await call(bank, 'POST /oauth', new URLSearchParams({ grant_type: 'x', code: 's1', payload: '{"password":"s2"}' }));
  await call(bank, 'POST /attribute', '<a apiKey="s1" href="/b?token=s2"/>', {
    headers: { referer: 'https://x.test/?token=s3' },
  });
  await call(bank, 'POST /cut', '{"password": "s8');
  await call(bank, 'POST /bytes', new Uint8Array([0, 1]), { headers: { 'content-type': 'image/png' } });
  const { attached } = await bank.end();
  const all = Object.entries(attached).flat().join('\n');
  expect(all).not.toMatch(/\bs\d\b|secret"?[^=":]*reply|reply-secret|\b987\b|4242 4242/);
  for (const kept of [
    'idempotency-key: order-7',
    '7531901110010000431',
    '***4242',
    'amount=5',
    '<Amount>5<',
    '(2 bytes of image/png)',
    '"ok": true',
  ]) {
    expect.soft(all).toContain(kept);
  }
  expect(Object.keys(attached)[0]).toBe('bank: POST /json?key=***&page=2 → 200 OK');
});
