// The team's fixtures, as they were before any stage was written.
import { join } from 'node:path';
import { expect } from '@playwright/test';
import { SignInPage, TicketsPage } from './pages.js';
import { resources } from './resources.js';

export const signedIn = (name: string): string => join(import.meta.dirname, `.auth/${name}.json`);

export const test = resources.test.extend<{ signInPage: SignInPage; ticketsPage: TicketsPage }>({
  baseURL: ({ helpdesk }, use) => use(helpdesk.url),

  context: async ({ context }, use) => {
    await context.route('**/partner/status', (route) => route.fulfill({ json: { text: 'All systems work' } }));
    await use(context);
  },

  page: async ({ page }, use) => {
    const errors: string[] = [];
    page.on('pageerror', ({ message }) => errors.push(message));
    await use(page);
    expect(errors, 'uncaught errors in the page').toEqual([]);
  },

  signInPage: ({ page }, use) => use(new SignInPage(page)),
  ticketsPage: ({ page }, use) => use(new TicketsPage(page)),
});
