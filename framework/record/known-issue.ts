export interface KnownIssueRecord {
  link: string;
  /** A regular expression. */
  error: { source: string; flags: string };
  /** Its last day, such as `2099-01-31`. */
  until?: string;
}

/** The day is UTC's, so that all machines of a run agree. */
export function hasExpired({ until }: KnownIssueRecord, now: Date): boolean {
  return until !== undefined && now.toISOString().slice(0, 10) > until;
}
