/** The runner of UI mode, watch mode or an editor loads the config once, though each of its workers loads it anew. */
import { commandLine } from '../../../support/command-line.js';
import { hosted } from '../../configured.js';
import { LoadedCode, loadedFiles } from './loaded-code.js';

const IN_A_PACKAGE = /[\\/]node_modules[\\/]/;

/** Remembers what the files hold that such a runner has loaded since the last call. */
export function noteSessionCode(): void {
  if (!commandLine().servesManyRuns) return;
  (hosted.code ??= new LoadedCode()).add(loadedFiles().filter((file) => !IN_A_PACKAGE.test(file)));
}

export function refuseOldSessionCode(): void {
  const change = hosted.code?.change();
  if (!change) return;
  throw new Error(
    `${change} after Playwright had loaded it, so the resources would run the old code.\n` +
      'Restart UI mode, watch mode or the editor, or run `npx playwright-stages up` beside it, which follows such edits.',
  );
}
