/** Cucumber Messages. They hold what Cucumber JSON does, as the events of a run over feature files made to match. */
import type * as messages from '@cucumber/messages';
import type { Report } from '../model/report-types.js';
import { linesOf, joinedLines } from '../text/lines.js';
import {
  cucumberFeatures,
  type CucumberFeature,
  type CucumberScenario,
  type CucumberStep,
  type ReadAttachment,
} from './cucumber-json.js';
import { descriptionLines, tableLines } from './gherkin.js';

const PROTOCOL_VERSION = '35.0.0';

/** The package's types, with plain texts for its enums, which exist only at run time. */
type Plain<Type> = Type extends string
  ? `${Type}`
  : Type extends object
    ? { [Key in keyof Type]: Plain<Type[Key]> }
    : Type;
type Envelope = Plain<messages.Envelope>;

function timeOf(milliseconds: number): messages.Timestamp {
  return { seconds: Math.floor(milliseconds / 1000), nanos: Math.round((milliseconds % 1000) * 1e6) };
}

/** Writes a feature file, and tells the place of each part. */
class FeatureText {
  readonly lines: string[] = [];

  add(indent: number, text: string): messages.Location {
    return { line: this.lines.push(' '.repeat(indent) + text), column: indent + 1 };
  }

  describe(indent: number, description: string): string {
    const lines = description.trim() ? descriptionLines([description.trim()]) : [];
    for (const line of lines) this.add(indent, line);
    return lines.join('\n');
  }
}

function stepNode({ keyword, name, rows }: CucumberStep, id: string, text: FeatureText): Plain<messages.Step> {
  const sentence = joinedLines(name) || '...';
  const location = text.add(4, keyword + sentence);
  const drawn = tableLines(rows?.map(({ cells }) => cells) ?? []);
  const table = (rows ?? []).map(({ cells }, at) => {
    const row = text.add(6, drawn[at] ?? '');
    return { id: `${id}-row-${at}`, location: row, cells: cells.map((value) => ({ location: row, value })) };
  });
  return { id, location, keyword, text: sentence, dataTable: table[0] && { location: table[0].location, rows: table } };
}

function scenarioNode(scenario: CucumberScenario, id: string, text: FeatureText): Plain<messages.Scenario> {
  const names = scenario.tags?.map(({ name }) => name) ?? [];
  text.add(0, '');
  const tags = names.map((name, at) => ({ id: `${id}-tag-${at}`, name, location: text.add(2, name) }));
  const name = joinedLines(scenario.name);
  const location = text.add(2, `Scenario: ${name}`);
  const description = text.describe(4, scenario.description);
  const steps = scenario.steps.map((step, at) => stepNode(step, `${id}-step-${at}`, text));
  return { id, location, tags, keyword: 'Scenario', name, description, steps, examples: [] };
}

function pickleOf({ id, name, location, tags, steps }: Plain<messages.Scenario>, uri: string): Envelope {
  const pickleSteps = steps.map((step) => ({
    id: `${step.id}-pickle`,
    astNodeIds: [step.id],
    text: step.text,
    argument: step.dataTable && {
      dataTable: { rows: step.dataTable.rows.map(({ cells }) => ({ cells: cells.map(({ value }) => ({ value })) })) },
    },
  }));
  const pickleTags = tags.map((tag) => ({ name: tag.name, astNodeId: tag.id }));
  return {
    pickle: {
      id: `${id}-pickle`,
      uri,
      location,
      name,
      language: 'en',
      astNodeIds: [id],
      tags: pickleTags,
      steps: pickleSteps,
    },
  };
}

