import { dirname, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';

/** A place in the code that V8 runs: after Playwright's compiler, before the source map. Both numbers start at 1. */
export interface RawSite {
  file: string;
  line: number;
  column: number;
}

/** The folder of the built library. A stack frame inside it is ours. */
export const LIBRARY_FOLDER = dirname(fileURLToPath(import.meta.url)) + sep;

const paths = new Map<string, string>();

function toPath(file: string): string {
  if (!paths.has(file)) paths.set(file, file.startsWith('file://') ? fileURLToPath(file) : file);
  return paths.get(file) ?? file;
}

/** Whether a frame's file is neither Node's, nor a package's, nor ours. */
export function isUsersFile(file: string): boolean {
  return !/^node:|[\\/]node_modules[\\/]/.test(file) && !toPath(file).startsWith(LIBRARY_FOLDER);
}

/** The frames above `callee`, which is running now, without V8's own. `file` can be a `file:` URL. */
export function rawCallersOf(callee: (...args: never[]) => unknown, most: number): RawSite[] {
  const { prepareStackTrace, stackTraceLimit } = Error;
  Error.prepareStackTrace = (_error, frames) => frames;
  Error.stackTraceLimit = most;
  try {
    const holder: { stack?: NodeJS.CallSite[] } = {};
    Error.captureStackTrace(holder, callee);
    // While another stack is being written, V8 gives a text.
    return (Array.isArray(holder.stack) ? holder.stack : []).flatMap((frame) => {
      const file = frame.getFileName();
      return file ? { file, line: frame.getLineNumber() ?? 1, column: frame.getColumnNumber() ?? 1 } : [];
    });
  } finally {
    Error.prepareStackTrace = prepareStackTrace;
    Error.stackTraceLimit = stackTraceLimit;
  }
}

export function rawCallerOf(callee: (...args: never[]) => unknown): RawSite | undefined {
  return rawCallersOf(callee, 1)[0];
}

/** Calls `fn` with `args`, and appears in the stack as the place it was made for. */
export type Relay = <A extends unknown[], R>(fn: (...args: A) => R, ...args: A) => R;

/**
 * Playwright takes the caller of `test()` as the test's location, and file filters, UI mode and `--only-changed`
 * depend on it. A relay is one call compiled with the user's file name and position, so a test that we declare on
 * the user's behalf is located at the user's line.
 */
export function relayAt(site: RawSite | undefined): Relay {
  if (!site) return (fn, ...args) => fn(...args);
  const options = { filename: site.file, lineOffset: site.line - 2 };
  const call = compileFunction(`return (\n${' '.repeat(site.column - 1)}fn(...args))`, ['fn', 'args'], options);
  return (fn, ...args) => call(fn, args) as ReturnType<typeof fn>;
}

/** A place in the user's source, as Playwright reports it. */
export interface Site {
  file: string;
  line: number;
  column: number;
}

/** Reads `at name (file:1:2)` and `at file:1:2`. A path can have brackets of its own. */
export function siteOfFrame(frame: string): Site | undefined {
  const [, file, line, column] =
    /^\s+at .*? \((.+):(\d+):(\d+)\)$/.exec(frame) ?? /^\s+at (?:async )?(.+):(\d+):(\d+)$/.exec(frame) ?? [];
  return file ? { file: toPath(file), line: Number(line), column: Number(column) } : undefined;
}

/**
 * Where `callee`, which is running now, was called from, through the source map that Playwright installed. The mapping
 * is the slow part, and waits until the result is asked for.
 */
export function callerOf(callee: (...args: never[]) => unknown): () => Site | undefined {
  const holder: { stack?: string } = {};
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 1;
  Error.captureStackTrace(holder, callee);
  Error.stackTraceLimit = stackTraceLimit;
  return () => siteOfFrame(holder.stack?.split('\n')[1] ?? '');
}

/** Maps any raw place to the user's source. */
export function sourceSite(raw: RawSite): Site {
  const probe = (): Site | undefined => callerOf(probe)();
  return relayAt(raw)(probe) ?? { ...raw, file: toPath(raw.file) };
}
