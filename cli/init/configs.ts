/** The Playwright configs that the project has, and the one that an example brings. */
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { BALANCES_SHARDS, hasPlaywright } from '../../framework/playwright/version.js';
import { template } from './files.js';

export const CONFIG = 'playwright.config.ts';
export const SECOND_CONFIG = 'playwright.stages.config.ts';
export const FULL_CONFIG = 'playwright.full.config.ts';

const mentions = (config: string, text: string): boolean =>
  existsSync(config) && readFileSync(config, 'utf8').includes(text);

/** The one that `playwright test` finds without `--config`. */
export function defaultConfig(): string | undefined {
  return readdirSync('.').find((name) => /^playwright\.config\.[cm]?[jt]s$/.test(name));
}

/** The config of a project that already runs scenarios. */
export function stagesConfig(): string | undefined {
  return [defaultConfig() ?? CONFIG, SECOND_CONFIG, FULL_CONFIG].find((config) => mentions(config, 'withStages'));
}

export function runsExample(config: string, folder: string): boolean {
  return mentions(config, `./${folder}/resources`);
}

/** What a command needs in order to use this config. */
export function configOption(config: string): string {
  return config === defaultConfig() ? '' : ` --config ${config}`;
}

function balances(): boolean {
  try {
    return hasPlaywright(BALANCES_SHARDS);
  } catch {
    // Playwright is not installed yet, and its latest version can.
    return true;
  }
}

export function configSource(folder: string): string {
  const source = template(CONFIG).replaceAll('acceptance/', `${folder}/`);
  return balances() ? source : source.replace(', balanceShards: true', '');
}
