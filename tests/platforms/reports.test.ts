import { closeSync, openSync, readdirSync } from 'node:fs';
import { config, expect, ON_WINDOWS, test } from '../support/project.js';
import { elsewhere } from '../support/skips.js';

const spec = (body: string) => `
  import { expect, test } from '@playwright/test';
  import { scenarios, stage } from 'playwright-stages';
  class Shop extends stage() { it_is_$(good) { expect(good).toBe(true); } }
  const scenario = scenarios(test, Shop);
  ${body}`;
const titled = (title: string) => ({ 'a.spec.ts': spec(`scenario('${title}', ({ then }) => then.it_is_$(true));`) });

/** libuv's flag for a file that nobody else may open, as Excel holds one. */
const EXCLUSIVE = 0x10000000;

test('a run passes while its report and history are open, and replaces them', async ({ project }) => {
  project.write(titled('first'));
  await project.run();
  const names = ['stages-report/index.html', 'stages-report/scenarios.txt', 'stages-report/history.json'];
  const before = project.read(names[0]!);
  const open = names.map((name) => openSync(project.path(name), 'r'));
  const { exitCode, output } = await project.write(titled('second')).run();
  open.forEach((file) => closeSync(file));
  expect([exitCode, output]).toEqual([0, expect.not.stringMatching(/could not|locked/)]);
  expect(project.read(names[0]!)).not.toBe(before);
  expect(project.read(names[1]!)).toContain('Second');
  expect(project.json(names[2]!).runs).toHaveLength(2);
});

test('a locked report stays whole, and the new one is beside it until the next run', async ({ project }) => {
  test.skip(!ON_WINDOWS, elsewhere('only Windows locks a file against a rename'));
  await project.write(titled('first')).run();
  const files = readdirSync(project.path('stages-report'));
  const locked = openSync(project.path('stages-report/index.html'), EXCLUSIVE);
  const { exitCode, output } = await project.write(titled('second')).run();
  closeSync(locked);
  expect(exitCode).toBe(0);
  expect(output).toMatch(/Another program has locked index\.html[^]*stages-report\\newer\\index\.html/);
  expect(project.read('stages-report/scenarios.txt')).toContain('First');
  expect(project.read('stages-report/newer/scenarios.txt')).toContain('Second');

  await project.run();
  expect(readdirSync(project.path('stages-report'))).toEqual(files);
  expect(project.read('stages-report/scenarios.txt')).toContain('Second');
});

test("a printed re-run command is the same on every system, and runs just that test in this one's shell", async ({
  project,
}) => {
  const title = 'it\'s "50%PATH%" & $HOME `x` (a|b) > c\\d! “é”';
  project.write({
    'playwright.config.ts': config({ playwright: `projects: [{ name: 'my shop' }, { name: 'other' }],` }),
    'my tests/a.spec.ts': spec(`for (const title of [${JSON.stringify(title)}, 'other'])
      scenario(title, ({ then }) => then.it_is_$(title === 'other' || test.info().project.name === 'other'));`),
  });
  const { output } = await project.run();
  const command = String.raw`npx playwright test "my tests/a.spec.ts:7" "--project=my shop" "--grep= it's \x2250\x25PATH\x25\x22 \x26 \x24HOME \x60x\x60 \(a\x7cb\) \x3e c\x5cd\x21 \u201cé\u201d( @\S+)*$"`;
  expect(output).toContain(command);
  const again = await project.type(command);
  expect(again.output).toContain('Running 1 test');
  expect(project.tests().map((test) => [test.title, test.projectName])).toEqual([[title, 'my shop']]);
});
