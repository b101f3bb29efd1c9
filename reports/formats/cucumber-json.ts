import { slug, some, uniqueNames } from '../model/building.js';
import { place } from '../model/places.js';
import { allSteps, decisiveAttempt, failuresOf } from '../model/queries.js';
import type {
  Attachment,
  Entry,
  Execution,
  Failure,
  Report,
  Run,
  Scenario,
  SourceLine,
  StepStatus,
} from '../model/report-types.js';
import { isPrinted, narrativeOf, statusWord } from '../text/phrases.js';
import { errorMessage, nameOf, runFailuresOf, testsOf, exportedStatusOf } from './exported-tests.js';
import { featuresOf, gherkinStep, gherkinTags } from './gherkin.js';

const MAX_NAME_LENGTH = 80;
const MAX_EMBEDDED_BYTES = 5 * 2 ** 20;
const MAX_EMBEDDED_BYTES_IN_ALL = 200 * 2 ** 20;

export interface CucumberStep {
  keyword: string;
  name: string;
  line: number;
  match: { location: string };
  /** `duration` is in nanoseconds. */
  result: { status: StepStatus; duration?: number; error_message?: string };
  rows?: { cells: string[] }[];
  embeddings?: { name: string; mime_type: string; data: string }[];
}

interface Part {
  id: string;
  keyword: string;
  name: string;
  description: string;
  line: number;
  tags?: { name: string }[];
}

export interface CucumberScenario extends Part {
  start_timestamp: string;
  type: string;
  steps: CucumberStep[];
}

export interface CucumberFeature extends Part {
  uri: string;
  elements: CucumberScenario[];
}

export type ReadAttachment = (path: string) => Buffer | undefined;

interface Export {
  report: Report;
  embed(attachments: Attachment[]): CucumberStep['embeddings'];
}

/** Importers work out a scenario's status from its steps alone, so whatever else decides it becomes a step. */
function verdictStep(
  name: string,
  status: StepStatus,
  where: SourceLine,
  run: Run,
  failures: Failure[] = [],
): CucumberStep {
  return {
    keyword: '* ',
    name,
    line: where.line,
    match: { location: place(where, run) },
    result: { status, error_message: errorMessage(failures) },
  };
}

function stepsOfEntry(entry: Entry, scenario: Scenario, { report, embed }: Export): CucumberStep[] {
  if (entry.kind === 'section' || !isPrinted(entry)) return [];
  if (entry.kind === 'hook') return [verdictStep(entry.title, 'failed', scenario, report.run, entry.errors)];
  const { keyword, text } = gherkinStep(entry, report);
  const within = allSteps([entry]);
  const location = entry.location ?? scenario;
  const step: CucumberStep = {
    keyword: `${keyword} `,
    name: entry.comment && !entry.phase ? `${text} [${entry.comment}]` : text,
    line: location.line,
    match: { location: entry.definition ?? place(location, report.run) },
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

function stepsOf(execution: Execution, scenario: Scenario, context: Export): CucumberStep[] {
  const { status, reason } = execution;
  const { run } = context.report;
  const attempt = decisiveAttempt(execution);
  const steps = attempt?.entries.flatMap((entry) => stepsOfEntry(entry, scenario, context)) ?? [];
  if (attempt?.errors) steps.push(verdictStep('outside any step', 'failed', scenario, run, attempt.errors));

  const verdict = exportedStatusOf(execution);
  if (verdict !== 'failed') {
    for (const { result } of steps) if (result.status === 'failed') result.status = verdict;
  }
  // Importers would take a test that passed with a skipped step for a skipped test.
  for (const step of verdict === 'passed' ? steps.filter(({ result }) => result.status === 'skipped') : []) {
    step.name += ' (skipped)';
    step.result.status = 'passed';
  }
  if (status === 'known-issue' || !steps.some(({ result }) => result.status === verdict)) {
    const failures = verdict === 'failed' && attempt ? failuresOf(attempt).map(({ failure }) => failure) : [];
    steps.push(verdictStep(`${statusWord(status)}${reason ? `: ${reason}` : ''}`, verdict, scenario, run, failures));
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

/** What failed the run although no scenario did. */
function runFeature(report: Report): CucumberFeature[] {
  const { run } = report;
  const failures = runFailuresOf(report);
  if (failures.length === 0) return [];
  const elements = failures.map((failure, at) => ({
    start_timestamp: run.startedAt,
    id: `the-run;error-${at + 1}`,
    keyword: 'Scenario',
    type: 'scenario',
    name: `Error outside any scenario ${at + 1}`,
    description: '',
    line: 1,
    steps: [verdictStep('the run', 'failed', failure.location ?? { file: 'the-run', line: 1 }, run, [failure])],
  }));
  return [
    { id: 'the-run', uri: 'the-run.feature', keyword: 'Feature', name: 'The run', description: '', line: 1, elements },
  ];
}

export function cucumberFeatures(report: Report, readAttachment: ReadAttachment): CucumberFeature[] {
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
    const elements = testsOf(scenarios).map(({ scenario, one, execution }) => {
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
    });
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
