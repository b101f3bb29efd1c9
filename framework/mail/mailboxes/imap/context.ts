import { BadCommand, printable, Refusal } from '../door.js';
import { plainFolder } from '../folder-names.js';
import type { Account, Folder } from '../store.js';
import type { Wire } from '../wire.js';
import type { Selection } from './selection.js';
import type { Arguments } from './syntax.js';

/** What a command gets after the login. It returns the code for its tagged OK, if it has one. */
export interface Context {
  args: Arguments;
  wire: Wire;
  account: Account;
  selection: Selection | undefined;
}

/** And what it gets with a folder selected. */
export interface InFolder extends Context {
  selection: Selection;
  byUid: boolean;
}

export type Handler<C> = (context: C) => Promise<string | undefined> | string | undefined;

export const SYSTEM_FLAGS = ['\\Answered', '\\Flagged', '\\Deleted', '\\Seen', '\\Draft'];

export function folderName(args: Arguments): string {
  const name = args.string('The folder');
  if (name.length > 1000) throw new Refusal("[LIMIT] A folder's name has at most 1000 bytes");
  return plainFolder(name);
}

/** With `TRYCREATE`, a client knows that making the folder would help. */
export function openFolder(account: Account, name: string, code: 'NONEXISTENT' | 'TRYCREATE'): Folder {
  const folder = account.open(name);
  if (!folder) throw new Refusal(`[${code}] There is no folder ${printable(name)}`);
  return folder;
}

export function flagsIn(written: string[]): string[] {
  const flags = written.filter((flag) => flag.toLowerCase() !== '\\recent');
  return distinct(
    flags.map((flag) => {
      const system = SYSTEM_FLAGS.find((known) => known.toLowerCase() === flag.toLowerCase());
      if (!system && !/^[!#$&'+-[^-z|}~]{1,200}$/.test(flag)) throw new BadCommand(`"${printable(flag)}" is no flag`);
      return system ?? flag;
    }),
  );
}

export const hasFlag = (flags: string[], flag: string): boolean =>
  flags.some((own) => own.toLowerCase() === flag.toLowerCase());

export function distinct(flags: string[]): string[] {
  const kept = [...new Map(flags.map((flag) => [flag.toLowerCase(), flag])).values()];
  if (kept.length > 200) throw new Refusal('[LIMIT] A mail has at most 200 flags');
  return kept;
}
