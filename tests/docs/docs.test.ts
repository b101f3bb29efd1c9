import { cpSync, existsSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { ROOT } from '../support/paths.js';
import { config, expect, test } from '../support/project.js';
import { blocksOf, filesOf, PAGES, tokensOf } from './pages.js';

/** The pages whose first block is a scenario for the README's `bookshop.ts`. */
const ON_THE_BOOKSHOP = ['README.md', 'docs/good-scenarios.md'];

const inFolder = (page: string) =>
  Object.entries(filesOf(page)).map(([name, code]) => [`${page}/${name}`, code] as const);

test('all TypeScript in the docs compiles', ({ project }) => {
  const files = PAGES.flatMap(inFolder);
  project.write(Object.fromEntries(files));
  cpSync(join(ROOT, 'cli/templates'), project.path('docs/start.md'), { recursive: true });
  for (const page of ON_THE_BOOKSHOP) {
    project.write({ [`${page}/bookshop.ts`]: filesOf('README.md')['bookshop.ts']! });
    for (const folder of ['fixtures', 'stages'])
      cpSync(join(ROOT, folder), project.path(`${page}/${folder}`), { recursive: true });
  }
  const options = {
    strict: true,
    skipLibCheck: true,
    types: ['node'],
    target: ts.ScriptTarget.ES2023,
    module: ts.ModuleKind.NodeNext,
  };
  const program = ts.createProgram(
    files.map(([name]) => project.path(name)),
    options,
  );
  const errors = ts
    .getPreEmitDiagnostics(program)
    .map(
      ({ file, messageText }) =>
        `${relative(project.dir, file?.fileName ?? '')}: ${ts.flattenDiagnosticMessageText(messageText, '\n')}`,
    );
  expect(errors).toEqual([]);
  expect(files.length).toBeGreaterThan(30);
});

test('the scenarios in the docs pass, and print what the docs say', async ({ project }) => {
  const pages = [
    'stages',
    'steps',
    'organising',
    'actors',
    'honesty',
    'secrets',
    'wording',
    'cases',
    'existing-project',
  ].map((name) => `docs/${name}.md`);
  project.write(Object.fromEntries(pages.flatMap(inFolder)));
  const { exitCode, output } = await project.run();
  expect(exitCode, output).toBe(0);
  expect(output).toContain('17 passed');
  expect(output).toContain('the total is 12" ran no assertion');
  for (const text of pages.flatMap((page) => blocksOf(page, 'text'))) {
    expect(project.read('stages-report/scenarios.txt')).toContain(text);
  }
});

test('the scenarios for the bookshop pass, and print what the README says', async ({ project }) => {
  for (const folder of ['fixtures', 'stages']) cpSync(join(ROOT, folder), project.path(folder), { recursive: true });
  project.write({
    ...filesOf('README.md'),
    ...Object.fromEntries(ON_THE_BOOKSHOP.map((page, index) => [`${index}.spec.ts`, blocksOf(page, 'ts')[0]!])),
    'playwright.config.ts': config({
      imports: `import { resources } from './fixtures/resources';`,
      stages: 'resources',
    }),
  });
  expect((await project.run()).exitCode).toBe(0);
  expect(project.read('stages-report/scenarios.txt')).toContain(blocksOf('README.md', 'text')[0]);
});

test('every link between the pages leads somewhere, and the README lists them all', () => {
  const linksOf = (page: string) =>
    tokensOf(page).flatMap((token) =>
      (token.type === 'link' || token.type === 'image') && !/^\w+:/.test(token.href) ? token.href : [],
    );
  const anchorsOf = (page: string) =>
    tokensOf(page).flatMap((token) =>
      token.type === 'heading'
        ? token.text
            .toLowerCase()
            .replace(/[^\w -]/g, '')
            .replaceAll(' ', '-')
        : [],
    );
  const broken = PAGES.flatMap((page) =>
    linksOf(page).flatMap((link) => {
      const [path, anchor] = link.split('#');
      const target = path ? join(dirname(page), path) : page;
      return existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor))
        ? []
        : `${page}: ${link}`;
    }),
  );
  expect(broken).toEqual([]);
  expect(PAGES.filter((page) => page.startsWith('docs/') && !linksOf('README.md').includes(page))).toEqual([]);
});

test('no line of a table is over 120 characters wide, so that a cell holds a phrase', () => {
  const tooWide = PAGES.flatMap((page) =>
    tokensOf(page).flatMap((token) => {
      const width = token.type === 'table' ? Math.max(...token.raw.split('\n').map((line) => line.length)) : 0;
      return width > 120 ? `${page}: ${width} characters in the table "${token.raw.split('|')[1]?.trim()}"` : [];
    }),
  );
  expect(tooWide).toEqual([]);
});
