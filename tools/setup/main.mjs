// What `npm start` and `npm test` do first. It runs before any dependency is installed, so it imports none.
import { ensureBrowser } from './browser.mjs';
import { ensureBuild } from './build.mjs';
import { giveUp } from './commands.mjs';
import { ensureDependencies } from './dependencies.mjs';

const OLDEST_NODE = '20.19';

if (process.versions.node.localeCompare(OLDEST_NODE, 'en', { numeric: true }) < 0) {
  giveUp(`This is Node ${process.versions.node}. Install Node ${OLDEST_NODE} or later, then try again.`);
}
ensureDependencies();
ensureBuild();
await ensureBrowser();
