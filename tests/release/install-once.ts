import { ROOT } from '../support/paths.js';
import { Consumer } from './consumer.js';

/** Packs the package, and installs it beside Playwright in one new project, which the tests copy. */
export default async function installOnce() {
  const folder = new Consumer();
  await folder.succeeds(
    `npm pack --ignore-scripts --pack-destination . "$ROOT" && mv *.tgz package.tgz
    mkdir shop && cd shop && npm init -y && npm install --save-dev @playwright/test "$TARBALL"`,
    { ROOT, TARBALL: folder.path('package.tgz') },
  );
  process.env.STAGES_TEST_PACKED = folder.dir;
  return () => folder.dispose();
}
