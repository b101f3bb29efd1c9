import type { Warning } from '../record/record.js';
import type { ClassFormats } from '../wording/formatter.js';

export type HonestyLevel = 'warn' | 'fail' | 'off';

/**
 * How scenarios run. Give these to `withStages`, or to one project, file or group as the option `scenarioOptions`.
 *
 * @example
 * scenario.use({ scenarioOptions: { screenshots: 'each-step', honesty: { 'no-then': 'off' } } });
 */
export interface ScenarioOptions {
  /** What the honesty checks do, for all of them or for each. The default is `warn`. */
  honesty?: HonestyLevel | Partial<Record<Warning['check'], HonestyLevel>>;
  /** Which steps get a screenshot of their page. The default is `failed-step`. */
  screenshots?: 'failed-step' | 'each-step' | 'off';
}

export interface ProjectSettings extends ScenarioOptions {
  /** The default wording for the instances of a class: `[[Money, (money: Money) => money.format()]]`. */
  formats?: ClassFormats;
  /** Run `scenario.pending` scenarios. A failure is then pending, and a pass fails until the mark is removed. */
  runPending?: boolean;
  /**
   * Values to mask in the whole report although no step marks them. An unset variable is left out.
   *
   * @example
   * withStages(config, { secrets: [process.env.API_KEY] });
   */
  secrets?: readonly (string | undefined)[];
}

const HONESTY_CHECKS: Warning['check'][] = [
  'no-assertion',
  'swallowed-assertion',
  'no-then',
  'given-after-when',
  'unused-page',
];

function requireOneOf(what: string, value: unknown, allowed: string[]): void {
  if (value === undefined || allowed.includes(value as string)) return;
  throw new Error(`${what} cannot be ${JSON.stringify(value)}. Use one of: ${allowed.join(', ')}.`);
}

/** A misspelt option would quietly leave a check as a warning. */
export function checkOptions({ honesty, screenshots }: ScenarioOptions): void {
  requireOneOf('The option `screenshots`', screenshots, ['failed-step', 'each-step', 'off']);
  for (const [check, level] of typeof honesty === 'object' ? Object.entries(honesty) : [[undefined, honesty]]) {
    requireOneOf('A check in the option `honesty`', check, HONESTY_CHECKS);
    requireOneOf('The option `honesty`', level, ['warn', 'fail', 'off']);
  }
}

let settings: ProjectSettings | undefined;

/** Every process of a run loads the config before any test file, so this reaches the workers too. */
export function configure(given: ProjectSettings): void {
  checkOptions(given);
  const { secrets = [] } = given;
  if (!Array.isArray(secrets) || secrets.some((secret) => secret !== undefined && typeof secret !== 'string')) {
    throw new TypeError('The option `secrets` is a list of texts, such as [process.env.API_KEY].');
  }
  settings = given;
}

export function projectSettings(): ProjectSettings {
  return settings ?? {};
}

export function configuredSecrets(): string[] {
  return settings?.secrets?.flatMap((secret) => secret ?? []) ?? [];
}

export function isConfigured(): boolean {
  return settings !== undefined;
}

export function honestyLevel(check: Warning['check'], local: ScenarioOptions): HonestyLevel {
  // A hook may take `page` for a harmless reason, so that check fails a scenario only where it is named.
  const levelIn = ({ honesty }: ScenarioOptions): HonestyLevel | undefined =>
    typeof honesty === 'object' ? honesty[check] : honesty === 'fail' && check === 'unused-page' ? 'warn' : honesty;
  return levelIn(local) ?? levelIn(projectSettings()) ?? 'warn';
}
