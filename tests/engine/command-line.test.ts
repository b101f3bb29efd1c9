import { execFileSync } from 'node:child_process';
import { config, expect, type Project, test } from '../support/project.js';
import { IMPORTS } from './reading.js';

const stages = (name: string) => `${IMPORTS}
  export const scenario = scenarios(test, class ${name} extends stage() {
    it_runs(passes = true) { console.log('%%' + test.info().title); expect(passes).toBe(true); }
  });`;

const FILES = {
  'a-stages.ts': stages('A'),
  'b-stages.ts': stages('B'),
  'a.spec.ts': `${IMPORTS} import { scenario } from './a-stages';
    const Shop = tag('shop'), Issue = tag('issue', { parents: [Shop] });
    scenario('one', ({ then }) => then.it_runs());
    scenario('two', about({ tags: [Issue(42)] }), ({ then }) => then.it_runs());
    scenario.describe('group', about({ tags: [tag('gift cards', { parents: [Issue] })] }), () => {
      scenario('three', ({ then }) => then.it_runs(!process.env.BREAK));
    });`,
  'b.spec.ts': `import { scenario } from './b-stages';\nscenario('four', ({ then }) => then.it_runs());`,
};

test.beforeEach(({ project }) => void project.write(FILES));
const ran = async (project: Project, ...args: string[]) => (await project.run(args)).marks;

test('FILE:LINE', async ({ project }) => {
  expect(await ran(project, 'a.spec.ts:4')).toEqual(['two']);
});

test('--grep selects by title, by a typed tag and by its parents', async ({ project }) => {
  expect(await ran(project, '--grep', 'four|@issue:42')).toEqual(['two', 'four']);
  expect(await ran(project, '--grep', '@shop')).toEqual(['two', 'three']);
  expect(project.test('three').tags).toEqual(['gift-cards', 'issue', 'shop']);
});

test('--last-failed', async ({ project }) => {
  expect((await project.run([], { BREAK: '1' })).exitCode).toBe(1);
  expect(await ran(project, '--last-failed')).toEqual(['three']);
});

test('--only-changed follows a changed stage to its scenarios', async ({ project }) => {
  const git = (...args: string[]) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@shop.test', ...args], {
      cwd: project.dir,
      stdio: 'ignore',
    });
  git('init');
  git('add', '.');
  git('commit', '-m', 'start');
  project.write({ 'b-stages.ts': stages('Changed') });
  expect(await ran(project, '--only-changed')).toEqual(['four']);
});

test("--list shows the scenarios at the user's lines, and runs and writes nothing", async ({ project }) => {
  project.write({ 'playwright.config.ts': config({ playwright: 'reporter: undefined,' }) });
  const { output, marks } = await project.run(['--list']);
  expect(output).toBe(
    'Listing tests:\n  a.spec.ts:3:5 › one\n  a.spec.ts:4:5 › two\n  a.spec.ts:6:7 › group › three\n  b.spec.ts:2:1 › four\nTotal: 4 tests in 2 files\n',
  );
  expect([marks, project.has('stages-report')]).toEqual([[], false]);
});

test('--repeat-each 3 with --reporter line', async ({ project }) => {
  const { exitCode, output, marks } = await project.run(['b.spec.ts', '--repeat-each', '3', '--reporter', 'line']);
  expect({ exitCode, marks }).toEqual({ exitCode: 0, marks: ['four', 'four', 'four'] });
  expect(output).toContain('3 passed');
});

test('a CommonJS project, with steps at their lines', async ({ project }) => {
  project.write({
    'package.json': '{}',
    'steps.ts': `export default class { onStepBegin(test, result, step) { if (step.category === 'test.step') console.log('%%' + step.location.file.split(/[\\\\/]/).pop() + ':' + step.location.line); } }`,
    'c.spec.ts': `import { scenario } from './b-stages';\nscenario('five', async ({ given }) => {\n  await given.it_runs()\n    .then.it_runs();\n});`,
  });
  expect(
    (await ran(project, 'c.spec.ts:2', '--reporter', './steps.ts')).filter((mark) => mark.startsWith('c.spec')),
  ).toEqual(['c.spec.ts:3', 'c.spec.ts:4']);
});
