/** What `init --full` writes. It has a folder of its own, so it shares no file with the plain example or the project. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { CommandError } from '../command.js';
import { CONFIG, configOption, configSource, defaultConfig, FULL_CONFIG, runsExample } from './configs.js';
import type { Example } from './example.js';
import { template, templatesIn, type Files } from './files.js';
import { installSteps, lookAtMachine } from './install-steps.js';
import type { PackageManager } from './package-manager.js';
import { PLAIN_FOLDER } from './plain-example.js';

const FOLDER = 'acceptance-full';
const SPEC = `${FOLDER}/scenarios/sign-up.spec.ts`;
/** A name that Playwright does not take for a test, unless a config asks for it. */
const UNLISTED_SPEC = `${FOLDER}/scenarios/sign-up.ts`;

function configName(): string {
  const theirs = defaultConfig();
  if (theirs && runsExample(theirs, FOLDER)) return theirs;
  if (runsExample(FULL_CONFIG, FOLDER)) return FULL_CONFIG;
  if (!theirs) return CONFIG;
  if (!existsSync(FULL_CONFIG)) return FULL_CONFIG;
  throw new CommandError(
    `The example needs the name ${FULL_CONFIG}, and the file of that name does not run it, so init has added nothing.\n` +
      'Rename that file, and run init --full again.',
  );
}

/** A config of the project's own may look for tests in every folder, and would not start the example's resources. */
function mustHide(config: string): boolean {
  if (existsSync(SPEC) || existsSync(UNLISTED_SPEC)) return !existsSync(SPEC);
  const theirs = defaultConfig();
  return !!theirs && !existsSync(config) && !runsExample(theirs, PLAIN_FOLDER);
}

function filesFor(config: string, hidden: boolean): Files {
  const templates = Object.entries(templatesIn(FOLDER));
  const source = configSource(FOLDER);
  return {
    ...Object.fromEntries(templates.map(([name, text]) => [hidden && name === SPEC ? UNLISTED_SPEC : name, text])),
    [`${FOLDER}/tsconfig.json`]: template(`${PLAIN_FOLDER}/tsconfig.json`),
    [config]: hidden ? source.replace(/^( +)testDir: .*,(\r?\n)/m, `$&$1testMatch: '*.ts',$2`) : source,
  };
}

/** The example's files only work together, so they do not join others. */
function refuseMix(files: Files): void {
  if (!existsSync(FOLDER) || (statSync(FOLDER).isDirectory() && readdirSync(FOLDER).length === 0)) return;
  const lacking = Object.keys(files).find((name) => name.startsWith(`${FOLDER}/`) && !existsSync(name));
  if (!lacking) return;
  throw new CommandError(
    `${FOLDER} is already there and is not the whole example: it lacks ${lacking}.\n` +
      `init has added nothing. For a new example, rename or delete ${FOLDER}, and run init --full again.`,
  );
}

function nextSteps(config: string, hidden: boolean, manager: PackageManager): string[] {
  const theirs = defaultConfig();
  return [
    ...installSteps(lookAtMachine(), manager),
    `Run the example, then open stages-report/index.html:\n\n  ${manager.exec} playwright test${configOption(config)}`,
    config === FULL_CONFIG &&
      theirs !== undefined &&
      (hidden
        ? `${theirs} is unchanged. The scenarios' file has no ".spec" in its name, so that only ${config} finds it.`
        : `${theirs} is unchanged, and still runs ${PLAIN_FOLDER}/. To go on with the full example alone,\n` +
          `delete both, and rename ${config} to ${CONFIG}.`),
    `To test your own application, change \`run\`, \`env\` and \`migrations\` in ${FOLDER}/resources.ts.`,
  ].filter((text) => text !== false);
}

export function fullExample(manager: PackageManager): Example {
  const config = configName();
  const hidden = mustHide(config);
  const files = filesFor(config, hidden);
  refuseMix(files);
  return { files, config, nextSteps: () => nextSteps(config, hidden, manager) };
}
