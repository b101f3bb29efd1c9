/**
 * The shape of `report.json`, from which every output is rendered. Users keep these files, so a field is never removed
 * or given a new meaning without a new version, and readers ignore fields that they do not know.
 *
 * An optional list is left out when it is empty. Durations are whole milliseconds, and times are ISO 8601 in UTC.
 * Every string is untrusted plain text, with secrets masked and without colour codes, unless it says otherwise.
 *
 * A scenario has cases, a case has executions (one Playwright test each), and an execution has attempts.
 */
export const REPORT_VERSION = 1;

/** Everything known about one run. */
export interface Report {
  version: typeof REPORT_VERSION;
  title: string;
  /** The language of the keywords, such as `en` or `de`. */
  language: string;
  /** What to print for each `keyword` that a step of this report has. */
  keywords: Record<string, string>;
  run: Run;
  totals: Totals;
  /** By file, then in source order. Setup tests and plain Playwright tests are here too. */
  scenarios: Scenario[];
  stories: Story[];
  /** Every tag that a scenario has, by `id`. */
  tags: Tag[];
  /** The largest group first. */
  failureGroups: FailureGroup[];
  resources: Resource[];
  /** The steps of all stages that the run's scenarios were bound to, used or not, by `id`. */
  catalogue: StepDefinition[];
  /** The whole runs in the history, oldest first. This run is the last, if it was whole. */
  trend: TrendPoint[];
}

export interface Run {
  /** Playwright's verdict, or `failed` for an incomplete merge. Anything but `passed` must not look green, even when no scenario failed. */
  status: 'passed' | 'failed' | 'timed-out' | 'interrupted';
  startedAt: string;
  duration: number;
  /** No step ran, and no scenario is `passed`. */
  dryRun?: true;
  /** The run did not start its resources: `playwright-stages up` had kept them since this time. */
  warmSince?: string;
  shard?: { current: number; total: number };
  /** The shards that a merge had no blob of, such as `2/3`, or `2/3 of @staging`. */
  missingShards?: string[];
  /** How many tests the balanced shards of a merge left out, and how many they ran more than once. */
  misdealt?: { missing: number; repeated: number };
  /** A merge had the blob of a run with `--last-failed`, but not of the run that it repeats. */
  onlyRerun?: true;
  /** How many times its usual time the typical scenario took. Present from two on. */
  slowerBy?: number;
  /** Playwright's root folder, from the folder that the run was started in. Absent when they are the same. */
  root?: string;
  /** Playwright's root folder, from the project's root, which is the config's folder. Absent when they are the same. */
  testFolder?: string;
  source?: Source;
  /** Playwright's trace viewer is in `trace/`, beside the report. */
  traceViewer?: true;
  /** The names of the projects that had tests, in the config's order. The default project is named ``. */
  projects: string[];
  /** The `tag` of each config, such as `@staging`, when blobs of several were merged. */
  environments?: string[];
  /** Errors outside any test: a file that did not load, a failed global setup, a resource that did not stop. */
  errors?: Failure[];
  /** What went wrong in making this report, such as a damaged record or history file. Always show them. */
  notices?: string[];
}

/** What was tested, and by which job. A renderer checks the scheme of each address. */
export interface Source {
  commit?: string;
  branch?: string;
  job?: { name: string; url?: string };
  /** `folder` is the project's root within the repository. */
  repository?: { url: string; host: 'github' | 'gitlab' | 'bitbucket'; folder: string };
}

/**
 * From worst to best. `expected-failure` is a `test.fail()` test that failed, which Playwright counts as passed.
 * It counts a `known-issue` as passed too, and `pending` as skipped.
 */
export type Status =
  'failed' | 'interrupted' | 'flaky' | 'known-issue' | 'pending' | 'skipped' | 'expected-failure' | 'passed';

export interface StatusCounts extends Record<Exclude<Status, 'known-issue'>, number> {
  /** Absent when there is none. */
  'known-issue'?: number;
}

