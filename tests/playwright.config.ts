import { defineConfig } from '@playwright/test';
import { findBrowser } from '../tools/setup/find-browser.mjs';

/** They start servers, which makes them the slow half. */
const WITH_SERVICES = ['resources', 'services', 'database', 'bookshop'].map((name) => `**/tests/${name}/*.test.ts`);

export default defineConfig({
  testMatch: '**/*.test.ts',
  projects: [
    { name: 'core', testIgnore: WITH_SERVICES },
    { name: 'services', testMatch: WITH_SERVICES },
  ],
  outputDir: '../.cache/test-results',
  snapshotPathTemplate: '{testDir}/{testFileDir}/{arg}{ext}',
  globalSetup: './support/install-package.ts',
  fullyParallel: true,
  workers: '100%',
  timeout: 180_000,
  forbidOnly: !!process.env.CI,
  reporter: [['dot'], ['./support/totals-reporter.ts']],
  build: { external: ['**/dist/**'] },
  use: { launchOptions: { executablePath: findBrowser() } },
});
