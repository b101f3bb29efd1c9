import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { CaseError, forCallerOf, succeeds } from './case-error.js';
import { Column, column, toColumn, type Converted, type Converter } from './column.js';
import { COMMENT_OR_CASE, mayBeValue } from './grid.js';
import { tidied } from './read-text.js';
import {
  citedLine,
  convertRows,
  checkedForCount,
  READ_OPTIONS,
  type Field,
  type RawRow,
  type ReadOptions,
} from './rows.js';
import { compileFormat, readingsOf, type SentenceFormat, type Slot } from './sentence-format.js';

export interface SentenceOptions extends ReadOptions {
  /** Lines that start with this are left out. The default is `#`, unless the format starts with one. */
  comment?: string | false;
}

type SlotsOf<Format extends string, Found = never> = Format extends `${string}{${infer Rest}`
  ? Rest extends `{${infer After}`
    ? SlotsOf<After, Found>
    : Rest extends `${infer Slot}}${infer After}`
      ? SlotsOf<After, Found | Slot>
      : Found
  : Found;
type NameOf<Slot> = Slot extends `${infer Name}:${string}` ? Name : Slot;
type NamesOf<Format extends string> = string extends Format ? string : NameOf<SlotsOf<Format>> & string;
type KindOf<Slot, Name extends string> = Slot extends `${Name}:${infer Kind extends keyof typeof column}`
  ? Kind
  : never;

type ValueOf<Format extends string, Name extends string, C> = Name extends keyof C
  ? Converted<C[Name]>
  : Name extends `${infer Index extends keyof C & number}`
    ? Converted<C[Index]>
    : [KindOf<SlotsOf<Format>, Name>] extends [never]
      ? string
      : Converted<(typeof column)[KindOf<SlotsOf<Format>, Name>]>;

type TupleOf<Format extends string, C, Done extends unknown[] = []> =
  `${Done['length']}` extends NamesOf<Format>
    ? TupleOf<Format, C, [...Done, ValueOf<Format, `${Done['length']}`, C>]>
    : Done;

/** An object for the slots `{a}` and `{b}`, and a tuple for `{0}` and `{1}`. */
type SentenceRow<Format extends string, C> =
  NamesOf<Format> extends `${number}` ? TupleOf<Format, C> : { [Name in NamesOf<Format>]: ValueOf<Format, Name, C> };

type SlotColumns<Format extends string> =
  NamesOf<Format> extends `${number}`
    ? readonly Converter[] | Readonly<Record<number, Converter>>
    : { readonly [Name in NamesOf<Format>]?: Converter };

/** The time that a line takes grows with the square of its length. */
const MAX_LINE = 2000;
const SOURCE = 'cases.sentences';

export function sentences<Format extends string, const C extends SlotColumns<Format>>(
  format: Format,
  lines: string | readonly string[],
  columns?: C,
  options: SentenceOptions = {},
): SentenceRow<Format, SlotColumns<Format> extends C ? unknown : C>[] {
  warnOfUnknownOptions(`${SOURCE}()`, options, ['comment', ...READ_OPTIONS]);
  return forCallerOf(sentences, () => {
    const compiled = compileFormat(format);
    const tuples = compiled.slots.every(({ name }) => /^\d+$/.test(name));
    const fields = fieldsOfSlots(format, compiled.slots, columns ?? {}, tuples);
    const { comment = format.trim().startsWith('#') ? false : '#' } = options;
    const filled = (Array.isArray(lines) ? (lines as string[]) : tidied(lines as string, SOURCE).split('\n'))
      .map((line, index) => ({ place: `${SOURCE}, line ${index + 1}`, text: line.trim() }))
      .filter(({ place, text }) => {
        if (!comment || !text.startsWith(comment)) return text;
        if (options.comment === undefined && mayBeValue(text) && readsAsCase(text, compiled, fields, options)) {
          throw new CaseError(`${place}: ${citedLine(text, fields)} ${COMMENT_OR_CASE}.`);
        }
        return false;
      });
    const rows = checkedForCount(filled, SOURCE, options.allowEmpty).map(({ place, text }): RawRow => {
      const refuse = (problem: string): never => {
        throw new CaseError(
          `${place}: ${citedLine(text, fields)} ${problem.replace('the format', () => `the format "${format}"`)}.`,
        );
      };
      const values = valuesOf(text, compiled, fields, options, refuse);
      return { values, name: text, place: (field) => `${place}, {${fields[field]?.name}}` };
    });
    return checkedForCount(convertRows(rows, fields, options, { tuples }), SOURCE, options.allowEmpty) as never;
  });
}

