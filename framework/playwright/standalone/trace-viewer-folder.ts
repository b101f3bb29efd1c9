import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

/** Where the installed Playwright keeps the pages of its trace viewer, unless a release has moved them. */
export function traceViewerFolder(): string {
  let from = import.meta.url;
  for (const name of ['@playwright/test', 'playwright', 'playwright-core'])
    from = createRequire(from).resolve(`${name}/package.json`);
  return join(dirname(from), 'lib/vite/traceViewer');
}

/** That folder also holds UI mode and source maps. */
export function opensTraces(fileName: string): boolean {
  return !/uiMode|\.map$/.test(fileName);
}