export interface Totals {
  /** A scenario counts once, whatever its cases, projects and repeats. */
  scenarios: StatusCounts;
  /** Those that are `setup`, if there are any. They are not counted as scenarios. */
  setupTests?: StatusCounts;
  /** Likewise the others that are `plain`. */
  plainTests?: StatusCounts;
  /** The figures of Playwright's own summary. */
  tests: { passed: number; failed: number; flaky: number; interrupted: number; skipped: number; didNotRun: number };
}

/** `file` is relative to Playwright's root folder, with forward slashes. */
export interface SourceLine {
  file: string;
  line: number;
}

export interface Scenario extends SourceLine {
  /** Made from the file, contexts and title: the same in every run, and safe in an address. */
  id: string;
  /** As written. Headings show it with a capital first letter. */
  title: string;
  /** The titles of the enclosing `describe` blocks, outermost first. */
  contexts?: string[];
  /** The `id` of a story. */
  story?: string;
  /** Markdown. */
  description?: string;
  /** The `id`s of its tags, with those of its groups, stages and steps, and all their ancestors. */
  tags?: string[];
  /** A Playwright test that uses no stages. Its `test.step` calls are its steps. */
  plain?: true;
  /** It prepares other projects, or cleans up after them. */
  setup?: true;
  /** Its own and those of its groups, whether or not they excused a failure. */
  knownIssues?: KnownIssue[];
  /** The worst of its cases. */
  status: Status;
  /** The sum of all its attempts. */
  duration: number;
  /** At least one. A scenario that does not come from `each` has exactly one, without a `number`. */
  cases: Case[];
  /** How many cases `each` was given. A filter or a shard leaves fewer in `cases`. Absent without `each`. */
  totalCases?: number;
  /** Present when the cases have the same steps. Otherwise show each case, with what `differs` marked. */
  outline?: Outline;
  /** The honesty warnings of all its cases, each once. */
  warnings?: Warning[];
  marks?: HistoryMark[];
  /** Its statuses in earlier runs, oldest first. */
  earlier?: Status[];
  /** What it took in earlier runs. Present with the mark `slower`. */
  usualDuration?: number;
  /** The commit of the last remembered run in which it passed. Present when it fails now. */
  lastPassedAt?: string;
}

export interface KnownIssue {
  /** As the user wrote it: a renderer checks the scheme. */
  link: string;
  /** The regular expression that its error matches. */
  error: string;
  /** Its last day. */
  until?: string;
  expired?: true;
}

export type HistoryMark = 'new' | 'newly-failing' | 'fixed' | 'flaky' | 'slower';

/** The steps that all cases share, and the columns of the table that fills their placeholders. */
export interface Outline {
  /** A step has the status that it has in every case, and otherwise `passed`: the table tells which case failed. */
  entries: Entry[];
  /** Each case has one of its `cells` for each. The number, the name and the status are not among them. */
  columns: Column[];
}

export interface Column {
  name: string;
  numeric?: true;
  /** The value that is worded as nothing, as `true` is by `format.not`. Tables show it in brackets in an empty cell. */
  whenEmpty?: string;
}

export interface Case {
  /** From 1, in source order, whatever was filtered or sharded. */
  number?: number;
  /** The case's own name. When any case has one, the table has a description column. */
  name?: string;
  /** The row that `each` was given. */
  fields?: { name: string; text: string }[];
  /** Its row in the outline's table. A cell can have several lines, and is empty when the case has no value. */
  cells?: string[];
  /** The worst of its executions. */
  status: Status;
  /** One for each project, environment and repeat, in the order of `run.projects`. At least one. */
  executions: Execution[];
}

