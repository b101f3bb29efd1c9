/** Under `up`, a file that the config or a resource reads is as much a part of it as one that it imports. */
import childProcess from 'node:child_process';
import { subscribe } from 'node:diagnostics_channel';
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { tmpdir } from 'node:os';
import { resolve, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { isInCompilerCache } from '../../../playwright/standalone/variables.js';
import { owner } from '../../ownership.js';
import { filesAt, listingsBelow } from './snapshot.js';
import { noteProgram } from './unseen.js';

/** The system's own files, packages, and what a resource wrote into its `tempDir()`. */
const NO_SOURCE = /^\/(proc|sys|dev)\/|[\\/](node_modules|playwright-stages-[\da-f]{12})[\\/]/;

const readByConfig = new Set<string>();
const written = new Set<string>();
let configIsLoading = true;
let isNoting = false;

function isSource(path: string): boolean {
  return !NO_SOURCE.test(path) && !isInCompilerCache(path);
}

function fileOf(target: unknown): string | undefined {
  if (typeof target === 'string') return resolve(target);
  return target instanceof URL && target.protocol === 'file:' ? fileURLToPath(target) : undefined;
}

/** A package of the same workspace is a link in node_modules. */
function behindLinks(path: string): string {
  try {
    return path.includes(`${sep}node_modules${sep}`) ? fs.realpathSync.native(path) : path;
  } catch {
    return path;
  }
}

function noteRead(named: string): void {
  const file = behindLinks(named);
  if (isNoting || !isSource(file)) return;
  // Taking note reads the file too.
  isNoting = true;
  try {
    if (configIsLoading) readByConfig.add(file);
    else owner.getStore()?.uses(file);
  } finally {
    isNoting = false;
  }
}

/** Only a resource's use of a folder counts, because Playwright lists the scenarios' folders while the config loads. */
function noteFolder(folder: string, pathsOf: () => string[]): void {
  const resource = owner.getStore();
  if (!resource || isNoting || !isSource(folder + sep) || folder === tmpdir()) return;
  isNoting = true;
  try {
    for (const path of pathsOf()) resource.uses(path);
  } finally {
    isNoting = false;
  }
}

function noteListing(folder: string, options: unknown): void {
  const { recursive } = (options ?? {}) as { recursive?: boolean };
  noteFolder(folder, () => (recursive ? listingsBelow(folder) : [folder + sep]));
}

function noteCopy(source: string): void {
  noteFolder(source, () => [...listingsBelow(source), ...filesAt(source)]);
}

function intercept(holder: object, names: string[], note: (args: unknown[]) => void): void {
  for (const name of names) {
    const original = Reflect.get(holder, name) as (...args: unknown[]) => unknown;
    const apply = (_original: unknown, self: unknown, args: unknown[]): unknown => {
      note(args);
      return Reflect.apply(original, self, args);
    };
    Reflect.set(holder, name, new Proxy(original, { apply }));
  }
}

function observe(holder: object, names: string[], note: (file: string, options: unknown) => void): void {
  intercept(holder, names, ([target, options]) => {
    const file = fileOf(target);
    if (file) note(file, options);
  });
}

/** It has to be called before the config loads. */
export function observeFileUse(): void {
  observe(fs, ['readFile', 'readFileSync', 'createReadStream', 'copyFile', 'copyFileSync'], noteRead);
  observe(fs.promises, ['readFile', 'copyFile'], noteRead);
  observe(fs, ['readdir', 'readdirSync'], noteListing);
  observe(fs.promises, ['readdir'], noteListing);
  observe(fs, ['cp', 'cpSync'], noteCopy);
  observe(fs.promises, ['cp'], noteCopy);
  const noteWrite = (file: string): void => void written.add(file);
  observe(fs, ['writeFile', 'writeFileSync', 'appendFile', 'appendFileSync', 'createWriteStream'], noteWrite);
  observe(fs.promises, ['writeFile', 'appendFile'], noteWrite);
  const noteOpen = (file: string, flags: unknown): void =>
    flags === 'r' || flags === undefined || typeof flags === 'function' ? noteRead(file) : undefined;
  observe(fs, ['open', 'openSync'], noteOpen);
  observe(fs.promises, ['open'], noteOpen);
  intercept(childProcess, ['execSync', 'execFileSync', 'spawnSync'], noteProgram);
  subscribe('child_process', noteProgram);
  syncBuiltinESMExports();
}

export function configHasLoaded(): void {
  configIsLoading = false;
}

export function filesReadByConfig(): string[] {
  return [...readByConfig].filter((file) => !written.has(file));
}

/** Such a file is output, though it is read too. */
export function wasWrittenHere(file: string): boolean {
  return written.has(file);
}
