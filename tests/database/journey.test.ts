import { withResources } from '../resources/projects.js';
import { expect, test } from '../support/project.js';

test('a journey keeps its rows and mail addresses, and no other scenario sees them', async ({ project }) => {
  const files = withResources(
    `import { smtpServer } from 'playwright-stages/mail';
    const db = postgres({ migrations: ({ query }) => query('create table visits (address text)') });
    export const resources = defineResources({ db, mail: smtpServer() });`,
    `import nodemailer from 'nodemailer';
    const visit = async ({ db, mail }, { title }) => {
      const to = mail.address('ann');
      await db.query('insert into visits values ($1)', [to]);
      await nodemailer.createTransport(mail.url).sendMail({ from: 'shop@shop.test', to, subject: title });
      const { rows } = await db.query('select count(*) as visits, count(distinct address) as people from visits');
      const mails = await mail.waitForMany(1, { to });
      mark([rows[0].visits, rows[0].people, ...mails.map(({ subject }) => subject)].join(' '));
    };
    test('before', visit);
    for (const journeyName of ['one', 'two']) {
      test.describe.serial(journeyName, () => {
        test.use({ journeyName });
        test('first', visit);
        test('second', visit);
      });
    }
    test('after', visit);`,
  );
  const { marks } = await project.write(files).run([], { STAGES_POSTGRES: undefined });
  expect(marks).toEqual(['1 1 before', '1 1 first', '2 1 second', '1 1 first', '2 1 second', '1 1 after']);
});