/** One Playwright test. */
export interface Execution {
  /** Absent for the default project. */
  project?: string;
  /** One of `run.environments`. */
  environment?: string;
  /** Its own tags, when it lacks some of the scenario's. Unlike other lists, it can be empty. */
  tags?: string[];
  /** Which of `--repeat-each` this is, from 1. Absent without repeats. */
  repeat?: number;
  status: Status;
  /** What the status alone does not say. */
  detail?: 'timed-out' | 'unexpected-pass' | 'did-not-run' | 'dry-run';
  /** Its last attempts are from a run with `--last-failed`, which was merged in. */
  reran?: true;
  /** Why it is skipped, pending or expected to fail, in the user's words, or the link of its known issue. */
  reason?: string;
  /** The first try and each retry. Empty when it never started. */
  attempts: Attempt[];
  /** The shell command that runs only this test. Present when it failed, was flaky or was interrupted. */
  rerun?: string;
}

export interface Attempt {
  status: 'passed' | 'failed' | 'timed-out' | 'interrupted' | 'skipped';
  startedAt?: string;
  duration: number;
  /** Empty when nothing was recorded: the test was skipped, or its worker crashed. */
  entries: Entry[];
  /** The errors that no entry has: they happened outside any step. */
  errors?: Failure[];
  /** The attachments that no entry has, such as Playwright's failure screenshots and videos. */
  attachments?: Attachment[];
  /** The end of what each service logged during a failed attempt. */
  logs?: { resource: string; text: string }[];
  /** The end of the standard output and error of an attempt that failed. */
  output?: string;
  traces?: Trace[];
  /** What went on around an attempt that failed. */
  evidence?: Evidence;
}

export interface Trace {
  /** It opens the trace, from the folder that the run was started in. */
  command: string;
  /**
   * The copy, relative to the report's folder.
   *
   * @pattern ^attachments/[a-z0-9][a-z0-9.-]*$
   */
  path?: string;
  /** Why there is no copy, and where Playwright keeps the original. */
  omitted?: string;
}

export interface Evidence {
  /** In time order. */
  events?: Event[];
  /** How many were past a limit. */
  moreEvents?: number;
  tables?: ChangedTable[];
  /** What is missing from `tables`, and why. */
  notes?: string[];
}

export interface Event {
  /** The time since the first step or event. */
  at: number;
  /** The position in the attempt's `entries` of the last step that had begun. */
  step?: number;
  kind: 'console' | 'exception' | 'request' | 'log' | 'mail';
  /** The actor or the resource. Absent for the scenario's own page, and for mail. */
  source?: string;
  text: string;
  error?: true;
}

/** How a table of a database differs from the state in which the scenario found it. */
export interface ChangedTable {
  resource: string;
  table: string;
  added: number;
  changed: number;
  deleted: number;
  /** The key, then those that changed, then the others. One that is null in all `rows` is left out. */
  columns: string[];
  /** The first few. A changed row has both sides. */
  rows: { before?: (string | null)[]; after?: (string | null)[] }[];
}

export type Entry = Step | Section | Hook;

export type Phase = 'given' | 'when' | 'then';
export type StepStatus = 'passed' | 'failed' | 'skipped' | 'pending';

export interface Step {
  kind: 'step';
  /** Absent in a plain Playwright test. */
  phase?: Phase;
  /** A key of the report's `keywords`. Absent when the step has none. */
  keyword?: string;
  /** Joined with nothing between them, they give the sentence without its keyword. */
  words: Word[];
  tables?: Table[];
  status: StepStatus;
  /** Absent when the step did not run, and in an outline. */
  duration?: number;
  location?: SourceLine;
  /** An `id` in the catalogue. Absent for an ad-hoc step. */
  definition?: string;
  /** A hidden step is in the report only when it failed, or has attachments. Text shows it only when it failed. */
  hidden?: true;
  /** It was called in a `beforeEach`. */
  background?: true;
  /** The name is already among the words. */
  actor?: string;
  comment?: string;
  /** Markdown. */
  description?: string;
  /** Why it is pending. */
  reason?: string;
  /** Another case of the scenario has no such line. */
  differs?: true;
  errors?: Failure[];
  attachments?: Attachment[];
  steps?: Step[];
}

/** A piece of a sentence: plain text, or text with a role. */
export type Word = string | MarkedWord;

