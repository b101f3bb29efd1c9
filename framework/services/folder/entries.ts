/** What a folder should hold, as layers of entries, and how one entry is saved and put back. */
import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  constants,
  copyFileSync,
  mkdirSync,
  readlinkSync,
  symlinkSync,
  utimesSync,
  type Stats,
} from 'node:fs';
import { join } from 'node:path';
import { onDisk, removeAt, statsOf, type BytePath } from './tree.js';

/** `saved` is a file with the content. A socket or a pipe is `other`: it can only be left where it is. */
export type Entry =
  | { kind: 'file'; saved: string; mode: number; size: number; modified: number }
  | { kind: 'folder'; mode: number }
  | { kind: 'link'; target: BytePath }
  | { kind: 'other' };

/** By path within the folder, which itself is the empty path. `null` removes what a lower layer has. */
export type Layer = Map<BytePath, Entry | null>;

/** An entry, with those in it by name. */
export interface Wanted {
  entry: Entry;
  within: Map<BytePath, Wanted>;
}

/** What is in a removed folder goes with it. */
export function treeOf(layers: Layer[]): Wanted | undefined {
  const entries = new Map(layers.flatMap((layer) => [...layer]));
  const nodes = new Map<BytePath, Wanted>();
  for (const [path, entry] of entries) if (entry) nodes.set(path, { entry, within: new Map() });
  for (const [path, node] of nodes) {
    const cut = path.lastIndexOf('/');
    const parent = cut < 0 ? undefined : nodes.get(path.slice(0, cut));
    if (parent?.entry.kind === 'folder') parent.within.set(path.slice(cut + 1), node);
  }
  return nodes.get('');
}

export function save(path: BytePath, stats: Stats, archive: string): Entry {
  if (stats.isDirectory()) return { kind: 'folder', mode: stats.mode };
  if (stats.isSymbolicLink()) return { kind: 'link', target: readlinkSync(onDisk(path), 'latin1') };
  if (!stats.isFile()) return { kind: 'other' };
  const saved = join(archive, randomUUID());
  copyFileSync(onDisk(path), saved, constants.COPYFILE_FICLONE);
  return { kind: 'file', saved, mode: stats.mode, size: stats.size, modified: stats.mtimeMs / 1000 };
}

/** So a program that has the file open sees the seeded content. One with a second name may be somebody else's too. */
function overwrite(path: BytePath, saved: string, stats: Stats | undefined): boolean {
  if (!stats?.isFile() || stats.nlink > 1) return false;
  try {
    copyFileSync(saved, onDisk(path));
    return true;
  } catch {
    // It is read-only, or a running program.
    return false;
  }
}

/** Makes `entry` in place of what is there, and gives its new stats. A folder is made empty. */
export function putBack(path: BytePath, entry: Entry, stats: Stats | undefined): Stats | undefined {
  const at = onDisk(path);
  if (entry.kind !== 'file' || !overwrite(path, entry.saved, stats)) {
    removeAt(path);
    if (entry.kind === 'folder') mkdirSync(at);
    if (entry.kind === 'link') symlinkSync(onDisk(entry.target), at);
    if (entry.kind === 'file') copyFileSync(entry.saved, at, constants.COPYFILE_EXCL | constants.COPYFILE_FICLONE);
  }
  if (entry.kind === 'file') {
    utimesSync(at, entry.modified, entry.modified);
    chmodSync(at, entry.mode);
  }
  return statsOf(path);
}
