import type { PlaywrightTestConfig } from '@playwright/test';

/**
 * UI mode and watch mode run global setup once, and tell it nothing of the runs that follow. They do read the config
 * object again for each run, which a command that runs once never does after its global setup.
 */
export function whenConfigIsRead(config: PlaywrightTestConfig, listener: () => void): PlaywrightTestConfig {
  let { globalSetup } = config;
  return Object.defineProperty({ ...config }, 'globalSetup', {
    enumerable: true,
    get: () => (listener(), globalSetup),
    set: (files: typeof globalSetup) => (globalSetup = files),
  });
}
