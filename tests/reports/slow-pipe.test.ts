import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { config, expect, test } from '../support/project.js';
test('a slow reader of a merge’s pipe still gets the last lines', async ({ project }) => {
  project.write({
    'playwright.config.ts': config({ playwright: `reporter: 'blob',` }),
    // Many small writes fill a pipe long before they fill the stream's own buffer.
    'dots.ts': `export default class { onEnd() { for (let n = 0; n < 5000; n++) process.stdout.write('.'); } }`,
    'a.spec.ts': `import { test } from '@playwright/test'; test('a', () => {});`,
  });
  await project.run();
  rmSync(project.path('stages-report'), { recursive: true, force: true });
  const reporters = './dots.ts,playwright-stages/reporter';
  const { child, finished } = project.startPlaywright(['merge-reports', '--reporter', reporters, 'blob-report']);
  child.stdout!.pause()._readableState.highWaterMark = 1;
  await expect.poll(() => project.has('stages-report/index.html'), { timeout: 30_000 }).toBe(true);
  await Promise.race([once(child, 'exit'), sleep(1500)]);
  child.stdout!.resume();
  expect((await finished).output).toContain('stages-report/index.html');
});
