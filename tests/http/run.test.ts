import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { blocksOf } from '../docs/pages.js';
import { ROOT } from '../support/paths.js';
import { config, expect, test } from '../support/project.js';

/** It asks the bank for its keys as it starts, forwards each request to the bank, and files each mail at the bank. */
const APP = `
  import { createServer } from 'node:http';
  import { ImapFlow } from 'imapflow';
  const { BANK, IMAP, PORT } = process.env;
  if (!(await fetch(BANK + '/keys')).ok) process.exit(1);
  const imap = new ImapFlow({ host: '127.0.0.1', port: Number(IMAP), auth: { user: 'support@shop.test', pass: 'x' }, logger: false, autoIdleDelay: 1 });
  await imap.connect();
  await imap.mailboxCreate('Done');
  await imap.mailboxOpen('INBOX');
  imap.on('exists', async () => {
    if (!(await imap.list()).some(({ path }) => path === 'Done')) process.exit(1);
    for (const { uid, envelope } of await imap.fetchAll('1:*', { envelope: true })) {
      await fetch(BANK + '/mails/' + envelope.subject, { method: 'POST' });
      await imap.messageMove(String(uid), 'Done', { uid: true });
    }
  });
  createServer(async (request, response) => {
    if (request.method === 'HEAD') return response.end();
    const reply = await fetch(BANK + request.url, { headers: { authorization: 'Bearer app-key-123' } });
    response.end(await reply.text());
  }).listen(PORT, '127.0.0.1');`;

const files = (spec: string, playwright = '') => ({
  'playwright.config.ts': config({
    imports: `import { resources } from './resources';`,
    stages: 'resources',
    playwright,
  }),
  'app.mjs': APP,
  'resources.ts': `
    import { defineResources } from 'playwright-stages';
    import { httpService } from 'playwright-stages/http';
    import { smtpServer } from 'playwright-stages/mail';
    import { command } from 'playwright-stages/services';
    const bank = httpService({ standing: (stubs) => stubs.on('GET /keys').reply(200, []) });
    const mail = smtpServer({ scope: 'slot', imap: true });
    const app = command({ scope: 'slot', needs: { bank, mail }, run: [process.execPath, 'app.mjs'], env: ({ bank, mail }) => ({ BANK: bank.url, IMAP: mail.imap.port }) });
    export const resources = defineResources({ bank, mail, app });`,
  'a.spec.ts': `
    import { execFileSync } from 'node:child_process';
    import { expect } from '@playwright/test';
    import { fixture, scenarios, stage } from 'playwright-stages';
    import { resources } from './resources';
    const { test } = resources;
    class Shop extends stage({ bank: fixture(), app: fixture() }) {
      async a_stub_for(path) { await this.bank.on('GET ' + path).reply(200, 'yes'); }
      async the_app_calls(path) { await fetch(this.app.url + path); }
      async the_app_calls_$_and_is_stuck(path) { await fetch(this.app.url + path); await new Promise(() => {}); }
      async the_bank_was_asked(path) { await this.bank.waitFor('GET ' + path); }
    }
    const scenario = scenarios(test, Shop);
    ${spec}`,
});

