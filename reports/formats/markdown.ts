import { counted } from '../../framework/support/counted.js';
import { headline } from '../model/errors.js';
import { countOf } from '../model/kinds.js';
import { place } from '../model/places.js';
import {
  capitalised,
  failuresOf,
  numericColumns,
  sentenceOf,
  shownAttempt,
  shownExecution,
  withCauses,
} from '../model/queries.js';
import type { Attachment, Case, Entry, Failure, Report, Scenario, Status, Table, Word } from '../model/report-types.js';
import * as phrases from '../text/phrases.js';
import { withHeadings } from '../text/render-text.js';
import { joinBlocks, type Block } from '../text/scenario-text.js';
import { bold, escaped, fenced, link, quotedMarkdown, table } from './markdown-syntax.js';
import { lastPassLine, sourceLine } from './source-links.js';

/** GitHub drops a job summary of more than 1 MiB. */
const MAX_SUMMARY_BYTES = 1_000_000;
const MAX_LISTED = 50;

const ICONS: Record<Status, string> = {
  failed: '❌',
  interrupted: '🛑',
  flaky: '⚠️',
  'known-issue': '🐞',
  pending: '🚧',
  skipped: '⏭️',
  'expected-failure': '☑️',
  passed: '✅',
};

interface Page {
  report: Report;
  /** A job summary is not beside the attachments. */
  linksFiles: boolean;
}

function wordMarkdown(word: Word): string {
  const text = sentenceOf([word]);
  const markdown = (/^\s/.test(text) ? ' ' : '') + escaped(text);
  if (typeof word === 'string') return markdown;
  return word.differs ? `<ins>${markdown}</ins>` : bold(markdown);
}

function tableMarkdown(shown: Table): string[] {
  const hasHeader = shown.header === 'horizontal' || shown.header === 'both';
  const hasLabels = shown.header === 'vertical' || shown.header === 'both';
  const differing = new Set(shown.differingRows);
  return table({
    header: hasHeader ? shown.rows[0] : undefined,
    body: shown.rows.slice(hasHeader ? 1 : 0),
    alignRight: numericColumns(shown),
    isBold: (row, column) => (hasLabels && column === 0) || differing.has(row + Number(hasHeader)),
  });
}

function fileLinks(attachments: Attachment[] | undefined, { linksFiles }: Page): string[] {
  return linksFiles ? (attachments ?? []).flatMap(({ title, path }) => (path ? `📎 ${link(title, path)}` : [])) : [];
}

function entryLines(entries: Entry[], page: Page): string[] {
  return entries.filter(phrases.isPrinted).flatMap((entry): string[] => {
    if (entry.kind === 'section') return ['', `#### ${escaped(entry.title)}`, ''];
    if (entry.kind === 'hook') return [`- ${escaped(entry.title)} (failed)`];
    const sentence = entry.words.map(wordMarkdown).join('');
    const parts = [
      escaped(phrases.keywordOf(entry, page.report)),
      entry.differs ? `<ins>${sentence}</ins>` : sentence,
      entry.comment && escaped(`[${entry.comment}]`),
      entry.status !== 'passed' && `(${entry.status})`,
      ...fileLinks(entry.attachments, page),
    ];
    const beneath = [
      ...(entry.description ? ['', ...quotedMarkdown(entry.description), ''] : []),
      ...(entry.tables ?? []).flatMap((shown) => (shown.rows.length > 0 ? ['', ...tableMarkdown(shown), ''] : [])),
      ...entryLines(entry.steps ?? [], page),
    ];
    return [`- ${parts.filter(Boolean).join(' ').trim()}`, ...beneath.map((line) => line && `  ${line}`)];
  });
}

function paragraphs(texts: string[]): Block[] {
  return texts.map((text) => [escaped(text)]);
}

function failureText(failure: Failure): string {
  return withCauses(failure)
    .map(({ message }) => headline(message, 30).join('\n'))
    .join('\nCaused by: ');
}

function failureBlocks(one: Case, page: Page): Block[] {
  const attempt = shownAttempt(one);
  if (one.status !== 'failed' || !attempt) return [];
  const rerun = shownExecution(one)?.rerun;
  const prefix = one.number === undefined ? '' : `Case ${one.number}: `;
  return [
    ...failuresOf(attempt).map(({ failure }) => fenced(prefix + failureText(failure))),
    fileLinks(attempt.attachments, page),
    rerun ? fenced(rerun) : [],
  ];
}

function caseBlocks(one: Case, page: Page): Block[] {
  return [
    one.number === undefined ? [] : [`#### ${ICONS[one.status]} ${escaped(phrases.caseHeading(one))}`],
    entryLines(shownAttempt(one)?.entries ?? [], page),
    ...paragraphs(phrases.notesOfCase(one, page.report)),
    ...failureBlocks(one, page),
  ];
}

function bodyBlocks({ cases, outline }: Scenario, page: Page): Block[] {
  if (!outline) return cases.flatMap((one) => caseBlocks(one, page));
  const { rows, alignRight } = phrases.caseTable(cases, outline);
  return [
    entryLines(outline.entries, page),
    ['Cases:'],
    table({ header: rows[0], body: rows.slice(1), alignRight, isBold: (row) => cases[row]?.status === 'failed' }),
    ...paragraphs(phrases.notesOfTable(cases, page.report)),
    ...cases.flatMap((one) => failureBlocks(one, page)),
  ];
}

