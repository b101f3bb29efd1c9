/** Reads and removes what is in a folder, and never follows a link. */
import { chmodSync, lstatSync, readdirSync, rmdirSync, unlinkSync, type PathLike, type Stats } from 'node:fs';

const OWNER_MAY_ALL = 0o700;

/** A name need not be UTF-8, so a path is kept with one character for each byte. */
export type BytePath = string;

export function bytePathOf(path: string): BytePath {
  return Buffer.from(path).toString('latin1');
}

export function onDisk(path: BytePath): PathLike {
  return /[\x80-\xff]/.test(path) ? Buffer.from(path, 'latin1') : path;
}

export function readable(path: BytePath): string {
  return Buffer.from(path, 'latin1').toString();
}

export function statsOf(path: BytePath): Stats | undefined {
  return lstatSync(onDisk(path), { throwIfNoEntry: false });
}

/** It opens a folder that is closed to its owner. The caller sets the mode again. */
export function namesIn(path: BytePath, { mode }: Stats): BytePath[] {
  if ((mode & OWNER_MAY_ALL) !== OWNER_MAY_ALL) chmodSync(onDisk(path), mode | OWNER_MAY_ALL);
  return readdirSync(onDisk(path), 'latin1');
}

export function removeAt(path: BytePath): void {
  const stats = statsOf(path);
  if (!stats) return;
  if (!stats.isDirectory()) return unlinkSync(onDisk(path));
  for (const name of namesIn(path, stats)) removeAt(`${path}/${name}`);
  rmdirSync(onDisk(path));
}

export function remove(path: string): void {
  removeAt(bytePathOf(path));
}

/** No write leaves all of these as they were: a program can set the other times, but not `ctime`. */
export function isUntouched(before: Stats, now: Stats): boolean {
  return (
    before.ctimeMs === now.ctimeMs &&
    before.mtimeMs === now.mtimeMs &&
    before.size === now.size &&
    before.ino === now.ino &&
    before.mode === now.mode
  );
}
