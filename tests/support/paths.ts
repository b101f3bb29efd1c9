import { createRequire } from 'node:module';
import { join, resolve } from 'node:path';

export const ROOT = resolve(import.meta.dirname, '../..');

/**
 * The folder that holds the projects of the black-box tests, and a copy of the built package in its node_modules.
 * To test on another Playwright, install that into a folder under .cache and name the folder in STAGES_SANDBOX.
 */
export const SANDBOX = resolve(ROOT, process.env.STAGES_SANDBOX ?? '.cache/sandbox');

export const playwrightCli = () => createRequire(join(SANDBOX, 'index.js')).resolve('@playwright/test/cli');

/** Whether the Playwright of the test projects came before `version`. */
export function playwrightIsBefore(version: string) {
  const installed: string = createRequire(join(SANDBOX, 'index.js'))('@playwright/test/package.json').version;
  return installed.localeCompare(version, 'en', { numeric: true }) < 0;
}