function scenarioBlocks(scenario: Scenario, page: Page, tagLinks: Map<string, string>): Block[] {
  const { status, title, description, tags, marks = [] } = scenario;
  const remarks = [
    ...(status === 'passed' ? [] : [phrases.statusWord(status)]),
    ...marks.filter((mark) => mark !== status),
  ];
  return [
    [
      `### ${ICONS[status]} ${escaped(capitalised(title))}${remarks.length > 0 ? ` (${remarks.join(', ').replaceAll('-', ' ')})` : ''}`,
    ],
    description ? quotedMarkdown(description) : [],
    lastPassLine(scenario, page.report.run),
    ...bodyBlocks(scenario, page),
    tags ? [`Tags: ${tags.map((id) => tagLinks.get(id) ?? escaped(id)).join(' ')}`] : [],
    ...paragraphs(phrases.notesOfScenario({ ...scenario, tags: undefined }, page.report)),
  ];
}

function tagLinksOf({ tags }: Report): Map<string, string> {
  return new Map(tags.map((tag) => [tag.id, link(tag.id, tag.link)]));
}

function headBlocks(report: Report): Block[] {
  const { status, dryRun, errors = [], notices = [] } = report.run;
  const icon =
    status !== 'passed' ? ICONS.failed : !dryRun && countOf(report.totals, 'passed') > 0 ? ICONS.passed : ICONS.skipped;
  return [
    [`# ${icon} ${escaped(report.title)}`],
    ...paragraphs([...phrases.summaryLines(report), ...notices.map((notice) => `Warning: ${notice}`)]),
    sourceLine(report.run),
    ...paragraphs(phrases.knownIssueLines(report).slice(0, MAX_LISTED)),
    ...errors
      .slice(0, MAX_LISTED)
      .flatMap((failure) => [['Error outside any scenario:'], fenced(failureText(failure))]),
  ];
}

/** Every scenario, for a wiki. */
export function renderMarkdown(report: Report): string {
  const tagLinks = tagLinksOf(report);
  const scenarios = withHeadings(report).flatMap(({ scenario, heading, story }) => [
    heading ? [`## ${escaped(heading)}`] : [],
    story ? [[bold(escaped(`Story: ${story.title}`)), ...phrases.narrativeOf(story).map(escaped)].join('<br>')] : [],
    ...scenarioBlocks(scenario, { report, linksFiles: true }, tagLinks),
  ]);
  return joinBlocks([...headBlocks(report), ...scenarios]);
}

function listBlocks(heading: string, items: string[]): Block[] {
  const more = items.length > MAX_LISTED ? [`and ${items.length - MAX_LISTED} more`] : [];
  return items.length > 0
    ? [[`## ${heading}`], [...items.slice(0, MAX_LISTED), ...more].map((item) => `- ${escaped(item.slice(0, 500))}`)]
    : [];
}

/** The totals and what needs attention, within the size of a GitHub Actions job summary. */
export function renderJobSummary(report: Report): string {
  const { scenarios, failureGroups } = report;
  const titled = (fits: (scenario: Scenario) => unknown): string[] =>
    scenarios.filter(fits).map((scenario) => `${capitalised(scenario.title)} (${place(scenario, report.run)})`);
  const causes = failureGroups
    .filter((group) => group.scenarios.length > 1)
    .map((group) => `${group.scenarios.length} scenarios: ${headline(group.message, 1).join('')}`);
  const head = joinBlocks([...headBlocks(report), ...listBlocks('Shared causes', causes)]);
  const tail = joinBlocks([
    ...listBlocks(
      'Flaky',
      titled(({ status }) => status === 'flaky'),
    ),
    ...listBlocks(
      'Known issues',
      titled(({ status }) => status === 'known-issue'),
    ),
    ...listBlocks(
      'Fixed',
      titled(({ marks }) => marks?.includes('fixed')),
    ),
    ...listBlocks('Warnings', [...new Set(scenarios.flatMap((scenario) => phrases.warningLines(scenario, report)))]),
  ]);

  const failed = scenarios.filter(({ status }) => status === 'failed' || status === 'interrupted');
  const tagLinks = tagLinksOf(report);
  const shown: string[] = [];
  let room = MAX_SUMMARY_BYTES - Buffer.byteLength(head + tail);
  for (const scenario of failed) {
    const [heading = [], ...rest] = scenarioBlocks(scenario, { report, linksFiles: false }, tagLinks);
    const text = joinBlocks([heading, [escaped(phrases.placeHeading(scenario))], ...rest]);
    room -= Buffer.byteLength(text) + 1;
    if (room < 0) break;
    shown.push(text);
  }
  const left = failed.length - shown.length;
  const rest = left > 0 ? `The report has ${counted(left, 'more failed scenario')}.\n` : '';
  return [head, failed.length > 0 ? '## Failed\n' : '', ...shown, rest, tail].filter(Boolean).join('\n');
}
