import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { test } from '@playwright/test';
import { fixture, stage } from 'playwright-stages';
import type { Mail } from 'playwright-stages/mail';
import type { Database } from 'playwright-stages/services';
import { railsEnv, REDMINE } from '../fixtures/rails.js';

export class MailRoom extends stage({ mail: fixture<Mail>(), db: fixture<Database>() }) {
  /** The task that a cron job runs on a real Redmine. */
  async Redmine_fetches_its_mail(): Promise<void> {
    const login = { ...this.mail.imap, username: 'redmine@example.test', password: 'any', move_on_success: 'Done' };
    const args = Object.entries(login).map(([name, value]) => `${name}=${value}`);
    const env = { ...process.env, ...railsEnv(this.db.url, test.info().outputPath('instance')) };
    await promisify(execFile)('ruby', ['bin/rake', 'redmine:email:receive_imap', ...args], { cwd: REDMINE, env });
  }
}
