/** What went on around a scenario that failed. Each of the page, the services and the mail attaches its own part. */

/** Any number of {@link EvidenceRecord}s, on an attempt that failed. */
export const EVIDENCE_ATTACHMENT = '_stages-evidence';

export interface EvidenceRecord {
  version: 1;
  events?: EventRecord[];
  /** How many events were past a limit. */
  moreEvents?: number;
  tables?: TableRecord[];
  /** What is missing from the tables, and why. */
  note?: string;
}

export interface EventRecord {
  /** As `Date.now()` gives it. */
  time: number;
  kind: 'console' | 'exception' | 'request' | 'log' | 'mail';
  /** The actor or the resource. Absent for the scenario's own page, and for mail. */
  source?: string;
  text: string;
  error?: true;
}

export type Cell = string | null;

/** How one table differs from the state in which the scenario found it. */
export interface TableRecord {
  resource: string;
  table: string;
  added: number;
  changed: number;
  deleted: number;
  columns: string[];
  /** The first few. A changed row has both sides. */
  rows: { before?: Cell[]; after?: Cell[] }[];
}
