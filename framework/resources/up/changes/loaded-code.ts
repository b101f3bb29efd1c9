import { statSync } from 'node:fs';
import { Session } from 'node:inspector';
import { createRequire } from 'node:module';
import { isAbsolute } from 'node:path';
import { fileURLToPath } from 'node:url';
import { differenceOf, snapshotOf, type Snapshot } from './snapshot.js';

/** What a resource wrote into its `tempDir()` comes and goes with it. */
const TEMPORARY = /[\\/]playwright-stages-[\da-f]{12}[\\/]/;

/** The files of all modules in this process. Only the debugger lists ES modules, and only `require` lists JSON. */
export function loadedFiles(): string[] {
  const files = new Set(Object.keys(createRequire(import.meta.url).cache));
  const session = new Session();
  session.connect();
  session.on('Debugger.scriptParsed', ({ params: { url } }) => {
    if (url.startsWith('file:///')) files.add(fileURLToPath(url));
    else if (isAbsolute(url)) files.add(url);
  });
  session.post('Debugger.enable');
  session.disconnect();
  return [...files].filter((file) => !TEMPORARY.test(file));
}

/** The code that a process has loaded: the config, the resources, and all that they import. */
export class LoadedCode {
  readonly #processBegan = Date.now();
  readonly #files = new Set<string>();
  #snapshot: Snapshot = new Map();
  #doubt?: string;

  /** A file is read here some time after it was loaded there. If it is younger than the process, the two may differ. */
  add(files: string[]): void {
    const added = files.filter((file) => !this.#files.has(file));
    for (const file of added) this.#files.add(file);
    const snapshot = snapshotOf(added);
    this.#snapshot = new Map([...this.#snapshot, ...snapshot]);
    for (const file of added) {
      const stats = statSync(file, { throwIfNoEntry: false });
      if (stats && stats.ctimeMs > this.#processBegan) this.#doubt ??= differenceOf(new Map([[file, '']]), snapshot);
    }
  }

  get files(): string[] {
    return [...this.#files];
  }

  change(): string | undefined {
    return differenceOf(this.#snapshot, snapshotOf(this.#files));
  }

  /** A change that cannot be ruled out. */
  possibleChange(): string | undefined {
    return this.change() ?? this.#doubt;
  }
}
