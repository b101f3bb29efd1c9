/** Windows renames nothing onto a file that is open, as it is in an editor, or for a moment in a virus scanner. */
import { closeSync, existsSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';

const PATIENCE = { timeout: 1000, interval: 50 };
const IN_USE = ['EPERM', 'EBUSY', 'EACCES'];

function isInUse(error: unknown): boolean {
  return process.platform === 'win32' && IN_USE.includes((error as NodeJS.ErrnoException).code ?? '');
}

async function retrying(): Promise<(typeof import('stubborn-fs'))['default']['retry']> {
  return (await import('stubborn-fs')).default.retry;
}

/** For a file or a folder that a scanner may still be reading. */
export async function renamePatiently(from: string, to: string): Promise<void> {
  try {
    renameSync(from, to);
  } catch (error) {
    if (!isInUse(error)) throw error;
    await (await retrying()).rename(PATIENCE)(from, to);
  }
}

/** At one stroke where it can, and otherwise by writing into the open file. */
export async function replaceFile(from: string, to: string): Promise<void> {
  try {
    await renamePatiently(from, to);
  } catch (error) {
    if (!isInUse(error)) throw error;
    writeFileSync(to, readFileSync(from));
    rmSync(from, { force: true, maxRetries: 3 });
  }
}

/** Whether a program has the file open and lets no other write to it, so that `replaceFile` would fail. */
export async function isLocked(file: string): Promise<boolean> {
  if (process.platform !== 'win32' || !existsSync(file)) return false;
  try {
    closeSync(await (await retrying()).open(PATIENCE)(file, 'r+'));
    return false;
  } catch (error) {
    return isInUse(error);
  }
}
