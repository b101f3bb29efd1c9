import { defineConfig } from '@playwright/test';
import { findBrowser } from '../../tools/setup/find-browser.mjs';

// These install from the registry, into folders outside the checkout.
export default defineConfig({
  testMatch: '*.release.ts',
  outputDir: '../../.cache/test-results-release',
  globalSetup: './install-once.ts',
  fullyParallel: true,
  workers: 2,
  timeout: 600_000,
  forbidOnly: !!process.env.CI,
  reporter: [['list'], ['../support/totals-reporter.ts']],
  use: { launchOptions: { executablePath: findBrowser() } },
});
