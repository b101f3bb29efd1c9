import { relative } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import type { Fingerprint } from '../../framework/record/words.js';
import { createMasker } from '../../framework/wording/fingerprints.js';
import type { FileContent } from '../files/write-folder.js';
import type { SourceLine } from '../model/report-types.js';

/** Where the run took place. */
export interface Places {
  /** What the files of the report are relative to. */
  rootDir: string;
  /** Where commands are typed. */
  cwd: string;
  /** The config file, when `playwright test` would not find it from `cwd`. */
  configArgument?: string;
}

/** What every part of the collector needs. */
export interface Context extends Places {
  dryRun: boolean;
  /** Some tests of a file may be missing from the run. */
  partial: boolean;
  hasSecrets: boolean;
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

export function portablePath(from: string, to: string): string {
  return relative(from, to).replaceAll('\\', '/');
}

/** A line of a record, whose file is already relative. */
export function recordedLine(location: SourceLine | undefined, { clean }: Context): SourceLine | undefined {
  return location && { file: clean(location.file), line: location.line };
}

/** A line that Playwright gave, whose file is absolute. */
export function playwrightLine(location: SourceLine | undefined, context: Context): SourceLine | undefined {
  return location && recordedLine({ file: portablePath(context.rootDir, location.file), line: location.line }, context);
}
