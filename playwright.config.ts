import { defineConfig } from '@playwright/test';
import { withStages } from 'playwright-stages';
import { resources } from './fixtures/resources.js';
import { SIGNED_IN } from './fixtures/returning-customer.js';
import { findBrowser } from './tools/setup/find-browser.mjs';
import { preferInstalledPostgres } from './tools/setup/prefer-postgres.mjs';

preferInstalledPostgres();

export default withStages(
  defineConfig<{ seedsDatabase: boolean }>({
    testDir: 'scenarios',
    fullyParallel: true,
    workers: 2,
    forbidOnly: !!process.env.CI,
    use: { actionTimeout: 15_000, launchOptions: { executablePath: findBrowser() } },
    projects: [
      { name: 'shop', testIgnore: 'library.spec.ts' },
      { name: 'sign-in', testMatch: '*.setup.ts', use: { seedsDatabase: true } },
      { name: 'signed in', testMatch: 'library.spec.ts', dependencies: ['sign-in'], use: { storageState: SIGNED_IN } },
    ],
    // Only this repository needs it: here the package is in dist/, and not in node_modules, which Playwright leaves alone.
    build: { external: ['**/dist/**'] },
  }),
  { resources, honesty: 'fail', report: { title: 'The Bookshop' } },
);
