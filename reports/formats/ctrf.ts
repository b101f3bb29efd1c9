/** The Common Test Report Format, ctrf.io. Each Playwright test is one of its tests. */
import { some } from '../model/building.js';
import { joined } from '../model/places.js';
import { allSteps, decisiveAttempt, failuresOf, sentenceOf } from '../model/queries.js';
import type { Attempt, Execution, Failure, Report } from '../model/report-types.js';
import { isPrinted, keywordOf } from '../text/phrases.js';
import { errorMessage, nameOf, runFailuresOf, testsOf, exportedStatusOf } from './exported-tests.js';

const STATUSES = ['passed', 'failed', 'skipped', 'pending', 'other'] as const;

interface CtrfTest extends Record<string, unknown> {
  status: (typeof STATUSES)[number];
  flaky?: boolean;
}

/** `other` is for a failure that was expected, or known. */
function statusOf(execution: Execution): CtrfTest['status'] {
  const verdict = exportedStatusOf(execution);
  return verdict === 'pending' && execution.status !== 'pending' ? 'other' : verdict;
}

function errorFields(failures: Failure[]): object {
  return { message: failures[0]?.message, trace: errorMessage(failures), snippet: failures[0]?.snippet };
}

function attemptFields(attempt: Attempt): object {
  const { entries, startedAt, duration, traces = [] } = attempt;
  const start = startedAt === undefined ? undefined : Date.parse(startedAt);
  const files = [
    ...[...allSteps(entries), attempt].flatMap(({ attachments = [] }) => attachments),
    ...traces.map(({ path }) => ({ title: 'trace', contentType: 'application/zip', path })),
  ];
  return {
    duration,
    start,
    stop: start && start + duration,
    ...errorFields(failuresOf(attempt).map(({ failure }) => failure)),
    attachments: some(files.flatMap(({ title: name, contentType, path }) => (path ? { name, contentType, path } : []))),
  };
}

function ctrfTests(report: Report): CtrfTest[] {
  return testsOf(report.scenarios).map(({ scenario, one, execution }) => {
    const attempt = decisiveAttempt(execution);
    const earlier = execution.attempts.slice(0, attempt && execution.attempts.indexOf(attempt));
    const status = statusOf(execution);
    const steps = (attempt?.entries ?? []).filter((entry) => entry.kind === 'step').filter(isPrinted);
    return {
      name: nameOf({ ...scenario, contexts: [] }, one, execution, report),
      status,
      rawStatus: execution.status,
      duration: 0,
      ...(attempt && attemptFields(attempt)),
      suite: [scenario.file, ...(scenario.contexts ?? [])],
      filePath: joined(report.run.testFolder, scenario.file),
      line: scenario.line,
      tags: some(execution.tags ?? scenario.tags),
      flaky: execution.status === 'flaky' && status === 'passed',
      retries: earlier.length,
      retryAttempts: some(
        earlier.map((each, at) => ({
          attempt: at + 1,
          status: each.status === 'passed' || each.status === 'skipped' ? each.status : 'failed',
          ...attemptFields(each),
        })),
      ),
      steps: some(
        steps.map((step) => ({
          name: `${keywordOf(step, report)} ${sentenceOf(step.words)}`.trim() || '...',
          status: step.status,
        })),
      ),
      extra: execution.reason === undefined ? undefined : { reason: execution.reason },
    };
  });
}

export function renderCtrf(report: Report): string {
  const { startedAt, duration, source = {} } = report.run;
  const outside = runFailuresOf(report).map((failure, at): CtrfTest => ({
    name: `Error outside any scenario ${at + 1}`,
    status: 'failed',
    duration: 0,
    ...errorFields([failure]),
  }));
  const tests = [...outside, ...ctrfTests(report)];
  const start = Date.parse(startedAt);
  return JSON.stringify({
    reportFormat: 'CTRF',
    specVersion: '0.0.0',
    timestamp: startedAt,
    generatedBy: 'playwright-stages',
    results: {
      tool: { name: 'playwright-stages' },
      summary: {
        tests: tests.length,
        ...Object.fromEntries(
          STATUSES.map((status) => [status, tests.filter((test) => test.status === status).length]),
        ),
        flaky: tests.filter(({ flaky }) => flaky).length,
        start,
        stop: start + duration,
        duration,
      },
      tests,
      environment: {
        reportName: report.title,
        commit: source.commit,
        branchName: source.branch,
        buildName: source.job?.name,
        buildUrl: source.job?.url,
        repositoryUrl: source.repository?.url,
      },
    },
  });
}
