import { existsSync } from 'node:fs';
import { config, expect, sharedRun, test } from '../support/project.js';

/** A `run` resource that sends mail over TLS, as an application does, and serves the pages that its links lead to. */
const project = (options = '') => ({
  'playwright.config.ts': config({ imports: `import { resources } from './resources';`, stages: 'resources' }),
  'resources.ts': `
    import { createServer } from 'node:http';
    import { json } from 'node:stream/consumers';
    import { createTransport } from 'nodemailer';
    import { defineResources, resource } from 'playwright-stages';
    import { smtpServer } from 'playwright-stages/mail';
    const mail = smtpServer({ ${options} });
    const app = resource({
      scope: mail.scope,
      needs: { mail },
      async start({ mail }, { onStop }) {
        console.log('%%started ' + mail.port + ' ' + mail.caFile);
        // It is never closed, and must not keep the run from ending.
        const pool = createTransport({ host: mail.host, port: mail.port, pool: true, tls: { ca: mail.ca } });
        const server = createServer(async (request, response) => {
          if (request.method === 'GET') return response.end('page ' + request.url);
          const message = { from: 'Shop <orders@shop.test>', text: 'Hi', ...(await json(request)) };
          response.end(await pool.sendMail(message).then(() => 'sent', (error) => String(error.responseCode ?? 'broken')));
        });
        await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
        onStop(() => server.close().closeAllConnections());
        return 'http://127.0.0.1:' + server.address().port;
      },
      connect: (url) => ({ url, send: (message) => fetch(url, { method: 'POST', body: JSON.stringify(message) }).then((reply) => reply.text()) }),
    });
    export const resources = defineResources({ mail, app });
    export const { test } = resources;`,
});

test('200 scenarios on 4 workers, each sending 5 mails with one subject, lose none and see none of another', async ({
  project: folder,
}) => {
  const { exitCode, marks, output } = await folder
    .write({
      ...project(),
      'many.spec.ts': `
        import { expect } from '@playwright/test';
        import { scenarios, stage, fixture } from 'playwright-stages';
        import { test } from './resources';
        class Mails extends stage({ mail: fixture(), app: fixture() }) {
          async five_are_sent(id) {
            const to = this.mail.address('alice');
            await Promise.all([1, 2, 3, 4, 5].map((n) => this.app.send({ to, subject: 'Same', text: id + '/' + n })));
          }
          async exactly_those_arrive(id) {
            const texts = (await this.mail.waitForMany(5, { subject: 'Same', timeout: 25000 })).map(({ text }) => text.trim());
            expect(texts.sort()).toEqual([1, 2, 3, 4, 5].map((n) => id + '/' + n));
            console.log('%%' + test.info().parallelIndex + ' ' + this.mail.address('alice'));
          }
        }
        const scenario = scenarios(test, Mails);
        scenario.describe.configure({ mode: 'parallel' });
        for (let n = 0; n < 100; n++) {
          scenario('scenario ' + n, async ({ when }) => {
            const id = n + '.' + test.info().repeatEachIndex;
            await when.five_are_sent(id).then.exactly_those_arrive(id);
          });
        }`,
    })
    .run(['--workers', '4', '--repeat-each', '2']);
  expect(exitCode, output).toBe(0);
  expect(output).toContain('200 passed');
  const [started, ...seen] = marks.map((mark) => mark.split(' '));
  expect(started![0]).toBe('started');
  expect(new Set(seen.map(([worker]) => worker)).size).toBe(4);
  expect([seen.length, new Set(seen.map(([, address]) => address)).size]).toEqual([200, 200]);
});

