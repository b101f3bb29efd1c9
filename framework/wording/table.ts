import type { Table } from '../record/words.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { entriesOf, showPart } from './describe-value.js';
import {
  classFormatOf,
  currentCall,
  FormatUsageError,
  secrecyOf,
  traitsOf,
  withTraits,
  type Formatter,
} from './formatter.js';

/** The names of the fields of `T`, or any name where they are not known. */
export type FieldName<T> = unknown extends T
  ? string
  : T extends readonly unknown[] | ReadonlyMap<unknown, unknown>
    ? string
    : keyof T & string;

/** A formatter for some of the fields of `T`. */
export type FieldFormats<T> = {
  readonly [Name in FieldName<T>]?: Formatter<
    T extends unknown ? (Name extends keyof T ? NonNullable<T[Name]> : never) : never
  >;
};

type RowOf<T> = T extends readonly (infer Row)[] | ReadonlySet<infer Row> ? Row : T;

/** How `format.table` lays out a value of type `T`. */
export interface TableOptions<T = unknown> {
  /** Where the header is. The default is `horizontal`. With objects, `vertical` gives a column for each. */
  header?: Table['header'];
  /** Swaps rows and columns. */
  transpose?: boolean;
  /** Only these fields, in this order. It wins over `excludeFields`. */
  includeFields?: readonly FieldName<RowOf<T>>[];
  excludeFields?: readonly FieldName<RowOf<T>>[];
  /** The header. The first row of an array of arrays is then data. */
  columnTitles?: readonly string[];
  /** Keeps a column that has only `null` and `undefined`. */
  includeNullColumns?: boolean;
  /** Adds a column of row numbers, headed `#` or by this text. */
  numberedRows?: boolean | string;
  /** Adds a row of column numbers, headed `#` or by this text. */
  numberedColumns?: boolean | string;
  /** A formatter for each field, or for an array of arrays, for each heading. */
  fieldFormats?: FieldFormats<RowOf<T>>;
  /** Gives the cells of one row. A string makes the whole row one cell. */
  rowFormat?: (row: RowOf<T>) => string | readonly unknown[];
  /** Gives all the rows, with the header, in place of the value. */
  tableFormat?: (value: T) => readonly (readonly unknown[])[];
}

type Grid = unknown[][];

/** A cell that its field's formatter has worded. */
class Worded {
  constructor(readonly text: string) {}
}

export function table<T = unknown>(typed: NoInfer<TableOptions<T>> = {}): Formatter<T> {
  const options = typed as TableOptions;
  warnOfUnknownOptions('format.table()', options, [
    'header',
    'transpose',
    'includeFields',
    'excludeFields',
    'columnTitles',
    'includeNullColumns',
    'numberedRows',
    'numberedColumns',
    'fieldFormats',
    'rowFormat',
    'tableFormat',
  ]);
  const { header = 'horizontal', fieldFormats = {}, rowFormat, tableFormat } = options;
  const secret = secrecyOf([...Object.values(fieldFormats), rowFormat, tableFormat]);
  return withTraits({ table: true, secret }, (value) => {
    if (value === null || value === undefined) return String(value);
    if (!['horizontal', 'vertical', 'both', 'none'].includes(header)) {
      refuse(`"${header}" is no kind of header. Use horizontal, vertical, both or none`);
    }
    const items = itemsOf(tableFormat ? tableFormat(value) : value);
    if (items.length === 0) return '';
    const grid = items.every(Array.isArray) ? fromArrays(items, options) : fromObjects(items, options);
    const rows = grid.map((row) => row.map(cellText));
    if (rows[0]?.length) currentCall().table = { header, rows: numbered(rows, options) };
    return '';
  });
}

function refuse(problem: string): never {
  throw new FormatUsageError(`format.table cannot show \`${currentCall().name}\`: ${problem}.`);
}

function itemsOf(value: unknown): unknown[] {
  if (Array.isArray(value) || value instanceof Set) return [...value];
  if (typeof value === 'object') return [value];
  return refuse(`it is a ${typeof value}. Pass an array of arrays, an array of objects or one object`);
}

function fromArrays(items: Grid, options: TableOptions): Grid {
  const { header = 'horizontal', columnTitles, rowFormat } = options;
  const onTop = header === 'horizontal' || header === 'both';
  const headed = onTop && !columnTitles && !options.transpose;
  const rows = items.map((row, index) => (rowFormat && !(headed && index === 0) ? [rowFormat(row)].flat() : [...row]));
  const grid = rectangular(rows, columnTitles);
  const turned = options.transpose ? transposed(grid) : grid;
  const shown =
    header === 'vertical'
      ? transposed(chosenColumns(transposed(turned), options))
      : onTop
        ? chosenColumns(turned, options)
        : turned;
  if (header === 'none' && options.fieldFormats) refuse('fieldFormats finds the cells of arrays by their heading');
  return options.includeNullColumns ? shown : withoutNullColumns(shown, onTop ? 1 : 0);
}

/** Picks and formats the columns of an array of arrays by their headings. */
function chosenColumns(grid: Grid, options: TableOptions): Grid {
  if (!options.fieldFormats && !options.includeFields && !options.excludeFields) return grid;
  const [headings = [], ...body] = grid;
  const names = headings.map(String);
  const unknown = Object.keys(options.fieldFormats ?? {}).find((name) => !names.includes(name));
  if (unknown) refuse(`fieldFormats names "${unknown}", which is none of its headings`);
  const fields = chosenFields(names, options).filter((name) => names.includes(name));
  const worded = body.map((row) => names.map((name, at) => formatted(row[at], name, options)));
  const positions = fields.map((name, at) => (names[at] === name ? at : names.indexOf(name)));
  return [fields, ...worded.map((row) => positions.map((position) => row[position]))];
}

