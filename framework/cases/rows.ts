import { secretPartsOf } from '../wording/secret-parts.js';
import { maskText, spellingsOf } from '../wording/secrets.js';
import { CaseError, cited, MAX_CASES, tooManyCases, ValueError } from './case-error.js';
import { toColumn, type Column, type Style } from './column.js';
import { orderProvenBy, type DateOrder } from './dates.js';
import { note, type Marks } from './marks.js';
import { decimalProvenBy, type Decimal } from './numbers.js';

/** How the values of a source are written. */
export interface ReadOptions {
  /** The decimal mark. Without it, the numbers themselves decide, and a lone `1,234` is refused. */
  decimal?: Decimal;
  /** How to read `03/04/2026`. Without it, the other dates decide, or it is refused. */
  dateOrder?: DateOrder;
  /** Words that mean "no value", such as `['N/A']`. They are `undefined` in a `column.optional`. */
  nullWords?: readonly string[];
  /** A source without cases is an error unless this is set. */
  allowEmpty?: boolean;
}

export const READ_OPTIONS = ['decimal', 'dateOrder', 'nullWords', 'allowEmpty'] as const;

export interface Field {
  name: string;
  column: Column<unknown>;
}

/** One case as its source has it. */
export interface RawRow {
  /** One for each field. */
  values: readonly unknown[];
  name?: string | undefined;
  /** Where a field's value is, such as `prices.csv, line 3, column "price"`. */
  place(field: number): string;
}

export function fieldsOfColumns(columns: unknown): Field[] {
  const entries = typeof columns === 'object' && columns !== null ? Object.entries(columns) : [];
  if (entries.length === 0) {
    throw new CaseError('Name the columns and their converters, as in { title: column.text, price: column.number }.');
  }
  return entries.map(([name, converter]) => ({ name, column: toColumn(converter, `The column "${name}"`) }));
}

/** A line of a source as an error quotes it, unless it may hold a secret. */
export function citedLine(line: unknown, fields: readonly Field[]): string {
  return fields.some(({ column }) => column.traits.secret) ? '"***"' : cited(line);
}

/** `pointIsUsual` is false for the kinds of file that a spreadsheet with a decimal comma saves. */
export function convertRows(
  rows: readonly RawRow[],
  fields: readonly Field[],
  options: ReadOptions,
  { pointIsUsual = true, tuples = false } = {},
): object[] {
  checkOption('decimal', options.decimal, ['.', ',']);
  checkOption('dateOrder', options.dateOrder, ['day-first', 'month-first']);
  const decimals = proofs(rows, fields, 'number', decimalProvenBy);
  const orders = proofs(rows, fields, 'date', orderProvenBy);
  const nullWords = new Set([options.nullWords ?? []].flat().map((word) => word.toLowerCase()));

  const readers = fields.map(({ column }, index) => {
    const style: Style = {
      number: { stated: options.decimal, proven: decimals[index], pointIsUsual },
      date: { stated: options.dateOrder, proven: orders[index] },
    };
    return (row: RawRow): unknown => {
      const value = row.values[index];
      try {
        return isMissing(value, column, nullWords) ? missing(value, column) : column.read(value, style);
      } catch (error) {
        throw refusal(row.place(index), value, column, error);
      }
    };
  });

  const secretAt = fields.flatMap(({ column }, index) => (column.traits.secret ? index : []));
  return rows.map((row) => {
    const values = readers.map((read) => read(row));
    const made = tuples ? values : Object.fromEntries(fields.map(({ name }, index) => [name, values[index]]));
    const marks: Marks = row.name ? { name: row.name } : {};
    if (secretAt.length > 0) marks.secrets = secretAt.flatMap((index) => secretPartsOf(values[index]));
    return row.name || marks.secrets ? note(made, marks) : made;
  });
}