export interface MarkedWord {
  text: string;
  /** The name of the parameter, when this piece is an argument. */
  argument?: string;
  /** In an outline: `text` is the name of a column, and is shown as `<text>`. */
  placeholder?: true;
  /** Another case of the scenario has other text here. */
  differs?: true;
}

/** An argument shown as a table. `rows` includes the header, and all rows have the same length. */
export interface Table {
  argument: string;
  header: 'horizontal' | 'vertical' | 'both' | 'none';
  rows: string[][];
  /** The positions in `rows` of those that another case of the scenario does not have. */
  differingRows?: number[];
}

/** A heading between steps. */
export interface Section {
  kind: 'section';
  title: string;
}

/** A lifecycle hook or check that failed, such as `GivenBook.afterStage`. */
export interface Hook {
  kind: 'hook';
  title: string;
  errors?: Failure[];
  attachments?: Attachment[];
}

export interface Failure {
  /** The whole message, with the lines of `diff`. */
  message: string;
  /** The `at ...` lines. */
  stack?: string;
  location?: SourceLine;
  /** The numbered source lines around `location`. The failing one starts with `>`. */
  snippet?: string;
  /** The comparison in the message, when it has one. */
  diff?: DiffLine[];
  cause?: Failure;
}

export interface DiffLine {
  kind: 'expected' | 'received' | 'same';
  text: string;
}

export interface Attachment {
  title: string;
  contentType: string;
  /** Bytes. */
  size?: number;
  /**
   * The copy, relative to the report's folder. It has only characters that are safe in an address.
   *
   * @pattern ^attachments/[a-z0-9][a-z0-9.-]*$
   */
  path?: string;
  /** Show the image or text in place, and not only as a link. */
  inline?: true;
  /** The content of a text attachment, or its start when `truncated`. */
  text?: string;
  truncated?: true;
  mail?: MailPreview;
  /** Why there is no copy, and where Playwright keeps the original. */
  omitted?: string;
}

export interface MailPreview {
  from: string;
  to: string[];
  cc: string[];
  subject: string;
  text: string;
  /** Untrusted HTML. Inline images are `data:` addresses. */
  html?: string;
  attachments: { filename?: string; contentType: string; size: number }[];
}

export interface Warning {
  /** The honesty check, such as `no-assertion`, `swallowed-assertion`, `no-then` or `given-after-when`. */
  check: string;
  message: string;
  location?: SourceLine;
}

export interface Story {
  /** The same in every run, and safe in an address. */
  id: string;
  title: string;
  asA?: string;
  iWant?: string;
  soThat?: string;
}

export interface Tag {
  /** The Playwright tag, such as `@smoke` or `@issue:42`. It can hold any character. */
  id: string;
  name: string;
  value?: string;
  description?: string;
  /** A CSS colour, as the user wrote it. */
  color?: string;
  /** As the user wrote it: a renderer checks the scheme. */
  link?: string;
  /** The `id`s of its direct parents. */
  parents?: string[];
}

/** The failed scenarios whose first error has the same cause. A scenario can be in several, through its cases. */
export interface FailureGroup {
  /** Safe in an address. */
  id: string;
  /** The first lines of the first such error. */
  message: string;
  location?: SourceLine;
  /** The `id`s of the scenarios. */
  scenarios: string[];
}

export interface Resource {
  name: string;
  scope: 'run' | 'slot' | 'worker' | 'file';
  /** Failed starts included. */
  starts: number;
  failedStarts: number;
  /** The sum of its starts. */
  duration: number;
}

export interface StepDefinition {
  /** `Stage.method`. */
  id: string;
  /** With `<parameter>` for each argument. */
  sentence: string;
  parameters: string[];
  phases: Phase[];
  location?: SourceLine;
  /** Markdown. */
  description?: string;
  hidden?: true;
  pending?: true;
  /** How many scenarios call it. */
  uses: number;
}

export interface TrendPoint {
  startedAt: string;
  duration: number;
  status: Run['status'];
  scenarios: StatusCounts;
  commit?: string;
}
