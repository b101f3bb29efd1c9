import { errorsOf, IMPORTS, logOf, stepsOf } from '../engine/reading.js';
import { config, expect, sharedRun, test } from '../support/project.js';

const run = sharedRun({
  'playwright.config.ts': config({
    imports: `import { resources } from './resources';`,
    stages: `resources, honesty: 'off'`,
  }),
  'resources.ts': `import { defineResources } from 'playwright-stages'; import { smtpServer } from 'playwright-stages/mail';
    export const resources = defineResources({ mail: smtpServer({ timeout: 1000, pop3: true }) });`,
  'a.spec.ts': `${IMPORTS}
    import { connect } from 'node:net';
    import { createTransport } from 'nodemailer';
    import { actor } from 'playwright-stages';
    import { Correspondent, GivenMailServer, ThenMail, WhenMail } from 'playwright-stages/mail';
    import { resources } from './resources';
    class Shop extends stage({ mail: fixture() }) {
      async $_is_mailed(name, subject = 'Welcome') {
        const html = '<p>One more step. <a href="data:text/html,' + name + '/' + subject + '">Confirm</a>';
        await createTransport(this.mail.url).sendMail({ from: 'desk@shop.test', to: this.mail.address(name), subject, html });
      }
    }
    class Desk extends stage({ mail: fixture() }) {
      async the_desk_fetches_and_deletes() {
        const socket = connect(this.mail.pop3).end('USER desk@shop.test\\r\\nPASS x\\r\\nRETR 1\\r\\nDELE 1\\r\\nQUIT\\r\\n');
        log(/Subject: .*/.exec((await socket.toArray()).join(''))[0]);
      }
    }
    class Looker extends stage({ page: fixture(), name: actorName() }) { async looks() { log(this.name + ' sees ' + await this.page.innerText('body')); } }
    const [person, heir] = [actor([Looker, Correspondent]), actor([Looker, class Heir extends WhenMail {}])];
    const scenario = scenarios(resources.test, { given: [Shop, GivenMailServer], when: Desk, then: ThenMail, actors: { alice: person, bob: person, carol: heir, dave: heir } });
    scenario('their own mail', async ({ given, when, then }) => {
      await given.$_is_mailed('Bob').and.$_is_mailed('Alice');
      await then.alice.receives_a_mail('Welcome').with.the_text('One more step').and.the_link('Confirm');
      await when.alice.follows_the_link('Confirm').and.looks().and.bob.follows_the_link('Confirm').and.looks();
      await then.bob.receives_no_further_mail_within_$_ms(10);
    });
    scenario("someone else's mail", ({ given }) => given.$_is_mailed('Bob').then.$_receives_a_mail('Bob').when.alice.follows_the_link('Confirm'));
    scenario('a wrong detail', ({ given }) => given.$_is_mailed('Bob').then.bob.receives_a_mail().with.the_text('Goodbye'));
    scenario('writing and replying', async ({ given, when, then }) => {
      await given.mail_to_$_is_watched('desk@shop.test');
      await when.alice.writes_to('desk@shop.test', 'Help', 'Please').and.the_desk_fetches_and_deletes();
      await then.alice.has_their_mail_read().and.has_their_mail_deleted();
      await given.$_is_mailed('Alice', 'Solved').then.alice.receives_a_mail();
      await when.alice.replies('Thanks').and.the_desk_fetches_and_deletes();
      await then.alice.has_their_mail_moved_to('Done');
    });
    scenario('an heir of WhenMail', async ({ given, when, then }) => {
      await given.$_is_mailed('Carol').and.$_is_mailed('Dave').and.$_is_mailed('Carol', 'Again');
      await then.$_receives_a_mail('Carol', 'Welcome').when.carol.the_link_$_is_followed('Confirm').and.looks();
      await then.$_receives_a_mail('Carol', 'Again').when.carol.the_link_$_is_followed('Confirm').and.looks();
      await when.dave.the_link_$_is_followed('Confirm').and.looks();
    });`,
});

test('a correspondent reads and follows their own mail', () => {
  expect(stepsOf(run, 'their own mail').slice(2, 6)).toEqual([
    '    Then Alice receives a mail "Welcome"',
    '    With the text "One more step"',
    '     And the link Confirm',
    '    When Alice follows the link Confirm',
  ]);
  expect(logOf(run, 'their own mail')).toEqual(['Alice sees Alice/Welcome', 'Bob sees Bob/Welcome']);
  expect(errorsOf(run, 'their own mail')).toEqual([]);
});

test("a correspondent never takes another's mail, or a mail without the detail", () => {
  expect(errorsOf(run, "someone else's mail")).toEqual([expect.stringContaining('no address for "Alice"')]);
  expect(run.project.test('a wrong detail').errors).toEqual([expect.stringContaining('Goodbye')]);
});

test('an actor whose stage extends WhenMail follows the mail that was last received for them', () => {
  expect(logOf(run, 'an heir of WhenMail')).toEqual([
    'Carol sees Carol/Welcome',
    'Carol sees Carol/Again',
    'Dave sees Dave/Welcome',
  ]);
});

test('a correspondent writes and replies, and hears what became of it', () => {
  expect(stepsOf(run, 'writing and replying')[1]).toBe(
    '    When Alice writes to desk@shop.test about "Help": "Please"',
  );
  expect(logOf(run, 'writing and replying')).toEqual(['Subject: Help', 'Subject: Re: Solved']);
  expect(errorsOf(run, 'writing and replying')).toEqual([expect.stringContaining('"Re: Solved" to be moved to Done')]);
});

test("the bundler has renamed no parameter of the ready stages' steps", async ({ project }) => {
  project.write({
    'a.spec.ts': `import { defineResources, scenarios, ThenError } from 'playwright-stages';
      import { Correspondent, GivenMailServer, smtpServer, ThenMail, WhenMail } from 'playwright-stages/mail';
      const { test } = defineResources({ mail: smtpServer({ scope: 'worker' }) });
      const stages = { given: GivenMailServer, when: WhenMail, then: [ThenMail, ThenError], actors: { ann: Correspondent } };
      scenarios(test, stages)('one', ({ then }) => then.ann.receives_a_mail());`,
  });
  const { output } = await project.cli(['steps']);
  expect(output).toContain('the text <wording>');
  expect(output).not.toMatch(/<\w+\d>/);
});
