import { join } from 'node:path';
import type { PlaywrightTestConfig } from '@playwright/test';
import { setStepGate } from '../engine/step-gate.js';
import { LIBRARY_FOLDER } from '../playwright/call-site.js';
import { whenConfigIsRead } from '../playwright/config-reads.js';
import { noteSessionCode } from './up/changes/session-code.js';
import { hosted } from './configured.js';
import { graphOf, type Resources } from './define-resources.js';
import { checkFailFast, failFastGate } from './worker/fail-fast-gate.js';
import { isHosted, withNeeds } from './graph.js';

/** Appends the global setup that hosts the resources, and the memory of `failFast`, to those that the config has. */
export function hostResources(
  config: PlaywrightTestConfig,
  { resources, failFast }: { resources?: Resources; failFast?: unknown },
): PlaywrightTestConfig {
  if (resources === undefined && failFast === undefined) return config;
  if (resources !== undefined) hosted.nodes = withNeeds(Object.values(graphOf(resources)));
  if (hosted.nodes.some(isHosted)) noteSessionCode();
  hosted.failFastAfter = checkFailFast(failFast);
  setStepGate(hosted.failFastAfter ? failFastGate : undefined);
  const ours = join(LIBRARY_FOLDER, 'resource-host.js');
  const theirs = [config.globalSetup ?? []].flat().filter((file) => file !== ours);
  return whenConfigIsRead({ ...config, globalSetup: [...theirs, ours] }, () => hosted.run++);
}
