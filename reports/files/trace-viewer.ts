/** Playwright's trace viewer travels with the traces, so that they open offline, in the version that recorded them. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { FileContent } from './write-folder.js';

export const VIEWER_FOLDER = 'trace';

function installedViewer(): string {
  let from = import.meta.url;
  for (const name of ['@playwright/test', 'playwright', 'playwright-core'])
    from = createRequire(from).resolve(`${name}/package.json`);
  return join(dirname(from), 'lib/vite/traceViewer');
}

/** By their paths in the report's folder. There are none if Playwright has moved its viewer. */
export function traceViewerFiles(source: string = installedViewer()): [path: string, content: FileContent][] {
  if (!existsSync(join(source, 'index.html'))) return [];
  return readdirSync(source, { recursive: true, encoding: 'utf8' })
    .filter((name) => !/uiMode|\.map$/.test(name) && statSync(join(source, name)).isFile())
    .map((name) => [`${VIEWER_FOLDER}/${name.replaceAll('\\', '/')}`, { copyOf: join(source, name) }]);
}
