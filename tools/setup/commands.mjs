import { spawnSync } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));

/**
 * Set-up writes only to standard error, so that `--reporter json` and `npm pack --json` stay readable by programs.
 * @param {string} message
 */
export function say(message) {
  console.error(`[set-up] ${message}`);
}

/**
 * @param {string} message what went wrong, and what to do
 * @returns {never}
 */
export function giveUp(message) {
  say(message);
  process.exit(1);
}

/**
 * Runs a command in the repository's root, with its output shown.
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options] its `env` adds to the environment
 * @returns {boolean} whether it succeeded
 */
export function run(command, args, { env, ...options } = {}) {
  const { status, error } = spawnSync(command, args, {
    cwd: ROOT,
    stdio: ['ignore', 2, 2],
    env: { ...process.env, ...env },
    ...options,
  });
  if (error) say(error.message);
  return status === 0;
}

/**
 * @param {string} name
 * @returns {string[]} every place where the PATH would look for it
 */
export function onPath(name) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  return folders.map((folder) => join(folder, name));
}

/** @param {string} path */
export function isProgram(path) {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}
