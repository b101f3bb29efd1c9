/** What the console says of the `.sql` files that a folder does not run. */
import { basename, relative, sep } from 'node:path';
import { filesAt } from '../../../resources/up/changes/snapshot.js';
import { shown } from './decode.js';

export const DOWN = 'Down migrations';

export interface LeftOut {
  option: 'migrations' | 'seeds';
  folder: string;
  /** The reason for each path. */
  files: Map<string, string>;
}

/** The `.sql` files behind a name that begins with a dot. Those that macOS and Emacs write for themselves hold no SQL. */
export function hiddenSqlIn(folder: string, visible: string[]): string[] {
  const known = new Set(visible);
  return filesAt(folder).filter((file) => /^(?!\.[_#]).*\.sql$/i.test(basename(file)) && !known.has(file));
}

/** @param reason For a file that is neither hidden nor a down migration. */
export function leftOutOf(
  planned: { path: string }[],
  { files, hidden, downs }: Record<'files' | 'hidden' | 'downs', string[]>,
  reason: string,
): LeftOut['files'] {
  const sorted = [...files, ...hidden].sort(new Intl.Collator('en', { numeric: true }).compare);
  const leftOut = new Map(sorted.map((file) => [file, reason]));
  for (const file of hidden) leftOut.set(file, 'Hidden');
  for (const file of downs) leftOut.set(file, DOWN);
  for (const { path } of planned) leftOut.delete(path);
  return leftOut;
}

/** One line for each reason, so that hundreds of down migrations do not bury the one file that was meant to run. */
export function noteOn(database: string, { option, folder, files }: LeftOut): string {
  const byReason = new Map<string, string[]>();
  for (const [file, reason] of files) byReason.set(reason, [...(byReason.get(reason) ?? []), file]);
  // The shortest list is the likeliest surprise, so it stands next to the advice.
  const groups = [...byReason].sort(([a, ofA], [b, ofB]) => ofB.length - ofA.length || a.localeCompare(b));
  const inFolder = (file: string): string => relative(folder, file).replaceAll(sep, '/');
  const example = groups.filter(([reason]) => reason !== DOWN).at(-1)?.[1][0];
  const line = [shown(folder), example ? shown(example) : `${shown(folder)}/FILE`].map(
    (path) => `'${path.replaceAll("'", "\\'")}'`,
  );
  return [
    `The database "${database}" leaves out ${files.size} .sql file${files.size > 1 ? 's' : ''} of ${shown(folder)}.`,
    ...groups.map(([reason, paths]) => `  ${reason}: ${paths.map(inFolder).join(', ')}`),
    `  To run a file, list it too: ${option}: [${line.join(', ')}]`,
  ].join('\n');
}
