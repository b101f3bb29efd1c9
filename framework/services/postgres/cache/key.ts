import { createHash, type Hash } from 'node:crypto';
import { createReadStream, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { filesAt } from '../../../resources/up/changes/snapshot.js';
import { teamVariables } from '../../../resources/up/changes/surroundings.js';
import { messageOf } from '../../../resources/failure.js';
import { inProject } from '../../../resources/project-folder.js';
import type { ResourceContext } from '../../../resources/resource.js';
import type { Step } from '../scripts.js';
import { shown } from '../sql/decode.js';

/** Raise it when the same files would give another database than before. */
const FORMAT = 3;
/** A migration can depend on the date, and on much else that nobody has declared. So no entry is used for longer. */
export const MOST_DAYS = 14;
export const DAY = 24 * 60 * 60 * 1000;
const READ_AT_ONCE = 2 ** 20;

export async function hashFile(hash: Hash, path: string): Promise<void> {
  const { size } = statSync(path);
  hash.update(`\0${size}\0`);
  if (size <= READ_AT_ONCE) hash.update(readFileSync(path));
  else for await (const bytes of createReadStream(path, { highWaterMark: READ_AT_ONCE })) hash.update(bytes as Buffer);
}

export function shortHash(value: unknown, length: number): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, length);
}

/** What decides whether a migrated database is still the right one, and the console's word on it. */
export class Cache {
  readonly folder = inProject(join('node_modules', '.cache', 'playwright-stages', 'postgres'));
  readonly #context: ResourceContext;
  readonly #paths: readonly (string | URL)[];
  readonly #steps: Step[];
  #digest = '';

  constructor(paths: readonly (string | URL)[], steps: Step[], context: ResourceContext) {
    this.#paths = paths;
    this.#steps = steps;
    this.#context = context;
  }

  /** @param server Its version and options. */
  async keyFor(server: unknown): Promise<string> {
    const missing = this.#paths.find((path) => !filesAt(path).length);
    if (missing) {
      throw new Error(
        `Its cache option names ${inProject(missing)}, but no file is there, so no change would be seen.\n` +
          "Give files, folders or globs, from the config file's folder.",
      );
    }
    this.#digest = await this.#digestNow();
    return shortHash([FORMAT, this.#digest, server], 24);
  }

  say(outcome: 'used' | 'empty' | 'damaged'): void {
    this.#tell(
      outcome === 'used'
        ? 'used the cache, so its migrations did not run'
        : `runs its migrations: the cache ${outcome === 'empty' ? 'has no entry for them' : 'entry was damaged'}`,
    );
  }

  /** A failure to write is no failure of the run. */
  async write(included: string[], save: () => Promise<void>): Promise<boolean> {
    try {
      const known = new Set(this.#files());
      const unknown = included.find((file) => !known.has(file));
      if (unknown) throw new Error(`they read ${shown(unknown)}. Add that to its cache option`);
      if (this.#digest !== (await this.#digestNow())) throw new Error('their files changed while they ran');
      await save();
      return true;
    } catch (cause) {
      this.#tell(`could not cache its migrations: ${messageOf(cause)}`);
      return false;
    }
  }

  #tell(text: string): void {
    const { name, log } = this.#context;
    log(text);
    process.stdout.write(`The database "${name}" ${text}.\n`);
  }

  #files(): string[] {
    const files = [...this.#paths.flatMap(filesAt), ...this.#steps.flatMap(({ files }) => files ?? [])];
    return [...new Set(files)].sort();
  }

  async #digestNow(): Promise<string> {
    const hash = createHash('sha256');
    const descriptions: string[] = [];
    for (const step of this.#steps) descriptions.push(JSON.stringify(await step.describe()));
    hash.update(descriptions.join());
    for (const file of this.#files()) await hashFile(hash.update(shown(file)), file);
    return hash.update(JSON.stringify(this.#variables(descriptions))).digest('hex');
  }

  /** Those that a command or a function names. All would be too many: CI has new ones in each run. */
  #variables(descriptions: string[]): [string, string][] {
    const ofCode = descriptions.filter((_, at) => !this.#steps[at]?.files);
    if (!ofCode.length) return [];
    const readByUs = new Set(this.#steps.flatMap(({ files }) => files ?? []));
    const sources = this.#files().filter((file) => !readByUs.has(file) && statSync(file).size <= READ_AT_ONCE);
    const texts = [...ofCode, ...sources.map((file) => readFileSync(file, 'latin1'))];
    const words = new Set(texts.flatMap((text) => text.match(/\w+/g) ?? []));
    return [...teamVariables()].filter(([name]) => words.has(name)).sort();
  }
}
