/**
 * What `withStages` leaves in the config's `metadata`. Blob reports keep that, so `merge-reports` gives the same report
 * without a config. A merge joins the keys of all blobs, so each fact has a key of its own.
 */
import { statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import { commandLine } from '../support/command-line.js';
import type { ReportOptions } from './report-options.js';
import { type RunSource, sourceOf } from '../support/run-source.js';
import { filterOf, missingShardsOf, nameOfShard, type RunPart } from './run-parts.js';
import type { Fingerprint } from './words.js';

const KEY = 'playwright-stages';
const RERUN = `${KEY} rerun`;

type Metadata = Record<string, unknown>;

/** Where a machine kept Playwright's root folder, and where that is from the project's root. */
interface Origin {
  rootDir: string;
  testFolder: string;
}

/** What a balanced shard divided: all tests but those of the `setup` projects. */
export interface ShardPlan {
  environment: string;
  tests: number;
  setup: string[];
  /** The arguments that chose the tests. The blobs of earlier releases do not tell. */
  filter?: string;
}

/** What the blobs of a merge, or the one config of a run, say together. */
export interface RunMetadata {
  options: ReportOptions;
  filtered: boolean;
  secrets: Fingerprint[];
  /** The tags of each config that has a `tag`. */
  environments: string[][];
  /** Such as `2/3`, `2/3 of @staging`, or `2/3 with --project firefox`. */
  missingShards: string[];
  parts: RunPart[];
  hasRerun: boolean;
  origins: Origin[];
  sources: RunSource[];
  plans: ShardPlan[];
  notices: string[];
}

interface RunChoices {
  testDir?: string;
  tag?: string | string[];
  shard?: { current: number; total: number } | null;
}

/** Such as `2/3`. */
export function shardOf({ shard }: RunChoices): string | undefined {
  return commandLine().shard ?? (shard ? `${shard.current}/${shard.total}` : undefined);
}

/** A config is not told where it is. */
function projectFolder(): string {
  const named = resolve(commandLine().config ?? '.');
  return statSync(named, { throwIfNoEntry: false })?.isFile() ? dirname(named) : named;
}

function whereabouts({ testDir = '.' }: RunChoices): Metadata {
  const folder = projectFolder();
  const rootDir = resolve(folder, testDir);
  const source = sourceOf(folder);
  return {
    [`${KEY} root ${rootDir}`]: relative(folder, rootDir).replaceAll('\\', '/'),
    ...(source && { [`${KEY} source ${source.commit}`]: source }),
  };
}

/** A project with `metadata` of its own needs this too: in a merge, only a project's tells which blob a test is from. */
export function rerunMetadata(): Metadata {
  return commandLine().reruns ? { [RERUN]: true } : {};
}

export function isOfRerun(projectMetadata: Metadata = {}): boolean {
  return RERUN in projectMetadata;
}

export function reportMetadata(options: ReportOptions, config: RunChoices, secrets: Fingerprint[]): Metadata {
  const { runs, filtered, reruns } = commandLine();
  const tags = [config.tag ?? []].flat();
  const environment = tags.join(' ');
  const shard = reruns ? undefined : shardOf(config);
  const part: RunPart = reruns ? { environment, filter: '', rerun: true } : { environment, filter: filterOf(), shard };
  return {
    [KEY]: options,
    ...rerunMetadata(),
    ...(filtered && !reruns && { [`${KEY} filtered`]: true }),
    ...(shard && { [`${KEY} shard ${nameOfShard({ ...part, filter: '' })}`]: true }),
    ...(runs && { [`${KEY} part ${JSON.stringify(part)}`]: part }),
    ...(environment && { [`${KEY} environment ${environment}`]: tags }),
    ...(secrets[0] && { [`${KEY} secrets ${secrets[0].salt}`]: secrets }),
    ...(runs && whereabouts(config)),
  };
}

/** The blob reporter writes the metadata at the end of the run, so it still gets this. */
export function addShardPlan(metadata: Metadata, shard: number, plan: ShardPlan): void {
  const filter = filterOf();
  metadata[`${KEY} plan ${shard} ${plan.environment}${filter && ` with ${filter}`}`] = { ...plan, filter };
}

/** A warning for the console and the report. */
export function addNotice(metadata: Metadata, text: string): void {
  metadata[`${KEY} notice ${text}`] = true;
}

export function readRunMetadata(metadata: Metadata): RunMetadata {
  const facts = <Value>(kind: string): [name: string, value: Value][] =>
    Object.entries(metadata).flatMap(([key, value]): [string, Value][] =>
      key.startsWith(`${KEY} ${kind} `) ? [[key.slice(`${KEY} ${kind} `.length), value as Value]] : [],
    );
  const values = <Value>(kind: string): Value[] => facts<Value>(kind).map(([, value]) => value);
  const shards = facts('shard').map(([name]) => name);
  const parts = values<RunPart>('part');
  return {
    options: metadata[KEY] ?? {},
    filtered: `${KEY} filtered` in metadata,
    secrets: values<Fingerprint[]>('secrets').flat(),
    environments: values('environment'),
    missingShards: missingShardsOf(shards, parts),
    parts,
    hasRerun: isOfRerun(metadata),
    origins: facts<string>('root').map(([rootDir, testFolder]) => ({ rootDir, testFolder })),
    sources: values('source'),
    plans: values('plan'),
    notices: facts('notice').map(([text]) => text),
  };
}