test('calls stand under their steps, and one without a stub fails its scenario whatever that does', async ({
  project,
}) => {
  project.write(
    files(`
    test('before the application', async ({ bank, mail }) => {});
    test('start-up is no part of it', async ({ bank, mail, app }) => expect(await bank.received()).toEqual([]));
    test('its folder stays', async ({ bank, mail, app }) => {
      await bank.on('POST /mails/*').reply(200);
      await mail.waitUntilMoved(await mail.deliver({ from: 'alice', to: 'support@shop.test', subject: 'Help' }));
    });
    scenario('stubbed', async ({ given, when, then }) => {
      await given.a_stub_for('/rates');
      await when.the_app_calls('/rates');
      await then.the_bank_was_asked('/rates');
    });
    scenario('stuck', async ({ given, when, then }) => {
      await given.a_stub_for('/rates');
      await when.the_app_calls_$_and_is_stuck('/rate');
      await then.the_bank_was_asked('/rate');
    });
    scenario('expected', async ({ when, then }) => {
      await when.the_app_calls('/rates').expectingError();
      await then.the_bank_was_asked('/rates');
    });
    test('plain', async ({ app }) => { await fetch(app.url + '/rates'); });
    test('in a hook', async ({ app }) => {});
    test.afterEach(async ({ app }, { title }) => { if (title === 'in a hook') await fetch(app.url + '/rates'); });
    test('unawaited', async ({ bank }) => { void bank.waitFor('GET /never'); });
    test('blocking', async ({ bank }) => {
      await bank.on('GET /a').reply(200, 'yes');
      expect(String(execFileSync(process.execPath, ['-e', 'fetch(process.argv[1]).then((r) => r.text()).then(console.log)', bank.url + '/a']))).toBe('yes\\n');
    });`),
  );
  const { output } = await project.run();
  const unmatched = /^Error: No stub of "bank" matches GET \/rates?,/;
  expect(Object.fromEntries(project.tests().map(({ title, errors }) => [title, errors[0]]))).toEqual({
    'before the application': undefined,
    'start-up is no part of it': undefined,
    'its folder stays': undefined,
    stubbed: undefined,
    stuck: expect.stringMatching(unmatched),
    expected: expect.stringMatching(unmatched),
    plain: expect.stringMatching(unmatched),
    'in a hook': expect.stringMatching(unmatched),
    unawaited: expect.stringContaining('bank.waitFor() had not finished when the test ended.'),
    blocking: undefined,
  });
  expect(project.test('stuck').errors).toHaveLength(1);
  expect(output).toContain('When the app calls /rate and is stuck (failed)');

  const stubbed = project.json('stages-report/report.json').scenarios.find(({ title }) => title === 'stubbed');
  const { entries } = stubbed.cases[0].executions[0].attempts[0];
  expect(stubbed.warnings).toBeUndefined();
  expect(entries.map(({ attachments = [] }) => attachments.map(({ title }) => title))).toEqual([
    [],
    ['bank: GET /rates → 200 OK'],
    [],
  ]);
  expect(entries[1].attachments[0].text).toMatch(/^GET \/rates\n[^]*authorization: \*\*\*\n[^]*\n200 OK\n[^]*\nyes\n$/);
  expect(project.read('stages-report/report.json') + output).not.toContain('app-key-123');
});

test('with 4 workers, 10 repeats and failures, no stub, call or mail reaches another scenario', async ({ project }) => {
  test.setTimeout(400_000);
  project.write(
    files(
      `for (const kind of ['a', 'b', 'fails']) test(kind, async ({ bank, mail, app }, { repeatEachIndex, parallelIndex }) => {
        const own = kind + repeatEachIndex;
        await bank.on('GET /who').reply(200, own, { times: 2 });
        await bank.on('GET /hung').hang();
        await bank.on('POST /mails/:subject').reply(200);
        const request = await mail.deliver({ from: 'alice', to: 'support@shop.test', subject: own, text: 'Help' });
        await mail.waitUntilMoved(request, { to: 'Done' });
        const who = await (await fetch(app.url + '/who')).text();
        fetch(app.url + '/hung').catch(() => {});
        await bank.waitFor('GET /hung');
        console.log('%' + '%' + JSON.stringify([own, who, (await bank.received()).map(({ path }) => path)]));
        expect(kind === 'fails' && repeatEachIndex % 2).toBeFalsy();
      });`,
      'fullyParallel: true,',
    ),
  );
  const { marks, output } = await project.run(['--workers', '4', '--repeat-each', '10']);
  const seen = marks.map((mark) => JSON.parse(mark));
  expect(new Set(seen.map(([own]) => own)).size, output).toBe(30);
  expect(seen).toEqual(seen.map(([own]) => [own, own, [`/mails/${own}`, '/who', '/hung']]));
  expect(output).toMatch(/5 failed[^]*25 passed/);
});

test('a project that uses neither loads no code of HTTP services, IMAP or POP3', () => {
  const loaded = new Map<string, string>();
  const load = (file: string) => {
    if (loaded.has(file)) return;
    const code = readFileSync(join(ROOT, 'dist', file), 'utf8');
    loaded.set(file, code);
    for (const [, imported] of code.matchAll(/(?:from|^import) "\.\/(.*)"/gm)) load(imported!);
  };
  ['index.js', 'mail.js', 'services.js', 'reporter.js'].forEach(load);
  const sources = [...loaded.values()].flatMap((code) => code.match(/^\/\/ framework\/.*/gm) ?? []);
  expect(sources).toContain('// framework/mail/fixture.ts');
  expect(sources.filter((source) => /\/(http|mailboxes|inbound)\//.test(source))).toEqual([]);
});

test('the error in the docs is the one that it gives', async ({ project }) => {
  project.write(
    files(`test('a', async ({ bank }) => {
      await bank.on('POST /charges', { body: { amount: 1250 } }).reply(201);
      await fetch(bank.url + '/charges', { method: 'POST', body: '{"amount":125}' });
    });`),
  );
  await project.run();
  expect(project.test('a').errors[0]).toContain(blocksOf('docs/http.md', 'text')[0]!.replace('payments', 'bank'));
});
