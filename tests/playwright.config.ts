import { defineConfig } from '@playwright/test';
import { findBrowser } from '../tools/setup/find-browser.mjs';

export default defineConfig({
  testMatch: '**/*.test.ts',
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
