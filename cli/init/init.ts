/** `playwright-stages init` adds an example, a nightly workflow or a section of AGENTS.md to a project. */
import { existsSync, readFileSync } from 'node:fs';
import { createInterface } from 'node:readline/promises';
import { parseArgs } from 'node:util';
import { CommandError, type Command } from '../command.js';
import { addAgentsSection } from './agents.js';
import { CONFIG, defaultConfig, FULL_CONFIG, stagesConfig } from './configs.js';
import { addFiles, template, type Files } from './files.js';
import { fullExample } from './full-example.js';
import { findPackageManager, type PackageManager } from './package-manager.js';
import { plainExample } from './plain-example.js';

const usage = `Usage: playwright-stages init [options]

Adds a working example to the project in this folder. It overwrites nothing.

  --full         Add the example with a browser, Postgres and mail, and say what to install for it.
  --agents       Also add a section for coding assistants to AGENTS.md.
  --workflow     Also add a nightly GitHub Actions workflow.
  --no-workflow  Do not add it, and do not ask.
  --no-example   Add only what --agents and --workflow ask for. With either, this is the default
                 in a project whose config has withStages.`;

const FLAG = { type: 'boolean' } as const;
const OPTIONS = { full: FLAG, agents: FLAG, workflow: FLAG, 'no-workflow': FLAG, 'no-example': FLAG };
type Flags = Partial<Record<keyof typeof OPTIONS, boolean>>;

const WORKFLOW = '.github/workflows/nightly-acceptance.yml';
const IGNORED = ['node_modules/', 'test-results/', 'blob-report/', 'stages-report/'];

function wantsExample({ full, agents, workflow, 'no-example': noExample }: Flags): boolean {
  if (!noExample) return !!full || !(agents || workflow) || !stagesConfig();
  if (full) throw new CommandError('--full adds an example, and --no-example forbids that. Give only one of them.');
  if (!agents && !workflow) throw new CommandError('--no-example leaves nothing to add. Give --agents or --workflow.');
  return false;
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

function workflowSteps(config: string | undefined, { exec }: PackageManager): string[] {
  return [
    !config && `There is no Playwright config in this folder. In ${WORKFLOW}, give yours after --config.`,
    config !== FULL_CONFIG &&
      existsSync(FULL_CONFIG) &&
      `The workflow runs ${config}. For the full example, change that to ${FULL_CONFIG}.`,
    exec !== 'npx' &&
      `${WORKFLOW} is written for npm.\nChange its \`cache: npm\`, \`npm ci\` and \`npx\` to suit your package manager.`,
  ].filter((text) => text !== false);
}

function reminders({ agents }: Flags, { exec }: PackageManager): string[] {
  return [
    !readFileSync('.gitignore', 'utf8').includes('stages-report') && 'Add stages-report/ to your .gitignore.',
    !existsSync(WORKFLOW) && `For a nightly GitHub Actions workflow:\n\n  ${exec} playwright-stages init --workflow`,
    !agents &&
      `For a section in AGENTS.md that guides a coding assistant:\n\n  ${exec} playwright-stages init --agents`,
  ].filter((text) => text !== false);
}

async function run(args: string[]): Promise<number> {
  const flags: Flags = parseArgs({ args, options: OPTIONS }).values;
  if (!existsSync('package.json')) {
    throw new CommandError(
      `There is no package.json in ${process.cwd()}.\n` +
        'Run init in the root of a project, or make one:\n\n  npm init -y\n  npm install --save-dev @playwright/test playwright-stages',
    );
  }
  const manager = findPackageManager();
  const example = wantsExample(flags) ? (flags.full ? fullExample : plainExample)(manager) : undefined;
  const workflow = flags.workflow ?? (!!example && !flags['no-workflow'] && (await wantsWorkflow()));
  const config = example?.config ?? stagesConfig() ?? defaultConfig();

  const files: Files = { ...example?.files };
  if (example && !existsSync('.gitignore')) files['.gitignore'] = `${IGNORED.join('\n')}\n`;
  if (workflow) files[WORKFLOW] = template('nightly.yml').replace(CONFIG, config ?? CONFIG);
  const addsWorkflow = workflow && !existsSync(WORKFLOW);
  for (const line of addFiles(files)) console.log(line);
  if (flags.agents) console.log(addAgentsSection(config, manager));

  const paragraphs = [
    ...(example?.nextSteps() ?? []),
    ...(addsWorkflow ? workflowSteps(config, manager) : []),
    ...(example ? reminders(flags, manager) : []),
  ];
  for (const paragraph of paragraphs) console.log(`\n${paragraph}`);
  return 0;
}

export const init: Command = { usage, run };