test.describe('in plain Playwright tests', () => {
  const run = sharedRun({
    ...project(`tls: 'starttls'`),
    'plain.spec.ts': `import { readFileSync, writeFileSync } from 'node:fs';
      import { expect } from 'playwright-stages/mail';
      import { test } from './resources';
      test('passes', async ({ mail, app }) => {
        await app.send({ to: mail.address('alice'), subject: 'Hello' });
        await expect(mail).toReceiveMail({ to: mail.address('alice'), subject: 'Hello' });
      });
      test('waits in vain', async ({ mail }) => {
        await mail.waitFor({ subject: 'Hello', timeout: 10 });
      });
      test('forgets await', async ({ mail }) => {
        mail.expectNone({ within: 100000 });
      });
      test('times out', async ({ mail, app }) => {
        await app.send({ to: mail.address('alice'), subject: 'Other' });
        await mail.waitFor();
        const waiting = mail.waitFor({ subject: 'Hello', timeout: 100000 });
        test.setTimeout(1);
        await waiting;
      });
      test('matcher', async ({ mail }) => {
        await expect(mail).toReceiveMail({ timeout: 10 });
      });
      test.describe(() => {
        test.describe.configure({ retries: 1 });
        test('is retried', async ({ mail, app }, { retry }) => {
          await mail.watch('admin@shop.test');
          if (!retry) {
            writeFileSync('address.txt', mail.address('alice'));
            await mail.rejectRecipient('alice');
            process.exit(1);
          }
          expect(await app.send({ to: readFileSync('address.txt', 'utf8') })).toBe('sent');
          await mail.expectNone({ within: 10 });
        });
      });
      test.describe(() => {
        test.beforeAll(({ mail }) => mail.address('alice'));
        test('too early', () => {});
      });`,
  });
  const errorOf = (title: string) => run.project.test(title).results.at(-1)!.errors.at(-1)!;

  test('the fixture works, and the mail is attached to the test', () => {
    const { status, results } = run.project.test('passes');
    expect(status, run.output).toBe('expected');
    expect(results[0]!.attachments.map(({ name }) => name).filter((name) => !name.startsWith('_'))).toEqual([
      'mail Hello',
      'mail Hello.eml',
    ]);
  });

  test('the server starts once, outlives failed workers, and leaves no file', () => {
    expect(run.marks).toEqual([expect.stringMatching(/^started \d+ .*ca\.pem$/)]);
    expect(existsSync(run.marks[0]!.split(' ')[2]!)).toBe(false);
  });

  test("a failed wait is at the user's line, with none of ours", () => {
    expect(errorOf('waits in vain')).toMatchObject({
      location: { line: 9 },
      message: expect.stringContaining('No mail at all has arrived'),
    });
    expect(errorOf('matcher')).toMatchObject({
      location: { line: 22 },
      message: expect.stringContaining('Expected a mail within 10 ms'),
    });
    expect(errorOf('waits in vain').message + errorOf('matcher').message).not.toContain('/dist/');
  });

  test('a forgotten await fails the test at its line', () => {
    expect(errorOf('forgets await')).toMatchObject({
      location: { line: 12 },
      message: expect.stringContaining(
        'mail.expectNone() had not finished when the test ended. Put `await` before it.',
      ),
    });
  });

  test('a test that times out in a wait still learns what arrived', () => {
    expect(errorOf('times out').message).toContain(
      'The test timed out in mail.waitFor(). It was waiting for a mail (subject "Hello").',
    );
    expect(errorOf('times out').message).toContain('but its subject is "Other"');
  });

  test("a crashed attempt's watch, fault and late mail do not reach its retry", () => {
    expect(run.project.test('is retried').results.map(({ status }) => status)).toEqual(['failed', 'passed']);
  });

  test('an address outside a scenario is an error', () => {
    expect(errorOf('too early').message).toContain('mail.address() was called while no scenario is running');
  });
});

