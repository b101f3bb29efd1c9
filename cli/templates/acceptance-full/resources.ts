import { defineResources } from 'playwright-stages';
import { smtpServer } from 'playwright-stages/mail';
import { command, postgres } from 'playwright-stages/services';

// Paths start at the config's folder. Each scenario finds the database as the migrations left it.
const db = postgres({ migrations: 'acceptance-full/app/migrations' });

// Each scenario gets only the mail to its own addresses.
const mail = smtpServer();

// Make `run` and `env` those of your application. It gets a free port in PORT.
const app = command({
  // One for each parallel slot, with that slot's database. It stays up when a scenario fails.
  scope: 'slot',
  needs: { db, mail },
  run: ['node', 'acceptance-full/app/server.mjs'],
  env: ({ db, mail }, { url }) => ({ DATABASE_URL: db.url, SMTP_URL: mail.url, PUBLIC_URL: url }),
  ready: { url: '/' },
  // Under `playwright-stages up`, a change here starts it again.
  watch: 'acceptance-full/app',
});

// Each resource is a fixture, named by its key.
export const resources = defineResources({ db, mail, app });

export const test = resources.test.extend({
  baseURL: ({ app }, use) => use(app.url),
});
