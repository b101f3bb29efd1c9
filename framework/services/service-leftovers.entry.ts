import { removeContainers } from './container/engine.js';
import type { ServiceLeftover } from './leftovers.js';
import { dropAll } from './postgres/databases.js';

/** The watchdog loads this file by its path. */
export default function removeServiceLeftover(leftover: ServiceLeftover): Promise<void> {
  return leftover.kind === 'containers' ? removeContainers(leftover.label) : dropAll(leftover);
}
