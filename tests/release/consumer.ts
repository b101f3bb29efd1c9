import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Env, expect, Project, QUICK_START, test as base } from '../support/project.js';

/** An empty folder outside the checkout, and a shell in it. */
export class Consumer extends Project {
  constructor() {
    super(mkdtempSync(join(tmpdir(), 'stages-consumer-')));
  }

  shell(line: string, env?: Env) {
    // `npm run` puts this checkout's commands on the PATH, and its settings in the environment.
    const PATH = process.env
      .PATH!.split(':')
      .filter((folder) => !folder.includes('node_modules'))
      .join(':');
    const npm = Object.keys(process.env).filter((name) =>
      /^npm_(package|lifecycle|config_(local_prefix|allow_scripts))/.test(name),
    );
    return this.start('bash', ['-ec', line], {
      ...Object.fromEntries(npm.map((name) => [name, undefined])),
      // An install must work in the environment that a user has.
      ...Object.fromEntries(Object.keys(QUICK_START).map((name) => [name, process.env[name]])),
      PATH,
      ...env,
    }).finished;
  }

  override startCli(args: string[]) {
    return this.start(process.execPath, [this.path('node_modules/playwright-stages/dist/cli.js'), ...args]);
  }

  async succeeds(line: string, env?: Env) {
    const { exitCode, output } = await this.shell(line, env);
    expect(exitCode, `${line}\n${output}`).toBe(0);
    return output;
  }
}

/** Where install-once.ts left them. */
const packed = (name: string) => join(process.env.STAGES_TEST_PACKED!, name);

export const test = base.extend<{ consumer: Consumer; installed: Consumer; tarball: string }>({
  consumer: async ({}, use) => {
    const consumer = new Consumer();
    await consumer.succeeds('rm package.json playwright.config.ts');
    await use(consumer);
    await consumer.dispose();
  },
  /** The consumer, as `npm init` and the install of Playwright and the tarball leave it. */
  installed: async ({ consumer }, use) => {
    await consumer.succeeds('cp -a "$SHOP/." .', { SHOP: packed('shop') });
    await use(consumer);
  },
  tarball: ({}, use) => use(packed('package.tgz')),
});
