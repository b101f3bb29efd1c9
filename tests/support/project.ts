import { spawn, type ChildProcess } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { test as base } from '@playwright/test';
import type { JSONReport, JSONReportSuite, JSONReportTest } from '@playwright/test/reporter';
import { findBrowser } from '../../tools/setup/find-browser.mjs';
import { playwrightCli, ROOT, SANDBOX } from './paths.js';

export { expect } from '@playwright/test';

export const ON_WINDOWS = process.platform === 'win32';

export type Files = Record<string, string | Buffer>;
export type Env = Record<string, string | undefined>;

export interface Finished {
  exitCode: number | null;
  /** Standard output and error, without colours. */
  output: string;
  /** What the project printed with `console.log('%%...')`, without the marker. */
  marks: string[];
}

export interface Running {
  child: ChildProcess;
  output(): string;
  finished: Promise<Finished>;
}

/** One test as Playwright's own JSON reporter saw it. `errors` are the last attempt's, without colours. */
export type Seen = JSONReportTest & { title: string; file: string; line: number; tags: string[]; errors: string[] };

/** A config file. `playwright` and `stages` are source text for the two objects that `withStages` takes. */
export function config({ imports = '', playwright = '', stages = '' } = {}) {
  return `
    import { defineConfig } from '@playwright/test';
    import { withStages } from 'playwright-stages';
    ${imports}
    export default withStages(defineConfig({
      workers: 1,
      reporter: [['dot'], ['json', { outputFile: 'playwright.json' }]],
      use: { launchOptions: { executablePath: process.env.BROWSER_PATH } },
      ${playwright}
    }), { ${stages} });`;
}

/** It saves about a third of a short run of Playwright. A command that reaches a registry must do without it. */
export const QUICK_START: Env = {
  NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(join(ROOT, 'tests/support/code-cache.cjs'))}`,
  // With this set, each Node process begins by parsing every root certificate.
  NODE_EXTRA_CA_CERTS: undefined,
};

/** The environment of a user's terminal: nothing of the Playwright run that we are inside. */
function cleanEnv(extra: Env = {}): Env {
  const inherited =
    /^(PW_|PWTEST_|PLAYWRIGHT_\w+_OUTPUT_|TEST_(WORKER|PARALLEL)_INDEX$|FORCE_COLOR$|DEBUG_COLORS$|BROWSERSLIST_|CI$|GITHUB_|STAGES_DRY_RUN$)/;
  const kept = Object.entries(process.env).filter(([name]) => !inherited.test(name));
  return { ...Object.fromEntries(kept), BROWSER_PATH: findBrowser(), ...QUICK_START, ...extra };
}

/** A user's project in a folder of its own, with the built package installed. */
export class Project {
  private readonly running = new Set<Running>();

  constructor(readonly dir: string) {
    this.write({ 'package.json': '{ "type": "module" }', 'playwright.config.ts': config() });
  }

  static create() {
    mkdirSync(SANDBOX, { recursive: true });
    return new Project(mkdtempSync(join(SANDBOX, 'project-')));
  }

  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      writeFileSync(this.path(name), content);
    }
    return this;
  }

  path = (name: string) => join(this.dir, name);
  has = (name: string) => existsSync(this.path(name));
  read = (name: string) => readFileSync(this.path(name), 'utf8');
  json = (name: string) => JSON.parse(this.read(name));

  /** Starts any command in the project. */
  start(command: string, args: string[], env?: Env, shell = false): Running {
    const child = spawn(command, args, {
      cwd: this.dir,
      env: cleanEnv(env),
      shell,
      detached: !ON_WINDOWS,
      windowsHide: true,
    });
    let raw = '';
    for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (raw += text));
    const output = () => stripVTControlCharacters(raw);
    const finished = new Promise<Finished>((resolve, reject) => {
      child.on('error', reject).on('close', (exitCode) => {
        this.running.delete(running);
        resolve({ exitCode, output: output(), marks: [...output().matchAll(/%%(.*)/g)].map((match) => match[1]!) });
      });
    });
    const running = { child, output, finished };
    this.running.add(running);
    return running;
  }

  /** Runs a line as a user would type it, in sh or in cmd.exe. */
  type = (line: string) => this.start(line, [], undefined, true).finished;

  startPlaywright = (args: string[], env?: Env) => this.start(process.execPath, [playwrightCli(), ...args], env);

  /** Runs `playwright test`. */
  run = (args: string[] = [], env?: Env) => this.startPlaywright(['test', ...args], env).finished;

  startCli(args: string[], env?: Env) {
    return this.start(process.execPath, [join(SANDBOX, 'node_modules/playwright-stages/dist/cli.js'), ...args], env);
  }

  /** Runs the `playwright-stages` command. */
  cli = (args: string[], env?: Env) => this.startCli(args, env).finished;

  /** The tests of the last run, from Playwright's JSON reporter. */
  tests(): Seen[] {
    const walk = (suite: JSONReportSuite): Seen[] => [
      ...suite.specs.flatMap(({ title, file, line, tags, tests }) =>
        tests.map((test) => {
          const errors = (test.results.at(-1)?.errors ?? []).map(({ message }) => stripVTControlCharacters(message));
          return { ...test, title, file, line, tags, errors };
        }),
      ),
      ...(suite.suites ?? []).flatMap(walk),
    ];
    return (this.json('playwright.json') as JSONReport).suites.flatMap(walk);
  }

  test(title: string): Seen {
    const found = this.tests().find((test) => test.title === title);
    if (!found) throw new Error(`No test is titled "${title}". The run had: ${this.tests().map((test) => test.title)}`);
    return found;
  }

  /** Stops what is still running, and removes the folder unless KEEP_PROJECTS is set. */
  async dispose() {
    for (const { child, finished } of this.running) {
      if (child.pid && child.exitCode === null && child.signalCode === null)
        process.kill(ON_WINDOWS ? child.pid : -child.pid, 'SIGKILL');
      child.stdout?.destroy();
      child.stderr?.destroy();
      await finished.catch(() => undefined);
    }
    if (!process.env.KEEP_PROJECTS) await rm(this.dir, { recursive: true, force: true, maxRetries: 20 });
  }
}

export const test = base.extend<{ project: Project }>({
  project: async ({}, use) => {
    const project = Project.create();
    await use(project);
    await project.dispose();
  },
});

/**
 * Runs one project once for all tests of the enclosing file or group. Starting Playwright costs more than most
 * scenarios do, so related rules share a run.
 */
export function sharedRun(files: Files, args: string[] = [], env?: Env) {
  const shared = {} as Finished & { project: Project };
  base.describe.configure({ mode: 'default' });
  base.beforeAll(async () => {
    shared.project = Project.create().write(files);
    Object.assign(shared, await shared.project.run(args, env));
  });
  base.afterAll(() => shared.project.dispose());
  return shared;
}
