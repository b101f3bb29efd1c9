import { chownSync, constants, copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setImmediate as breathe } from 'node:timers/promises';
import type { SystemUser } from '../embedded-binaries.js';

/** Copies a folder that only its owner may read. That is `account`, if it has ids. */
export async function copyTree(
  from: string,
  to: string,
  { uid, gid, wanted }: SystemUser & { wanted?(name: string): boolean } = {},
): Promise<void> {
  const handOver = (path: string): void =>
    uid === undefined || gid === undefined ? undefined : chownSync(path, uid, gid);
  mkdirSync(to, { mode: 0o700 });
  handOver(to);
  for (const entry of readdirSync(from, { withFileTypes: true })) {
    const [source, target] = [join(from, entry.name), join(to, entry.name)];
    if (entry.isSymbolicLink()) throw new Error(`${entry.name} is a link, as a tablespace is`);
    if (entry.isDirectory()) await copyTree(source, target, { uid, gid, wanted });
    if (!entry.isFile() || wanted?.(entry.name) === false) continue;
    copyFileSync(source, target, constants.COPYFILE_FICLONE);
    handOver(target);
  }
  await breathe();
}
