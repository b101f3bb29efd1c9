import { parseArgs } from 'node:util';
import { isWatchMode } from '../playwright/standalone/variables.js';

/** What the `playwright` command of this process was asked to do. Playwright tells neither configs nor reporters. */
export interface CommandLine {
  /** False in a worker, and for any other command than those that run tests. */
  runs: boolean;
  merges: boolean;
  lists: boolean;
  /** Arguments, UI mode or an editor choose the tests. A shard alone is no filter. */
  filtered: boolean;
  /** It is the runner of UI mode, watch mode or an editor. */
  servesManyRuns: boolean;
  /** Such as `2/3`. */
  shard?: string;
  /** It runs the failures of the last run again. */
  reruns: boolean;
  /** The reporters of the config are replaced. */
  namesReporters: boolean;
  /** The config file, or its folder. */
  config?: string;
}

const FILTERS = ['grep', 'grep-invert', 'project', 'test-list', 'test-list-invert'];
const UI_SWITCHES = ['ui', 'ui-host', 'ui-port'];
const FILTER_SWITCHES = ['last-failed', 'only-changed', ...UI_SWITCHES];

// The value of an option that is missing here is taken for a file filter, which errs on the safe side.
const OTHERS_WITH_VALUES = `add-reporter browser config debug global-timeout last-failed-file max-failures output
  repeat-each reporter retries run-agents shard shuffle timeout trace tsconfig update-snapshots update-source-method
  workers`.split(/\s+/);
const VALUE_IS_OPTIONAL = ['--debug', '--shuffle', '--update-snapshots', '-u'];
const SHORT: Record<string, string> = {
  config: 'c',
  grep: 'g',
  'grep-invert': 'G',
  workers: 'j',
  'update-snapshots': 'u',
};

export function commandLine(argv: string[] = process.argv.slice(2)): CommandLine {
  const own = argv.includes('--') ? argv.slice(0, argv.indexOf('--')) : argv;
  const { values, positionals } = parseArgs({
    args: own.filter((argument, at) => !VALUE_IS_OPTIONAL.includes(argument) || !(own[at + 1] ?? '-').startsWith('-')),
    strict: false,
    options: Object.fromEntries(
      [...FILTERS, ...OTHERS_WITH_VALUES].map((name) => [
        name,
        { type: 'string', ...(SHORT[name] && { short: SHORT[name] }) },
      ]),
    ),
  });
  const [command, ...files] = positionals;
  const merges = command === 'merge-reports';
  const chooses = files.length > 0 || [...FILTERS, ...FILTER_SWITCHES].some((name) => name in values);
  const staysOpen = UI_SWITCHES.some((name) => name in values) || isWatchMode();
  return {
    runs: command === 'test' || command === 'test-server',
    merges,
    lists: 'list' in values,
    filtered: !merges && (command !== 'test' || chooses || isWatchMode()),
    servesManyRuns: command === 'test-server' || (command === 'test' && staysOpen),
    shard: typeof values.shard === 'string' ? values.shard : undefined,
    reruns: 'last-failed' in values,
    namesReporters: 'reporter' in values,
    config: typeof values.config === 'string' ? values.config : undefined,
  };
}

export function isDryRun(): boolean {
  return !['', '0', 'false'].includes(process.env.STAGES_DRY_RUN ?? '');
}
