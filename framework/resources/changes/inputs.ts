import type { ResourceNode } from '../graph.js';
import { inProject } from '../project-folder.js';
import { differenceOf, filesAt, snapshotOf, type Snapshot } from './snapshot.js';

/** What the files that a resource is made from held when it started. */
interface Origin {
  paths: readonly (string | URL)[];
  snapshot: Snapshot;
}

const look = (paths: Origin['paths']): Snapshot => snapshotOf(paths.flatMap(filesAt));

/** Knows which running resources were made from files that have changed since. */
export class Inputs {
  /** Slots start at different times, so one resource can have several. */
  readonly #origins = new Map<ResourceNode, Origin[]>();

  /** Call it before the start, so that an edit during the start counts as a change. */
  noteStart(node: ResourceNode): void {
    const watched = [node.definition.watch ?? []].flat();
    this.note(node, [...watched, ...(node.definition.inputs ?? [])]);
    const empty = watched.find((path) => !filesAt(path).length);
    if (!empty) return;
    throw new Error(
      `The resource "${node.name}" watches ${inProject(empty)}, but no file is there, so no change would be seen.\n` +
        "Give files, folders or globs, from the config file's folder.",
    );
  }

  note(node: ResourceNode, paths: Origin['paths']): void {
    const snapshot = look(paths);
    const origins = this.#origins.get(node) ?? [];
    const isKnown = origins.some(
      (each) => String(each.paths) === String(paths) && !differenceOf(each.snapshot, snapshot),
    );
    if (!isKnown) this.#origins.set(node, [...origins, { paths, snapshot }]);
  }

  /** The resources whose files have changed, each with one of the changes. They are then forgotten. */
  takeChanged(): Map<ResourceNode, string> {
    const changed = new Map<ResourceNode, string>();
    for (const [node, origins] of this.#origins) {
      const [change] = origins.flatMap(({ paths, snapshot }) => differenceOf(snapshot, look(paths)) ?? []);
      if (!change) continue;
      changed.set(node, change);
      this.#origins.delete(node);
    }
    return changed;
  }

  /** For a resource that has stopped everywhere. */
  forget(node: ResourceNode): void {
    this.#origins.delete(node);
  }

  /** All the files as they are now. */
  now(): Snapshot {
    return look([...new Set([...this.#origins.values()].flat().flatMap(({ paths }) => paths))]);
  }
}
