import { entriesOf, formatterFor, show } from '../wording/describe-value.js';
import { classFormatOf, traitsOf, type ClassFormats, type Formatter, type Formatting } from '../wording/formatter.js';
import type { Parameter } from '../wording/parameters.js';
import { createMasker, fingerprintsOf } from '../wording/fingerprints.js';
import { spellingsOf } from '../wording/secrets.js';
import { CaseError } from './case-error.js';
import { joined, Marked, notesOf, withoutNotes, type Marks } from './marks.js';

export interface CaseField {
  name: string;
  /** The name is only a position, which a title leaves out. */
  unnamed: boolean;
  /** The default wording, by which the report finds the value among the arguments of steps. */
  text: string;
  /** The value's name, or its formatted text. */
  label: string | undefined;
  /** What a title shows. */
  brief: string;
}

export interface PlannedCase {
  /** What the scenario gets. */
  row: unknown;
  marks: Marks;
  /** Like the fields, it has its secrets masked. */
  name: string | undefined;
  /** By position. A hidden field leaves a gap. */
  fields: (CaseField | undefined)[];
  secrets: string[];
}

interface Wording {
  /** A formatter for the whole row, or one for each field by its name or position. */
  format: unknown;
  classFormats: ClassFormats | undefined;
  /** The body's parameter for the row, which names single values and the parts of a tuple. */
  parameter(): Parameter | undefined;
}

/** `new Date()` differs between the process that lists the tests and the one that runs them. Its day rarely does. */
const DAY: ClassFormats[number] = [
  Date,
  (date: Date) => (Number.isNaN(date.getTime()) ? 'Invalid Date' : (date.toISOString().split('T')[0] ?? '')),
];

/** Takes the marks off the rows and words their fields. `mask` hides the secrets of all the rows. */
export function planCases(
  rows: readonly unknown[],
  wording: Wording,
): { planned: PlannedCase[]; mask: (text: string) => string } {
  const unusedFormats = new Set(typeof wording.format === 'function' ? [] : Object.keys(wording.format ?? {}));
  const planned = Array.from(rows, (row) => planCase(row, wording, unusedFormats));
  const [unused] = unusedFormats;
  // A misspelt name must not leave a secret in the titles.
  if (unused !== undefined && rows.length > 0) {
    throw new CaseError(
      `The option format names the field "${unused}", which no row has. For rows that are single values, give one formatter.`,
    );
  }

  const secrets = new Set(planned.flatMap((one) => one.secrets));
  if (secrets.size === 0) return { planned, mask: (text) => text };
  const mask = createMasker(fingerprintsOf([...secrets].flatMap(spellingsOf)));
  for (const one of planned) {
    one.name &&= mask(one.name);
    for (const field of one.fields) {
      if (field)
        Object.assign(field, {
          text: mask(field.text),
          label: field.label && mask(field.label),
          brief: mask(field.brief),
        });
    }
  }
  return { planned, mask };
}

function planCase(given: unknown, wording: Wording, unusedFormats: Set<string>): PlannedCase {
  const { format, classFormats } = wording;
  const value: unknown = given instanceof Marked ? given.value : given;
  const notes = notesOf(value);
  let marks = given instanceof Marked ? joined(notes ?? {}, given.marks) : (notes ?? {});
  const secrets = [...(marks.secrets ?? [])];
  const formatting: Formatting = { classFormats, secrets };
  const entries = entriesOfRow(value, classFormats);
  let row = notes?.secrets ? withoutNotes(value as object) : value;

  let fields = (entries ?? []).map(([key, inner]) => {
    const name = String(key);
    const bare: unknown = inner instanceof Marked ? inner.value : inner;
    const innerMarks = inner instanceof Marked ? joined(notesOf(bare) ?? {}, inner.marks) : notesOf(bare);
    if (inner instanceof Marked || innerMarks?.secrets) {
      if (row === value) row = withoutNotes(value as object);
      Reflect.set(row as object, name, notesOf(bare)?.secrets ? withoutNotes(bare as object) : bare);
    }
    if (innerMarks) {
      // A value that is skipped or tagged skips or tags every case that has it.
      const { name: _name, label: _label, secrets: innerSecrets = [], ...shared } = innerMarks;
      marks = joined(shared, marks);
      secrets.push(...innerSecrets);
    }
    const formats = format as Record<string, Formatter<never> | undefined> | undefined;
    const formatter = typeof formats === 'object' && Object.hasOwn(formats, name) ? formats[name] : undefined;
    unusedFormats.delete(name);
    const field = fieldOf(name, bare, formatterFor(bare, formatter), innerMarks?.name ?? innerMarks?.label, formatting);
    return field && typeof key === 'number' ? Object.assign(field, nameInTuple(key, wording.parameter())) : field;
  });

  if (!entries || typeof format === 'function') {
    const { name = 'arg2' } = wording.parameter() ?? {};
    const unnamed = name === 'arg2' || name.startsWith('_');
    const formatter = typeof format === 'function' ? (format as Formatter<never>) : undefined;
    const field = fieldOf(unnamed ? 'value' : name, row, formatter, marks.label, formatting);
    fields = [field && { ...field, unnamed }];
  }
  return { row, marks, name: marks.name, fields, secrets };
}

/** Nothing for a row that is one value: a number, a date, or an object that has a wording of its own. */
function entriesOfRow(row: unknown, classFormats: ClassFormats | undefined): [unknown, unknown][] | undefined {
  if (Array.isArray(row)) return [...row.entries()];
  if (typeof row !== 'object' || row === null) return undefined;
  const prototype: unknown = Object.getPrototypeOf(row);
  if (prototype === Object.prototype || prototype === null) return Object.entries(row);
  if (row instanceof Map || row.toString !== Object.prototype.toString || classFormatOf(row, classFormats))
    return undefined;
  const entries = entriesOf(row);
  return entries.length > 0 ? entries : undefined;
}

function nameInTuple(position: number, parameter: Parameter | undefined): Pick<CaseField, 'name' | 'unnamed'> {
  const name = parameter?.elements?.[position];
  return { name: name ?? `value ${position + 1}`, unnamed: name === undefined };
}

function fieldOf(
  name: string,
  value: unknown,
  formatter: Formatter<never> | undefined,
  given: string | undefined,
  formatting: Formatting,
): CaseField | undefined {
  const secretsBefore = formatting.secrets.length;
  const shown = show(value, formatter, formatting, name);
  if (shown.hidden) return undefined;
  const isSecret = formatting.secrets.length > secretsBefore || traitsOf(formatter).secret;
  const text = formatter && !isSecret ? show(value, undefined, formatting, name).text : shown.text;
  const label = given ?? (shown.text === text ? undefined : shown.text);
  let brief = label ?? text;
  if (!formatter && label === undefined && typeof value === 'object' && /\dT\d/.test(text)) {
    brief = show(
      value,
      undefined,
      { ...formatting, classFormats: [...(formatting.classFormats ?? []), DAY] },
      name,
    ).text;
  }
  return { name, unnamed: false, text, label, brief };
}
