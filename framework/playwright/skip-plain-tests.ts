import type { PlaywrightTestConfig, TestInfo } from '@playwright/test';
import { skipUnbegunTest } from './test-result.js';

/**
 * Skips every test for which `spare` is false, before it gets a browser. A config cannot add a fixture, but it can
 * give a function for an option, and Playwright sets up `testIdAttribute` for every test and `beforeAll`.
 */
export function skipTestsUnless(
  config: PlaywrightTestConfig,
  spare: () => boolean,
  reason: string,
): PlaywrightTestConfig {
  const gate = async ({}, use: (value: string) => Promise<void>, testInfo: TestInfo): Promise<void> => {
    if (!spare()) skipUnbegunTest(testInfo, reason);
    await use('data-testid');
  };
  const gated = <T extends { use?: object }>(level: T): T => ({
    ...level,
    use: { ...level.use, testIdAttribute: gate },
  });
  return { ...gated(config), ...(config.projects && { projects: config.projects.map(gated) }) };
}
