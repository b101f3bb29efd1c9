/**
 * Every entry of the package imports this. A second copy would have settings, stages and a running scenario of its
 * own, and checks would go quiet, so it is refused. It cannot hand over to the first, which may lack its peers.
 */
import { dirname } from 'node:path';
import { LIBRARY_FOLDER } from './call-site.js';

const LOADED_FROM = Symbol.for('playwright-stages.folder');
const ours = dirname(LIBRARY_FOLDER);
const theirs = Reflect.get(globalThis, LOADED_FROM) as string | undefined;

if (theirs === ours) {
  throw new Error(
    `playwright-stages is loaded twice from ${ours}, because Playwright compiles what is outside node_modules.\n` +
      `Install it instead of linking it, or leave it alone in the config: build: { external: ['**/dist/**'] }.`,
  );
}
if (theirs) {
  throw new Error(
    `Two copies of playwright-stages are loaded, and a run can have only one:\n\n  ${theirs}\n  ${ours}\n\n` +
      'Install it once, at the root of the workspace, and name it under peerDependencies in the packages that use it.\n' +
      'pnpm makes a copy for each set of optional peers, so install pg and the others at the root too.',
  );
}
Reflect.set(globalThis, LOADED_FROM, ours);
