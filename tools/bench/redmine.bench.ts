// What slots, the database cache, `up` and `failFast` save on Debian's Redmine, on two workers.
// Its rows are failures, up and fail-fast.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { findBrowser } from '../setup/find-browser.mjs';
import { alternate, chosenRows, type Command, printRatio, rounds, type Sample, timeNode } from './measure.js';
import { PLAYWRIGHT_CLI, workspace } from './workspace.js';

const SETTINGS = `testMatch: '*.spec.ts', fullyParallel: true, workers: 2, timeout: 90_000, reporter: 'dot'`;
const USE = `actionTimeout: 10_000, launchOptions: { executablePath: ${JSON.stringify(findBrowser())} }`;

/** Both contenders fail the same scenarios in the same way: they see at once that the issue has another number. */
const EACH_SCENARIO = `for (let n = 1; n <= Number(process.env.PW_SCENARIOS); n++) {
  const number = n % 5 === 0 ? 2 : 1;`;

const ours = workspace('redmine-ours', {
  'playwright.config.ts': `import { withStages } from 'playwright-stages';
    import { resources } from './fixtures/resources.js';
    const failFast = process.env.FAIL_FAST ? { after: 3 } : undefined;
    export default withStages({ ${SETTINGS}, use: { ${USE} } }, { resources, failFast });`,
  'issues.spec.ts': `import { scenarios } from 'playwright-stages';
    import { test } from './fixtures/index.js';
    import { Developer } from './stages/developer.js';
    class LockedOut extends Developer {
      async is_signed_in() {
        await this.page.goto('/login');
        await this.page.getByLabel('A field that was renamed').fill(this.name);
      }
    }
    const scenario = scenarios(test, { actors: { alice: process.env.BROKEN_SIGN_IN ? LockedOut : Developer } });
    ${EACH_SCENARIO}
      scenario('issue ' + n, async ({ given, when, then }) => {
        await given.alice.is_a_project_member().and.is_signed_in();
        await when.alice.reports_the_issue('The logo is blurred');
        await then.alice.is_shown_issue_number(number);
      });
    }`,
});
for (const part of ['fixtures', 'stages'])
  cpSync(join('examples/redmine', part), join(ours, part), { recursive: true });

const plain = workspace('redmine-plain', {
  'playwright.config.ts': `export default { ${SETTINGS}, globalSetup: './tools/bench/redmine-plain.ts', use: { ${USE}, screenshot: 'only-on-failure' } };`,
  'issues.spec.ts': `import { expect } from '@playwright/test';
    import { addMember, PASSWORD } from './examples/redmine/fixtures/members.js';
    import { test } from './tools/bench/redmine-plain.js';
    ${EACH_SCENARIO}
      test('issue ' + n, async ({ page, db }) => {
        const press = (name) => Promise.all([page.waitForEvent('load'), page.getByRole('button', { name, exact: true }).click()]);
        await addMember(db, 'Alice', 'alice@example.test');
        await page.goto('/login');
        await page.locator('#username').fill('Alice');
        await page.locator('#password').fill(PASSWORD);
        await press('Login');
        await expect(page.locator('#loggedas')).toHaveText('Logged in as Alice');
        await page.goto('/projects/website/issues/new');
        await page.getByLabel('Subject').fill('The logo is blurred');
        await press('Create');
        expect(await page.locator('#content h2').innerText()).toBe('Bug #' + number);
      });
    }`,
});
for (const path of ['examples/redmine/fixtures', 'tools/bench/redmine-plain.ts', 'tools/bench/plain-services.ts']) {
  cpSync(path, join(plain, path), { recursive: true });
}

function run(cwd: string, scenarios: number, command: Omit<Command, 'cwd'>): Promise<Sample> {
  const env = { CI: undefined, PW_SCENARIOS: `${scenarios}`, ...command.env };
  return timeNode([PLAYWRIGHT_CLI, 'test'], { ...command, cwd, env });
}

const runOne = (cwd: string): Promise<Sample> => run(cwd, 1, { prints: /\b1 passed/ });

async function failures(): Promise<void> {
  const command = { prints: /\b8 failed[^]*\b32 passed/, exitCode: 1 };
  // Fills the database cache, and Playwright's cache of compiled files.
  await runOne(ours);
  await timeNode([PLAYWRIGHT_CLI, 'test', '--list'], { cwd: plain, env: { PW_SCENARIOS: '1' }, prints: /1 test/ });
  const result = await alternate('40 Redmine scenarios, every fifth failing, with a filled cache', rounds(3), {
    'playwright-stages': () => run(ours, 40, command),
    'plain Playwright': () => (rmSync(join(plain, 'boots'), { force: true }), run(plain, 40, command)),
  });
  printRatio('their time over ours', result['plain Playwright'].ms / result['playwright-stages'].ms, { atLeast: 1.6 });
  const { resources } = JSON.parse(readFileSync(join(ours, 'stages-report/report.json'), 'utf8')) as {
    resources: { name: string; starts: number }[];
  };
  const boots = resources.find(({ name }) => name === 'redmine')?.starts;
  console.log(`  boots of Rails: ${boots} for us, ${readFileSync(join(plain, 'boots')).length} for them`);
}

/** The first run after `up` meets a Rails that has compiled few of its pages, as it is after each edit to its code. */
async function up(): Promise<void> {
  const cli = join(ours, 'node_modules/playwright-stages/dist/cli.js');
  let stop = (): unknown => undefined;
  let pid: number | undefined;
  const warm = (): Promise<Sample> =>
    run(ours, 1, { prints: /^(?![^]*Starting)[^]*Warm run[^]*\b1 passed/, beside: pid });
  try {
    const result = await alternate('One Redmine scenario', rounds(3), {
      'cold, without a cache': async () => {
        await stop();
        rmSync(join(ours, 'node_modules/.cache'), { recursive: true, force: true });
        return runOne(ours);
      },
      'the first with up': async () => {
        const env = { ...process.env, CI: undefined, PW_SCENARIOS: '1' };
        const child = spawn(process.execPath, [cli, 'up'], { cwd: ours, env, stdio: ['ignore', 'pipe', 'ignore'] });
        const exited = once(child, 'exit');
        pid = child.pid;
        stop = () => (child.kill('SIGINT'), exited);
        await new Promise((resolve, reject) => {
          child.stdout.on('data', (text: Buffer) => /^Ready/m.test(String(text)) && resolve(text));
          void exited.then(() => reject(new Error('playwright-stages up did not start.')));
        });
        return warm();
      },
      'the next with up': warm,
    });
    for (const name of ['the first with up', 'the next with up'] as const) {
      printRatio(`cold over ${name}`, result['cold, without a cache'].ms / result[name].ms, { atLeast: 5 });
    }
  } finally {
    await stop();
  }
}

async function failFast(): Promise<void> {
  const broken = (FAIL_FAST?: string) => () =>
    run(ours, 50, { prints: /\b50 failed/, exitCode: 1, env: { BROKEN_SIGN_IN: '1', FAIL_FAST } });
  await runOne(ours);
  const result = await alternate('50 Redmine scenarios whose sign-in waits out 10 s', rounds(1), {
    'with failFast': broken('1'),
    without: broken(),
  });
  printRatio('without over with', result.without.ms / result['with failFast'].ms, { atLeast: 3 });
}

for (const row of chosenRows({ failures, up, 'fail-fast': failFast })) await row();