function sourceMessages({ uri, name, description, elements }: CucumberFeature, id: string): Envelope[] {
  const text = new FeatureText();
  const head = { location: text.add(0, `Feature: ${joinedLines(name)}`), description: text.describe(2, description) };
  const scenarios = elements.map((scenario, at) => scenarioNode(scenario, `${id}-${at}`, text));
  const children = scenarios.map((scenario) => ({ scenario }));
  const feature = { ...head, tags: [], language: 'en', keyword: 'Feature', name: joinedLines(name), children };
  return [
    { source: { uri, data: `${text.lines.join('\n')}\n`, mediaType: 'text/x.cucumber.gherkin+plain' } },
    { gherkinDocument: { uri, feature, comments: [] } },
    ...scenarios.map((scenario) => pickleOf(scenario, uri)),
  ];
}

function testCaseOf({ steps }: CucumberScenario, id: string): Envelope {
  const testSteps = steps.map((_, at) => ({
    id: `${id}-test-step-${at}`,
    pickleStepId: `${id}-step-${at}-pickle`,
    stepDefinitionIds: [],
    stepMatchArgumentsLists: [],
  }));
  return { testCase: { id: `${id}-case`, pickleId: `${id}-pickle`, testSteps, testRunStartedId: 'run' } };
}

function resultMessages({ steps, start_timestamp: startedAt }: CucumberScenario, id: string): Envelope[] {
  const testCaseStartedId = `${id}-attempt`;
  let now = Date.parse(startedAt);
  const started = {
    testCaseStarted: { id: testCaseStartedId, testCaseId: `${id}-case`, attempt: 0, timestamp: timeOf(now) },
  };
  const ofSteps = steps.flatMap(({ result, embeddings = [] }, at): Envelope[] => {
    const step = { testCaseStartedId, testStepId: `${id}-test-step-${at}` };
    const [began, duration] = [now, (result.duration ?? 0) / 1e6];
    now += duration;
    const { error_message: message } = result;
    const testStepResult = {
      status: result.status.toUpperCase() as Uppercase<typeof result.status>,
      duration: timeOf(duration),
      message,
      exception:
        message === undefined ? undefined : { type: 'Error', message: linesOf(message)[0], stackTrace: message },
    };
    return [
      { testStepStarted: { ...step, timestamp: timeOf(began) } },
      ...embeddings.map(({ name, mime_type: mediaType, data }): Envelope => ({
        attachment: { ...step, fileName: name, mediaType, body: data, contentEncoding: 'BASE64' },
      })),
      { testStepFinished: { ...step, testStepResult, timestamp: timeOf(now) } },
    ];
  });
  return [
    started,
    ...ofSteps,
    { testCaseFinished: { testCaseStartedId, timestamp: timeOf(now), willBeRetried: false } },
  ];
}

function metaOf({ run: { source = {} } }: Report): Envelope {
  const { job, repository, commit, branch } = source;
  const git = repository && commit ? { remote: repository.url, revision: commit, branch } : undefined;
  return {
    meta: {
      protocolVersion: PROTOCOL_VERSION,
      implementation: { name: 'playwright-stages' },
      runtime: { name: 'node.js', version: process.versions.node },
      os: { name: process.platform },
      cpu: { name: process.arch },
      ci: job && { ...job, git },
    },
  };
}

export function renderCucumberMessages(report: Report, readAttachment: ReadAttachment): string {
  const features = cucumberFeatures(report, readAttachment);
  const scenarios = features.flatMap(({ elements }, feature) =>
    elements.map((scenario, at) => [scenario, `${feature}-${at}`] as const),
  );
  const { startedAt, duration, status } = report.run;
  const start = Date.parse(startedAt);
  const envelopes: Envelope[] = [
    metaOf(report),
    ...features.flatMap((feature, at) => sourceMessages(feature, `${at}`)),
    { testRunStarted: { id: 'run', timestamp: timeOf(start) } },
    ...scenarios.map((each) => testCaseOf(...each)),
    ...scenarios.flatMap((each) => resultMessages(...each)),
    { testRunFinished: { testRunStartedId: 'run', success: status === 'passed', timestamp: timeOf(start + duration) } },
  ];
  return envelopes.map((envelope) => `${JSON.stringify(envelope)}\n`).join('');
}
