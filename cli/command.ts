/** One command of `playwright-stages`. */
export interface Command {
  /** What `--help` prints. */
  usage: string;
  /** Resolves to the exit code. */
  run(args: string[]): Promise<number>;
}

/** A mistake that the user can mend. It is printed without a stack. */
export class CommandError extends Error {}
