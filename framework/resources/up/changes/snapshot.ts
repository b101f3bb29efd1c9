import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { join, relative, sep } from 'node:path';
import { inProject } from '../../project-folder.js';
import { library } from '../../../support/libraries.js';

/** A digest for each file, by its path. A path that ends in a separator stands for the names in that folder. */
export type Snapshot = Map<string, string>;

/** A larger file is told by its size and times alone. */
const LARGEST_FILE_READ = 16 * 2 ** 20;
/** Some file systems keep times to two seconds, so a file this young may change again and keep its times. */
const TIME_TO_SETTLE = 2500;
/** Within a watched folder these are no source, unless a path names them. */
const NOT_ENTERED = new Set([
  '.git',
  'node_modules',
  '__pycache__',
  'test-results',
  'stages-report',
  'playwright-report',
  'blob-report',
]);
/** Finder and Explorer write them into a folder that is only looked at. */
const OF_A_FILE_MANAGER = /^(\.DS_Store|Thumbs\.db|desktop\.ini)$/;

const known = new Map<string, { stamp: string; digest: string }>();

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

function namesIn(folder: string): string | undefined {
  try {
    return readdirSync(folder)
      .filter((name) => !NOT_ENTERED.has(name) && !OF_A_FILE_MANAGER.test(name))
      .sort()
      .join(sep);
  } catch {
    return undefined;
  }
}

function digestOf(file: string): string | undefined {
  if (file.endsWith(sep)) return namesIn(file);
  const stats = statOf(file);
  if (!stats?.isFile()) return undefined;
  const stamp = [stats.ino, stats.size, stats.mtimeMs, stats.ctimeMs].join();
  const earlier = known.get(file);
  if (earlier?.stamp === stamp) return earlier.digest;
  try {
    const digest = stats.size > LARGEST_FILE_READ ? stamp : createHash('sha1').update(readFileSync(file)).digest('hex');
    if (Date.now() - stats.ctimeMs > TIME_TO_SETTLE) known.set(file, { stamp, digest });
    return digest;
  } catch {
    return stamp;
  }
}

function filesIn(folder: string, entered: Set<string>): string[] {
  try {
    const real = realpathSync(folder);
    if (entered.has(real)) return [];
    entered.add(real);
    return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      const path = join(folder, entry.name);
      if (entry.isFile()) return OF_A_FILE_MANAGER.test(entry.name) ? [] : path;
      if (!statOf(path)?.isDirectory()) return path;
      return NOT_ENTERED.has(entry.name) ? [] : filesIn(path, entered);
    });
  } catch {
    // It went away while it was read, which the next snapshot shows too.
    return [];
  }
}

/** The paths that stand for the names in `folder` and in all folders below it. */
export function listingsBelow(folder: string): string[] {
  const entered = new Set<string>();
  filesIn(folder, entered);
  return [...entered].map((each) => each + sep);
}

/** The files that a file, a folder or a glob stands for now. */
export function filesAt(input: string | URL): string[] {
  const path = inProject(input);
  const stats = statOf(path);
  if (stats) return stats.isDirectory() ? filesIn(path, new Set()) : [path];
  if (typeof input !== 'string') return [];
  const { globSync } = library('tinyglobby');
  // On Windows, `join` writes a glob with backslashes. One before a bracket still escapes it.
  const glob = sep === '/' ? input : input.replace(/\\(?![()[\]])/g, '/');
  return globSync(glob, { cwd: inProject('.'), absolute: true, dot: true }).map(inProject);
}

export function snapshotOf(files: Iterable<string>): Snapshot {
  const snapshot: Snapshot = new Map();
  for (const file of files) {
    const digest = digestOf(file);
    if (digest !== undefined) snapshot.set(file, digest);
  }
  return snapshot;
}

/** Such as `app/server.js changed`, or `undefined` when the two are alike. */
export function differenceOf(before: Snapshot, now: Snapshot): string | undefined {
  const told = (file: string, what: string): string => `${relative(inProject('.'), file) || '.'} ${what}`;
  for (const [file, digest] of before) {
    if (now.get(file) !== digest) return told(file, now.has(file) ? 'changed' : 'was removed');
  }
  for (const file of now.keys()) if (!before.has(file)) return told(file, 'was added');
  return undefined;
}
