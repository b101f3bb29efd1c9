import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { FullConfig } from '@playwright/test';

let folder = '.';

export function setProjectFolder({ configFile }: Pick<FullConfig, 'configFile'>): void {
  if (configFile) folder = dirname(configFile);
}

/** A relative path starts at the config file's folder, as in Playwright's own options, wherever the command was run. */
export function inProject(path: string | URL): string {
  return path instanceof URL ? fileURLToPath(path) : resolve(folder, path);
}
