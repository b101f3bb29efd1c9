import { chmodSync, cpSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/paths.js';
import { expect, test as base, type Env, type Files, type Project } from '../support/project.js';
import { elsewhere } from '../support/skips.js';

const LOCK = {
  packages: { '': {}, 'node_modules/left': { version: '1.0.0' }, 'node_modules/mac': { optional: true } },
};

const PLAYWRIGHT: Files = {
  'package.json': '{ "exports": { ".": "./index.js", "./cli": "./cli.js" } }',
  'index.js': `exports.chromium = {
    executablePath: () => process.cwd() + '/own-browser',
    launch: async () => { if (process.env.NO_LIBRARIES) throw new Error('libnss3 is missing'); return { close() {} }; },
  };`,
  'cli.js': `console.log('%%playwright ' + process.argv.slice(2).join(' '));
    if (!process.env.ONLINE) process.exit(1);
    require('fs').writeFileSync('own-browser', '', { mode: 0o755 });`,
};

/** The real set-up in a checkout whose npm, apt-get, Playwright and build are stand-ins that say when they run. */
class Checkout {
  constructor(readonly project: Project) {
    cpSync(join(ROOT, 'tools/setup'), project.path('tools/setup'), { recursive: true });
    project.write({
      'package-lock.json': JSON.stringify(LOCK),
      'framework/index.ts': 'one',
      'tools/build.mjs': `import fs from 'node:fs'; console.log('%%build');
        if (process.env.BROKEN_BUILD) process.exit(1);
        fs.cpSync('framework', 'dist', { recursive: true });`,
      'as-user.cjs': 'process.getuid = () => Number(process.env.USER_ID);',
      'registry/.package-lock.json': '{}',
      'registry/left/package.json': '{ "version": "1.0.0" }',
    });
    for (const [name, text] of Object.entries(PLAYWRIGHT))
      project.write({ [`registry/@playwright/test/${name}`]: text });
    this.command('npm', 'echo "%%npm $1"; /bin/cp -RT registry node_modules');
  }

  command(name: string, script = '') {
    this.project.write({ [`bin/${name}`]: `#!/bin/sh\n${script}` });
    chmodSync(this.project.path(`bin/${name}`), 0o755);
  }

  aptWith(available: string) {
    this.command(
      'apt-get',
      `[ "$4" = update ] && exit; echo "%%apt-get install $7"; [ "$7" = ${available} ] && /bin/cp bin/npm "bin/$7"`,
    );
  }

  node(args: string[], env?: Env) {
    const machine = { PATH: this.project.path('bin'), BROWSER_PATH: undefined, USER_ID: '1000', ...env };
    return this.project.start(process.execPath, ['-r', './as-user.cjs', ...args], machine).finished;
  }

  setUp = (env?: Env) => this.node(['tools/setup/main.mjs'], env);

  async browser(env?: Env) {
    const script = `import('./tools/setup/find-browser.mjs').then((m) => console.log('%%' + m.findBrowser()))`;
    return (await this.node(['-e', script], env)).marks[0]!.replace(this.project.dir, '.');
  }
}

const test = base.extend<{ checkout: Checkout }>({ checkout: ({ project }, use) => use(new Checkout(project)) });
test.skip(process.platform !== 'linux', elsewhere('the stand-in commands are written for Linux'));

test.describe('with a browser on the machine', () => {
  test.beforeEach(({ checkout }) => checkout.command('chromium'));

  test('a fresh clone is installed and built, and the second time nothing is done', async ({ checkout }) => {
    const first = await checkout.setUp();
    expect(first).toMatchObject({ exitCode: 0, marks: ['npm ci', 'build'] });
    expect(first.output).toContain('[set-up] The dependencies are not installed. Installing');
    expect(await checkout.setUp()).toMatchObject({ exitCode: 0, output: '' });
  });

  test('a package of another version, or a missing one, is installed again', async ({ checkout, project }) => {
    await checkout.setUp();
    project.write({ 'node_modules/left/package.json': '{ "version": "0.9.0" }' });
    expect((await checkout.setUp()).output).toContain('left is 0.9.0, and package-lock.json asks for 1.0.0');
    rmSync(project.path('node_modules/left'), { recursive: true });
    expect((await checkout.setUp()).marks).toEqual(['npm ci']);
  });

  test('a change to a source or to dist is built again', async ({ checkout, project }) => {
    await checkout.setUp();
    for (const file of ['framework/index.ts', 'dist/index.ts']) {
      project.write({ [file]: `changed ${file}` });
      expect((await checkout.setUp()).marks).toEqual(['build']);
    }
  });

  test('a failed build fails set-up, and is tried again next time', async ({ checkout }) => {
    expect((await checkout.setUp({ BROKEN_BUILD: '1' })).exitCode).toBe(1);
    expect(await checkout.setUp()).toMatchObject({ exitCode: 0, marks: ['build'] });
  });

  test('a failed install stops set-up', async ({ checkout }) => {
    checkout.command('npm', 'exit 1');
    expect(await checkout.setUp()).toMatchObject({ exitCode: 1, output: expect.stringContaining('`npm ci` failed') });
  });

  test('a linked node_modules is used, and never installed over', async ({ checkout, project }) => {
    renameSync(project.path('registry'), project.path('shared'));
    symlinkSync('shared', project.path('node_modules'));
    expect(await checkout.setUp()).toMatchObject({ exitCode: 0, marks: ['build'] });
    rmSync(project.path('shared/left'), { recursive: true });
    const stale = await checkout.setUp();
    expect(stale).toMatchObject({ exitCode: 1, marks: [] });
    expect(stale.output).toContain('node_modules/left is missing, but node_modules is a link');
  });

  test("BROWSER_PATH wins, then Playwright's own, then the headless shell", async ({ checkout, project }) => {
    await checkout.setUp();
    expect(await checkout.browser()).toBe('./bin/chromium');
    checkout.command('chromium-headless-shell');
    expect(await checkout.browser()).toBe('./bin/chromium-headless-shell');
    cpSync(project.path('bin/chromium'), project.path('own-browser'));
    expect(await checkout.browser()).toBe('undefined');
    expect(await checkout.browser({ BROWSER_PATH: '/opt/mine' })).toBe('/opt/mine');
  });

  test('a BROWSER_PATH that leads nowhere is named', async ({ checkout }) => {
    const { exitCode, output } = await checkout.setUp({ BROWSER_PATH: '/no/such' });
    expect(exitCode).toBe(1);
    expect(output).toContain('BROWSER_PATH is /no/such, which is not a program');
  });
});

test.describe('with no browser', () => {
  const untilDownload = ['npm ci', 'build', 'playwright install chromium'];

  test("Playwright's download comes first, also for root", async ({ checkout }) => {
    checkout.aptWith('chromium-headless-shell');
    expect(await checkout.setUp({ ONLINE: '1', USER_ID: '0' })).toMatchObject({ exitCode: 0, marks: untilDownload });
    expect((await checkout.setUp()).output).toBe('');
  });

  test('root gets the libraries that a downloaded browser lacks', async ({ checkout }) => {
    checkout.aptWith('chromium');
    const { exitCode, marks } = await checkout.setUp({ ONLINE: '1', NO_LIBRARIES: '1', USER_ID: '0' });
    expect([exitCode, marks.at(-1)]).toEqual([0, 'playwright install-deps chromium']);
  });

  test("without the download, root gets Debian's headless shell", async ({ checkout }) => {
    checkout.aptWith('chromium-headless-shell');
    const marks = [...untilDownload, 'apt-get install chromium-headless-shell'];
    expect(await checkout.setUp({ USER_ID: '0' })).toMatchObject({ exitCode: 0, marks });
  });

  test('a Debian without the headless shell gives the full browser', async ({ checkout }) => {
    checkout.aptWith('chromium');
    expect((await checkout.setUp({ USER_ID: '0' })).exitCode).toBe(0);
    expect(await checkout.browser()).toBe('./bin/chromium');
  });

  test('anyone else is told the command to run', async ({ checkout }) => {
    expect((await checkout.setUp()).output).toContain('\n    npx playwright install chromium\n');
    checkout.aptWith('chromium-headless-shell');
    const onDebian = await checkout.setUp();
    expect(onDebian).toMatchObject({ exitCode: 1, marks: ['playwright install chromium'] });
    expect(onDebian.output).toContain('\n    sudo apt-get update && sudo apt-get install chromium-headless-shell\n');
  });
});
