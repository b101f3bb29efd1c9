/** Which part of a run each blob is, and which shards a merge of such parts lacks. */
import { commandLine } from '../support/command-line.js';

/** One `playwright test` command. The blobs of earlier releases do not have this. */
export interface RunPart {
  /** The config's tags, or nothing. */
  environment: string;
  /** The arguments that chose its tests, or nothing. */
  filter: string;
  /** Such as `2/3`. */
  shard?: string;
  /** It ran with `--last-failed`. */
  rerun?: true;
}

/** The arguments that choose tests, such as `--project firefox`, spelt alike on every machine. */
export function filterOf(argv: string[] = process.argv.slice(2)): string {
  const own = argv.slice(1, argv.includes('--') ? argv.indexOf('--') : undefined);
  const words = own.flatMap((word) => /^(--[\w-]+)=(.*)$/s.exec(word)?.slice(1) ?? word);
  const chooses = (word: string, at: number): boolean => {
    const before = words[at - 1] ?? '';
    const withItsOption = before.startsWith('-') && !word.startsWith('-') ? [before, word] : [word];
    return commandLine(['test', ...withItsOption]).filtered;
  };
  return words
    .filter(chooses)
    .map((word) => word.replace(process.cwd(), '.').replaceAll('\\', '/'))
    .join(' ');
}

/** Such as `2/3`, `2/3 of @staging` or `2/3 of @staging with --project firefox`. */
export function nameOfShard({ shard = '1/1', environment, filter }: RunPart): string {
  return `${shard}${environment && ` of ${environment}`}${filter && ` with ${filter}`}`;
}

/** The names of the other shards of each division that `names` has a shard of. */
function lackedBy(names: string[]): string[] {
  const expected = names.flatMap((name) => {
    const [, total = '0', rest = ''] = /^\d+\/(\d+)(.*)$/s.exec(name) ?? [];
    return Array.from({ length: Number(total) }, (_, at) => `${at + 1}/${total}${rest}`);
  });
  return [...new Set(expected)].filter((name) => !names.includes(name));
}

/**
 * Shards with different filters divided different tests, so one cannot stand in for another.
 *
 * @param shards The name of each blob's shard without its filter, which is all that an older blob tells.
 */
export function missingShardsOf(shards: string[], parts: RunPart[]): string[] {
  const runs = parts.filter(({ rerun }) => !rerun);
  const unfiltered = (part: RunPart): string => nameOfShard({ ...part, filter: '' });
  const ofOlderBlobs = shards.filter((shard) => !runs.some((part) => unfiltered(part) === shard));
  const hasWholeRun = ({ environment }: RunPart): boolean => {
    const whole = runs.filter((part) => part.environment === environment && !part.filter);
    return whole.length > 0 && lackedBy(whole.map(nameOfShard)).length === 0;
  };
  const missing = runs
    .filter((part) => !part.filter || !hasWholeRun(part))
    .flatMap((part) => {
      const alike = runs.filter(({ filter }) => filter === part.filter).map(unfiltered);
      return lackedBy([unfiltered(part)])
        .filter((shard) => !alike.includes(shard) && !ofOlderBlobs.includes(shard))
        .map((shard) => nameOfShard({ ...part, shard, environment: '' }));
    });
  const missingBesideOlder = lackedBy(ofOlderBlobs).filter((shard) => !shards.includes(shard));
  return [...new Set([...missing, ...missingBesideOlder])];
}
