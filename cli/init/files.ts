/** Reads the templates, and adds files to the project without overwriting any. */
import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CommandError } from '../command.js';

/** Texts by their paths in the project. */
export type Files = Record<string, string>;

const TEMPLATES = fileURLToPath(new URL('templates', import.meta.url));

export const template = (name: string): string => readFileSync(join(TEMPLATES, name), 'utf8');

export function templatesIn(folder: string): Files {
  const names = readdirSync(join(TEMPLATES, folder), { recursive: true, encoding: 'utf8' })
    .sort()
    .map((name) => `${folder}/${name.replaceAll(sep, '/')}`)
    .filter((name) => statSync(join(TEMPLATES, name)).isFile());
  return Object.fromEntries(names.map((name) => [name, template(name)]));
}

/** The project's folder, and then each one above it. */
export function foldersUpwards(from: string = process.cwd()): string[] {
  return dirname(from) === from ? [from] : [from, ...foldersUpwards(dirname(from))];
}

/** Adds all that are not there yet, or none. Gives a line about each. */
export function addFiles(files: Files): string[] {
  const made: string[] = [];
  return Object.entries(files).map(([file, text]) => {
    try {
      if (existsSync(file)) return `  kept   ${file}, which is already there`;
      const folder = mkdirSync(dirname(file), { recursive: true });
      if (folder) made.push(folder);
      // A link that leads nowhere is the project's too.
      if (!lstatSync(file, { throwIfNoEntry: false })) made.push(file);
      writeFileSync(file, text, { flag: 'wx' });
      return `  added  ${file}`;
    } catch (error) {
      for (const path of made) rmSync(path, { recursive: true, force: true });
      throw new CommandError(
        `${file} cannot be written, so init has added nothing.\n${(error as Error).message}\n` +
          'Move what is in its way, or allow writing there, and run init again.',
      );
    }
  });
}
