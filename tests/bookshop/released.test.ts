/** A suite that was written against a release keeps passing, with no change, on today's package. */
import { spawnSync } from 'node:child_process';
import { ROOT } from '../support/paths.js';
import { expect, type Project, test } from '../support/project.js';
import { outcomes } from './copy.js';

const RELEASES = [
  { name: 'first', commit: 'd2332a0038296aa60c4c236e87b83a60a738e433', counts: { passed: 28, pending: 1 } },
  { name: 'second', commit: '534b87e70694c61d77d55368a870d36e27ad1d01', counts: { passed: 35, pending: 1 } },
];
const BOOKSHOP = ['playwright.config.ts', 'scenarios', 'stages', 'fixtures', 'tools/setup'];

function checkOut(commit: string, project: Project) {
  const archive = spawnSync('git', ['archive', '--output', project.path('shop.tar'), commit, ...BOOKSHOP], {
    cwd: ROOT,
  });
  if (archive.status !== 0) {
    throw new Error(
      `git could not give the bookshop of commit ${commit}: ${archive.error ?? archive.stderr}\n` +
        'This test needs a clone with its history. In a shallow one, run `git fetch --unshallow`.',
    );
  }
  return project.start('tar', ['-xf', 'shop.tar']).finished;
}

for (const { name, commit, counts } of RELEASES) {
  test(`the bookshop of the ${name} release passes unchanged`, async ({ project }) => {
    test.setTimeout(600_000);
    expect(await checkOut(commit, project)).toMatchObject({ exitCode: 0, output: '' });

    // `npm start` takes the machine's Postgres where there is one, so these show a whole suite on the other.
    const { exitCode, output } = await project.run([], { STAGES_POSTGRES: 'embedded' });
    expect(exitCode, output).toBe(0);
    const found: Record<string, number> = {};
    for (const { status } of outcomes(project)) found[status] = (found[status] ?? 0) + 1;
    expect(found).toEqual(counts);
  });
}
