/** A piece of a sentence. Joined with nothing between them, the pieces give its text. */
export interface Word {
  text: string;
  /** The name of the parameter, when this piece is an argument. */
  argument?: string;
  /** The argument's default wording, when a formatter changed it. Absent for a secret. */
  plain?: string;
}

/** An argument shown as a table. `rows` includes the header, and all rows have the same length. */
export interface Table {
  argument: string;
  header: 'horizontal' | 'vertical' | 'both' | 'none';
  rows: string[][];
}

/**
 * Recognises a secret in a text without containing it, so that a reporter in another process, or on another
 * machine, can mask what Playwright reports beside the record.
 */
export interface Fingerprint {
  length: number;
  /** A short rolling hash, which finds the places worth a digest. */
  hint: number;
  salt: string;
  digest: string;
  /** The length of the secret, when this is of its start alone, which tells it where it was cut short. */
  whole?: number;
}
