import { createRequire } from 'node:module';
import js from '@eslint/js';
import { ESLint, type Linter } from 'eslint';
import playwright from 'eslint-plugin-playwright';
import tseslint from 'typescript-eslint';
import { expect, type Project, test } from '../support/project.js';

const HEAD = `import { expect, test } from '@playwright/test';
import { cases, scenarios, stage } from 'playwright-stages';
class Shop extends stage() { a_book(): void {} a_count(): number { return 1; } }
const scenario = scenarios(test, Shop);
`;

/** `line rule` for each message. */
async function lint(project: Project, file: string, source: string, configs: unknown[]) {
  project.write({
    [file]: source,
    'tsconfig.json': JSON.stringify({
      compilerOptions: { strict: true, module: 'nodenext', skipLibCheck: true },
      include: [file],
    }),
  });
  const eslint = new ESLint({ cwd: project.dir, overrideConfigFile: true, overrideConfig: configs as Linter.Config[] });
  const [result] = await eslint.lintFiles([file]);
  return result!.messages.map(({ line, ruleId, messageId }) => `${line} ${ruleId} ${messageId}`);
}

const ours = (project: Project) => createRequire(project.path('index.js'))('playwright-stages/eslint').default;
// With CI set, the parser expects to see each file once, and has no types for it the second time.
const typed = (project: Project) => ({
  languageOptions: {
    parserOptions: { project: true, tsconfigRootDir: project.dir, disallowAutomaticSingleRunInference: true },
  },
});

test('no-floating-promises, with its defaults, finds each unawaited step', async ({ project }) => {
  const source = `${HEAD}scenario('x', async ({ given, when, then }) => {
    given.a_book();
    when.a_book().and.a_count().comment('x');
    then.step('ad hoc', () => 1);
    await given.a_book().then.a_book();
  });`;
  const rules = { '@typescript-eslint/no-floating-promises': 'error' };
  expect(
    await lint(project, 'a.ts', source, [tseslint.configs.base, typed(project), { files: ['*.ts'], rules }]),
  ).toEqual([6, 7, 8].map((line) => `${line} @typescript-eslint/no-floating-promises floatingVoid`));
});

test('with our config, the usual ones accept sound scenarios', async ({ project }) => {
  const source = `${HEAD}
scenario('one', async ({ given, then }) => {
  const count = await given.a_book().and.a_count();
  await then.step('it is one', () => { expect(count).toBe(1); });
  expect(count).toBe(1);
});
scenario.each([1, cases.named('two', 2)])('each', async ({ given }, count) => {
  expect(await given.a_count()).toBe(count);
});
scenario.pending('later', ({ given }) => given.a_book());
`;
  const usual = [
    js.configs.recommended,
    ...tseslint.configs.recommendedTypeChecked,
    playwright.configs['flat/recommended'],
    typed(project),
    { rules: { camelcase: 'error', '@typescript-eslint/naming-convention': 'error' } },
  ];
  expect(await lint(project, 'a.ts', source, usual)).toContain('9 playwright/no-standalone-expect unexpectedExpect');
  expect(await lint(project, 'a.ts', source, [...usual, ours(project)])).toEqual([]);
});

test('our rules find a missing await and a focus, in JavaScript too', async ({ project }) => {
  const source = `import { cases, scenarios } from 'playwright-stages'; import { journey, other, scenario } from './x.js';
    scenario('x', async ({ given, then: check }) => {
      given.a_book().and.a_count();
      await check.a_book;
      [1].forEach((count) => check.a_count(count));
      other && given.a_book();
      await Promise.all([1].map(() => given.a_book()));
      const then = other; then.something(); other.only(1);
      return given.a_book();
    });
    scenario.only('x', () => {});
    scenario.describe.only('x', () => {});
    journey.each.only([1])('x', () => {});
    journey.only('x', ({ when }) => when.a_book());
    const story = scenarios(); story.only('x', () => {});
    scenario.each([cases.only(1)])('x', () => {});`;
  expect(await lint(project, 'a.js', source, [ours(project)])).toEqual([
    '3 playwright-stages/await-steps await',
    '4 playwright-stages/await-steps call',
    '5 playwright-stages/await-steps forEach',
    '6 playwright-stages/await-steps await',
    ...[11, 12, 13, 14, 15, 16].map((line) => `${line} playwright-stages/no-focused-scenario only`),
  ]);
});
