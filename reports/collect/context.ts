import { posix, win32 } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { ReportOptions } from '../../framework/record/report-options.js';
import type { Fingerprint } from '../../framework/record/words.js';
import { createMasker } from '../../framework/wording/fingerprints.js';
import type { FileContent } from '../files/write-folder.js';
import type { SourceLine } from '../model/report-types.js';

/** Where the run took place. */
export interface Places {
  /** What the files of the report are relative to. */
  rootDir: string;
  /** The same folder on the machines that wrote the blobs of a merge. */
  otherRoots: string[];
  /** `rootDir` from the project's root. */
  testFolder: string;
  /** Where commands are typed. */
  cwd: string;
  /** `rootDir` from `cwd`. */
  root: string;
  /** The report's. */
  folder: string;
  /** The config file, when `playwright test` would not find it from `cwd`. */
  configArgument?: string;
}

/** What every part of the collector needs. */
export interface Context extends Places {
  dryRun: boolean;
  /** Some tests of a file may be missing from the run. */
  partial: boolean;
  hasSecrets: boolean;
  traces: NonNullable<ReportOptions['traces']>;
  /** Takes out colour codes and secrets. Every text passes through here, before it is cut, quoted or hashed. */
  clean<Text extends string | undefined>(text: Text): Text extends string ? string : undefined;
  /** The attachments to copy, by their path in the report's folder. */
  files: Map<string, FileContent>;
}

export function withoutColours(text: string): string {
  return text.includes('\u001b') ? stripVTControlCharacters(text) : text;
}

export function cleanerOf(secrets: Fingerprint[]): Context['clean'] {
  const mask = createMasker(secrets);
  return ((text?: string) => text && mask(withoutColours(text))) as Context['clean'];
}

/** A blob keeps the paths of the machine that wrote it. */
function systemOf(path: string): typeof posix {
  return /^([A-Za-z]:[\\/]|\\\\)/.test(path) ? win32 : posix;
}

export function portablePath(from: string, to: string): string {
  return (systemOf(from) === systemOf(to) ? systemOf(to).relative(from, to) : to).replaceAll('\\', '/');
}

/** An absolute path of any machine of the run, from Playwright's root folder. */
export function fromRootDir(path: string, { rootDir, otherRoots }: Places): string {
  const roots = [rootDir, ...otherRoots].filter((root) => systemOf(root) === systemOf(path));
  const ways = roots.map((root) => portablePath(root, path));
  return ways.sort((a, b) => a.split('/').length - b.split('/').length)[0] ?? portablePath(rootDir, path);
}

/** A line of a record, whose file is already relative. */
export function recordedLine(location: SourceLine | undefined, { clean }: Context): SourceLine | undefined {
  return location && { file: clean(location.file), line: location.line };
}

/** A line that Playwright gave, whose file is absolute. */
export function playwrightLine(location: SourceLine | undefined, context: Context): SourceLine | undefined {
  return location && recordedLine({ file: fromRootDir(location.file, context), line: location.line }, context);
}
