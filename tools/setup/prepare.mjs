// npm runs this after an install and before it packs, which is how an install from a git URL gets its dist/.
import { lstatSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ensureBuild } from './build.mjs';
import { ROOT } from './commands.mjs';

ensureBuild();

// Playwright looks for `--reporter playwright-stages/reporter` in node_modules, also in this checkout.
const link = join(ROOT, 'node_modules/playwright-stages');
if (!lstatSync(link, { throwIfNoEntry: false })) symlinkSync('..', link, 'junction');
