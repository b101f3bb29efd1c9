import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { ROOT } from '../support/paths.js';
import { type Env, expect, Project, test as base } from '../support/project.js';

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

export const test = base.extend<{ consumer: Consumer }, { tarball: string }>({
  consumer: async ({}, use) => {
    const consumer = new Consumer();
    await consumer.succeeds('rm package.json playwright.config.ts');
    await use(consumer);
    await consumer.dispose();
  },
  tarball: [
    async ({}, use) => {
      const folder = new Consumer();
      await folder.succeeds('npm pack --ignore-scripts --pack-destination . "$ROOT" && mv *.tgz package.tgz', { ROOT });
      await use(folder.path('package.tgz'));
      await folder.dispose();
    },
    { scope: 'worker' },
  ],
});
