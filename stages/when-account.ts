import type { Page } from '@playwright/test';
import { expected, fixture, format, stage, step } from 'playwright-stages';
import type { Mail } from 'playwright-stages/mail';
import type { Account } from '../fixtures/shop-api.js';

export class WhenAccount extends stage({
  page: fixture<Page>(),
  mail: fixture<Mail>(),
  customer: expected<Account>(),
}) {
  async the_visitor_signs_up() {
    const { name, email, password } = this.customer;
    await this.page.goto('/sign-up');
    await this.#submit('Sign up', { Name: name, 'E-mail address': email, Password: password });
  }

  async the_customer_signs_in() {
    await this.the_customer_signs_in_with_the_password(this.customer.password);
  }

  @step({ format: [format.secret] })
  async the_customer_signs_in_with_the_password(password: string) {
    await this.page.goto('/sign-in');
    await this.#submit('Sign in', { 'E-mail address': this.customer.email, Password: password });
  }

  async the_customer_signs_out() {
    await this.page.goto('/');
    await this.#submit('Sign out', {});
  }

  async the_customer_asks_for_a_reset_code() {
    await this.page.goto('/forgotten-password');
    await this.#submit('Send a code', { 'E-mail address': this.customer.email });
  }

  @step({ format: [format.secret] })
  async the_customer_enters_the_mailed_code_and_the_new_password(password: string) {
    const message = await this.mail.waitFor({ to: this.customer.email, subject: 'Reset your password' });
    await this.the_customer_enters_the_code_$_and_the_new_password(message.code(), password);
  }

  @step({ format: [undefined, format.secret] })
  async the_customer_enters_the_code_$_and_the_new_password(code: string, password: string) {
    await this.#submit('Change the password', { Code: code, 'New password': password });
  }

  async #submit(button: string, fields: Record<string, string>) {
    for (const [label, value] of Object.entries(fields)) await this.page.getByLabel(label).fill(value);
    await this.page.getByRole('button', { name: button }).click();
    await this.page.waitForLoadState();
  }
}
