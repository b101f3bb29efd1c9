/** Under `up`, a file that the config or a resource reads is as much a part of it as one that it imports. */
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { owner } from '../ownership.js';

/** The system's own files, caches, packages, and what a resource wrote into its `tempDir()`. */
const NO_SOURCE =
  /^\/(proc|sys|dev)\/|[\\/](node_modules|playwright-transform-cache[^\\/]*|playwright-stages-[\da-f]{12})[\\/]/;

const readByConfig = new Set<string>();
const written = new Set<string>();
let configIsLoading = true;
let isNoting = false;

function fileOf(target: unknown): string | undefined {
  if (typeof target === 'string') return resolve(target);
  return target instanceof URL && target.protocol === 'file:' ? fileURLToPath(target) : undefined;
}

function noteRead(file: string): void {
  const { PWTEST_CACHE_DIR: cache } = process.env;
  if (isNoting || NO_SOURCE.test(file) || (cache && file.startsWith(resolve(cache)))) return;
  // Taking note reads the file too.
  isNoting = true;
  try {
    if (configIsLoading) readByConfig.add(file);
    else owner.getStore()?.uses(file);
  } finally {
    isNoting = false;
  }
}

function observe(holder: object, names: string[], note: (file: string) => void): void {
  for (const name of names) {
    const original = Reflect.get(holder, name) as (...args: unknown[]) => unknown;
    const apply = (_original: unknown, self: unknown, args: unknown[]): unknown => {
      const file = fileOf(args[0]);
      if (file) note(file);
      return Reflect.apply(original, self, args);
    };
    Reflect.set(holder, name, new Proxy(original, { apply }));
  }
}

/** It has to be called before the config loads. */
export function observeFileUse(): void {
  observe(fs, ['readFile', 'readFileSync', 'createReadStream'], noteRead);
  observe(fs.promises, ['readFile'], noteRead);
  const noteWrite = (file: string): void => void written.add(file);
  observe(fs, ['writeFile', 'writeFileSync', 'appendFile', 'appendFileSync', 'createWriteStream'], noteWrite);
  observe(fs.promises, ['writeFile', 'appendFile'], noteWrite);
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
