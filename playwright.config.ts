import { defineConfig } from '@playwright/test';
import { withStages } from 'playwright-stages';
import { resources } from './fixtures/resources.js';
import { findBrowser } from './tools/setup/find-browser.mjs';

export default withStages(
  defineConfig({
    testDir: 'scenarios',
    fullyParallel: true,
    workers: 2,
    forbidOnly: !!process.env.CI,
    use: { actionTimeout: 15_000, launchOptions: { executablePath: findBrowser() } },
    // Only this repository needs it: here the package is in dist/, and not in node_modules, which Playwright leaves alone.
    build: { external: ['**/dist/**'] },
  }),
  { resources, honesty: 'fail', report: { title: 'The Bookshop' } },
);
