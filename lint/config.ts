/** `playwright-stages/eslint`: what ESLint must know of scenarios. Its rules need no type information. */
import { awaitSteps } from './await-steps.js';
import { noFocusedScenario } from './no-focused-scenario.js';

interface FlatConfig {
  name: string;
  plugins: Record<string, { meta: { name: string } }>;
  rules: Record<string, 'error' | 'off'>;
}

const plugin = {
  meta: { name: 'playwright-stages' },
  rules: { 'await-steps': awaitSteps, 'no-focused-scenario': noFocusedScenario },
};

/**
 * An ESLint config for scenarios and stages. Put it after your others.
 *
 * @example
 * export default defineConfig(yourConfigs, { files: ['acceptance/**'], extends: [stages] });
 */
const stages: FlatConfig = {
  name: 'playwright-stages',
  plugins: { 'playwright-stages': plugin },
  rules: {
    'playwright-stages/await-steps': 'error',
    'playwright-stages/no-focused-scenario': 'error',
    // It knows `test`, and cannot be told of `scenario.each` or `scenario.pending`.
    'playwright/no-standalone-expect': 'off',
    // A step's name is its sentence, and a step need not use its stage.
    camelcase: 'off',
    '@typescript-eslint/naming-convention': 'off',
    'class-methods-use-this': 'off',
    '@typescript-eslint/class-methods-use-this': 'off',
    // `then` is a keyword here.
    'unicorn/no-thenable': 'off',
  },
};

export default stages;
