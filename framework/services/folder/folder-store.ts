import { chmodSync, readFileSync, type Stats } from 'node:fs';
import { setImmediate as breathe, setTimeout as sleep } from 'node:timers/promises';
import type { CopyContext } from '../../resources/resource.js';
import type { Stamps, Store, StoreEvidence } from '../../resources/stores/store.js';
import { listed } from '../../resources/stores/warnings.js';
import { putBack, save, treeOf, type Entry, type Layer, type Wanted } from './entries.js';
import { fileEvidenceOf, type Difference } from './file-evidence.js';
import { bytePathOf, isUntouched, namesIn, onDisk, readable, removeAt, statsOf, type BytePath } from './tree.js';

/** The clock of a file's times ticks this slowly, so a write just after a look could leave them as they were. */
const TICK = 20;
const LARGEST_FILE_SEARCHED = 2 ** 20;
/** An application may still be writing for the last scenario, into a folder that is being removed. */
const TRIES = 3;

/** One slot's folder. It reads only the files' times and sizes, and writes only what has changed. */
export class FolderStore implements Store<Layer> {
  readonly #root: BytePath;
  readonly #archive: string;
  readonly #context: CopyContext;
  #seeded: Layer = new Map();
  /** What the last reset made, and from which layers. */
  #laid?: { layers: Layer[]; tree: Wanted | undefined };
  /** The entry that each path held when it was last saved or put back, and its stats then. */
  readonly #known = new Map<BytePath, { entry: Entry; stats: Stats }>();

  /** @param archive Where contents are saved. All slots can read it. */
  constructor(path: string, archive: string, context: CopyContext) {
    this.#root = bytePathOf(path);
    this.#archive = archive;
    this.#context = context;
  }

  /** Takes the folder as it is for the seeded one. */
  async noteSeeded(): Promise<void> {
    this.#seeded = await this.#layerOver(undefined);
  }

  async renew(): Promise<void> {
    await this.reset([]);
  }

  async reset(layers: Layer[]): Promise<string[]> {
    for (let tried = 1; ; tried++) {
      try {
        await this.#restore('', this.#treeFor(layers));
        return [];
      } catch (error) {
        if (tried === TRIES) throw error;
        await sleep(TICK);
      }
    }
  }

  capture(below: Layer[]): Promise<Layer> {
    return this.#layerOver(treeOf([this.#seeded, ...below]));
  }

  /** Another slot's application would follow such a path into this slot's folder. */
  reviewSetup(layer: Layer): void {
    const path = Buffer.from(this.#root, 'latin1');
    const namesIt = (entry: Entry | null): boolean =>
      entry?.kind === 'link'
        ? entry.target.startsWith(this.#root)
        : entry?.kind === 'file' && entry.size <= LARGEST_FILE_SEARCHED && readFileSync(entry.saved).includes(path);
    const files = [...layer].filter(([, entry]) => namesIt(entry)).map(([file]) => readable(file.slice(1)));
    if (!files.length) return;
    this.#context.warn(
      `A setup test left this worker's own path in ${listed(files)}. Every other worker's folder has another path, ` +
        'so make such files in the seeds, which run for each.',
    );
  }

  async changes(): Promise<StoreEvidence> {
    return fileEvidenceOf(this.#context.name, await this.#differences(this.#laid?.tree));
  }

  async written(): Promise<Stamps> {
    const differences = await this.#differences(this.#laid?.tree ?? this.#treeFor([]));
    return Object.fromEntries(differences.map(({ path, stats }) => [readable(path.slice(1)), `${stats?.ctimeMs}`]));
  }

  #treeFor(layers: Layer[]): Wanted | undefined {
    const laid = this.#laid;
    if (laid?.layers.length === layers.length && layers.every((layer, at) => layer === laid.layers[at]))
      return laid.tree;
    return (this.#laid = { layers, tree: treeOf([this.#seeded, ...layers]) }).tree;
  }

  #holds(path: BytePath, entry: Entry, stats: Stats): boolean {
    if (entry.kind === 'folder') return stats.isDirectory() && stats.mode === entry.mode;
    if (entry.kind === 'other') return !stats.isFile() && !stats.isDirectory() && !stats.isSymbolicLink();
    const known = this.#known.get(path);
    return known?.entry === entry && isUntouched(known.stats, stats);
  }

  async #restore(path: BytePath, wanted: Wanted | undefined): Promise<void> {
    const full = this.#root + path;
    if (wanted?.entry.kind !== 'folder') return removeAt(full);
    const found = statsOf(full);
    const stats = (found?.isDirectory() ? found : putBack(full, wanted.entry, found)) as Stats;
    for (const name of namesIn(full, stats)) if (!wanted.within.has(name)) removeAt(`${full}/${name}`);
    for (const [name, within] of wanted.within) {
      if (within.entry.kind === 'folder') await this.#restore(`${path}/${name}`, within);
      else this.#restoreFile(`${path}/${name}`, within.entry);
    }
    if (statsOf(full)?.mode !== wanted.entry.mode) chmodSync(onDisk(full), wanted.entry.mode);
    // The same process serves the mail and the other slots.
    await breathe();
  }

  #restoreFile(path: BytePath, entry: Entry): void {
    const found = statsOf(this.#root + path);
    if (found && this.#holds(path, entry, found)) return;
    const stats = putBack(this.#root + path, entry, found);
    if (stats) this.#known.set(path, { entry, stats });
  }

  /** Each path at which the folder does not hold what `tree` does. */
  async #differences(tree: Wanted | undefined): Promise<Difference[]> {
    const differences: Difference[] = [];
    const visit = async (path: BytePath, wanted: Wanted | undefined, stats: Stats | undefined): Promise<void> => {
      const full = this.#root + path;
      if (wanted ? !stats || !this.#holds(path, wanted.entry, stats) : stats)
        differences.push({ path, full, entry: wanted?.entry, stats });
      const present = new Set(stats?.isDirectory() ? namesIn(full, stats) : []);
      for (const name of new Set([...present, ...(wanted?.within.keys() ?? [])]))
        await visit(
          `${path}/${name}`,
          wanted?.within.get(name),
          present.has(name) ? statsOf(`${full}/${name}`) : undefined,
        );
      if (!stats?.isDirectory()) return;
      if (statsOf(full)?.mode !== stats.mode) chmodSync(onDisk(full), stats.mode);
      await breathe();
    };
    await visit('', tree, statsOf(this.#root));
    return differences;
  }

  async #layerOver(tree: Wanted | undefined): Promise<Layer> {
    const layer: Layer = new Map();
    for (const { path, full, stats } of await this.#differences(tree)) {
      try {
        const entry = stats ? save(full, stats, this.#archive) : null;
        layer.set(path, entry);
        if (entry && stats) this.#known.set(path, { entry, stats });
      } catch (error) {
        // A running application has removed it meanwhile.
        if (statsOf(full)) throw error;
        layer.set(path, null);
      }
    }
    await sleep(TICK);
    return layer;
  }
}
