import { groupBy, uniqueNames } from '../model/building.js';
import { allSteps, capitalised, sentenceOf, shownAttempt } from '../model/queries.js';
import type { Case, Entry, Outline, Report, Scenario, Step, Story } from '../model/report-types.js';
import { drawTable } from '../text/draw-table.js';
import { linesOf, joinedLines } from '../text/lines.js';
import {
  caseHeading,
  caseStatusWord,
  isPrinted,
  keywordOf,
  narrativeOf,
  statusWord,
  summaryLines,
} from '../text/phrases.js';
import { joinBlocks, type Block } from '../text/scenario-text.js';

/** A line of a description that the parser would take for something else. */
const LOOKS_LIKE_GHERKIN =
  /^([@#|*]|"""|```|(Given|When|Then|And|But) |(Feature|Business Need|Ability|Rule|Background|Scenario[\w ]*|Examples?):)/;

function indent(lines: string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}

export function descriptionLines(texts: string[]): string[] {
  return texts.flatMap(linesOf).map((line) => (LOOKS_LIKE_GHERKIN.test(line.trim()) ? `> ${line}` : line).trimEnd());
}

export function tableLines(rows: string[][]): string[] {
  const cell = (text: string): string => linesOf(text.replace(/[\\|]/g, '\\$&')).join('\\n');
  return drawTable({ rows: rows.map((row) => row.map(cell)), ruled: false, alignRight: [] });
}

/** Gherkin has no `With` and no words of the user's own, so those follow `And`. */
export function gherkinStep(step: Step, report: Report): { keyword: string; text: string } {
  const text = joinedLines(sentenceOf(step.words)).trim();
  if (!step.phase) return { keyword: '*', text };
  if (['given', 'when', 'then', 'and', 'but'].includes(step.keyword ?? ''))
    return { keyword: capitalised(step.keyword ?? ''), text };
  const own = joinedLines(keywordOf(step, report)).replace(/^\p{Lu}/u, (letter) => letter.toLowerCase());
  return { keyword: 'And', text: `${own} ${text}`.trim() };
}

function stepLines(entries: Entry[], report: Report): string[] {
  const comment = (line: string): string => `# ${line}`;
  return entries.filter(isPrinted).flatMap((entry) => {
    if (entry.kind !== 'step') return [comment(joinedLines(entry.title) + (entry.kind === 'hook' ? ' (failed)' : ''))];
    const { keyword, text } = gherkinStep(entry, report);
    // A step can have one table, and no steps of its own. Comments keep the rest.
    const [first = [], ...others] = (entry.tables ?? []).map(({ rows }) => tableLines(rows));
    const nested = allSteps(entry.steps ?? [])
      .filter(isPrinted)
      .map((step) => joinedLines(sentenceOf(step.words)));
    const remarks = [...others.flat(), ...nested, ...(entry.comment ? [joinedLines(entry.comment)] : [])];
    const status = entry.status === 'failed' || entry.status === 'pending' ? [`(${entry.status})`] : [];
    return [`${keyword} ${text || '...'}`, ...indent([...first, ...[...remarks, ...status].map(comment)])];
  });
}

export function gherkinTags(tags: string[] = []): string[] {
  return tags.map((id) => `@${id.replace(/^@/, '').replace(/[\s@\p{Cc}]/gu, '_') || '_'}`);
}

function tagsOfCase({ executions }: Case, scenario: Scenario): string[] {
  return [...new Set(executions.flatMap(({ tags = scenario.tags ?? [] }) => tags))];
}

function tagLine(tags: string[]): string[] {
  return tags.length > 0 ? [gherkinTags(tags).join(' ')] : [];
}

function head(keyword: string, title: string, status: string, scenario: Pick<Scenario, 'tags' | 'description'>): Block {
  return [
    status === 'passed' ? [] : [`# ${capitalised(status)}`],
    tagLine(scenario.tags ?? []),
    [`${keyword}: ${joinedLines(capitalised(title))}`],
    indent(descriptionLines(scenario.description ? [scenario.description.trim()] : [])),
  ].flat();
}

/** Gherkin fills in every `<name>`, so a text that has one by chance would change its meaning in an outline. */
function isSafeOutline({ entries, columns }: Outline, { title, cases }: Scenario): boolean {
  const literal = [
    title,
    ...cases.flatMap(({ cells = [] }) => cells),
    ...allSteps(entries).flatMap(({ words, tables = [] }) => [
      sentenceOf(words.filter((word) => typeof word === 'string' || !word.placeholder)),
      ...tables.flatMap(({ rows }) => rows.flat()),
    ]),
  ].join('\n');
  return (
    columns.length > 0 &&
    columns.every(
      ({ name }) => /^[\p{L}\p{N}_]([\p{L}\p{N}_ ]*[\p{L}\p{N}_])?$/u.test(name) && !literal.includes(`<${name}>`),
    )
  );
}

function examplesLines(cases: Case[], { columns }: Outline): string[] {
  const [header = '', ...rows] = tableLines([columns.map(({ name }) => name), ...cases.map(({ cells = [] }) => cells)]);
  const lines = cases.flatMap((one, at) => {
    const remarks = [one.name && joinedLines(one.name), one.status !== 'passed' && `(${caseStatusWord(one)})`].filter(
      Boolean,
    );
    return [...(remarks.length > 0 ? [`# ${remarks.join(' ')}`] : []), rows[at] ?? ''];
  });
  return ['Examples:', ...indent([header, ...lines])];
}

function scenarioBlocks(scenario: Scenario, report: Report): Block[] {
  const { outline, cases, title } = scenario;
  if (outline && isSafeOutline(outline, scenario)) {
    const common = scenario.tags?.filter((tag) => cases.every((one) => tagsOfCase(one, scenario).includes(tag))) ?? [];
    const ownTags = (one: Case): string[] => tagsOfCase(one, scenario).filter((tag) => !common.includes(tag));
    return [
      [
        ...head('Scenario Outline', title, statusWord(scenario.status), { ...scenario, tags: common }),
        ...indent(stepLines(outline.entries, report)),
      ],
      ...groupBy(cases, (one) => ownTags(one).join(' ')).map((group) =>
        indent([...tagLine(ownTags(group[0])), ...examplesLines(group, outline)]),
      ),
    ];
  }
  return cases.map((one) => [
    ...head('Scenario', one.number === undefined ? title : `${title} (${caseHeading(one)})`, caseStatusWord(one), {
      ...scenario,
      tags: tagsOfCase(one, scenario),
    }),
    ...indent(stepLines(shownAttempt(one)?.entries ?? [], report)),
  ]);
}

export interface Feature {
  /** Such as `features/shop/orders.feature`. */
  path: string;
  name: string;
  story?: Story;
  scenarios: Scenario[];
}

/** One feature for each file, or for each story where a file has several. */
export function featuresOf({ scenarios, stories }: Report): Feature[] {
  const storyById = new Map(stories.map((story) => [story.id, story]));
  const unique = uniqueNames('-');
  return groupBy(scenarios, ({ file, story }) => `${story} ${file}`).map((group) => {
    const [{ file, story: id = '' }] = group;
    const story = storyById.get(id);
    const parts = file.replace(/(\.(spec|test))?\.[cm]?[jt]sx?$/, '').split('/');
    // In lower case, because two names that differ only in case are one file on Windows and macOS.
    const path = parts
      .map((part) => part.toLowerCase().replace(/[^\p{L}\p{N}\p{M}._-]|^\.|\.$/gu, '_') || '_')
      .join('/');
    return { path: `features/${unique(path)}.feature`, name: story?.title ?? file, story, scenarios: group };
  });
}

export function renderGherkin(report: Report): [path: string, text: string][] {
  const verdict =
    report.run.status === 'passed' && !report.run.dryRun ? [] : summaryLines(report).map((line) => `# ${line}`);
  return featuresOf(report).map(({ path, name, story, scenarios }) => {
    const blocksOf = (group: Scenario[]): Block[] =>
      group.flatMap((scenario) => scenarioBlocks(scenario, report).map(indent));
    const ruleOf = ({ contexts = [] }: Scenario): string => joinedLines(contexts.join(' › '));
    // Whatever follows a rule belongs to it, so the scenarios outside any group come first.
    const rules = groupBy(
      scenarios.filter(({ contexts }) => contexts),
      ruleOf,
    );
    const blocks = [
      [...verdict, `Feature: ${joinedLines(name)}`, ...indent(descriptionLines(story ? narrativeOf(story) : []))],
      ...blocksOf(scenarios.filter(({ contexts }) => !contexts)),
      ...rules.flatMap((group) => [[`Rule: ${ruleOf(group[0])}`], ...blocksOf(group)].map(indent)),
    ];
    return [path, joinBlocks(blocks)];
  });
}
