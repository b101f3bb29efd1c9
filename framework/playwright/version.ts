import { library } from '../support/libraries.js';

/** The first Playwright that lets a reporter divide the tests, and tells it which must stay together. */
export const BALANCES_SHARDS = '1.65';

export function playwrightVersion(): string {
  return library('@playwright/test/package.json').version;
}

export function hasPlaywright(least: string): boolean {
  return playwrightVersion().localeCompare(least, 'en', { numeric: true }) >= 0;
}
