import type { PlaywrightTestConfig } from '@playwright/test';
import type { Resources } from './resources/define-resources.js';
import { hostResources } from './resources/host-resources.js';

/** Adds the resource host to a Playwright config. */
export function withStages(
  config: PlaywrightTestConfig,
  options: { resources?: Resources } = {},
): PlaywrightTestConfig {
  return hostResources(config, options.resources);
}
