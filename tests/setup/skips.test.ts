import { join } from 'node:path';
import { ROOT } from '../support/paths.js';
import { expect, test } from '../support/project.js';
import { elsewhere } from '../support/skips.js';

const REPORTER = ['--reporter', join(ROOT, 'tests/support/totals-reporter.ts')];
const FILES = {
  'playwright.config.ts': 'export default {};',
  'a.spec.ts': `import { test } from '@playwright/test';
    test('runs', () => {});
    test('for Windows', () => test.skip(true, '${elsewhere('only there')}'));
    test('lacks in its body', () => test.skip(true, 'no ruby'));
    test.describe(() => { test.skip(true, 'no ffmpeg'); test('lacks in its group', () => {}); });
    test.describe(() => {
      test.beforeAll(() => test.skip(true, 'no curl'));
      for (const n of [1, 2]) test('lacks in a hook ' + n, () => {});
    });
    test.fixme('lacks a reason', () => {});`,
};

test('where skips are forbidden, each fails the run, unless its test runs elsewhere', async ({ project }) => {
  const { exitCode, output } = await project.write(FILES).run(REPORTER, { STAGES_FORBID_SKIPS: '1' });
  expect(output.match(/(?<=^failed, because STAGES_FORBID_SKIPS is set: ).*/gm)).toEqual([
    'lacks in its body (no ruby)',
    'lacks in its group (no ffmpeg)',
    'lacks in a hook 1 (no curl)',
    'lacks in a hook 2 (no curl)',
    'lacks a reason (no reason is given)',
  ]);
  expect(output).toContain('skipped: for Windows (it runs elsewhere: only there)\n');
  expect(output).toContain('1 passed, 5 failed, 1 skipped\n');
  expect(exitCode).toBe(1);
});

test('on any other machine, a missing program only skips', async ({ project }) => {
  const { exitCode, output } = await project.write(FILES).run(REPORTER, { STAGES_FORBID_SKIPS: undefined });
  expect(output).toContain('skipped: lacks in its body (no ruby)\n');
  expect(output).toContain('1 passed, 0 failed, 6 skipped\n');
  expect(exitCode).toBe(0);
});
