import type { Copy, Folder } from '../store.js';
import { parseSet } from './syntax.js';

export interface Numbered {
  copy: Copy;
  number: number;
}

/** A folder as one session has been told of it. Its numbers change only when the session is told so. */
export class Selection {
  #view: Copy[] = [];
  /** The flags that the session knows of each mail. */
  readonly #known = new WeakMap<Copy, string[]>();
  readonly #recent = new WeakSet<Copy>();
  #lastUid = 0;
  #changesTold = -1;

  constructor(
    readonly folder: Folder,
    readonly readOnly: boolean,
  ) {}

  isRecent(copy: Copy): boolean {
    return this.#recent.has(copy);
  }

  /** As a FETCH item. The session then knows them. */
  flagsOf(copy: Copy): string {
    this.assumeKnown(copy);
    return `FLAGS (${[...copy.flags, ...(this.isRecent(copy) ? ['\\Recent'] : [])].join(' ')})`;
  }

  assumeKnown(copy: Copy): void {
    this.#known.set(copy, copy.flags);
  }

  /** The mails that are still there. */
  all(): Numbered[] {
    return this.#view.flatMap((copy, index) => (copy.gone ? [] : { copy, number: index + 1 }));
  }

  test(set: string, byUid: boolean): (mail: Numbered) => boolean {
    const has = parseSet(set, byUid ? (this.#view.at(-1)?.uid ?? 0) : this.#view.length);
    return ({ copy, number }) => has(byUid ? copy.uid : number);
  }

  pick(set: string, byUid: boolean): Numbered[] {
    return this.all().filter(this.test(set, byUid));
  }

  counts(): string[] {
    return [`* ${this.#view.length} EXISTS`, `* ${this.#view.filter((copy) => this.isRecent(copy)).length} RECENT`];
  }

  arrivals(): string[] {
    if (this.folder.nextUid - 1 === this.#lastUid) return [];
    const fresh = [...this.folder.copies].filter(({ uid }) => uid > this.#lastUid);
    this.#lastUid = this.folder.nextUid - 1;
    for (const copy of fresh) {
      this.#view.push(copy);
      this.assumeKnown(copy);
      if (copy.recent) this.#recent.add(copy);
      if (!this.readOnly) copy.recent = false;
    }
    return fresh.length > 0 ? this.counts() : [];
  }

  /** All that has changed. While a command uses numbers, none may be taken away (RFC 3501, 7.4.1). */
  news(mayRenumber: boolean): string[] {
    if (this.#changesTold === this.folder.changes) return [];
    const lines: string[] = [];
    if (mayRenumber) {
      this.#changesTold = this.folder.changes;
      this.#view = this.#view.filter(
        (copy, index) => !copy.gone || !lines.push(`* ${index + 1 - lines.length} EXPUNGE`),
      );
    }
    const changed = this.all().filter(({ copy }) => this.#known.get(copy) !== copy.flags);
    const flags = changed.map(({ copy, number }) => `* ${number} FETCH (UID ${copy.uid} ${this.flagsOf(copy)})`);
    return [...lines, ...flags, ...this.arrivals()];
  }
}