function fromObjects(items: unknown[], options: TableOptions): Grid {
  const { header = 'horizontal', rowFormat } = options;
  if (header === 'both') refuse("objects have one header, their field names. Use header 'horizontal' or 'vertical'");
  // A secret field is secret in the rest of the report, even where this table leaves it out.
  for (const [name, formatter] of Object.entries(options.fieldFormats ?? {})) {
    if (traitsOf(formatter).secret)
      for (const item of items) if (isRecord(item)) showPart(fieldOf(item, name), formatter);
  }
  let titles = [currentCall().name];
  let body: Grid;
  if (rowFormat) {
    body = items.map((item) => [rowFormat(item)].flat());
    if (body[0]?.length !== 1) titles = isRecord(items[0]) ? chosenFields(namesIn([items[0]]), options) : [];
  } else if (items.every(isRecord)) {
    const fields = (titles = chosenFields(namesIn(items), options));
    body = items.map((item) => fields.map((name) => formatted(fieldOf(item, name), name, options)));
  } else if (items.some((item) => isRecord(item) || Array.isArray(item))) {
    refuse('its rows are of different kinds. Make them all arrays, all objects or all single values');
  } else body = items.map((item) => [item]);

  const headings = options.columnTitles ?? titles.map((title) => title.replaceAll('_', ' '));
  // The titles may be for all the fields, or only for those that have values.
  if (!options.includeNullColumns && headings.length !== body[0]?.length)
    body = withoutNullColumns(rectangular(body), 0);
  const grid = rectangular(body, header === 'none' ? undefined : headings);
  const shown = options.includeNullColumns ? grid : withoutNullColumns(grid, header === 'none' ? 0 : 1);
  return options.transpose || header === 'vertical' ? transposed(shown) : shown;
}

function isRecord(item: unknown): item is object {
  if (typeof item !== 'object' || item === null || Array.isArray(item) || item instanceof Date) return false;
  // Taking such an object apart would show what its class's formatter masks.
  if (traitsOf(classFormatOf(item, currentCall().formatting.classFormats)).secret) return false;
  return item.toString === Object.prototype.toString || entriesOf(item).length > 0;
}

export function namesIn(items: readonly object[]): string[] {
  return [...new Set(items.flatMap((item) => entriesOf(item).map(([name]) => String(name))))];
}

export function fieldOf(item: object, name: string): unknown {
  if (!(item instanceof Map)) return (item as Record<string, unknown>)[name];
  return item.has(name) ? item.get(name) : [...item].find(([key]) => String(key) === name)?.[1];
}

export function formatOfField(formats: FieldFormats<unknown> | undefined, name: string): Formatter<never> | undefined {
  return formats && Object.hasOwn(formats, name) ? formats[name] : undefined;
}

function chosenFields(names: string[], { includeFields, excludeFields, fieldFormats }: TableOptions): string[] {
  const chosen = includeFields ?? names.filter((name) => !excludeFields?.includes(name));
  return chosen.filter((name) => !traitsOf(formatOfField(fieldFormats, name)).hidden);
}

function formatted(value: unknown, name: string, { fieldFormats }: TableOptions): unknown {
  const formatter = formatOfField(fieldFormats, name);
  return formatter && value !== null && value !== undefined ? new Worded(showPart(value, formatter).text) : value;
}

function cellText(cell: unknown): string {
  if (cell instanceof Worded) return cell.text;
  return cell === '' || cell === undefined ? '' : showPart(cell).text;
}

function rectangular(rows: Grid, titles?: readonly string[]): Grid {
  const width = rows[0]?.length ?? 0;
  const odd = rows.findIndex((row) => row.length !== width);
  if (odd >= 0) {
    refuse(`row ${odd + 1} has ${rows[odd]?.length} cells, but row 1 has ${width}. Give every row the same length`);
  }
  if (titles && titles.length !== width) {
    refuse(`it has ${width} columns, but ${titles.length} titles. Give columnTitles one title for each column`);
  }
  return titles ? [[...titles], ...rows] : rows;
}

function withoutNullColumns(grid: Grid, headerRows: number): Grid {
  const body = grid.slice(headerRows);
  if (body.length === 0) return grid;
  const kept = grid[0]?.map((_, column) => body.some((row) => row[column] !== null && row[column] !== undefined));
  return grid.map((row) => row.filter((_, column) => kept?.[column]));
}

function transposed<Cell>(grid: Cell[][]): Cell[][] {
  return grid[0]?.map((_, column) => grid.map((row) => row[column] as Cell)) ?? [];
}

function numbered(rows: string[][], options: TableOptions): string[][] {
  const { header = 'horizontal' } = options;
  const number = (grid: string[][], option: 'numberedRows' | 'numberedColumns', needs: string): string[][] => {
    const heading = options[option];
    const headed = header === needs || header === 'both';
    if (heading === undefined || heading === false) return grid;
    if (heading !== true && !headed) {
      refuse(`${option} has the heading "${heading}", but there is no ${needs} header. Set ${option} to true`);
    }
    const first = heading === true ? '#' : heading;
    return grid.map((row, index) => [headed ? (index === 0 ? first : String(index)) : String(index + 1), ...row]);
  };
  return transposed(number(transposed(number(rows, 'numberedRows', 'horizontal')), 'numberedColumns', 'vertical'));
}
