import { expect, type Page } from '@playwright/test';
import { expected, fixture, format, provided, stage, step } from 'playwright-stages';
import type { Mail } from 'playwright-stages/mail';
import type { Database } from 'playwright-stages/services';

// A method's name is its sentence, and $ is where an argument goes.
export class GivenReader extends stage({ mail: fixture<Mail>(), db: fixture<Database>(), email: provided<string>() }) {
  a_reader_named(name: string): void {
    this.email = this.mail.address(name);
  }

  async an_account(): Promise<void> {
    await this.db.query('insert into readers (email, confirmed) values ($1, true)', [this.email]);
  }
}

// `email` comes from the stage above. `page` is Playwright's fixture.
export class WhenSigningUp extends stage({ page: fixture<Page>(), email: expected<string>() }) {
  async the_reader_signs_up(): Promise<void> {
    await this.page.goto('/');
    await this.page.getByLabel('Email').fill(this.email);
    await this.page.getByRole('button', { name: 'Sign up' }).click();
  }
}

export class ThenAccount extends stage({ page: fixture<Page>(), db: fixture<Database>(), email: expected<string>() }) {
  @step({ format: [format.quoted] })
  async the_page_says(message: string): Promise<void> {
    await expect(this.page.getByRole('status')).toHaveText(message);
  }

  async the_account_is(state: 'confirmed' | 'unconfirmed'): Promise<void> {
    const { rows } = await this.db.query('select confirmed from readers where email = $1', [this.email]);
    expect(rows, "the reader's account").toEqual([{ confirmed: state === 'confirmed' }]);
  }
}
