import { library } from '../../framework/support/libraries.js';
import { some } from '../model/building.js';
import { sentenceOf, shownAttempt } from '../model/queries.js';
import type { Case, Entry, Step, Word } from '../model/report-types.js';

/** Sequences that are further apart count as having nothing in common, which keeps the comparison quick. */
const MAX_EDITS = 200;

/** For each position in `model` that `other` shares, where `other` has it. */
function matches(model: string[], other: string[]): Map<number, number> {
  const found = new Map<number, number>();
  let [inModel, inOther] = [0, 0];
  const changes = library('diff').diffArrays(model, other, { maxEditLength: MAX_EDITS });
  for (const { added, removed, count } of changes ?? []) {
    if (!added && !removed) for (let at = 0; at < count; at++) found.set(inModel + at, inOther + at);
    if (!added) inModel += count;
    if (!removed) inOther += count;
  }
  return found;
}

/** For each sequence, the positions of the items that all sequences share, in order. */
function commonTo(sequences: string[][]): number[][] {
  const [model = []] = sequences;
  const all = sequences.map((sequence) => matches(model, sequence));
  const shared = [...model.keys()].filter((at) => all.every((found) => found.has(at)));
  return all.map((found) => shared.map((at) => found.get(at) ?? 0));
}

/** An argument is compared as a whole, and other text word by word. */
function piecesOf(words: Word[]): Word[] {
  return words.flatMap((word): Word[] => (typeof word === 'string' ? (word.match(/\s+|\S+/g) ?? []) : [word]));
}

/** Marks what differs between lines that stand at the same place in their cases. */
function markWords(steps: Step[]): void {
  const pieces = steps.map(({ words }) => piecesOf(words));
  const compared = pieces.map((line) => line.filter((piece) => typeof piece !== 'string' || piece.trim()));
  const common = commonTo(compared.map((line) => line.map((piece) => sentenceOf([piece]))));
  const [first] = steps;
  const restDiffers = steps.some(({ keyword, comment }) => keyword !== first?.keyword || comment !== first?.comment);
  for (const [at, step] of steps.entries()) {
    const shared = new Set(common[at]);
    if (restDiffers || shared.size === 0) step.differs = true;
    else step.words = marked(pieces[at] ?? [], shared);
  }
  markRows(steps);
}

function marked(pieces: Word[], shared: Set<number>): Word[] {
  const words: Word[] = [];
  let position = 0;
  for (const piece of pieces) {
    const isSpace = typeof piece === 'string' && !piece.trim();
    const last = words.at(-1);
    if (!isSpace && !shared.has(position++))
      words.push({ ...(typeof piece === 'string' ? { text: piece } : piece), differs: true });
    else if (typeof piece === 'string' && typeof last === 'string') words[words.length - 1] = last + piece;
    else words.push(piece);
  }
  return words;
}

function markRows(steps: Step[]): void {
  const count = steps.reduce((most, { tables }) => Math.max(most, tables?.length ?? 0), 0);
  for (let position = 0; position < count; position++) {
    const tables = steps.map((step) => step.tables?.[position]);
    const common = commonTo(tables.map((table) => table?.rows.map((row) => JSON.stringify(row)) ?? []));
    for (const [at, table] of tables.entries()) {
      const shared = new Set(common[at]);
      if (table) table.differingRows = some([...table.rows.keys()].filter((row) => !shared.has(row)));
    }
  }
}

function visibleSteps(entries: Entry[]): Step[] {
  return entries.flatMap((entry) =>
    entry.kind === 'step' && !entry.hidden ? [entry, ...visibleSteps(entry.steps ?? [])] : [],
  );
}

/** Marks the lines, words and table rows that not every case has. */
export function markDifferences(cases: Case[]): void {
  const lists = cases.map((one) => visibleSteps(shownAttempt(one)?.entries ?? [])).filter((steps) => steps.length > 0);
  if (lists.length < 2) return;
  const shapeOf = ({ words }: Step): string => words.map((word) => (typeof word === 'string' ? word : '\0')).join('');
  const anchors = commonTo(lists.map((steps) => steps.map(shapeOf)));
  const anchorCount = anchors[0]?.length ?? 0;

  for (let anchor = 0; anchor <= anchorCount; anchor++) {
    const gaps = lists.map((steps, at) => steps.slice((anchors[at]?.[anchor - 1] ?? -1) + 1, anchors[at]?.[anchor]));
    const length = gaps[0]?.length ?? 0;
    if (gaps.every((gap) => gap.length === length)) {
      for (let line = 0; line < length; line++) markWords(gaps.flatMap((gap) => gap[line] ?? []));
    } else {
      for (const step of gaps.flat()) step.differs = true;
    }
    if (anchor < anchorCount) markWords(lists.flatMap((steps, at) => steps[anchors[at]?.[anchor] ?? -1] ?? []));
  }
}
