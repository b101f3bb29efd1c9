/** The files that a failed scenario added, changed or deleted. Their content may be a secret, and is not shown. */
import type { Stats } from 'node:fs';
import type { StoreEvidence } from '../../resources/stores/store.js';
import { counted } from '../../support/counted.js';
import type { Entry } from './entries.js';
import { readable, type BytePath } from './tree.js';

const MOST_FILES = 10;

/** `entry` is what should be at a path, and `stats` what is. */
export interface Difference {
  path: BytePath;
  full: BytePath;
  entry?: Entry;
  stats?: Stats;
}

function cellsOf(path: BytePath, kind: Entry['kind'], size: number, modified: number): string[] {
  const name = readable(path.slice(1)) || '.';
  return kind === 'file'
    ? [name, counted(size, 'byte'), new Date(Math.round(modified)).toISOString()]
    : [name, kind, ''];
}

function rowOf({ path, entry, stats }: Difference): { before?: string[]; after?: string[] } {
  const file = entry?.kind === 'file' ? entry : { size: 0, modified: 0 };
  const kind = stats?.isFile() ? 'file' : stats?.isDirectory() ? 'folder' : stats?.isSymbolicLink() ? 'link' : 'other';
  return {
    before: entry && cellsOf(path, entry.kind, file.size, file.modified * 1000),
    after: stats && cellsOf(path, kind, stats.size, stats.mtimeMs),
  };
}

export function fileEvidenceOf(resource: string, differences: Difference[]): StoreEvidence {
  // A folder that came or went is told by what is in it.
  const parents = new Set(differences.map(({ path }) => path.slice(0, path.lastIndexOf('/'))));
  const told = differences.filter(({ path, entry, stats }) => (entry && stats) || !parents.has(path));
  const changed = told.filter(({ entry, stats }) => entry && stats);
  const deleted = told.filter(({ stats }) => !stats);
  const added = told.filter(({ entry }) => !entry);
  if (!told.length) return {};
  const counts = { added: added.length, changed: changed.length, deleted: deleted.length };
  const rows = [...changed, ...deleted, ...added].slice(0, MOST_FILES).map(rowOf);
  return { tables: [{ resource, table: 'files', ...counts, columns: ['path', 'size', 'modified'], rows }] };
}
