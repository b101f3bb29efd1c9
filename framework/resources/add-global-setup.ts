import { join } from 'node:path';
import type { PlaywrightTestConfig } from '@playwright/test';
import { LIBRARY_FOLDER } from '../playwright/call-site.js';
import { whenConfigIsRead } from '../playwright/config-reads.js';
import { hosted } from './configured.js';
import { graphOf, type Resources } from './define-resources.js';
import { withNeeds } from './graph.js';

/** Appends the global setup that hosts `resources` to those that the config has. */
export function hostResources(config: PlaywrightTestConfig, resources: Resources | undefined): PlaywrightTestConfig {
  if (resources === undefined) return config;
  hosted.nodes = withNeeds(Object.values(graphOf(resources)));
  const ours = join(LIBRARY_FOLDER, 'resource-host.js');
  const theirs = [config.globalSetup ?? []].flat().filter((file) => file !== ours);
  return whenConfigIsRead({ ...config, globalSetup: [...theirs, ours] }, () => hosted.run++);
}
