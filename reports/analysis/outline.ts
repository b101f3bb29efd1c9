import { flag, groupBy, some, uniqueNames } from '../model/building.js';
import { isNumber, shownAttempt } from '../model/queries.js';
import type { Case, Entry, MarkedWord, Outline, Section, Step, StepStatus, Word } from '../model/report-types.js';

interface Field {
  name: string;
  text: string;
  label?: string;
}

/** A case with the row that it was given. */
export interface Row {
  case: Case;
  fields: Field[];
}

/** One argument of the outline, and what each case has there. A case that did not get that far has nothing. */
interface Slot {
  word: MarkedWord;
  values: (MarkedWord | undefined)[];
}

/** What one case has at some level of nesting. After a failure or a skip, the end can be missing. */
interface Lines {
  entries: (Step | Section)[];
  whole: boolean;
}

type PlainWording = (word: MarkedWord) => string | undefined;

function linesOf(entries: Entry[] | undefined, whole: boolean): Lines {
  const visible = (entry: Entry): entry is Step | Section =>
    entry.kind === 'section' || (entry.kind === 'step' && !entry.hidden);
  return { entries: entries?.filter(visible) ?? [], whole };
}

/** All of a line but the values of its arguments, and the space that an empty argument takes with it. */
function shapeOf(entry: Step | Section): string {
  if (entry.kind === 'section') return entry.title;
  const words = entry.words.map((word) => (typeof word === 'string' ? word.trim() : [word.argument])).filter(Boolean);
  return JSON.stringify([entry.keyword, words, entry.comment, entry.tables]);
}

function ownLength({ words }: Step): number {
  return words.reduce((sum, word) => sum + (typeof word === 'string' ? word.length : 0), 0);
}

function sharedStatus(steps: Step[]): StepStatus {
  const order: StepStatus[] = ['passed', 'failed', 'pending'];
  return order.find((status) => steps.some((step) => step.status === status)) ?? 'skipped';
}

/** The lines that all cases share, or nothing if they differ. It adds their arguments to `slots`. */
function fold(cases: Lines[], slots: Slot[]): (Step | Section)[] | undefined {
  const longest = cases.reduce(
    (best, { entries }) => (entries.length > best.length ? entries : best),
    [] as Lines['entries'],
  );
  if (cases.some(({ entries, whole }) => whole && entries.length < longest.length)) return undefined;

  const folded: (Step | Section)[] = [];
  for (const [at, model] of longest.entries()) {
    const shape = shapeOf(model);
    const peers = cases.map(({ entries }) => entries[at]);
    if (peers.some((peer) => peer && (peer.kind !== model.kind || shapeOf(peer) !== shape))) return undefined;
    if (model.kind === 'section') {
      folded.push(model);
      continue;
    }
    const steps = peers as (Step | undefined)[];
    const argumentsOfSteps = steps.map((step) => step?.words.filter((word) => typeof word !== 'string'));
    const spacious = steps.reduce<Step>(
      (best, step) => (step && ownLength(step) > ownLength(best) ? step : best),
      model,
    );
    let position = 0;
    const words = spacious.words.map((word): Word => {
      if (typeof word === 'string') return word;
      const slot = { word: { ...word }, values: argumentsOfSteps.map((words) => words?.[position]) };
      position++;
      slots.push(slot);
      return slot.word;
    });
    const nested = fold(
      steps.map((step) => linesOf(step?.steps, step?.status === 'passed')),
      slots,
    );
    if (!nested) return undefined;
    const { duration, errors, attachments, ...shared } = model;
    folded.push({
      ...shared,
      words,
      status: sharedStatus(steps.filter((step) => step !== undefined)),
      steps: some(nested as Step[]),
    });
  }
  return folded;
}

/** The name of the row field that an argument equals in every case. The one named like the parameter is preferred. */
function fieldOf({ word, values }: Slot, rows: Row[], plainOf: PlainWording): string | undefined {
  const equals = (name: string): boolean =>
    values.every((value, at) => {
      const field = rows[at]?.fields.find((candidate) => candidate.name === name);
      return !value || (field && (field.text === (plainOf(value) ?? value.text) || field.label === value.text));
    });
  const names = rows[values.findIndex(Boolean)]?.fields.map(({ name }) => name).filter(equals) ?? [];
  return names.find((name) => name === word.argument) ?? names[0];
}

interface Column {
  name: string;
  whenEmpty?: string;
  cells: string[];
}

function columnsOf(slots: Slot[], rows: Row[], plainOf: PlainWording): Column[] {
  const varying = slots.flatMap((slot) => {
    const field = fieldOf(slot, rows, plainOf);
    const cells = slot.values.map((value, at) => {
      const given = rows[at]?.fields.find(({ name }) => name === field);
      const formatted = value && plainOf(value) !== undefined;
      return formatted ? value.text : (given?.label ?? value?.text ?? given?.text);
    });
    const texts = slot.values.map(
      (value, at) => value?.text ?? rows[at]?.fields.find(({ name }) => name === field)?.text,
    );
    const seen = slot.values.filter((value) => value !== undefined);
    // Where only one case got this far, its row is all that tells a parameter from a constant.
    const compared = seen.length > 1 ? seen.map(({ text }) => text) : texts.filter((text) => text !== undefined);
    return new Set(compared).size > 1 ? [{ ...slot, field, cells }] : [];
  });

  const groups = groupBy(varying, ({ cells }) => JSON.stringify(cells));
  const unique = uniqueNames();
  // The names of fields are handed out first, so that it is a parameter's name that gets a number.
  const fieldNames = groups.map(([{ field }]) => field && unique(field));
  return groups.map((group, at) => {
    const name = fieldNames[at] || unique(group[0].word.argument ?? '');
    for (const { word } of group) Object.assign(word, { text: name, placeholder: true });
    const [{ cells, values }] = group;
    const unworded = new Set(values.flatMap((value) => (value?.text === '' ? [plainOf(value)] : [])));
    const whenEmpty = unworded.size === 1 && !cells.includes(undefined) ? [...unworded][0] : undefined;
    return { name, whenEmpty, cells: cells.map((cell) => cell ?? '') };
  });
}

/** With no step to go by, as when every case was skipped, the table shows the rows as they were given. */
function columnsOfRows(rows: Row[]): Column[] {
  const names = new Set(rows.flatMap(({ fields }) => fields.map(({ name }) => name)));
  return [...names].map((name) => ({
    name,
    cells: rows.map((row) => row.case.fields?.find((field) => field.name === name)?.text ?? ''),
  }));
}

/** Folds cases that have the same steps into an outline, and gives each case its cells. */
export function foldCases(rows: Row[], plainOf: PlainWording): Outline | undefined {
  const slots: Slot[] = [];
  const attempts = rows.map((row) => shownAttempt(row.case));
  const entries = fold(
    attempts.map((attempt) => linesOf(attempt?.entries, attempt?.status === 'passed')),
    slots,
  );
  if (!entries) return undefined;
  const columns = entries.length > 0 ? columnsOf(slots, rows, plainOf) : columnsOfRows(rows);
  for (const [at, row] of rows.entries()) row.case.cells = columns.map(({ cells }) => cells[at] ?? '');
  return {
    entries,
    columns: columns.map(({ name, whenEmpty, cells }) => ({
      name,
      whenEmpty,
      numeric: flag(cells.every((cell) => !cell || isNumber(cell))),
    })),
  };
}
