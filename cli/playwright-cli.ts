import { createRequire } from 'node:module';
import { join } from 'node:path';
import { CommandError } from './command.js';

/** The file that `npx playwright` runs in this project. */
export function playwrightCli(): string {
  for (const from of [join(process.cwd(), 'index.js'), import.meta.url]) {
    try {
      return createRequire(from).resolve('@playwright/test/cli');
    } catch {
      // It may be installed beside this package.
    }
  }
  throw new CommandError('Playwright Test is not installed here. Run: npm install -D @playwright/test');
}
