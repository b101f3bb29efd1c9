import type { Locator, Page } from '@playwright/test';

export class SignInPage {
  constructor(readonly page: Page) {}

  async signIn(name: string): Promise<void> {
    await this.page.goto('/');
    await this.page.getByLabel('Name').fill(name);
    await this.button.click();
    await this.page.getByRole('heading').waitFor();
  }

  get button(): Locator {
    return this.page.getByRole('button', { name: 'Sign in' });
  }
}

export class TicketsPage {
  constructor(readonly page: Page) {}

  async goto(): Promise<void> {
    await this.page.goto('/');
  }

  /** Returns the new ticket's number. */
  async open(subject: string): Promise<number> {
    await this.page.getByLabel('Subject').fill(subject);
    await this.page.getByRole('button', { name: 'Send' }).click();
    await this.page.waitForURL(/opened=/);
    return Number(new URL(this.page.url()).searchParams.get('opened'));
  }

  row(id: number): Locator {
    return this.page.getByRole('row').filter({ has: this.page.getByText(`#${id}`, { exact: true }) });
  }

  get status(): Locator {
    return this.page.getByRole('status');
  }
}
