import colours from 'picocolors';
import { counted } from '../../framework/support/counted.js';
import { blockerOf, headline, resourceTroubleIn } from '../model/errors.js';
import { distinctBy, groupBy } from '../model/building.js';
import { namedKinds } from '../model/kinds.js';
import { decisiveAttempt, failuresOf } from '../model/queries.js';
import type { HistoryMark, Report, Scenario } from '../model/report-types.js';
import { joinedLines } from './lines.js';
import { knownIssueLines, placeInTerminal, summaryLines, warningLines } from './phrases.js';
import { indented, joinBlocks, scenarioBlocks, type Block, type Paint } from './scenario-text.js';

const MAX_ERRORS_OF_A_SCENARIO = 3;
const MAX_WARNINGS = 20;
const MAX_SCENARIOS_OF_A_CAUSE = 10;

export interface ConsoleChoices {
  show: 'failed' | 'all' | 'none';
  coloured: boolean;
  /** Where the report is, as the user would type it. */
  path: string;
}

function painter(coloured: boolean): Paint {
  const { bold, dim, red, yellow } = colours.createColors(coloured);
  const byRole = new Map(
    Object.entries({
      heading: bold,
      failed: red,
      interrupted: red,
      flaky: yellow,
      'known-issue': yellow,
      pending: yellow,
      skipped: dim,
    }),
  );
  return (role, text) => byRole.get(role)?.(text) ?? text;
}

/** The start of the first error of each failed test. Playwright's own reporter has printed them in full. */
function errorBlocks({ cases }: Scenario, paint: Paint): Block[] {
  const failed = cases.flatMap(({ executions }) => executions.filter(({ status }) => status === 'failed'));
  return distinctBy(failed, ({ rerun }) => rerun ?? '')
    .slice(0, MAX_ERRORS_OF_A_SCENARIO)
    .map((execution) => {
      const attempt = decisiveAttempt(execution);
      const [first, second] = attempt ? failuresOf(attempt) : [];
      // After a timeout, only the step's second error says what it was waiting for.
      const hung = first?.entry && second?.entry === first.entry && /timeout of \d+ms/.test(first.failure.message);
      const lines = headline((hung ? second : first)?.failure.message ?? '', 8);
      // The notes above already have the first line of an error outside any step.
      const message = indented('   ', first?.entry || lines.length > 1 ? lines : []);
      return [...message.map((line) => paint('failed', line)), paint('skipped', `   Run it again: ${execution.rerun}`)];
    });
}

/** The scenarios that one resource kept from running, where there are several. */
function blockedTogether(scenarios: Scenario[]): { scenario: Scenario; message: string }[][] {
  const blocked = scenarios.flatMap((scenario) => {
    const message = blockerOf(scenario);
    return message ? { scenario, message } : [];
  });
  return groupBy(blocked, ({ message }) => resourceTroubleIn(message) ?? '').filter((group) => group.length > 1);
}

function blockedBlocks(group: { scenario: Scenario; message: string }[], report: Report, paint: Paint): Block[] {
  const message = group[0]?.message ?? '';
  const [cause = ''] = message.slice(message.indexOf(resourceTroubleIn(message) ?? '')).split('\nThe end of its log:');
  const more = group.length - MAX_SCENARIOS_OF_A_CAUSE;
  const names = group
    .slice(0, MAX_SCENARIOS_OF_A_CAUSE)
    .map(({ scenario }) => joinedLines(`${placeInTerminal(scenario, report)} › ${scenario.title}`));
  return [
    [
      paint(
        'heading',
        ` ${namedKinds(
          group.map(({ scenario }) => scenario),
          counted,
        )} failed for one cause`,
      ),
    ],
    indented('   ', headline(cause, 8)).map((line) => paint('failed', line)),
    indented('   ', [...names, ...(more > 0 ? [`and ${more} more`] : [])]).map((line) => paint('skipped', line)),
  ];
}

function changesLine({ scenarios, run }: Report): string[] {
  const marks: HistoryMark[] = ['newly-failing', 'fixed', 'slower'];
  const changes = marks.flatMap((mark) => {
    const count = scenarios.filter((scenario) => scenario.marks?.includes(mark)).length;
    return count > 0 ? `${count} ${mark.replace('-', ' ')}` : [];
  });
  if (run.slowerBy) changes.push(`the whole run ${run.slowerBy} times slower`);
  return changes.length > 0 ? [`Against earlier runs: ${changes.join(', ')}`] : [];
}

export function renderConsole(report: Report, { show, coloured, path }: ConsoleChoices): string {
  const paint = painter(coloured);
  const isShown = ({ status }: Scenario): boolean => show === 'all' || (show === 'failed' && status === 'failed');
  const blocked = blockedTogether(report.scenarios.filter(isShown));
  const told = new Set(blocked.flat().map(({ scenario }) => scenario));
  const scenarios = report.scenarios
    .filter((scenario) => isShown(scenario) && !told.has(scenario))
    .flatMap((scenario) => [
      [paint('skipped', joinedLines([placeInTerminal(scenario, report), ...(scenario.contexts ?? [])].join(' › ')))],
      ...scenarioBlocks(scenario, report, paint),
      ...errorBlocks(scenario, paint),
    ]);

  const warnings = [
    ...new Set(
      report.scenarios.filter((scenario) => !isShown(scenario)).flatMap((scenario) => warningLines(scenario, report)),
    ),
  ];
  const more = warnings.length - MAX_WARNINGS;
  const cautions = [
    ...warnings.slice(0, MAX_WARNINGS),
    ...(more > 0 ? [`The report has ${more} more.`] : []),
    ...(report.run.notices ?? []).map((notice) => `Warning: ${notice}`),
    ...knownIssueLines(report),
  ];
  const verdict = report.run.status === 'passed' ? 'heading' : 'failed';
  return `\n${joinBlocks([
    ...scenarios,
    ...blocked.flatMap((group) => blockedBlocks(group, report, paint)),
    indented('  ', cautions).map((line) => paint('pending', line)),
    [
      ...summaryLines(report).map((line) => paint(verdict, `  ${line}`)),
      ...indented('  ', [...changesLine(report), `Report: ${path}`]),
    ],
  ])}`;
}
