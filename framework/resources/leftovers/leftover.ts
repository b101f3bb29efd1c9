/** Something that must not outlive the process that made it. */
export type Leftover =
  /** A process with its group and descendants, and on Linux every process that has `marker` in its environment. */
  | { kind: 'process'; pid?: number; marker?: string; signal?: NodeJS.Signals }
  /** On Windows, a process that began no sooner than `from`, with its descendants. */
  | { kind: 'windows-process'; pid: number; from: number }
  /** On Windows, the holder of a program. It stops that by itself, and is only waited for. */
  | { kind: 'holder'; pid: number }
  /** A Playwright worker. It gets a moment to stop its own resources. */
  | { kind: 'worker'; pid: number }
  | { kind: 'directory'; path: string }
  /** The default export of the module at `url` removes it, given `data`. */
  | { kind: 'module'; url: string; data: unknown };

/** A line on the watchdog's standard input. Without `leftover`, it releases the one with that id. */
export interface WatchdogMessage {
  id: number;
  leftover?: Leftover;
}
