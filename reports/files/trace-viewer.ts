/** Playwright's trace viewer travels with the traces, so that they open offline, in the version that recorded them. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { opensTraces, traceViewerFolder } from '../../framework/playwright/standalone/trace-viewer-folder.js';
import type { FileContent } from './write-folder.js';

export const VIEWER_FOLDER = 'trace';

/** By their paths in the report's folder. There are none if Playwright has moved its viewer. */
export function traceViewerFiles(source: string = traceViewerFolder()): [path: string, content: FileContent][] {
  if (!existsSync(join(source, 'index.html'))) return [];
  return readdirSync(source, { recursive: true, encoding: 'utf8' })
    .filter((name) => opensTraces(name) && statSync(join(source, name)).isFile())
    .map((name) => [`${VIEWER_FOLDER}/${name.replaceAll('\\', '/')}`, { copyOf: join(source, name) }]);
}
