import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const noInternals = {
  regex: '^(@playwright/test|playwright|playwright-core)/lib(/|$)',
  message: "Playwright's internals change between releases. Use its public API, from framework/playwright/.",
};

/** Data flows from steps to the record to the reports, and imports follow it. */
function forbidImports(files, regex, message) {
  return { files, rules: { 'no-restricted-imports': ['error', { patterns: [noInternals, { regex, message }] }] } };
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
    files: ['{framework,reports,cli,tools}/**/*.{ts,tsx}'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['tests/**'], rules: { '@typescript-eslint/no-non-null-assertion': 'off' } },
  forbidImports(
    ['framework/*.ts', 'framework/{stage,scenario,resources,playwright}/**'],
    '^\\.\\.?/(.*/)?(mail|services|reports)/',
    'The core never imports mail/, services/ or reports/.',
  ),
  forbidImports(
    ['framework/{wording,cases}/**'],
    '^@playwright/test$|^\\.\\./(.*/)?(stage|resources|mail|services|reports)/',
    'wording/ and cases/ know nothing of running a scenario.',
  ),
  forbidImports(['framework/{mail,services}/**'], '^\\.\\./(.*/)?reports/', 'The framework never imports reports/.'),
  forbidImports(
    ['reports/**'],
    '/framework/(?!wording/|scenario/(record|report-options)\\.js$)',
    'reports/ knows only the record, its own options and wording/.',
  ),
  forbidImports(
    ['{stages,scenarios,fixtures,examples}/**', 'playwright.config.ts'],
    '^\\.\\.?/(.*/)?(framework|reports|dist)/',
    "Import 'playwright-stages' by its public name, as a user would.",
  ),
);