test.describe('the ready stages', () => {
  const run = sharedRun({
    ...project(`scope: 'worker', timeout: 1500`),
    'playwright.config.ts': config({
      imports: `import { resources } from './resources';`,
      stages: `resources, honesty: 'fail'`,
    }),
    'stages.spec.ts': `import { expect } from '@playwright/test';
      import { scenarios, stage, fixture, provided } from 'playwright-stages';
      import { GivenMailServer, ThenMail, WhenMail } from 'playwright-stages/mail';
      import { test } from './resources';
      class Shop extends stage({ mail: fixture(), app: fixture(), customerAddress: provided(), replies: provided() }) {
        a_customer(name) { this.customerAddress = this.mail.address(name); }
        async $_is_sent_to(subject, person) {
          const to = person.includes('@') ? person : this.mail.address(person);
          const html = '<p>Enjoy Dune</p><img src="cid:logo"><a href="' + this.app.url + '/' + encodeURI(subject) + '">Confirm</a>';
          const attachments = [{ filename: 'invoice.pdf', content: 'PDF' }, { filename: 'logo.png', content: 'PNG', cid: 'logo' }];
          this.replies = [...(this.replies ?? []), await this.app.send({ to, subject, html, attachments })];
        }
        the_replies_were(...replies) { expect(this.replies).toEqual(replies); }
      }
      class ThenMyMail extends ThenMail {
        it_is_a_pdf() { expect(this.receivedMail.attachments.at(-1).contentType).toBe('application/pdf'); }
      }
      class Browser extends stage({ page: fixture() }) {
        async the_page_shows(text) { await expect(this.page.locator('body')).toContainText(text); }
      }
      const scenario = scenarios(test.extend({ page: () => { throw new Error('no page is needed'); } }), {
        given: [GivenMailServer, Shop], when: Shop, then: [ThenMyMail, Shop],
      });
      const inBrowser = scenarios(test, { given: Shop, when: WhenMail, then: [ThenMail, Browser] });

      scenario('an order', async ({ when, then }) => {
        await when.$_is_sent_to('Welcome', 'customer').and.$_is_sent_to('Your order', 'customer');
        await then.the_customer_receives_a_mail().with.the_subject('Your order').and.the_text('Enjoy Dune')
          .and.the_attachment('invoice.pdf').and.the_link('Confirm').and.the_sender('Shop').and.it_is_a_pdf()
          .and.the_customer_receives_a_mail('Welcome')
          .and.$_receives_no_further_mail_within_$_ms('the customer', 10);
      });
      scenario('faults', async ({ given, when, then }) => {
        await given.a_customer('Zoë').and.the_mail_server_fails_$_times_for(1, 'the customer')
          .and.the_mail_server_delays_mail_to_$_by_$_ms('Zoë', 5)
          .and.the_mail_server_rejects_mail_to('Bob').and.the_mail_server_rejects_mail_to_$_after_reading_it('Eve')
          .and.the_mail_server_drops_the_connection_for('Dan').and.mail_to_$_is_watched('admin@shop.test');
        for (const person of ['Zoë', 'Zoë', 'Bob', 'Eve', 'admin@shop.test']) await when.$_is_sent_to('News', person);
        await then.the_replies_were('451', 'sent', '550', '554', 'sent').and.the_mail_server_has_refused_$_attempts(3)
          .and.the_customer_receives_a_mail('News').and.$_receives_a_mail('admin@shop.test')
          .and.$_receives_no_mail_within_$_ms('Bob', 10);
        await when.$_is_sent_to('News', 'Dan');
        await then.$_receives_no_mail_within_$_ms('Dan', 10);
      });
      scenario('recovery', async ({ given }) => {
        await given.the_mail_server_rejects_mail_to('Bob').and.the_mail_server_works_again().when.$_is_sent_to('News', 'Bob').then.$_receives_a_mail('Bob');
      });
      scenario('wrong text', async ({ when, then }) => {
        await when.$_is_sent_to('Your order', 'customer');
        await then.the_customer_receives_a_mail('Your order').with.the_text('Emma');
      });
      scenario('unwanted', async ({ when, then }) => {
        await when.$_is_sent_to('Your order', 'Bob');
        await then.$_receives_no_mail_within_$_ms('Bob', 10);
      });
      inBrowser('links', async ({ given, when, then }) => {
        await given.$_is_sent_to('first', 'customer');
        await when.the_link_$_is_followed('Confirm').then.the_page_shows('page /first');
        await when.the_mail_$_is_opened('first').then.the_page_shows('Enjoy Dune');
      });
      inBrowser('two links', async ({ given, when }) => {
        await given.$_is_sent_to('first', 'customer').and.$_is_sent_to('second', 'customer');
        await when.the_link_$_is_followed('Confirm').then.the_page_shows('page');
      });
      inBrowser.describe(() => {
        inBrowser.use({ baseURL: ({ app }, use) => use(app.url) });
        inBrowser('a relative link', async ({ when, app, mail }) => {
          await app.send({ to: mail.address('customer'), html: '<a href="/confirm">Confirm</a>' });
          await when.the_link_$_is_followed('Confirm').then.the_page_shows('page');
        });
      });
      inBrowser('the chosen link', async ({ given, when }) => {
        await given.$_is_sent_to('first', 'customer').and.$_is_sent_to('second', 'customer').then.the_customer_receives_a_mail('second');
        await when.the_link_$_is_followed('Confirm').then.the_page_shows('page /second');
      });`,
  });
  const report = () => run.project.read('stages-report/scenarios.txt');

  test('pass, count as assertions, mix with others, and need a page only for links', () => {
    for (const title of ['an order', 'faults', 'recovery', 'links', 'the chosen link'])
      expect(run.project.test(title).errors, title).toEqual([]);
  });

  test('read as sentences', () => {
    expect(report()).toContain(`
    Then the customer receives a mail
    With the subject "Your order"
     And the text "Enjoy Dune"
     And the attachment invoice.pdf
     And the link Confirm
     And the sender Shop
     And it is a pdf
     And the customer receives a mail "Welcome"
     And the customer receives no further mail within 10 ms`);
    expect(report()).toContain('And the mail server rejects mail to Bob\n');
    expect(report()).toContain('When the link Confirm is followed\n');
  });

  test("fail at the scenario's line, and say why", () => {
    const [wrongText] = run.project.test('wrong text').results[0]!.errors;
    expect(wrongText).toMatchObject({
      location: { line: 50 },
      message: expect.stringContaining('wanted body "Emma", but its body is'),
    });
    expect(wrongText!.message).not.toContain('/dist/');
    expect(run.project.test('unwanted').errors).toEqual([
      expect.stringContaining('but this one arrived:\n  "Your order"'),
    ]);
    expect(run.project.test('a relative link').errors).toEqual([
      expect.stringContaining('"/confirm" is not a whole address'),
    ]);
    expect(run.project.test('two links').errors).toEqual([expect.stringContaining('2 mails fit this step')]);
  });

  test('attach the mail to the step that waited for it', () => {
    const { attachments } = run.project.test('an order').results[0]!;
    const read = (wanted: string) =>
      Buffer.from(attachments.find(({ name }) => name === wanted)!.body!, 'base64').toString();
    const [preview, eml, ...rest] = JSON.parse(read('_stages-record')).entries[3].attachments;
    expect([preview.contentType, eml.contentType, eml.title, rest]).toEqual([
      'application/vnd.playwright-stages.mail+json',
      'message/rfc822',
      'mail Your order.eml',
      [],
    ]);
    expect(read(eml.name)).toContain('Subject: Your order\r\n');
    expect(JSON.parse(read(preview.name))).toMatchObject({
      from: 'Shop <orders@shop.test>',
      subject: 'Your order',
      html: expect.stringContaining('<img src="data:image/png;base64,UE5H">'),
      attachments: [{ filename: 'logo.png' }, { filename: 'invoice.pdf', contentType: 'application/pdf', size: 3 }],
    });
  });
});

test('a missing optional peer names the install command', async ({ project: folder }) => {
  const { output } = await folder
    .write({
      'playwright.config.ts': config({
        imports: `
          import Module from 'node:module';
          import { resources } from './resources';
          const resolve = Module._resolveFilename;
          Module._resolveFilename = (name, ...rest) => resolve(name === 'mailparser' ? 'not-installed' : name, ...rest);`,
        stages: 'resources',
      }),
      'resources.ts': project()['resources.ts'],
      'a.spec.ts': `import { test } from './resources'; test('mail', ({ mail }) => {});`,
    })
    .run();
  expect(output).toMatch(/smtpServer\(\) needs the package "mailparser"\. Run:\s+npm i -D smtp-server mailparser/);
});
