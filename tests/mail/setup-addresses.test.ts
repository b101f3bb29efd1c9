/** The application keeps an address that a setup test gave it. */
import { isFromSetup, tokenFor, tokenSource } from '../../framework/mail/address.js';
import { config, expect, sharedRun, test } from '../support/project.js';

test("an address is from a setup test only for the projects that come after that test's", () => {
  const ranksThatInherit = (rank: number, isSetup: boolean) => {
    const address = `ann-${tokenFor({ rank, isSetup }, tokenSource()())}@example.test`;
    return [0, 1, 2, 9].filter((later) => isFromSetup(address, { rank: later, isSetup: false }));
  };
  expect([ranksThatInherit(0, true), ranksThatInherit(1, true), ranksThatInherit(8, true)]).toEqual([
    [1, 2, 9],
    [2, 9],
    [9],
  ]);
  expect(Array.from({ length: 200 }, () => ranksThatInherit(0, false)).flat()).toEqual([]);
});

const HEAD = `
  import { readFileSync, writeFileSync } from 'node:fs';
  import { expect } from '@playwright/test';
  import { createTransport } from 'nodemailer';
  import { resources } from './resources';
  const { test } = resources;
  const send = ({ host, port }, to) => createTransport({ host, port }).sendMail({ from: 'a@shop.test', to, subject: 'Offer' });`;

// A worker's server has never seen the setup test, like that of another slot or of a later run.
const SERVERS = ['shared', 'own'];

const run = sharedRun({
  'playwright.config.ts': config({
    imports: `import { resources } from './resources';`,
    stages: 'resources',
    playwright: `projects: [{ name: 'setup', testMatch: 'a.setup.ts' }, { name: 'main', dependencies: ['setup'] }],`,
  }),
  'resources.ts': `
    import { defineResources } from 'playwright-stages';
    import { smtpServer } from 'playwright-stages/mail';
    export const resources = defineResources({ shared: smtpServer(), own: smtpServer({ scope: 'worker' }) });`,
  'a.setup.ts': `${HEAD}
    test('registers', async ({ shared: mail }) => {
      writeFileSync('ann.txt', mail.address('ann'));
      await send(mail, mail.address('ann'));
      await mail.waitFor({ to: 'ann' });
    });
    test('a late mail of another setup test', async ({ shared: mail }) => {
      await send(mail, readFileSync('ann.txt', 'utf8'));
      await mail.expectNone({ to: mail.address('ann'), within: 1 });
    });`,
  'a.spec.ts': `${HEAD}
    const ann = () => readFileSync('ann.txt', 'utf8');
    const tell = async (name, check) => console.log('%%' + name + ': ' + (await check.then(() => 'passes', (error) => error.message.replaceAll('\\n', ' '))));
    ${SERVERS.map(
      (server) => `
      test('${server} unwatched', async ({ ${server}: mail }) => {
        mail.address('bob');
        await tell('${server} before', mail.expectNone({ to: mail.address('ann'), within: 1 }));
        await send(mail, [ann(), 'admin@shop.test']);
        await mail.watch('admin@shop.test');
        await tell('${server} name', mail.expectNone({ to: 'ann', within: 1 }));
        await tell('${server} anyone', mail.expectNone({ within: 1 }));
        await tell('${server} copy', mail.expectNone({ to: 'admin@shop.test', within: 1 }));
        await tell('${server} received', mail.received({ to: 'ann' }));
        await tell('${server} saved', mail.expectNone({ to: ann(), within: 1 }));
        await tell('${server} wait', mail.waitFor({ to: 'ann', timeout: 1 }));
        await tell('${server} other name', mail.expectNone({ to: 'bob', within: 1 }));
        await tell('${server} other subject', mail.expectNone({ to: 'ann', subject: 'Bill', within: 1 }));
        await send(mail, mail.address('ann'));
        await mail.waitFor({ to: 'ann' });
        await tell('${server} own namesake', mail.expectNone({ to: 'ann', unseen: true, within: 1 }));
        writeFileSync('bob.txt', mail.address('bob'));
      });
      test('${server} next', async ({ ${server}: mail }) => {
        await send(mail, readFileSync('bob.txt', 'utf8'));
        await tell('${server} late', mail.expectNone({ to: mail.address('bob'), within: 1 }));
        await mail.watch(ann());
        await send(mail, ann());
        await tell('${server} watched', mail.expectNone({ to: ann(), within: 1 }));
      });`,
    ).join('')}`,
});

const told = (name: string) => run.marks.find((mark) => mark.startsWith(`${name}: `))?.slice(name.length + 2);

for (const server of SERVERS) {
  test(`on the ${server} server, a check that could overlook her mail is refused`, () => {
    for (const check of ['name', 'anyone', 'copy', 'received'])
      expect(told(`${server} ${check}`), check).toMatch(
        /"Offer" counts\. It went to ann-\w+@example\.test, which a setup/,
      );
    expect(told(`${server} saved`)).toMatch(/belongs to a setup test.*mail\.watch\(address\)/);
    expect(told(`${server} wait`)).toContain("Mail went to a setup test's address");
  });

  test(`on the ${server} server, a watch finds her mail`, () => {
    expect(told(`${server} watched`)).toContain('but this one arrived');
  });

  test(`on the ${server} server, other checks pass, also after a late mail of an earlier scenario`, () => {
    expect(run.exitCode, run.output).toBe(0);
    for (const check of ['before', 'other name', 'other subject', 'own namesake', 'late'])
      expect(told(`${server} ${check}`), check).toBe('passes');
  });
}
