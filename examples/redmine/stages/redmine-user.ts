import { expect, type Page } from '@playwright/test';
import { actorName, fixture, format, stage, step } from 'playwright-stages';
import type { Mail } from 'playwright-stages/mail';
import type { Database } from 'playwright-stages/services';
import { addMember, PASSWORD } from '../fixtures/members.js';

/** An actor: someone with a browser and a mailbox, and what they do about their account. */
export class RedmineUser extends stage({
  name: actorName(),
  page: fixture<Page>(),
  mail: fixture<Mail>(),
  db: fixture<Database>(),
}) {
  async is_a_project_member(): Promise<void> {
    await addMember(this.db, this.name, this.mail.address(this.name));
  }

  async is_signed_in(): Promise<void> {
    await this.signs_in_with(PASSWORD);
    await this.is_known_by_name();
  }

  @step({ format: [format.secret] })
  async signs_in_with(password: string): Promise<void> {
    await this.page.goto('/login');
    await this.page.locator('#username').fill(this.name);
    await this.page.locator('#password').fill(password);
    await this.press('Login');
  }

  @step({ format: [format.secret] })
  async registers_with_the_password(password: string): Promise<void> {
    await this.page.goto('/account/register');
    const fields = { login: this.name, firstname: this.name, lastname: 'Example', mail: this.mail.address(this.name) };
    for (const [field, value] of Object.entries({ ...fields, password, password_confirmation: password })) {
      await this.page.locator(`#user_${field}`).fill(value);
    }
    await this.press('Submit');
  }

  async follows_the_link_in_the_activation_mail(): Promise<void> {
    const message = await this.mail.waitFor({ to: this.name, subject: 'account activation' });
    await this.page.goto(message.link(/account\/activate/).href);
  }

  async is_known_by_name(): Promise<void> {
    await expect(this.page.locator('#loggedas'), 'the user in the header').toHaveText(`Logged in as ${this.name}`);
  }

  @step({ format: [format.quoted] })
  async is_told(words: string): Promise<void> {
    await expect(this.page.locator('.flash, #errorExplanation')).toContainText(words);
  }

  /** Every button here sends a form, so this waits for the next page. */
  protected async press(name: string): Promise<void> {
    const button = this.page.getByRole('button', { name, exact: true });
    await Promise.all([this.page.waitForEvent('load'), button.click()]);
  }
}
