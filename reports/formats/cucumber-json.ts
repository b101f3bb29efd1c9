import { slug, some, uniqueNames } from '../model/building.js';
import {
  allSteps,
  capitalised,
  decisiveAttempt,
  failuresOf,
  passedOnRetry,
  place,
  targetOf,
  withCauses,
} from '../model/queries.js';
import type {
  Attachment,
  Case,
  Entry,
  Execution,
  Failure,
  Report,
  Scenario,
  StepStatus,
} from '../model/report-types.js';
import { caseHeading, isPrinted, narrativeOf, statusWord, summaryLines } from '../text/phrases.js';
import { featuresOf, gherkinStep, gherkinTags } from './gherkin.js';

const MAX_NAME_LENGTH = 80;
const MAX_EMBEDDED_BYTES = 5 * 2 ** 20;
const MAX_EMBEDDED_BYTES_IN_ALL = 200 * 2 ** 20;

interface CucumberStep {
  keyword: string;
  name: string;
  line: number;
  match: { location: string };
  /** `duration` is in nanoseconds. */
  result: { status: StepStatus; duration?: number; error_message?: string };
  rows?: { cells: string[] }[];
  embeddings?: { name: string; mime_type: string; data: string }[];
}

type CucumberFeature = { id: string } & Record<string, unknown>;
type ReadAttachment = (path: string) => Buffer | undefined;

interface Export {
  report: Report;
  embed(attachments: Attachment[]): CucumberStep['embeddings'];
}

function errorMessage(failures: Failure[]): string | undefined {
  return some(failures)
    ?.map((failure) =>
      withCauses(failure)
        .map(({ message, stack }) => (stack ? `${message}\n${stack}` : message))
        .join('\nCaused by: '),
    )
    .join('\n\n');
}

/** Importers work out a scenario's status from its steps alone, so whatever else decides it becomes a step. */
function verdictStep(
  name: string,
  status: StepStatus,
  { file, line }: Pick<Scenario, 'file' | 'line'>,
  failures: Failure[] = [],
): CucumberStep {
  return {
    keyword: '* ',
    name,
    line,
    match: { location: place({ file, line }) },
    result: { status, error_message: errorMessage(failures) },
  };
}

function stepsOfEntry(entry: Entry, scenario: Scenario, { report, embed }: Export): CucumberStep[] {
  if (entry.kind === 'section' || !isPrinted(entry)) return [];
  if (entry.kind === 'hook') return [verdictStep(entry.title, 'failed', scenario, entry.errors)];
  const { keyword, text } = gherkinStep(entry, report);
  const within = allSteps([entry]);
  const location = entry.location ?? scenario;
  const step: CucumberStep = {
    keyword: `${keyword} `,
    name: entry.comment && !entry.phase ? `${text} [${entry.comment}]` : text,
    line: location.line,
    match: { location: entry.definition ?? place(location) },
    result: {
      status: entry.status,
      duration: entry.duration === undefined ? undefined : entry.duration * 1e6,
      error_message: errorMessage(within.flatMap(({ errors = [] }) => errors)),
    },
    rows: entry.tables?.[0]?.rows.map((cells) => ({ cells })),
    embeddings: embed(within.flatMap(({ attachments = [] }) => attachments)),
  };
  return [step];
}

function verdictOf(execution: Execution): StepStatus {
  const { status, attempts } = execution;
  if (status === 'interrupted') return 'failed';
  // The format has no expected failure. Pending is neither a pass nor a broken build.
  if (status === 'expected-failure') return 'pending';
  if (status !== 'flaky') return status;
  // Playwright also calls a test flaky whose retry was skipped, or failed as expected.
  if (attempts.at(-1)?.status === 'skipped') return passedOnRetry(execution) ? 'passed' : 'failed';
  return passedOnRetry(execution) ? 'passed' : 'pending';
}

function stepsOf(execution: Execution, scenario: Scenario, context: Export): CucumberStep[] {
  const { status, reason } = execution;
  const attempt = decisiveAttempt(execution);
  const steps = attempt?.entries.flatMap((entry) => stepsOfEntry(entry, scenario, context)) ?? [];
  if (attempt?.errors) steps.push(verdictStep('outside any step', 'failed', scenario, attempt.errors));

  const verdict = verdictOf(execution);
  if (verdict !== 'failed') {
    for (const { result } of steps) if (result.status === 'failed') result.status = verdict;
  }
  if (!steps.some(({ result }) => result.status === verdict)) {
    const failures = verdict === 'failed' && attempt ? failuresOf(attempt).map(({ failure }) => failure) : [];
    steps.push(verdictStep(`${statusWord(status)}${reason ? `: ${reason}` : ''}`, verdict, scenario, failures));
  }

  const logs =
    attempt?.logs?.map(({ resource, text }) => ({ title: `log of ${resource}`, contentType: 'text/plain', text })) ??
    [];
  const holder = steps.find(({ result }) => result.status === 'failed') ?? steps.at(-1);
  if (holder)
    holder.embeddings = some([
      ...(holder.embeddings ?? []),
      ...(context.embed([...(attempt?.attachments ?? []), ...logs]) ?? []),
    ]);
  return steps;
}

