import { defineConfig } from '@playwright/test';
import { withStages } from 'playwright-stages';
import { findBrowser } from '../../tools/setup/find-browser.mjs';
import { signedIn } from './fixtures.js';
import { resources } from './resources.js';

export default withStages(
  defineConfig({
    outputDir: 'test-results',
    use: { launchOptions: { executablePath: findBrowser() } },
    projects: [
      { name: 'setup', testMatch: /\.setup\.ts/ },
      { name: 'desktop', dependencies: ['setup'], use: { storageState: signedIn('alice') } },
    ],
    // Only this repository needs it: here the package is in dist/, and not in node_modules, which Playwright leaves alone.
    build: { external: ['**/dist/**'] },
  }),
  { resources, honesty: 'fail', report: { title: 'The Helpdesk' } },
);
