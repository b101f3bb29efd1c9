import {
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  renameSync,
  rmdirSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { isLocked, replaceFile } from '../../framework/support/replace-file.js';
import { readJson } from './read-json.js';

export type FileContent = string | Buffer | { copyOf: string };
type Mode = 'replace' | 'add';

/** Lists the files that we wrote. Nothing else in the folder is ever replaced or deleted. */
const MANIFEST = 'stages-files.json';
const MANIFEST_VERSION = 1;
const UNFINISHED_PREFIX = '.stages-unfinished-';
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

/** Renames a file to a name that is free, and returns that. */
export function setAside(file: string, label: string): string {
  let number = 1;
  while (existsSync(`${file}.${label}-${number}`)) number++;
  renameSync(file, `${file}.${label}-${number}`);
  return `${file}.${label}-${number}`;
}

function writtenBefore(folder: string): Set<string> {
  const isInside = (name: unknown): boolean =>
    typeof name === 'string' && !/[\\:]/.test(name) && name.split('/').every((part) => !['', '.', '..'].includes(part));
  try {
    return new Set((readJson(join(folder, MANIFEST), 100) as { files: string[] }).files.filter(isInside));
  } catch {
    return new Set();
  }
}

function remove(folder: string, name: string): void {
  try {
    rmSync(join(folder, name), { force: true });
    for (let parent = dirname(name); parent !== '.'; parent = dirname(parent)) rmdirSync(join(folder, parent));
  } catch {
    // A folder that still holds something stays.
  }
}

/** What a killed reporter left. A younger folder may belong to one that is writing now. */
function removeAbandoned(folder: string): void {
  for (const name of readdirSync(folder).filter((entry) => entry.startsWith(UNFINISHED_PREFIX))) {
    const changed = lstatSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - changed > ABANDONED_AFTER_MS) rmSync(join(folder, name), { recursive: true, force: true });
  }
}

export interface Written {
  /** Where the files are. */
  folder: string;
  warnings: string[];
}

async function firstLocked(folder: string, names: string[]): Promise<string | undefined> {
  for (const name of names) if (await isLocked(join(folder, name))) return name;
  return undefined;
}

/**
 * `replace` also deletes what is left of the earlier report. Where another program has locked a file of that, all of
 * it stays, and the files go into a subfolder, which the next `replace` deletes.
 */
export async function writeFolder(folder: string, files: Map<string, FileContent>, mode: Mode): Promise<Written> {
  const names = [...files.keys()];
  const locked = await firstLocked(folder, names);
  if (!locked) return { folder, warnings: await writeFiles(folder, files, mode) };
  let subfolder = 'newer';
  for (let number = 2; await firstLocked(join(folder, subfolder), names); number++) subfolder = `newer-${number}`;
  const moved = new Map([...files].map(([name, content]) => [`${subfolder}/${name}`, content]));
  const warning = `Another program has locked ${locked}, so ${folder} still holds the earlier report. This one is in its subfolder ${subfolder}.`;
  return { folder: join(folder, subfolder), warnings: [warning, ...(await writeFiles(folder, moved, 'add'))] };
}

/**
 * Writes every file under another name first, and only then moves them into place, in the order given. So a full disk
 * or a kill leaves the earlier report whole. Returns a warning for each file of the user's that was in the way.
 */
async function writeFiles(folder: string, files: Map<string, FileContent>, mode: Mode): Promise<string[]> {
  mkdirSync(folder, { recursive: true });
  removeAbandoned(folder);
  const before = writtenBefore(folder);
  const names = [...files.keys()];
  const warnings: string[] = [];
  const staging = mkdtempSync(join(folder, UNFINISHED_PREFIX));
  const listFiles = async (listed: Iterable<string>): Promise<void> => {
    writeFileSync(join(staging, MANIFEST), JSON.stringify({ version: MANIFEST_VERSION, files: [...new Set(listed)] }));
    await replaceFile(join(staging, MANIFEST), join(folder, MANIFEST));
  };
  try {
    for (const [at, content] of [...files.values()].entries()) {
      if (typeof content === 'object' && 'copyOf' in content) copyFileSync(content.copyOf, join(staging, `${at}`));
      else writeFileSync(join(staging, `${at}`), content);
    }
    for (const parent of new Set(names.map((name) => dirname(name))))
      mkdirSync(join(folder, parent), { recursive: true });
    for (const name of names) {
      const found = lstatSync(join(folder, name), { throwIfNoEntry: false });
      // An attachment is named after its content, so one of the same name is the same.
      if (!found || (found.isFile() && (before.has(name) || name.startsWith('attachments/')))) continue;
      warnings.push(
        `${name} was not written by playwright-stages, so it was kept as ${setAside(join(folder, name), 'kept')}.`,
      );
    }
    await listFiles([...before, ...names]);
    for (const [at, name] of names.entries()) await replaceFile(join(staging, `${at}`), join(folder, name));
    if (mode === 'replace') {
      for (const name of before) if (!files.has(name)) remove(folder, name);
      // A file that is open may have stayed.
      await listFiles([...names, ...[...before].filter((name) => existsSync(join(folder, name)))]);
    }
  } finally {
    rmSync(staging, { recursive: true, force: true, maxRetries: 5 });
  }
  return warnings;
}
