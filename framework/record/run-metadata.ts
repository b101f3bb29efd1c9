/**
 * What `withStages` leaves in the config's `metadata`. Blob reports keep that, so `merge-reports` gives the same report
 * without a config. A merge joins the keys of all blobs, so each fact has a key of its own.
 */
import { commandLine } from './command-line.js';
import type { ReportOptions } from './report-options.js';
import type { Fingerprint } from './words.js';

const KEY = 'playwright-stages';

/** What the blobs of a merge, or the one config of a run, say together. */
export interface RunMetadata {
  options: ReportOptions;
  filtered: boolean;
  secrets: Fingerprint[];
  /** The tags of each config that has a `tag`. */
  environments: string[][];
  /** Such as `2/3`, or `2/3 of @staging`. */
  missingShards: string[];
}

interface RunChoices {
  tag?: string | string[];
  shard?: { current: number; total: number } | null;
}

export function reportMetadata(
  options: ReportOptions,
  { tag = [], shard: configured }: RunChoices,
  secrets: Fingerprint[],
): Record<string, unknown> {
  const { filtered, shard = configured && `${configured.current}/${configured.total}` } = commandLine();
  const tags = [tag].flat();
  const environment = tags.join(' ');
  return {
    [KEY]: options,
    ...(filtered && { [`${KEY} filtered`]: true }),
    ...(shard && { [`${KEY} shard ${shard}${environment && ` of ${environment}`}`]: true }),
    ...(environment && { [`${KEY} environment ${environment}`]: tags }),
    ...(secrets[0] && { [`${KEY} secrets ${secrets[0].salt}`]: secrets }),
  };
}

export function readRunMetadata(metadata: Record<string, unknown>): RunMetadata {
  const facts = (kind: string): [name: string, value: unknown][] =>
    Object.entries(metadata).flatMap(([key, value]): [string, unknown][] =>
      key.startsWith(`${KEY} ${kind} `) ? [[key.slice(`${KEY} ${kind} `.length), value]] : [],
    );
  const shards = facts('shard').map(([name]) => name);
  const expected = shards.flatMap((shard) => {
    const [, total = '0', environment = ''] = /^\d+\/(\d+)(.*)$/s.exec(shard) ?? [];
    return Array.from({ length: Number(total) }, (_, at) => `${at + 1}/${total}${environment}`);
  });
  return {
    options: metadata[KEY] ?? {},
    filtered: `${KEY} filtered` in metadata,
    secrets: facts('secrets').flatMap(([, secrets]) => secrets as Fingerprint[]),
    environments: facts('environment').map(([, tags]) => tags as string[]),
    missingShards: [...new Set(expected)].filter((shard) => !shards.includes(shard)),
  };
}
