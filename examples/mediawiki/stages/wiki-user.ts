import { expect, type Page } from '@playwright/test';
import { actorName, fixture, format, stage, step } from 'playwright-stages';
import type { Mail } from 'playwright-stages/mail';
import type { Unique } from '../fixtures/index.js';

const FIRST_PASSWORD = 'a password for the first day';

/** An actor: someone with a browser and a mailbox, and what they do about their account. */
export class WikiUser extends stage({
  name: actorName(),
  page: fixture<Page>(),
  mail: fixture<Mail>(),
  unique: fixture<Unique>(),
}) {
  @step({ nested: true })
  async has_a_confirmed_account() {
    await this.signs_up();
    await this.follows_the_link_in_the_confirmation_mail();
    await this.has_a_confirmed_address(true);
  }

  async signs_up() {
    await this.open('Special:CreateAccount');
    await this.page.getByLabel('Username').fill(this.unique(this.name));
    await this.page.getByLabel('Password', { exact: true }).fill(FIRST_PASSWORD);
    await this.page.getByLabel('Confirm password').fill(FIRST_PASSWORD);
    await this.page.getByLabel('Email address').fill(this.mail.address(this.name));
    await this.press('Create your account');
    await expect(this.page.getByRole('heading', { level: 1 })).toContainText('Welcome');
  }

  async follows_the_link_in_the_confirmation_mail() {
    const message = await this.mail.waitFor({ to: this.name, subject: 'email address confirmation' });
    await this.page.goto(message.link(/ConfirmEmail/).href);
  }

  @step({ title: 'has $ address', format: [format.boolean('a confirmed', 'an unconfirmed')] })
  async has_a_confirmed_address(confirmed: boolean) {
    await this.open('Special:Preferences');
    const state = confirmed ? 'Your email address was confirmed' : 'Your email address is not yet confirmed';
    await expect(this.page.getByText(state)).toBeVisible();
  }

  async has_logged_out() {
    await this.page.context().clearCookies();
  }

  async asks_for_a_new_password() {
    await this.open('Special:PasswordReset');
    await this.page.getByLabel('Username').fill(this.unique(this.name));
    await this.press('Reset password');
  }

  @step({ nested: true, format: [format.secret] })
  async replaces_the_mailed_password_with(password: string) {
    const message = await this.mail.waitFor({ to: this.name, subject: 'Account details' });
    await this.logs_in_with(message.code({ pattern: /Temporary password:\s+(\S+)/ }));
    await this.chooses_the_new_password(password);
  }

  @step({ format: [format.secret] })
  async logs_in_with(password: string) {
    await this.open('Special:UserLogin');
    await this.page.getByLabel('Username').fill(this.unique(this.name));
    await this.page.getByLabel('Password').fill(password);
    await this.press('Log in');
  }

  @step({ format: [format.secret] })
  async chooses_the_new_password(password: string) {
    await this.page.getByLabel('New password:', { exact: true }).fill(password);
    await this.page.getByLabel('Retype new password').fill(password);
    await this.press('Continue login');
  }

  async logs_in_with_the_old_password() {
    await this.logs_in_with(FIRST_PASSWORD);
  }

  async is_logged_in() {
    await expect(this.page.locator('#pt-userpage'), 'the user in the header').toHaveText(this.unique(this.name));
  }

  @step({ format: [format.quoted] })
  async is_told(words: string) {
    await expect(this.page.locator('#bodyContent')).toContainText(words);
  }

  protected async open(title: string, query: Record<string, string> = {}) {
    await this.page.goto(`/index.php?${new URLSearchParams({ title, ...query })}`);
  }

  /** Every button here sends a form, so this waits for the next page. */
  protected async press(button: string | RegExp) {
    const loaded = this.page.waitForEvent('load');
    await Promise.all([loaded, this.page.getByRole('button', { name: button, exact: true }).click()]);
  }
}
