import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { createInterface } from 'node:readline/promises';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { BALANCES_SHARDS, hasPlaywright } from '../framework/playwright/version.js';
import { CommandError, type Command } from './command.js';

const usage = `Usage: playwright-stages init [options]

Adds a working example to the project in this folder. It overwrites nothing.

  --workflow     Also add a nightly GitHub Actions workflow.
  --no-workflow  Do not add it, and do not ask.`;

const TEMPLATES = fileURLToPath(new URL('templates', import.meta.url));
const EXAMPLE = 'acceptance';
const CONFIG = 'playwright.config.ts';
const SECOND_CONFIG = 'playwright.stages.config.ts';
const WORKFLOW = '.github/workflows/nightly-acceptance.yml';
const IGNORED = ['node_modules/', 'test-results/', 'blob-report/', 'stages-report/'];

const template = (name: string): string => readFileSync(join(TEMPLATES, name), 'utf8');

function add(file: string, text: string): void {
  try {
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, text, { flag: 'wx' });
    console.log(`  added  ${file}`);
  } catch (error) {
    if (!existsSync(file)) throw error;
    console.log(`  kept   ${file}, which is already there`);
  }
}

/** Ours is the project's config, unless it has one that does not run the example. */
function configName(): string {
  const theirs = readdirSync('.').find((name) => /^playwright\.config\.[cm]?[jt]s$/.test(name));
  if (!theirs) return CONFIG;
  return readFileSync(theirs, 'utf8').includes(`./${EXAMPLE}/resources`) ? theirs : SECOND_CONFIG;
}

/** The project's own config may find the example too, and hosts no resources. */
function unhosted(source: string): string {
  return source.replace(
    /\/\/.*\r?\n {2}scope: 'slot',/,
    `// Once every config that runs these has withStages, make it 'slot': the shop then stays up when a scenario fails.\n  scope: 'worker',`,
  );
}

function balances(): boolean {
  try {
    return hasPlaywright(BALANCES_SHARDS);
  } catch {
    // Playwright is not installed yet, and its latest version can.
    return true;
  }
}

async function wantsWorkflow(): Promise<boolean> {
  if (!process.stdin.isTTY || !process.stdout.isTTY || existsSync(WORKFLOW)) return false;
  const terminal = createInterface({ input: process.stdin, output: process.stdout });
  try {
    return /^y/i.test((await terminal.question('Add a nightly GitHub Actions workflow? (y/N) ')).trim());
  } finally {
    terminal.close();
  }
}

function nextSteps(config: string): string[] {
  const ownConfig = config === SECOND_CONFIG;
  const ignoresReport = readFileSync('.gitignore', 'utf8').includes('stages-report');
  return [
    `Run the example, then open stages-report/index.html:\n\n  npx playwright test${ownConfig ? ` --config ${config}` : ''}`,
    ownConfig &&
      `Your config is unchanged. To have only one, wrap it as ${config} does,\n` +
        `and add ${EXAMPLE}/scenarios to what it runs:\n\n  export default withStages(defineConfig({ ... }), { resources });`,
    `To have ESLint find a step without \`await\`, and \`scenario.only\`, end its config with:\n\n` +
      `  { files: ['${EXAMPLE}/**'], extends: [stages] }  // import stages from 'playwright-stages/eslint';`,
    !ignoresReport && 'Add stages-report/ to your .gitignore.',
    !existsSync(WORKFLOW) && 'For a nightly GitHub Actions workflow:\n\n  npx playwright-stages init --workflow',
  ].filter((text) => text !== false);
}

async function run(args: string[]): Promise<number> {
  const { values } = parseArgs({
    args,
    options: { workflow: { type: 'boolean' }, 'no-workflow': { type: 'boolean' } },
  });
  if (!existsSync('package.json')) {
    throw new CommandError(
      `There is no package.json in ${process.cwd()}.\n` +
        'Run init in the root of a project, or make one:\n\n  npm init -y\n  npm install --save-dev @playwright/test playwright-stages',
    );
  }
  const workflow = values.workflow ?? (!values['no-workflow'] && (await wantsWorkflow()));
  const config = configName();

  for (const name of readdirSync(join(TEMPLATES, EXAMPLE), { recursive: true, encoding: 'utf8' }).sort()) {
    const file = `${EXAMPLE}/${name.replaceAll(sep, '/')}`;
    if (statSync(join(TEMPLATES, file)).isFile())
      add(file, config === SECOND_CONFIG ? unhosted(template(file)) : template(file));
  }
  add(config, balances() ? template(CONFIG) : template(CONFIG).replace(', balanceShards: true', ''));
  if (!existsSync('.gitignore')) add('.gitignore', `${IGNORED.join('\n')}\n`);
  if (workflow) add(WORKFLOW, template('nightly.yml').replace(CONFIG, config));

  console.log(`\n${nextSteps(config).join('\n\n')}`);
  return 0;
}

export const init: Command = { usage, run };
