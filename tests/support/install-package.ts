import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { ROOT, SANDBOX } from './paths.js';

const PACKAGE = ['package.json', 'dist'];

function contentOf(path: string): unknown {
  if (!existsSync(path)) return undefined;
  if (statSync(path).isFile()) return readFileSync(path);
  return new Map(readdirSync(path).map((name) => [name, contentOf(join(path, name))]));
}

/** Copies the built package to where the test projects find it as an installed dependency. */
export default function installPackage() {
  const target = join(SANDBOX, 'node_modules/playwright-stages');
  // Another suite may be running on this copy.
  if (PACKAGE.every((name) => isDeepStrictEqual(contentOf(join(ROOT, name)), contentOf(join(target, name))))) return;
  rmSync(target, { recursive: true, force: true });
  for (const name of PACKAGE) cpSync(join(ROOT, name), join(target, name), { recursive: true });
}
