import type { ResourceNode } from '../../graph.js';
import { inProject } from '../../project-folder.js';
import { wasWrittenHere } from './file-use.js';
import { differenceOf, filesAt, snapshotOf, type Snapshot } from './snapshot.js';

/** What some files that a resource is made from held when it started, or when it read them. */
interface Origin {
  /** The one file that it used, or empty for those that its definition names. */
  key: string;
  files(): string[];
  snapshot: Snapshot;
}

/** Knows which running resources were made from files that have changed since. */
export class Inputs {
  /** Slots start at different times, so one resource can have several. */
  readonly #origins = new Map<ResourceNode, Origin[]>();

  /** Call it before the start, so that an edit during the start counts as a change. */
  noteStart(node: ResourceNode): void {
    this.#note(node, '', () => declaredBy(node).flatMap(filesAt));
    const empty = [node.definition.watch ?? []].flat().find((path) => !filesAt(path).length);
    if (!empty) return;
    throw new Error(
      `The resource "${node.name}" watches ${inProject(empty)}, but no file is there, so no change would be seen.\n` +
        "Give files, folders or globs, from the config file's folder.",
    );
  }

  noteUse(node: ResourceNode, file: string): void {
    this.#note(node, file, () => [file]);
  }

  /** The resources whose files have changed, each with one of the changes. They are then forgotten. */
  takeChanged(): Map<ResourceNode, string> {
    const changed = new Map<ResourceNode, string>();
    for (const [node, origins] of this.#origins) {
      const [change] = origins
        .filter(isSource)
        .flatMap(({ files, snapshot }) => differenceOf(snapshot, snapshotOf(files())) ?? []);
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

  /** The paths and globs that its definition names, and the files and folders that it has used. */
  watchedBy(node: ResourceNode): (string | URL)[] {
    const used = (this.#origins.get(node) ?? []).filter(isSource).flatMap(({ key }) => key || []);
    return [...declaredBy(node), ...used];
  }

  /** All the files as they are now. */
  now(): Snapshot {
    const origins = [...this.#origins.values()].flat().filter(isSource);
    return snapshotOf(origins.flatMap(({ files }) => files()));
  }

  #note(node: ResourceNode, key: string, files: () => string[]): void {
    const snapshot = snapshotOf(files());
    const origins = this.#origins.get(node) ?? [];
    if (origins.some((each) => each.key === key && !differenceOf(each.snapshot, snapshot))) return;
    this.#origins.set(node, [...origins, { key, files, snapshot }]);
  }
}

function declaredBy({ definition: { watch = [], inputs = [] } }: ResourceNode): (string | URL)[] {
  return [watch, inputs].flat();
}

function isSource({ key }: Origin): boolean {
  return !wasWrittenHere(key);
}
