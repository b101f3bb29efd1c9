import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { giveUp, ROOT, run, say } from './commands.mjs';

const SOURCES = [
  'framework',
  'reports',
  'cli',
  'lint',
  'tools',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.types.json',
];
const STAMP = join(ROOT, '.cache/built');

/** Builds unless both the sources and dist/ are as the last complete build left them. */
export function ensureBuild() {
  const sources = fingerprint(SOURCES);
  const stamp = () => `${sources} ${fingerprint(['dist'])}`;
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === stamp()) return;
  say(existsSync(join(ROOT, 'dist')) ? 'The build is out of date. Building.' : 'Building the package.');
  if (!run(process.execPath, ['tools/build.mjs'])) giveUp('The build failed. Mend what it reports above.');
  mkdirSync(dirname(STAMP), { recursive: true });
  writeFileSync(STAMP, stamp());
}

/**
 * By content, because a checkout or a copy gives files times that say nothing.
 * @param {string[]} paths
 */
function fingerprint(paths) {
  const hash = createHash('sha256');
  for (const file of paths.flatMap(filesAt)) hash.update(`${file}\0`).update(readFileSync(join(ROOT, file)));
  return hash.digest('hex');
}

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesAt(path) {
  const entry = statSync(join(ROOT, path), { throwIfNoEntry: false });
  if (!entry?.isDirectory()) return entry ? [path] : [];
  const names = readdirSync(join(ROOT, path)).filter((name) => name !== 'node_modules');
  return names.sort().flatMap((name) => filesAt(join(path, name)));
}
