import { CaseError, cited, ValueError } from './case-error.js';
import { readDate, type DateStyle } from './dates.js';
import { membersOf, type EnumLike } from './enums.js';
import { checkedNumber, readNumber, type NumberStyle } from './numbers.js';

export interface Style {
  number: NumberStyle;
  date: DateStyle;
}

interface Traits {
  /** Which values of the source can prove how this column's are written. */
  kind?: 'number' | 'date';
  /** What a missing value, `null` or a null word becomes. Without it they are errors. */
  missing?: () => unknown;
  /** An empty cell counts as missing. */
  optional?: true;
  secret?: true;
  /** It wants a workbook's cell as the sheet shows it. */
  text?: true;
  /** The user's function or schema. */
  own?: true;
}

/** One of the converters on `column`. */
export class Column<T> {
  constructor(
    /** Gets the text of a cell, or any value of a JSON file. */
    readonly read: (value: unknown, style: Style) => T,
    readonly traits: Traits = {},
  ) {}
}

/** The part of https://standardschema.dev that we use. */
interface StandardSchema<T> {
  readonly '~standard': {
    readonly validate: (value: unknown) => unknown;
    readonly types?: { readonly output: T } | undefined;
  };
}

interface SchemaResult {
  value?: unknown;
  issues?: readonly { message: string; path?: readonly (PropertyKey | { key: PropertyKey })[] }[];
}

/**
 * Turns a cell into a value: one of `column`, any function, or a Standard Schema validator such as zod's.
 *
 * @example
 * const isbn: Converter<string> = (text) => text.replaceAll('-', '');
 */
export type Converter<T = unknown> = Column<T> | StandardSchema<T> | ((text: string) => T);

export type Converted<C> =
  C extends Column<infer T>
    ? T
    : C extends StandardSchema<infer T>
      ? T
      : C extends (text: never) => infer T
        ? T
        : never;

export type Columns = Readonly<Record<string, Converter>>;
export type RowOf<C> = { -readonly [Name in keyof C]: Converted<C[Name]> };

export function toColumn(converter: unknown, name: string): Column<unknown> {
  if (converter instanceof Column) return converter;
  if (converter === column.optional || converter === column.oneOf) {
    throw new CaseError(`The converter of ${name} needs an argument, as in column.optional(column.text).`);
  }
  if (isSchema(converter)) {
    const read = (value: unknown): unknown => fromExact(value, validated(converter, value));
    return new Column(read, { missing: () => read(undefined), own: true });
  }
  if (typeof converter !== 'function') {
    throw new CaseError(`${name} has no converter. Give it one of \`column\`, a function or a Standard Schema.`);
  }
  const read = (value: unknown): unknown => {
    const result: unknown = converter(value);
    if (Number.isNaN(result)) throw new ValueError('is not a number');
    return fromExact(value, settled(result));
  };
  return new Column(read, { own: true });
}

export function isSchema(value: unknown): value is StandardSchema<unknown> {
  return Object(value) === value && typeof (value as StandardSchema<unknown>)['~standard']?.validate === 'function';
}

/** JSON's `1e23` is a number, and `BigInt` would give the digits of its rounding. */
function fromExact(value: unknown, result: unknown): unknown {
  if (typeof result !== 'bigint' || typeof value !== 'number' || Math.abs(value) <= Number.MAX_SAFE_INTEGER)
    return result;
  if (String(result) === String(value)) return result;
  throw new ValueError('is too large for a number to hold exactly. Write out its digits, with no point or exponent');
}

function settled<T>(result: T): T {
  if (!(result instanceof Promise)) return result;
  result.catch(() => undefined);
  throw new ValueError('went to an asynchronous converter. Playwright lists tests synchronously, so it cannot wait');
}

function validated(schema: StandardSchema<unknown>, input: unknown): unknown {
  const { value, issues } = settled(schema['~standard'].validate(input)) as SchemaResult;
  if (!issues) return value;
  const messages = issues.map(({ message, path = [] }) => {
    const keys = path.map((part) => String(typeof part === 'object' ? part.key : part));
    return keys.length > 0 ? `${keys.join('.')}: ${message}` : message;
  });
  throw new ValueError(`is not valid: ${messages.join('; ')}`);
}

