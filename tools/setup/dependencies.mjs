import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { giveUp, ROOT, run, say } from './commands.mjs';

export function ensureDependencies() {
  const reason = whyStale();
  if (!reason) return;
  if (lstatSync(join(ROOT, 'node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
    giveUp(
      `${reason}, but node_modules is a link, and installing would empty the folder that it shares.\n` +
        'Run `npm ci` in the checkout that owns that folder, or remove the link.',
    );
  }
  say(`${reason}. Installing the dependencies with \`npm ci\`.`);
  // On Windows npm is a batch file, which only a shell can start.
  const installed = run('npm ci --include=dev --no-audit --no-fund', [], { shell: true });
  if (!installed) giveUp('`npm ci` failed. Mend what it reports above, then try again.');
}

/** @param {string[]} path */
function readJson(...path) {
  const file = join(ROOT, ...path);
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
}

/** @returns {string | undefined} */
function whyStale() {
  // npm writes this file last, so an interrupted install lacks it.
  if (!existsSync(join(ROOT, 'node_modules/.package-lock.json'))) return 'The dependencies are not installed';
  /** @type {Record<string, { version: string, optional?: boolean }>} */
  const locked = readJson('package-lock.json').packages;
  for (const [path, { version, optional }] of Object.entries(locked)) {
    if (!path) continue;
    const installed = readJson(path, 'package.json')?.version;
    if (!installed && !optional) return `${path} is missing`;
    if (installed && installed !== version) return `${path} is ${installed}, and package-lock.json asks for ${version}`;
  }
  return undefined;
}
