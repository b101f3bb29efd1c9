import { capitalised, numericColumns, sentenceOf, shownAttempt } from '../model/queries.js';
import type { Case, Entry, Report, Scenario, Step, Table } from '../model/report-types.js';
import { drawTable, padded, widthOf } from './draw-table.js';
import { linesOf, joinedLines } from './lines.js';
import {
  caseHeading,
  caseTable,
  headingMark,
  isPrinted,
  keywordOf,
  notesOfCase,
  notesOfScenario,
  notesOfTable,
} from './phrases.js';

/** Colours a text by a status, or as a `heading`. */
export type Paint = (role: string, text: string) => string;

interface Style {
  report: Report;
  paint: Paint;
}

/** Lines that stand together. An empty line goes between two blocks. */
export type Block = string[];

const INDENT = '   ';

export function indented(indent: string, texts: string[]): Block {
  return texts.flatMap((text) => linesOf(text)).map((line) => (indent + line).trimEnd());
}

export function joinBlocks(blocks: Block[]): string {
  return blocks.flatMap((block) => (block.length > 0 ? `${block.join('\n')}\n` : [])).join('\n');
}

function withMark(line: string, mark: string | undefined, role: string, { paint }: Style): string {
  return mark ? paint(role, `${line} (${mark})`) : line;
}

/** Carets for under the words that differ, one text for each line of the sentence. */
function caretsOf({ words, differs }: Step): string[] {
  const carets = [''];
  let previous = false;
  for (const word of words) {
    const marked = differs ?? (typeof word !== 'string' && Boolean(word.differs));
    for (const [at, line] of linesOf(sentenceOf([word])).entries()) {
      const before = at > 0 ? '' : (carets.pop() ?? '');
      const joined = marked && previous ? before.replace(/\^ $/, '^^') : before;
      carets.push(joined + (marked ? '^' : ' ').repeat(widthOf(line)));
    }
    if (word !== ' ') previous = marked;
  }
  return carets.map((line) => line.trimEnd());
}

function sentenceLines(step: Step, lead: string, style: Style): Block {
  const margin = (): string => ' '.repeat(widthOf(lead));
  const texts = linesOf(sentenceOf(step.words) + (step.comment ? ` [${step.comment}]` : ''));
  const anyDiffers = step.differs ?? step.words.some((word) => typeof word !== 'string' && word.differs);
  const carets = anyDiffers ? caretsOf(step) : [];
  const lines: Block = [];
  texts.forEach((text, at) => {
    const mark = at === texts.length - 1 && step.status !== 'passed' ? step.status : undefined;
    lines.push(withMark(((at === 0 ? lead : margin()) + text).trimEnd(), mark, step.status, style));
    if (carets[at]) lines.push(margin() + carets[at]);
  });
  return lines;
}

function tableLines(table: Table, indent: string): Block {
  const ruled = table.header === 'horizontal' || table.header === 'both';
  const drawn = drawTable({
    rows: table.rows,
    ruled,
    alignRight: numericColumns(table),
    pointedAt: table.differingRows,
  });
  return drawn.map((line) => indent + line);
}

function entryBlocks(entries: Entry[], style: Style): Block[] {
  const { report } = style;
  const printed = entries.filter(isPrinted);
  const keywords = printed.flatMap((entry) => (entry.kind === 'step' ? joinedLines(keywordOf(entry, report)) : []));
  const isPlain = printed.every((entry) => entry.kind === 'step' && !entry.phase);
  const width = [...keywords, report.keywords.given ?? ''].reduce((widest, word) => Math.max(widest, widthOf(word)), 0);
  const margin = isPlain ? INDENT : INDENT + ' '.repeat(width + 1);

  let open: Block = [];
  const blocks = [open];
  const standApart = (block: Block): void => void blocks.push(block, (open = []));
  const addStep = (step: Step, depth: number): void => {
    const keyword = joinedLines(keywordOf(step, report));
    const nestedMargin = margin + '  '.repeat(depth);
    const lead = !keyword
      ? nestedMargin
      : depth > 0
        ? `${nestedMargin}${keyword} `
        : `${INDENT}${padded(keyword, width, true)} `;
    for (const line of sentenceLines(step, lead, style)) open.push(line);
    for (const table of step.tables ?? []) {
      if (table.rows.length > 0) standApart(tableLines(table, `${depth > 0 ? nestedMargin : INDENT}  `));
    }
    for (const nested of step.steps?.filter(isPrinted) ?? []) addStep(nested, depth + 1);
  };
  for (const entry of printed) {
    if (entry.kind === 'step') addStep(entry, 0);
    else if (entry.kind === 'section') standApart([style.paint('heading', INDENT + joinedLines(entry.title))]);
    else open.push(withMark(margin + joinedLines(entry.title), 'failed', 'failed', style));
  }
  return blocks;
}

function caseBlocks(one: Case, style: Style): Block[] {
  return [...entryBlocks(shownAttempt(one)?.entries ?? [], style), indented(INDENT, notesOfCase(one, style.report))];
}

function bodyBlocks({ cases, outline, totalCases }: Scenario, style: Style): Block[] {
  if (outline) {
    const paint = (line: string, row: number): string => style.paint(cases[row - 1]?.status ?? '', line);
    return [
      ...entryBlocks(outline.entries, style),
      ['  Cases:'],
      drawTable({ ...caseTable(cases, outline), ruled: true, paint }).map((line) => INDENT + line),
      indented(INDENT, notesOfTable(cases, style.report)),
    ];
  }
  if (totalCases === undefined) return cases.flatMap((one) => caseBlocks(one, style));
  return cases.flatMap((one) => [
    [withMark(`  ${joinedLines(caseHeading(one))}`, headingMark(one), one.status, style)],
    ...caseBlocks(one, style),
  ]);
}

export function scenarioBlocks(scenario: Scenario, report: Report, paint: Paint = (_role, text) => text): Block[] {
  const style = { report, paint };
  const [only] = scenario.totalCases === undefined ? scenario.cases : [];
  const title = paint('heading', ` ${joinedLines(capitalised(scenario.title))}`);
  return [
    [withMark(title, only && headingMark(only), scenario.status, style)],
    indented(INDENT, scenario.description ? [scenario.description.trim()] : []),
    ...bodyBlocks(scenario, style),
    indented(INDENT, notesOfScenario(scenario, report)),
  ];
}
