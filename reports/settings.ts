import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { FullConfig } from '@playwright/test/reporter';
import { commandLine, isDryRun } from '../framework/support/command-line.js';
import { didYouMean } from '../framework/support/nearest.js';
import type { ReportOptions } from '../framework/record/report-options.js';
import { readRunMetadata, type RunMetadata } from '../framework/record/run-metadata.js';
import { portablePath, type Context, type Places } from './collect/context.js';
import { messageOf } from './files/read-json.js';
import { ALWAYS_WRITTEN, FORMATS, type Format } from './files/render-files.js';
import { keywordsOf, type KeywordChoice } from './model/keywords.js';

const OPTIONS = 'console outputFolder formats title logo stylesheet language keywords history traces'.split(' ');
const HISTORY_OPTIONS = ['history.file', 'history.runs', 'history.includeFiltered'];
const TRACES = ['without-secrets', 'always', 'never'];
const DEFAULT_RUNS = 20;
const MAX_RUNS = 100;

/** The options with their defaults, and what the command line says about the run. Paths are absolute. */
export interface Settings
  extends Places, KeywordChoice, Pick<Context, 'traces'>, Omit<RunMetadata, 'options' | 'origins'> {
  title: string;
  formats: Format[];
  console: 'failed' | 'all' | 'none';
  logo?: string;
  stylesheet?: string;
  history?: { file: string; runs: number; includeFiltered: boolean };
  dryRun: boolean;
  /** It is one shard, or a merge that lacks some. */
  lacksShards: boolean;
  /** A wrong option costs nobody the report of a long run: it gets its default and a notice. */
  notices: string[];
}

function placesOf({ rootDir, configFile }: FullConfig, { origins }: RunMetadata): Omit<Places, 'folder'> {
  const cwd = process.cwd();
  const { merges } = commandLine();
  const config = configFile && portablePath(cwd, configFile);
  const testFolder =
    configFile && !merges ? portablePath(dirname(configFile), rootDir) : (origins[0]?.testFolder ?? '');
  return {
    rootDir,
    otherRoots: merges ? origins.map((origin) => origin.rootDir).filter((root) => root !== rootDir) : [],
    testFolder,
    cwd,
    // The root folder of a merge can be that of another machine.
    root: existsSync(rootDir) ? portablePath(cwd, rootDir) : testFolder,
    configArgument: /^playwright\.config\.[cm]?[jt]s$/.test(config ?? '') ? undefined : config,
  };
}

function unknownAmong(names: string[], known: string[]): string[] {
  return names
    .filter((name) => !known.includes(name))
    .map((name) => `There is no report option ${name}. They are: ${known.join(', ')}.${didYouMean(name, known)}`);
}

export function settingsOf(config: FullConfig, given: ReportOptions): Settings {
  const metadata = readRunMetadata(config.metadata);
  const options: ReportOptions = { ...metadata.options, ...given };
  const notices = [
    ...metadata.notices,
    ...unknownAmong(Object.keys(metadata.options), OPTIONS),
    ...unknownAmong(
      Object.keys(typeof options.history === 'object' ? { ...options.history } : {}).map((name) => `history.${name}`),
      HISTORY_OPTIONS,
    ),
  ];
  const valid = <Value>(
    name: string,
    value: Value | undefined,
    fits: (value: Value) => boolean,
    expected: string,
  ): Value | undefined => {
    if (value === undefined || fits(value)) return value;
    notices.push(`The report option ${name} was ignored: it must be ${expected}, and is ${JSON.stringify(value)}.`);
    return undefined;
  };
  const isText = (value: unknown): boolean => typeof value === 'string' && value !== '';
  const base = config.configFile ? dirname(config.configFile) : process.cwd();
  const pathOf = (name: string, value: string | undefined): string | undefined => {
    const path = valid(name, value, isText, 'a path');
    return path && resolve(base, path);
  };

  let language = options.language ?? 'en';
  try {
    keywordsOf([], { language: String(language) });
  } catch (error) {
    notices.push(messageOf(error).replace(/, or give your own.*/, ', or set the report option keywords.'));
    language = 'en';
  }
  const fromEnvironment = process.env.STAGES_REPORT_FOLDER && resolve(process.env.STAGES_REPORT_FOLDER);
  const folder = fromEnvironment || (pathOf('outputFolder', options.outputFolder) ?? join(base, 'stages-report'));
  const areFormats = (formats: string[]): boolean =>
    Array.isArray(formats) && formats.every((format) => FORMATS.includes(format as Format));
  const formats = valid('formats', options.formats, areFormats, `a list of ${FORMATS.join(', ')}`) ?? [];
  const areWords = (words: object): boolean =>
    typeof words === 'object' && words !== null && Object.values(words).every((word) => typeof word === 'string');
  const history = options.history === false ? undefined : { ...options.history };
  const isRunCount = (runs: number): boolean => Number.isInteger(runs) && runs >= 1 && runs <= MAX_RUNS;

  const { merges, filtered } = commandLine();
  const missingShards = merges ? metadata.missingShards : [];
  if (missingShards.length > 0)
    notices.push(`This report is incomplete: the merge had no blob of shard ${missingShards.join(', ')}.`);
  return {
    ...placesOf(config, metadata),
    title: valid('title', options.title, isText, 'a text') ?? 'Scenarios',
    language,
    keywords: valid('keywords', options.keywords, areWords, 'an object of texts'),
    folder,
    formats: [...new Set([...formats, ...ALWAYS_WRITTEN])],
    console:
      valid('console', options.console, (show) => ['failed', 'all', 'none'].includes(show), 'failed, all or none') ??
      'failed',
    traces:
      valid('traces', options.traces, (which) => TRACES.includes(which), `one of ${TRACES.join(', ')}`) ??
      'without-secrets',
    logo: pathOf('logo', options.logo),
    stylesheet: pathOf('stylesheet', options.stylesheet),
    history: history && {
      file: pathOf('history.file', history.file) ?? join(folder, 'history.json'),
      runs: valid('history.runs', history.runs, isRunCount, `a whole number from 1 to ${MAX_RUNS}`) ?? DEFAULT_RUNS,
      includeFiltered: history.includeFiltered === true,
    },
    dryRun: !merges && isDryRun(),
    filtered: merges ? metadata.filtered : filtered,
    lacksShards: (config.shard?.total ?? 1) > 1 || missingShards.length > 0,
    missingShards,
    parts: metadata.parts,
    hasRerun: metadata.hasRerun,
    secrets: metadata.secrets,
    environments: metadata.environments,
    sources: metadata.sources,
    plans: merges ? metadata.plans : [],
    notices,
  };
}
