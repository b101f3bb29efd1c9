import { defineConfig } from '@playwright/test';
import { withStages } from 'playwright-stages';
import { resources } from './acceptance/resources.js';

export default withStages(
  defineConfig({
    testDir: 'acceptance/scenarios',
    fullyParallel: true,
    forbidOnly: !!process.env.CI,
    retries: process.env.CI ? 1 : 0,
    use: { trace: 'retain-on-failure' },
  }),
  { resources, balanceShards: true },
);
