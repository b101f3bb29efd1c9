/** Folders whose tool shows in the names alone. Such a tool reads no other file, and runs each of its own whole. */
import { basename, dirname, relative } from 'node:path';
import { byCodePoint } from './order.js';

export function isSupabase(folder: string): boolean {
  return basename(folder) === 'migrations' && basename(dirname(folder)) === 'supabase';
}

/** Diesel dates its folders with dashes, and once did so without. */
function dieselVersion(file: string): string {
  return basename(dirname(file)).replace(/_.*/, '').replaceAll('-', '');
}

const FOR_ONE_SERVER = /\.(postgres|cockroach|mysql|mariadb|sqlite3?)(\.autocommit)?\.up\.sql$/;

/** Pop's names can say which server a file is for, and the one for Postgres replaces the general one. */
export function ofPop(files: string[]): string[] {
  const serverOf = (file: string): string | undefined => FOR_ONE_SERVER.exec(file)?.[1];
  const versionOf = (file: string): string => basename(file).replace(/_.*/, '');
  const replaced = new Set(files.filter((file) => serverOf(file) === 'postgres').map(versionOf));
  const own = files.filter((file) => (serverOf(file) ? serverOf(file) === 'postgres' : !replaced.has(versionOf(file))));
  // Some timestamps have a counter at their end, so Pop compares them as text.
  const areTimestamps = own.every((file) => /^\d{14}/.test(basename(file)));
  return areTimestamps ? own.sort((a, b) => byCodePoint(versionOf(a), versionOf(b))) : own;
}

/** Those of `files`, which are in the order of their numbers, that the folder's tool runs, in its order. */
export function ofNamedLayout(folder: string, files: string[]): string[] {
  const numbered = files.filter((file) => dirname(file) === folder && /^\d+_/.test(basename(file)));
  if (isSupabase(folder) && numbered.length) return numbered.sort(byCodePoint);
  if (numbered.some((file) => FOR_ONE_SERVER.test(file))) return ofPop(numbered);
  // golang-migrate and sqlx.
  if (numbered.some((file) => file.endsWith('.up.sql'))) {
    return files.filter((file) => dirname(file) === folder && /^\d/.test(basename(file)));
  }

  // Diesel and Hasura.
  const ups = files.filter((file) => basename(file) === 'up.sql' && dirname(dirname(file)) === folder);
  if (!ups.some((file) => /^\d/.test(dieselVersion(file)))) return files;
  // Without the tools' timestamps, `2_b.sql` beside `1_a/up.sql` is the next of a series that was numbered by hand.
  const isLoose = (file: string): boolean => !ups.some((up) => dirname(up) === dirname(file));
  const hasTimestamps = ups.some((file) => /^\d{13}/.test(dieselVersion(file)));
  if (!hasTimestamps && files.some((file) => isLoose(file) && /^\d/.test(relative(folder, file)))) return files;
  const isDated = ups.some((file) => /^\d{4}-\d\d-\d\d/.test(basename(dirname(file))));
  return isDated ? ups.sort((a, b) => byCodePoint(dieselVersion(a), dieselVersion(b))) : ups;
}