function checkOption(name: string, value: string | undefined, choices: string[]): void {
  if (value === undefined || choices.includes(value)) return;
  throw new CaseError(`The option ${name} is ${cited(value)}, but must be '${choices.join("' or '")}'.`);
}

/** For each field, the style that its own values agree on, or else that of all the fields of its kind. */
function proofs<Proof>(
  rows: readonly RawRow[],
  fields: readonly Field[],
  kind: 'number' | 'date',
  provenBy: (text: string) => Proof | undefined,
): (Proof | undefined)[] {
  const found = fields.map(({ column }, index) => {
    const proven = new Set<Proof | undefined>();
    for (const { values } of column.traits.kind === kind ? rows : []) {
      const value = values[index];
      if (typeof value === 'string') proven.add(provenBy(value.trim()));
    }
    proven.delete(undefined);
    return [...proven];
  });
  const all = [...new Set(found.flat())];
  return found.map((own) => (own.length === 1 ? own[0] : all.length === 1 ? all[0] : undefined));
}

function isMissing(value: unknown, { traits }: Column<unknown>, nullWords: Set<string>): boolean {
  if (typeof value !== 'string') return value === undefined || value === null;
  return (!!traits.optional && !value.trim()) || (nullWords.size > 0 && nullWords.has(value.trim().toLowerCase()));
}

function missing(value: unknown, { traits, read }: Column<unknown>): unknown {
  // A schema can tell null from a missing key, and takes no notice of the style.
  if (value === null && traits.missing && !traits.optional) return read(null, undefined as never);
  if (traits.missing) return traits.missing();
  throw new ValueError(`${value === undefined ? 'is missing' : 'means no value'}. Fill it in, or use column.optional`);
}

function refusal(place: string, value: unknown, { traits }: Column<unknown>, error: unknown): CaseError {
  const reason = error instanceof Error ? error.message : String(error);
  const problem = error instanceof ValueError ? reason : `was refused by its converter: ${reason}`;
  const text = `${value === undefined ? 'the value' : cited(value)} ${problem.replace(/\.?$/, '.')}`;
  if (traits.secret) return new CaseError(`${place}: ${maskText(text, secretPartsOf(value).flatMap(spellingsOf))}`);
  return new CaseError(`${place}: ${text}`, error instanceof ValueError ? {} : { cause: error });
}

const allowedEmpty = new WeakSet<object>();

/** Refuses too many cases, and none at all unless the user allowed it. */
export function checkedForCount<Rows extends readonly unknown[]>(
  rows: Rows,
  source: string,
  allowEmpty?: boolean,
): Rows {
  if (rows.length > MAX_CASES) throw tooManyCases(source);
  if (rows.length > 0) return rows;
  if (!allowEmpty) {
    throw new CaseError(
      `${source} has no cases, so nothing would be tested. If that is right, give it the option allowEmpty.`,
    );
  }
  allowedEmpty.add(rows);
  return rows;
}

export function mayBeEmpty(source: unknown): boolean {
  return allowedEmpty.has(source as object);
}

/** The rows of any source. An endless generator is stopped at the limit. */
export function listed(source: unknown, name: string): unknown[] {
  const rows: unknown = typeof source === 'function' ? source() : source;
  if (Array.isArray(rows) && rows.length <= MAX_CASES) return rows;
  if (rows instanceof Promise || Symbol.asyncIterator in Object(rows)) {
    throw new CaseError(
      `${name} got its cases asynchronously, but Playwright lists tests synchronously. Await them first, or save them to a file.`,
    );
  }
  if (typeof rows !== 'object' || rows === null || !(Symbol.iterator in rows)) {
    const got = rows === null || rows === undefined ? rows : `a value of type ${typeof rows}`;
    throw new CaseError(`${name} needs an array, another iterable or a function that returns one, but got ${got}.`);
  }
  const list: unknown[] = [];
  for (const row of rows as Iterable<unknown>) if (list.push(row) > MAX_CASES) throw tooManyCases(name);
  return list;
}
