import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { LIBRARY_FOLDER } from '../playwright/call-site.js';
import { guard } from '../resources/leftovers/guard.js';

export type ServiceLeftover =
  { kind: 'containers'; label: string } | { kind: 'databases'; serverUrl: string; prefix: string };

/** Has the watchdog remove `leftover` if this process ends before it calls the function returned. */
export function guardService(leftover: ServiceLeftover): () => void {
  const url = pathToFileURL(join(LIBRARY_FOLDER, 'service-leftovers.js')).href;
  return guard({ kind: 'module', url, data: leftover });
}
