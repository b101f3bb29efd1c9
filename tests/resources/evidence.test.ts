/** The report of a failure shows its cause: from the page, the application's log, the mail and the database. */
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { logEvidence } from '../../framework/resources/logs/evidence.js';
import { shownValue } from '../../framework/services/postgres/reset/row-masks.js';
import { allSteps } from '../../reports/model/queries.js';
import { executionOf, scenarioOf, spec, STAGES } from '../reports/support.js';
import { config, expect, sharedRun, test } from '../support/project.js';

const APP = `
  import { createServer } from 'node:http';
  const pages = {
    '/': '<button onclick="fetch(\\'/order\\', { method: \\'POST\\' })">Order</button> <a href="/terms" target="_blank">Terms</a>',
    '/basket': '<script>console.log("loaded"); console.error("No price for key-1234567"); basket.total();</script><img src="/missing.png">',
    '/terms': '<body style="height: 3000px; margin: 0; background: blue">',
  };
  createServer(({ url, method }, response) => {
    console.log(method, url);
    if (url === '/order') console.error(new TypeError('The stock is not a number'));
    response.writeHead(url === '/order' ? 500 : pages[url] ? 200 : 404, { 'content-type': 'text/html' }).end(pages[url]);
  }).listen(Number(process.argv[2]), '127.0.0.1');`;

const SCHEMA = `
  create table books (title text, id bigint primary key, stock int, note text, "passwordHash" text);
  insert into books values ('The Salt Road', 9007199254740993, 5, null, 'abc'), ('Old', 2, 1, null, null), ('Same', 3, 1, null, null);
  create table visits (page text); insert into visits values ('a'), ('a');
  create table events (id serial primary key); create table untouched (id int);`;

const run = sharedRun({
  ...STAGES,
  'app.mjs': APP,
  'schema.sql': SCHEMA,
  'resources.ts': `
    import { defineResources } from 'playwright-stages';
    import { smtpServer } from 'playwright-stages/mail';
    import { command, postgres } from 'playwright-stages/services';
    const shop = command({ scope: 'slot', run: (_, { port }) => [process.execPath, 'app.mjs', String(port)], ready: { url: '/' } });
    export const resources = defineResources({ shop, db: postgres({ migrations: 'schema.sql' }), mail: smtpServer() });`,
  'playwright.config.ts': config({
    imports: `import { resources } from './resources.js';`,
    stages: `resources, secrets: ['key-1234567'], report: { formats: ['failures'] }`,
  }),
  'a.spec.ts': spec(`
    import { createTransport } from 'nodemailer';
    import { resources } from './resources.js';
    class Customer extends stage({ page: all.fixture() }) {
      async opens(path) { await this.page.goto(path); }
      async orders() { await Promise.all([this.page.waitForResponse('**/order'), this.page.getByRole('button').click()]); }
      async opens_the_terms() { [this.terms] = await Promise.all([this.page.waitForEvent('popup'), this.page.getByRole('link').click()]); }
      async sees(text, where = 'page') { await expect(this[where].locator('body')).toContainText(text, { timeout: 300 }); }
    }
    const base = resources.test.extend({ baseURL: ({ shop }, use) => use(shop.url) });
    const shopping = scenarios(base, { given: Customer, when: Customer, then: Customer });
    shopping('server error', ({ given }) => given.opens('/').when.orders().then.sees('Thank you'));
    shopping('popup', ({ given }) => given.opens('/').when.opens_the_terms().then.sees('Terms', 'terms'));
    shopping('opener', ({ given }) => given.opens('/').when.opens_the_terms().then.sees('Thank you'));
    shopping('passes', ({ given }) => given.opens('/basket').then.sees(''));
    scenarios(base, { actors: { alice: Customer, bob: Customer } })('script error', async ({ given, then }) => {
      await given.alice.opens('/');
      await given.bob.opens('/basket');
      await then.alice.sees('Total');
    });
    scenarios(base, { when: Shop, then: Shop })('wrong row', async ({ db, mail, when, then }) => {
      await when.step('the order is booked', async () => {
        await db.query(\`update books set stock = stock - 2, note = 'key-1234567' where stock = 5; update books set stock = stock;
          delete from books where id = 2; insert into books (id) values (4); insert into visits values ('a');
          insert into events select generate_series(1, 25)\`);
        const transport = createTransport({ host: mail.host, port: mail.port, ignoreTLS: true });
        await transport.sendMail({ from: 'shop@shop.test', to: mail.address('alice'), subject: 'Two books', text: 'Thanks' });
        await mail.refusals();
      });
      await then.$_equals_$(3, 4);
    });`),
});

const attemptOf = (title: string) => executionOf(run.project, title).attempts[0]!;
const eventsOf = (title: string, ...kinds: string[]) =>
  attemptOf(title)
    .evidence!.events!.filter(({ kind, error }) => kinds.includes(kind) && (error || kind === 'mail'))
    .map(({ step, source, text }) => [step, source, text.split('\n')[0]!.replace(/http:\/\/[\d.:]+/, '')]);