function filled(value: unknown, what: string): string {
  if (typeof value === 'object') throw new ValueError(`is not ${what}`);
  const text = String(value).trim();
  if (!text) throw new ValueError(`is empty, but must be ${what}. Fill it in, or use column.optional`);
  return text;
}

function asText(value: unknown): string {
  if (typeof value === 'string') return value;
  throw new ValueError('is not text. Put it in double quotes');
}

function numeric(whole: boolean): Column<number> {
  const read = (value: unknown, style: Style): number =>
    typeof value === 'number' || typeof value === 'bigint'
      ? checkedNumber(Number(value), whole, Math.abs(Number(value)) < 1e21)
      : readNumber(filled(value, 'a number'), style.number, whole);
  return new Column(read, { kind: 'number' });
}

/** With the words that spreadsheets save in their own language. */
const TRUE = /^(true|yes|y|on|1|wahr|ja|vrai|oui|verdadero|s[ií]|verdadeiro|sim|vero|waar)$/i;
const FALSE = /^(false|no|n|off|0|falsch|nein|faux|non|falso|não|onwaar|nee)$/i;

function asBoolean(value: unknown): boolean {
  const text = filled(value, 'true or false');
  if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
  throw new ValueError('is not true or false. Write true, false, yes, no, 1 or 0');
}

function oneOf<const T extends string | number | boolean>(choices: readonly T[]): Column<T>;
function oneOf<Enum extends EnumLike>(choices: Enum): Column<Enum[keyof Enum]>;
function oneOf(choices: readonly unknown[] | EnumLike): Column<unknown> {
  const named: [string, unknown][] = Array.isArray(choices)
    ? choices.map((choice) => [String(choice), choice])
    : membersOf(choices as EnumLike);
  const spellings = [...named.map(([, value]): [string, unknown] => [String(value), value]), ...named];
  const expected = `one of ${named.map(([name]) => cited(name)).join(', ')}`;
  return new Column((value) => {
    const text = typeof value === 'string' ? value.trim() : cited(value);
    const exact = spellings.find(([spelling]) => spelling === text);
    if (exact) return exact[1];
    const alike = spellings.filter(([spelling]) => spelling.toLowerCase() === text.toLowerCase());
    if (new Set(alike.map(([, choice]) => choice)).size === 1) return alike[0]?.[1];
    throw new ValueError(`is not ${expected}`);
  });
}

function optional<C extends Converter>(converter: C): Column<Converted<C> | undefined> {
  const { read, traits } = toColumn(converter, 'column.optional');
  return new Column(read as Column<Converted<C>>['read'], { ...traits, optional: true, missing: () => undefined });
}

/**
 * The converters that give the cells of a source their types.
 *
 * @example
 * cases.csvFile('prices.csv', { title: column.text, price: column.number, note: column.optional(column.text) });
 */
export const column = {
  /** The cell as it is written: `007` stays `'007'`. */
  text: new Column(asText, { text: true }),
  /** Text that is masked as `***` in titles, errors and reports. */
  secret: new Column(asText, { secret: true, text: true }),
  /** `12.5`, `12,5`, `1,234.5` or `1e3`. A lone `1,234` needs the option `decimal`. */
  number: numeric(false),
  /** A whole number. */
  integer: numeric(true),
  /** `true`, `false`, `yes`, `no`, `1` or `0`, in any letter case. */
  boolean: new Column(asBoolean),
  /** A `Date`, in UTC unless the cell has a zone. A lone `03/04/2026` needs the option `dateOrder`. */
  date: new Column((value, style) => readDate(filled(value, 'a date'), style.date), { kind: 'date' }),
  /**
   * One of a list, or a member of an enum by its name or value. Letter case does not matter.
   *
   * @example
   * column.oneOf(['accepted', 'refused'])
   */
  oneOf,
  /**
   * `undefined` for an empty cell or a null word, and otherwise what the converter gives.
   *
   * @example
   * column.optional(column.number)
   */
  optional,
};
