/** Plays GitHub Actions and GitLab for the shipped pipelines: their own commands run, and folders stand in for storage. */
import { cpSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { blocksOf } from '../docs/pages.js';
import { type Env, QUICK_START } from '../support/project.js';
import type { Consumer } from './consumer.js';

/** One night's run, or a later attempt at it. */
export interface Attempt {
  /** The day on which the run began, which is also its id. */
  night: number;
  /** A second attempt, of these shards and the report. */
  again?: { day: number; shards: number[] };
  /** Milliseconds, in place of the pipeline's `--global-timeout`. */
  limit?: number;
  env?: Env;
}

interface Step {
  run?: string;
  uses?: string;
  if?: string;
  env?: Record<string, string>;
  with?: Record<string, string>;
}

abstract class Pipeline {
  readonly #caches: { key: string; folder: string }[] = [];
  #artifacts: { night: number; name: string; folder: string; expires: number }[] = [];
  #stored = 0;
  #attempt: Attempt = { night: 0 };

  constructor(readonly consumer: Consumer) {}

  /** What the service allows a shard's job, in minutes, and the command that runs the shard. */
  abstract shardJob(): { minutes: number; command: string };
  protected abstract job(name: string, attempt: Attempt, shard?: number): Promise<boolean>;

  /** Gives the shards that failed. The report job's files stay in the consumer's folder. */
  async play(attempt: Attempt) {
    this.#attempt = attempt;
    const day = attempt.again?.day ?? attempt.night;
    this.#artifacts = this.#artifacts.filter(({ expires }) => expires > day);
    const onNewMachine = (name: string, shard?: number) => {
      for (const folder of ['stages-report', 'blob-report', 'test-results', 'attempts', 'all-blob-reports'])
        rmSync(this.consumer.path(folder), { recursive: true, force: true });
      return this.job(name, attempt, shard);
    };
    if (!attempt.again && !(await onNewMachine('history'))) throw new Error('The job "history" failed.');
    const failed = [];
    for (const shard of attempt.again?.shards ?? [1, 2, 3])
      if (!(await onNewMachine('scenarios', shard))) failed.push(shard);
    return { failed, merged: await onNewMachine('report') };
  }

  /** The jobs share one installed folder, so the installs are left out. */
  protected async shell(script: string, env: Env) {
    if (/npm ci|playwright install/.test(script)) return true;
    const { limit } = this.#attempt;
    const limited = limit ? script.replace(/--global-timeout \d+/, `--global-timeout ${limit}`) : script;
    const { exitCode, output } = await this.consumer.shell(limited, {
      ...QUICK_START,
      CI: 'true',
      ...env,
      ...this.#attempt.env,
    });
    if (exitCode !== 0 && !script.includes('playwright test')) console.log(`${script}\n${output}`);
    return exitCode === 0;
  }

  #store(path: string) {
    const folder = this.consumer.path(`.storage/${this.#stored++}`);
    mkdirSync(this.consumer.path('.storage'), { recursive: true });
    cpSync(this.consumer.path(path), folder, { recursive: true });
    return folder;
  }

  protected saveCache(key: string, path: string) {
    if (this.consumer.has(path)) this.#caches.push({ key, folder: this.#store(path) });
  }

  protected restoreCache(prefix: string, path: string) {
    const latest = this.#caches.findLast(({ key }) => key.startsWith(prefix));
    if (latest) cpSync(latest.folder, this.consumer.path(path), { recursive: true });
  }

  protected upload(name: string, path: string, days: number, { replaces = false } = {}) {
    const { night, again } = this.#attempt;
    if (!existsSync(join(this.consumer.dir, path)) || readdirSync(this.consumer.path(path)).length === 0) return;
    if (replaces) this.#artifacts = this.#artifacts.filter((other) => other.night !== night || other.name !== name);
    this.#artifacts.push({ night, name, folder: this.#store(path), expires: (again?.day ?? night) + days });
  }

  /** Of two with one name, it takes the older, as GitHub's download may. Gives whether there was any. */
  protected download(pattern: string, path: string) {
    const fits = (name: string) => (pattern.endsWith('*') ? name.startsWith(pattern.slice(0, -1)) : name === pattern);
    const found = this.#artifacts.filter(({ night, name }) => night === this.#attempt.night && fits(name));
    for (const { folder } of found.filter((one) => one === found.find(({ name }) => name === one.name)))
      cpSync(folder, this.consumer.path(path), { recursive: true });
    return found.length > 0;
  }
}

