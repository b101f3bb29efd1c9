import { expect } from '@playwright/test';
import { expected, fixture, format, provided, stage, step } from 'playwright-stages';
import type { SignInPage, TicketsPage } from './pages.js';

const ticketsPage = fixture<TicketsPage>();

/** What anyone can see. */
export class Visitor extends stage({ ticketsPage, signInPage: fixture<SignInPage>() }) {
  async is_asked_to_sign_in(): Promise<void> {
    await this.ticketsPage.goto();
    await expect(this.signInPage.button).toBeVisible();
  }

  @step({ format: [format.quoted] })
  async sees_the_status(status: string): Promise<void> {
    await this.ticketsPage.goto();
    await expect(this.ticketsPage.status).toHaveText(status);
  }
}

export class Customer extends stage({ ticketsPage, ticket: provided<number>({ shared: true }) }) {
  @step({ format: [format.quoted] })
  async opens_the_ticket(subject: string): Promise<void> {
    await this.ticketsPage.goto();
    this.ticket = await this.ticketsPage.open(subject);
  }

  async sees_the_ticket_as(state: 'open' | 'closed'): Promise<void> {
    await this.ticketsPage.goto();
    await expect(this.ticketsPage.row(this.ticket)).toContainText(state, { ignoreCase: true });
  }

  async does_not_see_the_ticket(): Promise<void> {
    await this.ticketsPage.goto();
    await expect(this.ticketsPage.status).toBeAttached();
    await expect(this.ticketsPage.row(this.ticket)).toHaveCount(0);
  }
}

export class Agent extends stage({ ticketsPage, ticket: expected<number>() }) {
  async closes_the_ticket(): Promise<void> {
    await this.ticketsPage.goto();
    await this.ticketsPage.row(this.ticket).getByRole('button', { name: 'Close' }).click();
    await expect(this.ticketsPage.row(this.ticket)).toContainText('Closed');
  }
}
