import { rmSync } from 'node:fs';
import { blocksOf, filesOf } from '../docs/pages.js';
import { expect, test } from '../support/project.js';

test('the ten-minute start works as written', async ({ project }) => {
  rmSync(project.path('playwright.config.ts'));
  project.write({ 'package.json': '{}' });
  const { exitCode, output } = await project.cli(['init']);
  expect(exitCode).toBe(0);
  expect(output).toContain('  npx playwright test\n');
  expect(output).toContain('npx playwright-stages init --workflow');
  expect(project.has('.github')).toBe(false);

  const spec = 'acceptance/scenarios/basket.spec.ts';
  project.write({
    ...filesOf('docs/start.md'),
    'acceptance/scenarios/broken.spec.ts': project.read(spec).replace('EUR(12)', 'EUR(13)'),
  });
  const run = await project.run(['--workers', '1']);
  expect(run.output).toMatch(/1 failed\n.*broken.spec.ts.*\n +8 passed/);
  expect(run.output).toContain('Then the total is 13 EUR (failed)');
  expect(project.read('stages-report/scenarios.txt')).toContain(blocksOf('docs/start.md', 'text')[0]);
});

test('in an existing project, init overwrites nothing and breaks nothing', async ({ project }) => {
  const theirs = {
    'playwright.config.ts': 'export default { workers: 1 };',
    '.gitignore': 'mine\n',
    '.github/workflows/nightly-acceptance.yml': 'mine',
  };
  const { output } = await project.write(theirs).cli(['init', '--workflow']);
  expect(output).toContain('npx playwright test --config playwright.stages.config.ts');
  expect(output).toContain('Add stages-report/ to your .gitignore.');

  const edited = { 'acceptance/stages/basket.ts': `${project.read('acceptance/stages/basket.ts')}// mine\n` };
  expect((await project.write(edited).cli(['init'])).output).toContain('kept   acceptance/stages/basket.ts');
  for (const [name, text] of Object.entries({ ...theirs, ...edited })) expect(project.read(name)).toBe(text);

  expect((await project.run()).output).toMatch(/writes no report, because the config lacks withStages[^]*4 passed/);
  expect((await project.run(['--config', 'playwright.stages.config.ts'])).exitCode).toBe(0);
  expect(project.has('stages-report/index.html')).toBe(true);
});

test('outside a project, init says how to make one', async ({ project }) => {
  rmSync(project.path('package.json'));
  const { exitCode, output } = await project.cli(['init']);
  expect([exitCode, project.has('acceptance')]).toEqual([1, false]);
  expect(output).toContain('npm init -y');
});
