import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';
import { noImportCircle } from './tools/lint/no-import-circle.mjs';
import { oneVerdictWriter } from './tools/lint/one-verdict-writer.mjs';

const noInternals = {
  regex: '^(@playwright/test|playwright|playwright-core)/lib(/|$)',
  message: "Playwright's internals change between releases. Use its public API, from framework/playwright/.",
};

/** Data flows from steps to the record to the reports, and imports follow it. */
function forbidImports(files, regex, message) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [noInternals, { regex, message }] }] } };
}

/** A folder of framework/ imports only from the rows above its own. */
const LAYERS = [
  ['support'],
  ['record'],
  ['wording', 'playwright'],
  ['stage', 'cases'],
  ['scenario'],
  ['engine'],
  ['channel'],
  ['resources'],
  ['fakes'],
  ['services', 'mail', 'http'],
];
const WITHOUT_PLAYWRIGHT = ['support', 'record', 'wording', 'cases', 'channel'];

/** It loads neither Playwright nor any other file of ours, so every folder may import it. */
const STANDALONE = 'playwright/standalone';

/** Where a library's unpublished members may be named. docs/architecture.md lists what each place relies on. */
const KNOW_THE_UNPUBLISHED = [
  'framework/playwright/**',
  'framework/mail/server/connections.ts',
  'framework/services/process/spawn-on-windows.ts',
];

const EVERYWHERE = [
  { selector: '[accessibility="private"]', message: 'Write #name.' },
  {
    selector: 'CallExpression > CallExpression.callee[callee.name="createRequire"]',
    message: 'Load it with library(), from framework/support/libraries.ts.',
  },
];

const UNPUBLISHED = {
  selector: [
    'MemberExpression[computed=false] > .property[name=/^(_|PW_|PWTEST_)/]',
    'ObjectPattern > Property > .key[name=/^(_|PW_|PWTEST_)/]',
    // Our own hidden names begin with `_stages` or `_playwright_stages`. The other two are of workbooks and of HTML.
    'Literal[value=/^(_(?!stages|playwright_stages|rels$|blank$)[a-z]|PW_|PWTEST_)\\w+$/]',
  ].join(', '),
  message: "A library's unpublished members belong in its one place, with a contract test. See docs/architecture.md.",
};

/** `../` may also lead from a subfolder to its parent, so each depth has its own pattern. */
function keepToLayer(folder, above) {
  const message = `${folder}/ imports only from: ${[folder, ...above].join(', ')}.`;
  return [1, 2, 3, 4].map((depth) => {
    const outside = `^(\\.\\./){${depth}}(?!(${[folder, ...above, STANDALONE].join('|')})/)`;
    const regex = WITHOUT_PLAYWRIGHT.includes(folder) ? `${outside}|^@playwright/test$` : outside;
    return forbidImports([`framework/${folder}/${'*/'.repeat(depth - 1)}*.ts`], regex, message);
  });
}

export default defineConfig(
  globalIgnores(['dist', '.cache', '**/test-results', '**/stages-report', '**/playwright-report']),
  js.configs.recommended,
  tseslint.configs.strict,
  {
    languageOptions: { globals: globals.node },
    rules: {
      'no-restricted-imports': ['error', { patterns: [noInternals] }],
      // `async ({}, use) => ...` is how a Playwright fixture says that it needs nothing.
      'no-empty-pattern': ['error', { allowObjectPatternsAsParameters: true }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['{framework,reports,cli,lint,tools}/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  {
    files: ['{framework,reports,cli,lint}/**/*.{ts,tsx}'],
    plugins: { local: { rules: { 'no-import-circle': noImportCircle, 'one-verdict-writer': oneVerdictWriter } } },
    rules: {
      'local/no-import-circle': 'error',
      'no-restricted-syntax': ['error', ...EVERYWHERE, UNPUBLISHED],
    },
  },
  { files: ['framework/**/*.ts'], rules: { 'local/one-verdict-writer': 'error' } },
  { files: KNOW_THE_UNPUBLISHED, rules: { 'no-restricted-syntax': ['error', ...EVERYWHERE] } },
  LAYERS.flatMap((layer, level) => layer.map((folder) => keepToLayer(folder, LAYERS.slice(0, level).flat()))),
  forbidImports(
    [`framework/${STANDALONE}/*.ts`],
    '^(?!node:|@playwright/test/reporter$)',
    `${STANDALONE}/ imports only Node's modules and the reporter's types.`,
  ),
  forbidImports(
    ['framework/*.ts'],
    '^\\./(fakes|services|mail|http)/|^\\.\\./',
    'The core imports no service and no report.',
  ),
  forbidImports(
    ['reports/**'],
    `/framework/(?!(support|record|wording|${STANDALONE})/)|/cli/|^@playwright/test$`,
    `reports/ knows only support/, record/, wording/ and ${STANDALONE}/, and does not load Playwright.`,
  ),
  forbidImports(
    ['{stages,scenarios,fixtures,examples}/**', 'playwright.config.ts'],
    '^\\.\\.?/(.*/)?(framework|reports|dist)/',
    "Import 'playwright-stages' by its public name, as a user would.",
  ),
);
