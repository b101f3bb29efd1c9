import { spawn } from 'node:child_process';
import { readFileSync, readdirSync } from 'node:fs';

export interface Sample {
  ms: number;
  /** Peak memory in megabytes, where the contender can tell. */
  mb?: number;
}

/** How often each contender runs. `BENCH_ROUNDS=1` is enough to see that a benchmark works. */
export function rounds(usual: number): number {
  return Number(process.env.BENCH_ROUNDS ?? usual);
}

/** The rows of a benchmark to run: all, or the one that `BENCH_ROW` names. */
export function chosenRows<Row>(rows: Record<string, Row>): Row[] {
  const name = process.env.BENCH_ROW;
  if (!name) return Object.values(rows);
  if (Object.hasOwn(rows, name)) return [rows[name] as Row];
  throw new Error(`This benchmark has no row "${name}". Choose from: ${Object.keys(rows).join(', ')}.`);
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

/** Runs the contenders in turn, so that a busy moment hits them alike, and prints and returns their medians. */
export async function alternate<Name extends string>(
  title: string,
  count: number,
  contenders: Record<Name, () => Promise<Sample>>,
): Promise<Record<Name, Sample>> {
  const runs = Object.entries<() => Promise<Sample>>(contenders).map(([name, run]) => ({
    name,
    run,
    samples: [] as Sample[],
  }));
  for (let round = 0; round < count; round++) for (const { run, samples } of runs) samples.push(await run());

  console.log(`\n${title} (median of ${count})`);
  const width = Math.max(...runs.map(({ name }) => name.length));
  const medians = runs.map(({ name, samples }): [string, Sample] => {
    const times = samples.map(({ ms }) => ms);
    const peaks = samples.flatMap(({ mb }) => mb ?? []);
    const sample: Sample = { ms: median(times), mb: peaks.length ? median(peaks) : undefined };
    const show = (ms: number): string => ms.toFixed(ms < 100 ? 2 : 0);
    const range = `(${show(Math.min(...times))} to ${show(Math.max(...times))})`;
    const memory = sample.mb === undefined ? '' : `  peak ${sample.mb.toFixed(0)} MB`;
    console.log(`  ${name.padEnd(width)}  ${show(sample.ms).padStart(8)} ms  ${range}${memory}`);
    return [name, sample];
  });
  return Object.fromEntries(medians) as Record<Name, Sample>;
}

export function printRatio(label: string, ratio: number, target: { atMost?: number; atLeast?: number } = {}): void {
  const met = ratio <= (target.atMost ?? Infinity) && ratio >= (target.atLeast ?? 0);
  const goal = target.atMost ? `at most ${target.atMost}` : target.atLeast ? `at least ${target.atLeast}` : '';
  console.log(`  ${label}: ${ratio.toFixed(2)}${goal && ` (target ${goal}: ${met ? 'met' : 'MISSED'})`}`);
}

/** Resident megabytes of a process and its descendants. It needs Linux's /proc, and is 0 elsewhere. */
function treeMemory(pid: number): number {
  try {
    const own = Number(/VmRSS:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
    const children = readdirSync(`/proc/${pid}/task`)
      .flatMap((task) => readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').split(' '))
      .filter(Boolean);
    return children.reduce((sum, child) => sum + treeMemory(Number(child)), own);
  } catch {
    return 0;
  }
}

export interface Command {
  cwd: string;
  env?: Record<string, string | undefined>;
  exitCode?: number;
  /** Proves that the work was done: a contender that ran nothing would otherwise win. */
  prints: RegExp;
  /** The id of a process that works for it, and whose memory counts too. */
  beside?: number;
}

/** Times `node ...args`, and samples the memory of its process tree four times a second. */
export async function timeNode(args: string[], { cwd, env, exitCode = 0, prints, beside }: Command): Promise<Sample> {
  const started = performance.now();
  const child = spawn(process.execPath, args, { cwd, env: { ...process.env, FORCE_COLOR: '0', ...env } });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk: Buffer) => (output += String(chunk)));
  let mb = 0;
  const sampler = setInterval(() => (mb = Math.max(mb, treeMemory(child.pid ?? 0) + treeMemory(beside ?? 0))), 250);
  const code = await new Promise<number | null>((resolve) => child.on('close', resolve));
  const ms = performance.now() - started;
  clearInterval(sampler);
  if (code !== exitCode || !prints.test(output)) {
    throw new Error(
      `node ${args.join(' ')} should exit with ${exitCode} and print ${prints}, but exited with ${code}:\n${output.slice(-4000)}`,
    );
  }
  return { ms, mb: mb || undefined };
}
