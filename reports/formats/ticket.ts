/** One failure as a short Markdown text, for a ticket or a coding assistant. The HTML viewer bundles this too. */
import { headline } from '../model/errors.js';
import { lineAddress, place } from '../model/places.js';
import { capitalised, failuresOf, sentenceOf, targetOf, withCauses } from '../model/queries.js';
import type { Attempt, Case, ChangedTable, Entry, Event, Execution, Report, Scenario } from '../model/report-types.js';
import { joinedLines } from '../text/lines.js';
import { escaped, fenced, link } from './markdown-syntax.js';
import { lastPassLine, sourceLine } from './source-links.js';

const MOST = {
  steps: 25,
  errors: 3,
  errorLines: 15,
  callLogLines: 4,
  events: 12,
  tables: 5,
  rows: 2,
  value: 60,
  characters: 300,
};

export interface FailedTest {
  scenario: Scenario;
  one: Case;
  execution: Execution;
}

/** The last attempt that went wrong. */
function failedAttemptOf({ attempts }: Execution): Attempt | undefined {
  return attempts.findLast((attempt) => failuresOf(attempt).length > 0);
}

export function sourceOfEvent({ kind, source }: Event): string {
  const what = { console: 'console', exception: 'script', request: 'request', log: '', mail: 'mail' }[kind];
  return [source, what].filter(Boolean).join(' ');
}

function shortened(line: string, most: number = MOST.characters): string {
  return line.length > most ? `${line.slice(0, most)}...` : line;
}

function stepLines(entries: Entry[], { keywords }: Report): string[] {
  const lines = entries.flatMap((entry) => {
    if (entry.kind !== 'step') return entry.kind === 'hook' ? `${entry.title} (failed)` : entry.title;
    if (entry.hidden && entry.status !== 'failed') return [];
    const { keyword = '', words, status } = entry;
    const lead = Object.hasOwn(keywords, keyword) ? keywords[keyword] : keyword;
    return `${lead} ${sentenceOf(words)}${status === 'passed' ? '' : ` (${status})`}`.trim();
  });
  const end = Math.max(MOST.steps, lines.findIndex((line) => line.endsWith('(failed)')) + 1);
  const start = end - MOST.steps;
  return [...(start > 0 ? ['...'] : []), ...lines.slice(start, end), ...(lines.length > end ? ['...'] : [])];
}

function errorLines(attempt: Attempt, { run }: Report): string[][] {
  return failuresOf(attempt)
    .slice(0, MOST.errors)
    .map(({ failure }) => [
      ...withCauses(failure).flatMap(({ message }, at) =>
        headline((at > 0 ? 'Caused by: ' : '') + message, MOST.errorLines),
      ),
      ...headline(failure.message.split(/^Call log:/m)[1] ?? '', MOST.callLogLines),
      ...(failure.location ? [`at ${place(failure.location, run)}`] : []),
    ]);
}

function eventLines(events: Event[]): string[] {
  const shown = [...new Set([...events.filter(({ error }) => error), ...events.toReversed()])].slice(0, MOST.events);
  return events
    .filter((event) => shown.includes(event))
    .map((event) => `${sourceOfEvent(event)}: ${event.text.split('\n', 2).join('')}`);
}

/** Such as `1 added, 2 changed`. */
export function tallyOfRows({ added, changed, deleted }: ChangedTable): string {
  return Object.entries({ added, changed, deleted })
    .flatMap(([word, count]) => (count ? `${count} ${word}` : []))
    .join(', ');
}

function rowLines(changes: ChangedTable): string[] {
  const { table, columns, rows } = changes;
  const first = rows.slice(0, MOST.rows).map(({ before, after }) => {
    const values = columns.map((name, at) => {
      const [was, is] = [before?.[at], after?.[at]].map((value) => value && shortened(joinedLines(value), MOST.value));
      return `${name}=${before && after && was !== is ? `${was} -> ${is}` : after ? is : was}`;
    });
    return `  ${before && after ? '~' : after ? '+' : '-'} ${values.join(', ')}`;
  });
  return [`${table}: ${tallyOfRows(changes)}`, ...first];
}

export function ticketOf({ scenario, one, execution }: FailedTest, report: Report): string {
  const { run } = report;
  const attempt = failedAttemptOf(execution);
  const { events = [], tables = [] } = attempt?.evidence ?? {};
  const row = one.name ?? one.fields?.map(({ name, text }) => `${name} = ${text}`).join(', ');
  const which = [one.number && `case ${one.number}: ${row}`, targetOf(execution)].filter(Boolean).join(', ');
  const title = [...(scenario.contexts ?? []), capitalised(scenario.title)].join(' › ') + (which && ` (${which})`);
  const block = (lines: string[], heading?: string): string[][] =>
    lines.length > 0 ? [heading ? [heading] : [], fenced(lines.map((line) => shortened(line)).join('\n'))] : [];
  const blocks = [
    [`## ${escaped(shortened(title))}`],
    [
      [link(place(scenario, run), lineAddress(scenario, run)), ...sourceLine(run), run.startedAt.slice(0, 10)].join(
        ' · ',
      ),
    ],
    lastPassLine(scenario, run),
    ...block(stepLines(attempt?.entries ?? [], report)),
    ...(attempt ? errorLines(attempt, report) : []).flatMap((lines) => block(lines)),
    ...block(eventLines(events), 'Meanwhile:'),
    ...block(
      [
        ...tables.slice(0, MOST.tables).flatMap(rowLines),
        ...tables.slice(MOST.tables).map((each) => `${each.table}: ${tallyOfRows(each)}`),
      ],
      'In the database:',
    ),
    ...(execution.rerun ? [['Run it again:'], fenced(execution.rerun)] : []),
  ];
  return blocks.flatMap((lines) => (lines.length > 0 ? `${lines.join('\n')}\n` : [])).join('\n');
}