export class GitHub extends Pipeline {
  #jobs = (text = (source: string) => source) =>
    parse(text(this.consumer.read('.github/workflows/nightly-acceptance.yml'))).jobs;

  shardJob() {
    const { scenarios } = this.#jobs();
    const command = scenarios.steps.find(({ run }: Step) => run?.includes('playwright test')).run;
    return { minutes: scenarios['timeout-minutes'], command };
  }

  protected async job(name: string, { night, again }: Attempt, shard?: number) {
    const values = {
      'github.run_id': night,
      'github.run_attempt': again ? 2 : 1,
      'matrix.shard': shard,
      'strategy.job-total': this.#jobs().scenarios.strategy.matrix.shard.length,
    };
    const fill = (text: string) => text.replace(/\$\{\{ ([\w.-]+) \}\}/g, (_, name) => values[name as never]);
    const env = {
      GITHUB_RUN_ATTEMPT: `${values['github.run_attempt']}`,
      GITHUB_STEP_SUMMARY: this.consumer.path('job-summary.md'),
    };
    let passing = true;
    for (const step of this.#jobs(fill)[name].steps as Step[]) {
      if (!passing && !step.if?.includes('!cancelled()')) continue;
      if (again && step.if?.includes('github.run_attempt == 1')) continue;
      if (!(step.run ? await this.shell(step.run, { ...env, ...step.env }) : this.#action(step))) passing = false;
    }
    return passing;
  }

  #action({ uses, with: inputs = {} }: Step) {
    const { key, name, path, pattern } = inputs;
    const action = uses!.replace(/^actions\/|@.*/g, '');
    if (action === 'download-artifact') return this.download(name ?? pattern!, path!) || !name;
    if (action === 'upload-artifact') this.upload(name!, path!, Number(inputs['retention-days']));
    else if (action === 'cache/restore') this.restoreCache(inputs['restore-keys']!, path!);
    else if (action === 'cache/save') this.saveCache(key!, path!);
    else if (action !== 'checkout' && action !== 'setup-node') throw new Error(`${uses} has no stand-in here.`);
    return true;
  }
}

export class GitLab extends Pipeline {
  readonly #jobs = parse(blocksOf('docs/nightly.md', 'yaml')[0]!);

  shardJob() {
    return { minutes: parseInt(this.#jobs.scenarios.timeout), command: this.#jobs.scenarios.script.at(-1) };
  }

  protected async job(name: string, _attempt: Attempt, shard?: number) {
    const { cache, script, artifacts, parallel, dependencies } = this.#jobs[name];
    const order = ['history', 'scenarios', 'report'];
    if (cache) this.restoreCache(cache.key, cache.paths[0]);
    for (const earlier of dependencies ?? order.slice(0, order.indexOf(name)))
      this.download(`${earlier}*`, this.#jobs[earlier].artifacts.paths[0]);
    let passing = true;
    for (const line of script)
      passing &&= await this.shell(line, { CI_NODE_INDEX: `${shard}`, CI_NODE_TOTAL: `${parallel}` });
    if (passing && cache && cache.policy !== 'pull') this.saveCache(cache.key, cache.paths[0]);
    if (passing || artifacts.when === 'always')
      this.upload(`${name} ${shard}`, artifacts.paths[0], parseInt(artifacts.expire_in), { replaces: true });
    return passing;
  }
}