function nameOf(
  { contexts = [], title }: Scenario,
  one: Case,
  { project, environment, repeat }: Execution,
  { run }: Report,
): string {
  const qualifiers = [
    one.number !== undefined && caseHeading(one),
    targetOf({ project: run.projects.length > 1 ? project : undefined, environment }),
    repeat && `repeat ${repeat}`,
  ];
  return [
    [...contexts, capitalised(title)].join(' › '),
    ...qualifiers.flatMap((text) => (text ? `(${text})` : [])),
  ].join(' ');
}

/** What failed the run although no scenario did. */
function runFeature(report: Report): CucumberFeature[] {
  const { status, errors = [], missingShards, notices = [], startedAt } = report.run;
  const isExplained =
    !missingShards && (status === 'passed' || report.totals.scenarios.failed > 0 || errors.length > 0);
  const failures = [...errors, ...(isExplained ? [] : [{ message: [...summaryLines(report), ...notices].join('\n') }])];
  if (failures.length === 0) return [];
  const elements = failures.map((failure, at) => ({
    start_timestamp: startedAt,
    id: `the-run;error-${at + 1}`,
    keyword: 'Scenario',
    type: 'scenario',
    name: `Error outside any scenario ${at + 1}`,
    description: '',
    line: 1,
    steps: [verdictStep('the run', 'failed', failure.location ?? { file: 'the-run', line: 1 }, [failure])],
  }));
  return [
    { id: 'the-run', uri: 'the-run.feature', keyword: 'Feature', name: 'The run', description: '', line: 1, elements },
  ];
}

function cucumberFeatures(report: Report, readAttachment: ReadAttachment): CucumberFeature[] {
  let room = MAX_EMBEDDED_BYTES_IN_ALL;
  const embed: Export['embed'] = (attachments) =>
    some(
      attachments.flatMap(({ title, contentType, path, size = 0, text, mail }) => {
        if (size > Math.min(room, MAX_EMBEDDED_BYTES)) return [];
        const inModel = mail ? `${mail.subject}\n\n${mail.text}` : text;
        const data = path ? readAttachment(path) : inModel && Buffer.from(inModel);
        if (!data) return [];
        room -= data.length;
        // Some importers put an HTML or SVG embedding straight into their own page.
        return {
          name: title,
          mime_type: mail || /html|svg/i.test(contentType) ? 'text/plain' : contentType,
          data: data.toString('base64'),
        };
      }),
    );

  const unique = uniqueNames('-', ['the-run']);
  const features = featuresOf(report).map(({ path, name, story, scenarios }) => {
    const id = unique(slug(name) || 'feature');
    const elements = scenarios.flatMap((scenario) =>
      scenario.cases.flatMap((one) =>
        one.executions.map((execution) => {
          const title = nameOf(scenario, one, execution, report);
          const tags = [
            ...gherkinTags(execution.tags ?? scenario.tags),
            ...(execution.status === 'flaky' ? ['@flaky'] : []),
          ];
          return {
            start_timestamp: decisiveAttempt(execution)?.startedAt ?? report.run.startedAt,
            id: unique(`${id};${slug(title) || scenario.id}`),
            keyword: one.number === undefined ? 'Scenario' : 'Scenario Outline',
            type: 'scenario',
            name: title,
            description: scenario.description ?? '',
            line: scenario.line,
            tags: [...new Set(tags)].map((tag) => ({ name: tag })),
            steps: stepsOf(execution, scenario, { report, embed }),
          };
        }),
      ),
    );
    const description = story ? narrativeOf(story).join('\n') : '';
    return { id, uri: path, keyword: 'Feature', name, description, line: 1, tags: [], elements };
  });
  return [...runFeature(report), ...features];
}

/** Cucumber's classic JSON, as Cucumber-JVM writes it. Each Playwright test is one of its scenarios. */
export function renderCucumberJson(report: Report, readAttachment: ReadAttachment): string {
  return JSON.stringify(cucumberFeatures(report, readAttachment));
}

/** The same in a file for each feature, for importers that read only a file's first. */
export function renderCucumberFiles(report: Report, readAttachment: ReadAttachment): [path: string, text: string][] {
  const unique = uniqueNames('-');
  return cucumberFeatures(report, readAttachment).map((feature) => [
    `cucumber/${unique(feature.id.slice(0, MAX_NAME_LENGTH))}.json`,
    JSON.stringify([feature]),
  ]);
}