function fieldsOfSlots(format: string, slots: readonly Slot[], columns: object, tuples: boolean): Field[] {
  const names = [...new Set(slots.map(({ name }) => name))];
  if (tuples) names.sort((a, b) => Number(a) - Number(b));
  const gap = tuples ? names.findIndex((name, index) => name !== String(index)) : -1;
  if (gap >= 0)
    throw new CaseError(`The format "${format}" has no slot {${gap}}. Number the slots from 0, without gaps.`);
  const unknown = Object.keys(columns).find((name) => !names.includes(name));
  if (unknown)
    throw new CaseError(`There is a converter for "${unknown}", but the format "${format}" has no such slot.`);

  const given = new Map<string, unknown>(Object.entries(columns));
  const kinds = new Map(Object.entries(column).filter(([, converter]) => converter instanceof Column));
  return names.map((name) => {
    const kind = slots.find((slot) => slot.name === name && slot.kind !== undefined)?.kind ?? 'text';
    if (!kinds.has(kind)) {
      throw new CaseError(`The slot {${name}:${kind}} has no such type. Use one of ${[...kinds.keys()].join(', ')}.`);
    }
    return { name, column: toColumn(given.get(name) ?? kinds.get(kind), `The slot {${name}}`) };
  });
}

function fitsSlot(slot: Slot, text: string, fields: readonly Field[], options: ReadOptions): boolean {
  const own = fields.filter(({ name }) => name === slot.name);
  return succeeds(() => convertRows([{ values: [text], place: () => '' }], own, options));
}

/** The line follows the format, and its first value, with the `#`, has its slot's type. */
function readsAsCase(line: string, format: SentenceFormat, fields: readonly Field[], options: ReadOptions): boolean {
  const fits = (slot: Slot, text: string): boolean => slot !== format.slots[0] || fitsSlot(slot, text, fields, options);
  return line.length <= MAX_LINE && readingsOf(line, format, fits).length > 0;
}

function valuesOf(
  line: string,
  format: SentenceFormat,
  fields: readonly Field[],
  options: ReadOptions,
  refuse: (problem: string) => never,
): string[] {
  if (line.length > MAX_LINE) refuse('is longer than 2,000 characters, which is the limit');
  const readings = readingsOf(line, format);
  if (readings.length === 0) refuse('does not match the format');
  // Of several readings, the one wins that takes every quote as a quote, or in which every value has its slot's type.
  const unquoted = (_: Slot, text: string): boolean => !/"|(?<!\p{Script=Latin})'/u.test(text);
  const typed = (slot: Slot, text: string): boolean => fitsSlot(slot, text, fields, options);
  const both = (slot: Slot, text: string): boolean => unquoted(slot, text) && typed(slot, text);
  const narrowed =
    readings.length === 1 ? [readings] : [unquoted, both, typed].map((fits) => readingsOf(line, format, fits));
  const reading = narrowed.find(({ length }) => length === 1)?.[0];
  if (!reading) {
    return refuse("can be read in several ways by the format. Put quotes around a value that holds the format's words");
  }
  return fields.map(({ name }) => {
    const [text = '', ...again] = reading.filter((_, index) => format.slots[index]?.name === name);
    return again.every((other) => other === text) ? text : refuse(`has different values for {${name}} of the format`);
  });
}
