/** The project's package manager, for the commands that `init` prints. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { foldersUpwards } from './files.js';

export interface PackageManager {
  /** Adds development dependencies. */
  add: string;
  /** The option of `add` that saves a version, and not a range. */
  exact: string;
  /** Runs a program of an installed package. */
  exec: string;
}

const MANAGERS = {
  pnpm: { locks: ['pnpm-lock.yaml'], add: 'pnpm add --save-dev', exact: '--save-exact', exec: 'pnpm exec' },
  yarn: { locks: ['yarn.lock'], add: 'yarn add --dev', exact: '--exact', exec: 'yarn' },
  bun: { locks: ['bun.lock', 'bun.lockb'], add: 'bun add --dev', exact: '--exact', exec: 'bunx' },
  npm: { locks: ['package-lock.json'], add: 'npm install --save-dev', exact: '--save-exact', exec: 'npx' },
};
type Name = keyof typeof MANAGERS;
const NAMES = Object.keys(MANAGERS) as Name[];

const read = (file: string): string => (existsSync(file) ? readFileSync(file, 'utf8') : '');

function namedIn(folder: string): Name | undefined {
  const declared = /"packageManager"\s*:\s*"(\w+)@/.exec(read(join(folder, 'package.json')))?.[1];
  return (
    NAMES.find((name) => name === declared) ??
    NAMES.find((name) => MANAGERS[name].locks.some((lock) => existsSync(join(folder, lock))))
  );
}

/** pnpm and Yarn 1 add nothing to the root of a workspace without being told. */
function rootOption(name: Name): string {
  if (name === 'pnpm' && existsSync('pnpm-workspace.yaml')) return ' --workspace-root';
  const classic = name === 'yarn' && read('yarn.lock').includes('# yarn lockfile v1');
  return classic && /"workspaces"\s*:/.test(read('package.json')) ? ' -W' : '';
}

/** The nearest `packageManager` field or lock file decides, and else the program that ran us. */
export function findPackageManager(): PackageManager {
  let name: Name | undefined;
  for (const folder of foldersUpwards()) name ??= namedIn(folder);
  name ??= NAMES.find((name) => process.env.npm_config_user_agent?.startsWith(`${name}/`)) ?? 'npm';
  const { add, exact, exec } = MANAGERS[name];
  return { add: add + rootOption(name), exact, exec };
}
