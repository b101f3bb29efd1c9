import { defineConfig } from '@playwright/test';
import { findBrowser } from '../tools/setup/find-browser.mjs';

const inFolders = (...names: string[]) => names.map((name) => `**/tests/${name}/*.test.ts`);
const OF_REPORTS = inFolders('reports', 'viewer');
const WITH_SERVICES = inFolders('resources', 'services', 'database', 'http', 'bookshop', 'platforms');

export default defineConfig({
  testMatch: '**/*.test.ts',
  projects: [
    { name: 'core', testIgnore: [...OF_REPORTS, ...WITH_SERVICES] },
    { name: 'reports', testMatch: OF_REPORTS },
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
