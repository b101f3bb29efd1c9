import { existsSync } from 'node:fs';
import { expect } from '../support/project.js';
import { test } from './consumer.js';

const YARN = `export PATH="$PWD/tools/node_modules/.bin:$PATH" YARN_ENABLE_TELEMETRY=0 YARN_ENABLE_GLOBAL_CACHE=0
  export YARN_GLOBAL_FOLDER="$PWD/tools/global" YARN_NPM_REGISTRY_SERVER="$(npm config get registry)"; yarn`;

for (const type of ['commonjs', 'module']) {
  test(`Yarn PnP works in a ${type} project, and cleans up after a kill`, async ({ consumer, tarball }) => {
    consumer.write({
      'package.json': JSON.stringify({ name: 'shop', type }),
      'yarn.lock': '',
      'tools/package.json': '{}',
    });
    await consumer.succeeds('npm install --prefix tools @yarnpkg/cli-dist@4');
    await consumer.succeeds(`${YARN} add --dev @playwright/test smtp-server mailparser "playwright-stages@$TARBALL"`, {
      TARBALL: tarball,
    });
    expect([consumer.has('.pnp.cjs'), consumer.has('node_modules')]).toEqual([true, false]);
    expect(await consumer.succeeds(`${YARN} playwright-stages init && yarn playwright test`)).toContain('4 passed');
    expect(consumer.read('stages-report/scenarios.txt')).toContain('    Then the total is 12 EUR\n');
    expect(await consumer.succeeds(`${YARN} playwright-stages steps`)).toContain('the total is');

    consumer.write({
      'kill/resources.ts': `import { defineResources, resource } from 'playwright-stages';
        import { smtpServer } from 'playwright-stages/mail';
        import 'playwright-stages/http';
        import 'playwright-stages/services';
        export const resources = defineResources({ mail: smtpServer(), runner: resource({ start: (_, { tempDir }) => ({ pid: process.pid, folder: tempDir() }) }) });`,
      'kill/playwright.config.ts': `import { withStages } from 'playwright-stages'; import { resources } from './resources';
        export default withStages({}, { resources });`,
      'kill/a.spec.ts': `import { writeFileSync } from 'node:fs'; import { resources } from './resources';
        resources.test('kills', ({ mail, runner }) => { writeFileSync('folder.txt', runner.folder); process.kill(runner.pid, 'SIGKILL'); });`,
    });
    await consumer.shell(`${YARN} playwright test -c kill`);
    await expect.poll(() => existsSync(consumer.read('folder.txt')), { timeout: 20_000 }).toBe(false);
  });
}
