import { join } from 'node:path';
import type { PlaywrightTestConfig, ReporterDescription } from '@playwright/test';
import { dryRunConfig } from './engine/rehearsal.js';
import { LIBRARY_FOLDER } from './playwright/call-site.js';
import { withLastingReporter } from './playwright/extra-reporter.js';
import { BALANCES_SHARDS, hasPlaywright, playwrightVersion } from './playwright/version.js';
import { commandLine, isDryRun } from './support/command-line.js';
import type { ReportOptions } from './record/report-options.js';
import { reportMetadata, rerunMetadata, shardOf } from './record/run-metadata.js';
import { hostResources } from './resources/add-global-setup.js';
import type { Resources } from './resources/define-resources.js';
import { configure, configuredSecrets, type ProjectSettings } from './scenario/settings.js';
import { fingerprintsOf } from './wording/fingerprints.js';
import { spellingsOf } from './wording/secrets.js';
import { refuseUnknownOptions } from './support/unknown-options.js';
import { passOnOptionWarnings } from './option-warnings.js';

/**
 * The second argument of {@link withStages}.
 *
 * @example
 * const options: StagesOptions = { resources, honesty: 'fail', report: { title: 'Bookshop' } };
 */
export interface StagesOptions extends ProjectSettings {
  /** What `defineResources` returned. */
  resources?: Resources;
  report?: ReportOptions;
  /**
   * Once a Given step has failed alike in `after` scenarios running, later ones fail there without waiting for it.
   * Every tenth still tries it, and a pass ends this.
   *
   * @example
   * withStages(config, { failFast: { after: 3 } });
   */
  failFast?: { after: number };
  /**
   * Makes `--shard` divide the tests by their durations in the history, and not by their number. Every shard must
   * read the same history. It needs Playwright 1.65.
   *
   * @example
   * withStages(config, { balanceShards: true });
   */
  balanceShards?: boolean;
}

const OPTIONS = [
  'resources',
  'report',
  'honesty',
  'screenshots',
  'formats',
  'runPending',
  'secrets',
  'failFast',
  'balanceShards',
] as const;
const REPORTER = join(LIBRARY_FOLDER, 'reporter.js');
const BALANCER = join(LIBRARY_FOLDER, 'shard-balancer.js');

/** The config's reporters, or Playwright's default, and then ours. */
function reporters(
  { reporter }: PlaywrightTestConfig,
  options: ReportOptions,
): { all: ReporterDescription[]; ours: ReportOptions } {
  const chosen = reporter ?? (process.env.CI ? 'dot' : 'list');
  const listed: ReporterDescription[] = typeof chosen === 'string' ? [[chosen]] : chosen;
  const isOurs = ([name]: ReporterDescription): boolean => name === 'playwright-stages/reporter' || name === REPORTER;
  const ours: ReportOptions = { ...(listed.find(isOurs)?.[1] as ReportOptions | undefined), ...options };
  return { all: [...listed.filter((entry) => !isOurs(entry)), [REPORTER, ours]], ours };
}

function withBalancer(config: PlaywrightTestConfig, all: ReporterDescription[]): ReporterDescription[] {
  if (!hasPlaywright(BALANCES_SHARDS)) {
    throw new Error(
      `balanceShards needs Playwright ${BALANCES_SHARDS} or later, and this is ${playwrightVersion()}. Update it, or remove the option.`,
    );
  }
  const others = all.filter(([name]) => name !== BALANCER);
  return commandLine().runs && shardOf(config) ? withLastingReporter(others, BALANCER) : others;
}

function withRerunMark({ projects }: PlaywrightTestConfig): PlaywrightTestConfig {
  if (!projects || !commandLine().reruns) return {};
  return {
    projects: projects.map((project) =>
      project.metadata ? { ...project, metadata: { ...project.metadata, ...rerunMetadata() } } : project,
    ),
  };
}

/**
 * Adds our reporter, and the global setup that hosts the resources, to whatever a Playwright config has.
 *
 * @example
 * export default withStages(defineConfig({ testDir: 'scenarios' }), { resources });
 */
export function withStages<Config extends PlaywrightTestConfig>(config: Config, options: StagesOptions = {}): Config {
  refuseUnknownOptions('withStages', options, OPTIONS);
  const { resources, report = {}, failFast, balanceShards, ...settings } = options;
  configure(settings);

  const { all, ours } = reporters(config, report);
  const secrets = fingerprintsOf(configuredSecrets().flatMap(spellingsOf));
  const metadata = { ...config.metadata, ...reportMetadata(ours, config, secrets) };
  passOnOptionWarnings(metadata);
  const staged = hostResources(
    {
      ...config,
      ...withRerunMark(config),
      reporter: balanceShards ? withBalancer(config, all) : all,
      metadata,
    },
    { resources, failFast },
  );
  if (!isDryRun()) return staged as Config;
  return dryRunConfig(staged) as Config;
}