test('a server error behind a button: the request and the log line, under the step that failed', async ({ page }) => {
  expect(eventsOf('server error', 'request', 'console')).toEqual([
    [1, undefined, 'POST /order answered 500 Internal Server Error'],
  ]);
  expect(eventsOf('server error', 'log')).toMatchObject([
    [expect.any(Number), 'shop', 'TypeError: The stock is not a number'],
  ]);
  const times = attemptOf('server error').evidence!.events!.map(({ at }) => at);
  expect(times).toEqual(times.toSorted((a, b) => a - b));

  await page.goto(
    `${pathToFileURL(run.project.path('stages-report/index.html'))}#/scenario/${scenarioOf(run.project, 'server error').id}`,
  );
  await expect(page.locator('.step[data-status=failed] .event.wrong')).toHaveCount(2);
  await page.getByRole('button', { name: 'Text for a ticket' }).click();
  const ticket = run.project.read('stages-report/failures/server-error.md');
  expect(await page.getByRole('group', { name: 'Markdown' }).locator('code').textContent()).toBe(ticket);
  expect(ticket).toMatch(
    /^## Server error\n[^]*\nThen sees Thank you \(failed\)\n[^]*\nshop: TypeError: The stock is not a number/,
  );
  expect(ticket.length).toBeLessThan(2000);
});

test("a script error, with the actor whose page had it, and without the page's secrets", () => {
  expect(eventsOf('script error', 'console', 'exception')).toEqual(
    expect.arrayContaining([
      [1, 'Bob', 'No price for ***'],
      [1, 'Bob', 'ReferenceError: basket is not defined'],
      [1, 'Bob', expect.stringMatching(/404 .*\/missing\.png$/)],
    ]),
  );
  expect(eventsOf('script error', 'console', 'exception')).toHaveLength(3);
});

test('the rows that were added, changed and deleted, and the mail', () => {
  const { tables } = attemptOf('wrong row').evidence!;
  expect(
    tables!.map(({ table, added, changed, deleted, rows }) => [table, added, changed, deleted, rows.length]),
  ).toEqual([
    ['books', 1, 1, 1, 3],
    ['events', 25, 0, 0, 10],
    ['visits', 1, 0, 0, 1],
  ]);
  expect(tables![0]).toMatchObject({
    columns: ['id', 'stock', 'note', 'title', 'passwordHash'],
    rows: [
      {
        before: ['9007199254740993', '5', null, 'The Salt Road', '***'],
        after: ['9007199254740993', '3', '***', 'The Salt Road', '***'],
      },
      { before: ['2', '1', null, 'Old', null] },
      { after: ['4', null, null, null, null] },
    ],
  });
  expect(eventsOf('wrong row', 'mail')).toEqual([
    [0, undefined, expect.stringMatching(/^"Two books" from shop@shop.test to alice/)],
  ]);
  expect(attemptOf('wrong row').attachments![0]!.mail).toMatchObject({ subject: 'Two books' });
});

test('the screenshot is of the page that was in use, and a long one is there whole too', () => {
  const heights = (title: string) =>
    allSteps(attemptOf(title).entries)
      .flatMap(({ attachments = [] }) => attachments)
      .map(({ title, path }) => [title, readFileSync(run.project.path(`stages-report/${path}`)).readUInt32BE(20)]);
  expect(heights('popup')).toEqual([
    ['Screenshot', 720],
    ['The whole page', 3000],
  ]);
  expect(heights('opener')).toEqual([['Screenshot', 720]]);
});

test('a scenario that passes keeps nothing', () => {
  expect(attemptOf('passes')).toMatchObject({ status: 'passed' });
  expect(attemptOf('passes').evidence).toBeUndefined();
});

test("of a log, the failed step's last lines are kept, and the first and last errors of the scenario", () => {
  const texts = [
    'early',
    ...Array.from({ length: 12 }, (_, at) => `Error: ${at}`),
    '    at order (shop.js:1:2)',
    'later',
  ];
  const during = [
    'Completed 500 Internal Server Error',
    '{"level":50,"msg":"no"}',
    '"GET / HTTP/1.1" 502 0',
    '"GET /500 HTTP/1.1" 200 512',
  ];
  const log = [...texts.map((text) => ({ at: 1, text })), ...during.map((text) => ({ at: 100, text }))];
  const { events, moreEvents } = logEvidence('shop', log, [[90, 110]]);
  expect(events!.map(({ text, error }) => (error ? `! ${text}` : text))).toEqual([
    ...[0, 1, 2, 3, 4, 10, 11].map((at) => `! Error: ${at}`),
    '    at order (shop.js:1:2)',
    ...during.map((text, at) => (at < 3 ? `! ${text}` : text)),
  ]);
  expect(moreEvents).toBe(5);
});

test("the application's own credentials are masked, by the name of their column, table or JSON key", () => {
  const token = '7ddba231642a90c1e5f3b7d8';
  const rows = [
    ['public.tokens', 'value', token, '***'],
    ['public.tokens', 'action', 'session', 'session'],
    ['public.orders', 'number', token, token],
    ['public.users', 'sessionId', 'a1', '***'],
    ['public.users', 'must_change_passwd', 'false', 'false'],
    ['public.users', 'photo', '\\x48656164', '(bytes)'],
    ['public.users', 'settings', '{"name": "Al", "X-Api-Key": "a\\"b"}', '{"name": "Al", "X-Api-Key": "***"}'],
  ] as const;
  for (const [table, column, value, shown] of rows) expect(shownValue(table, column, value)).toBe(shown);
});
