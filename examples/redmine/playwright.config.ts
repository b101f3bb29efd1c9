import { defineConfig } from '@playwright/test';
import { withStages } from 'playwright-stages';
import { findBrowser } from '../../tools/setup/find-browser.mjs';
import { preferInstalledPostgres } from '../../tools/setup/prefer-postgres.mjs';

preferInstalledPostgres();
import { resources } from './fixtures/resources.js';

export default withStages(
  defineConfig({
    testDir: 'scenarios',
    outputDir: 'test-results',
    fullyParallel: true,
    workers: 2,
    timeout: 90_000,
    use: { actionTimeout: 30_000, launchOptions: { executablePath: findBrowser() } },
    // Only needed inside this repository, where the package is in dist/.
    build: { external: ['**/dist/**'] },
  }),
  { resources, honesty: 'fail', report: { title: 'Redmine' } },
);
