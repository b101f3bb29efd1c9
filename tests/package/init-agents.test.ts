import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/paths.js';
import { expect, ON_WINDOWS, test } from '../support/project.js';
import { elsewhere } from '../support/skips.js';

const START = '<!-- playwright-stages -->';

test('in a working project, --agents and --workflow add no example', async ({ project }) => {
  expect((await project.cli(['init', '--agents'])).output).toBe('  added  AGENTS.md\n');
  expect((await project.cli(['init', '--workflow'])).output).toBe(
    '  added  .github/workflows/nightly-acceptance.yml\n',
  );
  expect(readdirSync(project.dir).sort()).toEqual(['.github', 'AGENTS.md', 'package.json', 'playwright.config.ts']);

  const text = project.read('AGENTS.md');
  expect(text).toContain('`npx playwright-stages steps` lists the steps that exist. Reuse them');
  expect(text).toContain('Never weaken a Then');
  // The package is installed in the folder above, as in a monorepo.
  const pages = [...text.matchAll(/`\.\.\/node_modules\/playwright-stages\/(.*?)`/g)].map((match) => match[1]!);
  expect(pages.map((page) => existsSync(join(ROOT, page)))).toEqual([true, true, true]);
});

test('in a project without scenarios, the section comes with the example, and names its config', async ({
  project,
}) => {
  await project.write({ 'playwright.config.ts': 'export default {};' }).cli(['init', '--agents']);
  expect(project.read('AGENTS.md')).toContain('`npx playwright-stages steps --config playwright.stages.config.ts`');
  const steps = await project.cli(['steps', '--config', 'playwright.stages.config.ts']);
  expect(steps.output).toContain('the total is');
});

test('--no-example adds only what is asked for, and needs something to be asked for', async ({ project }) => {
  rmSync(project.path('playwright.config.ts'));
  for (const [flags, advice] of [
    [[], 'Give --agents or --workflow.'],
    [['--full', '--agents'], 'Give only one of them.'],
  ] as const) {
    const refused = await project.cli(['init', '--no-example', ...flags]);
    expect(refused).toMatchObject({ exitCode: 1, output: expect.stringContaining(advice) });
  }
  const { output } = await project.cli(['init', '--no-example', '--agents', '--workflow']);
  expect(output).toContain('There is no Playwright config in this folder.');
  expect(readdirSync(project.dir).sort()).toEqual(['.github', 'AGENTS.md', 'package.json']);
});

const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const THEIRS: Record<string, [before: Buffer, next: Buffer]> = {
  'a final newline': [Buffer.from('# Ours\n'), Buffer.from(`\n${START}\n\n`)],
  'no final newline': [Buffer.from('# Ours $& {test}'), Buffer.from(`\n\n${START}\n\n`)],
  'a BOM and CRLF': [Buffer.from('\uFEFF# Ours\r\n\r\n'), Buffer.from(`${START}\r\n\r\n`)],
  'Latin-1': [Buffer.from('# Bücher\n', 'latin1'), Buffer.from(`\n${START}\n\n`)],
  'UTF-16': [utf16('\uFEFF# Ours\r\n'), utf16(`\r\n${START}\r\n\r\n`)],
  'big-endian UTF-16': [utf16('\uFEFF# Ours\n').swap16(), utf16(`\n${START}\n\n`).swap16()],
};
for (const [kind, [before, next]] of Object.entries(THEIRS)) {
  test(`a file with ${kind} keeps its bytes, and gets the section once`, async ({ project }) => {
    const { output } = await project.write({ 'AGENTS.md': before }).cli(['init', '--agents']);
    expect(output).toBe('  added  a section to AGENTS.md\n');
    const after = readFileSync(project.path('AGENTS.md'));
    expect(after.subarray(0, before.length + next.length)).toEqual(Buffer.concat([before, next]));

    expect((await project.cli(['init', '--agents'])).output).toContain('kept   AGENTS.md');
    expect(readFileSync(project.path('AGENTS.md'))).toEqual(after);
  });
}

test('a link with its name in another case stays that link', async ({ project }) => {
  test.skip(ON_WINDOWS, elsewhere('a link to a file needs a privilege there'));
  symlinkSync('notes.md', project.write({ 'notes.md': 'Ours\n' }).path('Agents.md'));
  await project.cli(['init', '--agents']);
  expect(readdirSync(project.dir).sort()).toEqual(['Agents.md', 'notes.md', 'package.json', 'playwright.config.ts']);
  expect(lstatSync(project.path('Agents.md')).isSymbolicLink()).toBe(true);
  expect(project.read('notes.md')).toContain(`Ours\n\n${START}`);
});

test('an AGENTS.md that is no file is named in the error', async ({ project }) => {
  mkdirSync(project.path('AGENTS.md'));
  const { exitCode, output } = await project.cli(['init', '--agents']);
  expect(output).toMatch(/^The section cannot be added to AGENTS.md.\n.*\nMake it a text file/);
  expect(exitCode).toBe(1);
});
