/** Fills a slot's folder. Programs write their folder's path into their files, so no other folder could be copied. */
import {
  chmodSync,
  constants,
  copyFileSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readlinkSync,
  realpathSync,
  statSync,
  symlinkSync,
  utimesSync,
  type Stats,
} from 'node:fs';
import { dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { inspect } from 'node:util';
import { explain } from '../../resources/failure.js';
import { inProject } from '../../resources/project-folder.js';
import type { ResourceContext } from '../../resources/resource.js';
import { refuseUnknownOptions } from '../../support/unknown-options.js';
import { invocationOf, runScript, SCRIPT_OPTIONS } from '../process/script.js';
import { remove } from './tree.js';

type Given<T> = T | ((folder: { path: string; tempDir(): string }) => T | Promise<T>);

interface SeedCommand {
  /** The program, then its arguments. No shell sees them. The project's `node_modules/.bin` is on the `PATH`. */
  run: Given<readonly (string | number)[]>;
  /** Added to this process's environment, as is `FOLDER`, the folder's path. */
  env?: Given<Record<string, string | number | boolean | undefined>>;
  /** The default is the config file's folder, and a relative path starts there. */
  cwd?: string | URL;
}

type SeedFunction = (folder: { path: string } & Pick<ResourceContext, 'log' | 'signal' | 'tempDir'>) => unknown;
type Seed = string | URL | SeedCommand | SeedFunction;

export type FolderSeeds = Seed | readonly Seed[];

const NO_THROW = { throwIfNoEntry: false };

const isPath = (seed: unknown): seed is string | URL => typeof seed === 'string' || seed instanceof URL;

export function seedPaths(seeds: FolderSeeds | undefined): (string | URL)[] {
  return [seeds ?? []].flat().filter(isPath);
}

/** It differs after any change to the folders that are copied. `up` passes over parts of a folder, such as `.git`. */
export function stampOfSeeds(seeds: FolderSeeds | undefined): string {
  const stampOf = (path: string, stats: Stats | undefined): unknown =>
    stats?.isDirectory()
      ? [
          stats.mode,
          readdirSync(path).map((name) => [name, stampOf(join(path, name), lstatSync(join(path, name), NO_THROW))]),
        ]
      : stats?.ctimeMs;
  return JSON.stringify(seedPaths(seeds).map((seed) => stampOf(inProject(seed), statSync(inProject(seed), NO_THROW))));
}

export function checkSeeds(seeds: FolderSeeds | undefined): void {
  for (const seed of [seeds ?? []].flat()) {
    if (!isPath(seed) && typeof seed === 'object') refuseUnknownOptions('A command of folder()', seed, SCRIPT_OPTIONS);
    if (isPath(seed) ? seed : typeof seed === 'function' || seed?.run) continue;
    throw new TypeError(`The seeds of folder() are paths, commands or functions, but one is ${inspect(seed)}.`);
  }
}

export async function runSeeds(seeds: FolderSeeds | undefined, path: string, context: ResourceContext): Promise<void> {
  const { log, signal, tempDir } = context;
  for (const seed of [seeds ?? []].flat()) {
    signal.throwIfAborted();
    if (isPath(seed)) copySeeds(inProject(seed), path);
    else if (typeof seed !== 'function')
      await runScript('seeds', await invocationOf(seed, { path, tempDir }), { FOLDER: path }, context);
    else {
      try {
        await seed({ path, log, signal, tempDir });
      } catch (cause) {
        throw explain('Its seeds function threw: ', cause);
      }
    }
  }
}

function copySeeds(seeds: string, path: string): void {
  if (!statSync(seeds, { throwIfNoEntry: false })?.isDirectory()) {
    throw new Error(
      `Its seeds were not found: ${seeds} is no folder.\nGive a folder, from the config file's folder. ` +
        `To run a program, give { run: ['program', 'argument'] }.`,
    );
  }
  const root = realpathSync(seeds);
  /** A link into the seeds leads into the copy, or the application would write to the seeds. Any other leads where it did. */
  const targetOf = (link: string): string => {
    const target = resolve(dirname(link), readlinkSync(link));
    const within = relative(root, target);
    return within.split(sep)[0] === '..' || isAbsolute(within) ? target : relative(dirname(link), target) || '.';
  };
  const copy = (from: string, to: string): void => {
    const stats = lstatSync(from);
    const isMerged = stats.isDirectory() && lstatSync(to, { throwIfNoEntry: false })?.isDirectory();
    if (!isMerged) remove(to);
    if (stats.isSymbolicLink()) return symlinkSync(targetOf(from), to);
    if (stats.isDirectory()) {
      if (!isMerged) mkdirSync(to);
      for (const name of readdirSync(from)) copy(join(from, name), join(to, name));
      return chmodSync(to, stats.mode | 0o700);
    }
    if (!stats.isFile()) throw new Error(`Its seeds hold ${from}, which is no file, folder or link.`);
    copyFileSync(from, to, constants.COPYFILE_FICLONE);
    utimesSync(to, stats.atime, stats.mtime);
  };
  copy(root, path);
}
