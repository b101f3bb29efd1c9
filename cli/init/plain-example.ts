/** What `init` writes by default: scenarios that call an API, and need nothing installed. */
import { CONFIG, configOption, configSource, defaultConfig, runsExample, SECOND_CONFIG } from './configs.js';
import type { Example } from './example.js';
import { templatesIn } from './files.js';
import type { PackageManager } from './package-manager.js';

export const PLAIN_FOLDER = 'acceptance';
const RESOURCES = `${PLAIN_FOLDER}/resources.ts`;

/** Ours is the project's config, unless it has one that does not run the example. */
function configName(): string {
  const theirs = defaultConfig();
  if (!theirs) return CONFIG;
  return runsExample(theirs, PLAIN_FOLDER) ? theirs : SECOND_CONFIG;
}

/** The project's own config may find the example too, and hosts no resources. */
function unhosted(source: string): string {
  return source.replace(
    /\/\/.*\r?\n {2}scope: 'slot',/,
    `// Once every config that runs these has withStages, make it 'slot': the shop then stays up when a scenario fails.\n  scope: 'worker',`,
  );
}

function nextSteps(config: string, { exec }: PackageManager): string[] {
  return [
    `Run the example, then open stages-report/index.html:\n\n  ${exec} playwright test${configOption(config)}`,
    config === SECOND_CONFIG &&
      `Your config is unchanged. To have only one, wrap it as ${config} does,\n` +
        `and add ${PLAIN_FOLDER}/scenarios to what it runs:\n\n  export default withStages(defineConfig({ ... }), { resources });`,
    `To have ESLint find a step without \`await\`, and \`scenario.only\`, end its config with:\n\n` +
      `  { files: ['${PLAIN_FOLDER}/**'], extends: [stages] }  // import stages from 'playwright-stages/eslint';`,
    `For an example with a browser, Postgres and mail:\n\n  ${exec} playwright-stages init --full`,
  ].filter((text) => text !== false);
}

export function plainExample(manager: PackageManager): Example {
  const config = configName();
  const files = { ...templatesIn(PLAIN_FOLDER), [config]: configSource(PLAIN_FOLDER) };
  if (config === SECOND_CONFIG) files[RESOURCES] = unhosted(files[RESOURCES] ?? '');
  return { files, config, nextSteps: () => nextSteps(config, manager) };
}
