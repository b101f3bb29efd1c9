import { expect } from '@playwright/test';
import { test } from '../fixtures/index.js';
import { RETURNING_CUSTOMER, SIGNED_IN } from '../fixtures/returning-customer.js';
import { ShopApi } from '../fixtures/shop-api.js';

// What this leaves in the database, the session included, is where each scenario of library.spec.ts starts.
test('a returning customer signs in', async ({ page, backOffice }) => {
  await backOffice.addCustomer(RETURNING_CUSTOMER);
  await page.goto('/sign-in');
  await page.getByLabel('E-mail address').fill(RETURNING_CUSTOMER.email);
  await page.getByLabel('Password').fill(RETURNING_CUSTOMER.password);
  await page.getByRole('button', { name: 'Sign in' }).click();
  await expect(page.getByRole('button', { name: 'Sign out' })).toBeVisible();
  await new ShopApi(page.request).order(await backOffice.findBook('Persuasion'));
  await page.context().storageState({ path: SIGNED_IN });
});
