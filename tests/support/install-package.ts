import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, SANDBOX } from './paths.js';

/** Copies the built package to where the test projects find it as an installed dependency. */
export default function installPackage() {
  const target = join(SANDBOX, 'node_modules/playwright-stages');
  rmSync(target, { recursive: true, force: true });
  for (const name of ['package.json', 'dist']) cpSync(join(ROOT, name), join(target, name), { recursive: true });
}
