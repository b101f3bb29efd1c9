import type { Family } from './databases.js';

export type ServerSettings = Record<string, string | number | boolean>;

/** A running server, of whichever provider. */
export interface Server {
  family: Family;
  isBorrowed?: boolean;
  /** The template is there already, from the cache. */
  isMigrated?: boolean;
  /**
   * Puts the template into the cache, and tells whether it did. It never rejects.
   * @param included The files that the migrations' files read.
   */
  keepMigrated?(included: string[]): Promise<boolean>;
}

/** A server that we started, embedded or in a container. */
export interface OwnServer {
  /** Its superuser's. */
  url: string;
  /** Copies the server's files into `folder`. */
  saveTo(folder: string): Promise<void>;
}

/** What `saveTo` wrote, in a private copy that the server may use up. */
export interface SavedServer {
  folder: string;
  password: string;
}
