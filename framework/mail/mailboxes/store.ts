/** The mailboxes that IMAP and POP3 serve. Each mail in them belongs to a scenario, and goes when that ends. */
import { mailboxOf, tokenIn } from '../address.js';
import type { Notice } from '../inbox-calls.js';

export const INBOX = 'INBOX';
export const SEEN = '\\Seen';
export const DELETED = '\\Deleted';

/** One mail in one account, however many copies it has there. */
export interface Letter {
  /** Absent for one that a client appended. */
  id?: number | undefined;
  raw: Buffer;
  /** The token of its scenario. */
  owner: string | undefined;
  read: boolean;
  copies: Set<Copy>;
}

export interface Copy {
  readonly letter: Letter;
  readonly folder: Folder;
  readonly uid: number;
  readonly date: Date;
  flags: string[];
  /** No session has been told of it yet. */
  recent: boolean;
  gone: boolean;
}

let lastValidity = 0;

/** It outlives scenarios and never gives a UID twice, so a client that remembers UIDs sees new mail as new. */
export class Folder {
  readonly validity = (lastValidity = Math.max(lastValidity + 1, Math.floor(Date.now() / 1000)));
  readonly copies = new Set<Copy>();
  readonly listeners = new Set<() => void>();
  nextUid = 1;
  changes = 0;
  /**
   * An earlier scenario made it. It is not listed and can be made again, but it still opens, for an application that
   * remembers having made it.
   */
  dormant = false;

  constructor(
    readonly name: string,
    /** The token of the scenario that made it. */
    public owner?: string | undefined,
  ) {}

  changed(): void {
    this.changes++;
    for (const listener of this.listeners) listener();
  }
}

interface Scenarios {
  ownerOf(address: string): string | undefined;
  tell(owner: string | undefined, notice: Notice): void;
}

export class Account {
  readonly folders = new Map<string, Folder>();
  readonly unsubscribed = new Set<string>();
  readonly #scenarios: Scenarios;
  readonly #lasting: string[];
  #subscriber: string | undefined;

  constructor(
    readonly address: string,
    lasting: string[],
    scenarios: Scenarios,
  ) {
    this.#scenarios = scenarios;
    this.#lasting = [INBOX, ...lasting];
    this.forget(() => false);
  }

  get inbox(): Folder {
    return this.folders.get(INBOX) as Folder;
  }

  get #owner(): string | undefined {
    return this.#scenarios.ownerOf(this.address);
  }

  /** Makes it, and those above it, unless they are there. */
  make(name: string, owner = this.#owner): Folder {
    if (name.includes('/')) this.make(name.slice(0, name.lastIndexOf('/')), owner);
    const folder = this.folders.get(name) ?? new Folder(name, owner);
    if (folder.dormant) Object.assign(folder, { dormant: false, owner });
    this.folders.set(name, folder);
    return folder;
  }

  subscribe(name: string, wanted: boolean): void {
    this.#subscriber = this.#owner;
    if (wanted) this.unsubscribed.delete(name);
    else this.unsubscribed.add(name);
  }

  open(name: string): Folder | undefined {
    return this.folders.has(name) ? this.make(name) : undefined;
  }

  /** Some clients move a mail by appending its bytes, and then it is the same mail. One that no scenario owns is not kept. */
  append(folder: Folder, raw: Buffer, flags: string[], date: Date | undefined): Copy {
    const known = [...this.folders.values()]
      .flatMap(({ copies }) => [...copies])
      .find(({ letter }) => letter.raw.equals(raw));
    const copy = this.add(
      folder,
      known?.letter ?? { raw, owner: this.#owner, read: false, copies: new Set() },
      flags,
      date,
    );
    if (copy.letter.owner === undefined) this.remove(copy);
    return copy;
  }

  add(folder: Folder, letter: Letter, flags: string[] = [], date = new Date()): Copy {
    const copy: Copy = { letter, folder, uid: folder.nextUid++, date, flags, recent: true, gone: false };
    letter.copies.add(copy);
    folder.copies.add(copy);
    folder.changed();
    this.#report(letter);
    return copy;
  }

  remove(copy: Copy): void {
    copy.gone = true;
    copy.letter.copies.delete(copy);
    copy.folder.copies.delete(copy);
    copy.folder.changed();
    this.#report(copy.letter);
  }

  setFlags(copy: Copy, flags: string[]): void {
    if (flags.length === copy.flags.length && flags.every((flag) => copy.flags.includes(flag))) return;
    copy.flags = flags;
    copy.letter.read ||= flags.includes(SEEN);
    copy.folder.changed();
    this.#report(copy.letter);
  }

  markRead(letter: Letter): void {
    if (letter.read) return;
    letter.read = true;
    this.#report(letter);
  }

  /** Tells the mail's scenario what has become of it. */
  #report({ id, owner, read, copies }: Letter): void {
    if (id === undefined) return;
    const places = [...copies].map(({ folder, flags }) => ({ folder: folder.name, flagged: flags.includes(DELETED) }));
    this.#scenarios.tell(owner, { type: 'fate', id, address: this.address, fate: { read, places } });
  }

  /** Takes away what these scenarios left, and puts back the folders that are always there. */
  forget(isOver: (owner: string | undefined) => boolean): void {
    for (const folder of this.folders.values()) {
      for (const copy of folder.copies) {
        if (!isOver(copy.letter.owner)) continue;
        copy.letter.id = undefined;
        this.remove(copy);
      }
      if (folder.owner !== undefined && isOver(folder.owner) && folder.copies.size === 0) folder.dormant = true;
    }
    if (isOver(this.#subscriber)) this.unsubscribed.clear();
    for (const name of this.#lasting) {
      for (
        let folder: Folder | undefined = this.make(name);
        folder;
        folder = this.folders.get(folder.name.replace(/\/?[^/]*$/, ''))
      ) {
        folder.owner = undefined;
      }
    }
  }
}

export class Store {
  readonly #accounts = new Map<string, Account>();
  readonly #folders: string[];
  readonly #scenarios: Scenarios;

  constructor(folders: string[], scenarios: Scenarios) {
    this.#folders = folders;
    this.#scenarios = scenarios;
  }

  account(written: string): Account {
    const address = mailboxOf(written);
    const account = this.#accounts.get(address) ?? new Account(address, this.#folders, this.#scenarios);
    this.#accounts.set(address, account);
    return account;
  }

  deliver(address: string, id: number, raw: Buffer, owner: string): void {
    const account = this.account(address);
    account.add(account.inbox, { id, raw: withCrLf(raw), owner, read: false, copies: new Set() });
  }

  keepFolders(owner: string): void {
    for (const { folders } of this.#accounts.values())
      for (const folder of folders.values()) if (folder.owner === owner) folder.owner = undefined;
  }

  /** Empties the mailboxes, or that of one address, of these scenarios' mail. */
  forget(isOver: (owner: string | undefined) => boolean, only?: string): void {
    for (const [address, account] of this.#accounts) {
      if (only !== undefined && address !== only) continue;
      account.forget(isOver);
      const token = tokenIn(address);
      if (token && isOver(token)) this.#accounts.delete(address);
    }
  }
}

/** Both protocols count and send lines that end in CRLF. */
export function withCrLf(raw: Buffer): Buffer {
  for (let at = raw.indexOf(10); at >= 0; at = raw.indexOf(10, at + 1)) {
    if (raw[at - 1] !== 13) return Buffer.from(raw.toString('latin1').replace(/\r?\n/g, '\r\n'), 'latin1');
  }
  return raw;
}
