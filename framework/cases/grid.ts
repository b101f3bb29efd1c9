import { CaseError, cited } from './case-error.js';
import { numberIn } from './numbers.js';
import { citedLine, convertRows, counted, type Field, type RawRow, type ReadOptions } from './rows.js';

/** How a table of cases is laid out. */
export interface GridOptions extends ReadOptions {
  /** With `false` there is no header, and the cells are in the order of the columns. */
  header?: boolean;
  /** The column that names each case. Unless it is one of the columns too, it is no part of the row. */
  nameFrom?: string;
  /** Lines that start with this are left out. The default is `#` for text in code, and none for a file. */
  comment?: string | false;
}

/** A row of cells that are not all empty. */
export interface Line {
  number: number;
  cells: string[];
}

/** How far down a header is looked for. */
export const HEADER_SEARCH = 50;

/** `Unit price `, `unit_price` and `unitPrice` are one heading. */
export function headingKey(heading: string): string {
  return heading
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s_\u200b-]+/g, '');
}

/** The names of the cells that are read: the fields, then the column that names the case. */
export function wantedNames(fields: readonly Field[], { nameFrom }: { nameFrom?: string }): string[] {
  const names = fields.map(({ name }) => name);
  return nameFrom === undefined || names.includes(nameFrom) ? names : [...names, nameFrom];
}

/** The first line with the most of the names. What is above it is a title. */
export function likeliestHeader(lines: readonly Line[], names: readonly string[]): { at: number; found: number } {
  let best = { at: 0, found: 0 };
  for (const [at, { cells }] of lines.slice(0, HEADER_SEARCH).entries()) {
    const keys = new Set(cells.map(headingKey));
    const found = names.filter((name) => keys.has(headingKey(name))).length;
    if (found > best.found) best = { at, found };
  }
  return best;
}

export function rowsOfGrid(
  lines: readonly Line[],
  fields: readonly Field[],
  source: string,
  options: GridOptions,
  pointIsUsual = true,
): object[] {
  const names = wantedNames(fields, options);
  const { at, found } = options.header === false ? { at: -1, found: 0 } : likeliestHeader(lines, names);
  const header = lines[at];
  const headings = header?.cells ?? names;
  const positions = header ? names.map((name) => positionIn(header, name)) : names.map((_, index) => index);
  const body = counted(lines.slice(at + 1), source, options.allowEmpty);
  const nameAt = positions[names.indexOf(options.nameFrom as string)] ?? -1;

  function positionIn({ cells, number }: Line, name: string): number {
    const where = (matches: (cell: string) => boolean): number[] => cells.flatMap((c, i) => (matches(c) ? i : []));
    const exact = where((cell) => cell.trim() === name);
    const [position, again] = exact.length > 0 ? exact : where((cell) => headingKey(cell) === headingKey(name));
    if (again !== undefined) {
      throw new CaseError(`${source}, line ${number}: two columns are headed "${name}". Rename one of them.`);
    }
    if (position !== undefined) return position;
    const has = found > 0 ? `The header has ${cited(cells)}.` : `The line is ${citedLine(cells, fields)}.`;
    const advice = found > 0 ? '' : ' If there is no header, set the option header to false.';
    throw new CaseError(`${source}, line ${number}: there is no column "${name}". ${has}${advice}`);
  }

  const rawRow = ({ cells, number }: Line): RawRow => ({
    values: positions.map((position) => cells[position]),
    name: cells[nameAt]?.trim(),
    place: (field) => `${source}, line ${number}, column ${(positions[field] ?? 0) + 1} (${names[field]})`,
  });
  const convert = (some: readonly Line[]): object[] => convertRows(some.map(rawRow), fields, options, { pointIsUsual });

  checkWidths(body, headings, fields, source);
  checkForTotals(body, source);
  // Sorting a sheet can move its header down. Lines that touch it and all read as cases are no title.
  const above = lines.slice(0, Math.max(at, 0));
  const stray = above.at(-1);
  const areCases = (): boolean =>
    fields.some(({ column }) => column.traits.kind) &&
    above.every(({ cells }) => cells.filter(Boolean).length >= names.length) &&
    succeeds(() => convert(above));
  if (stray && stray.number + 1 === header?.number && areCases()) {
    throw new CaseError(
      `${source}, line ${stray.number}: this case is above the header on line ${header?.number}. Move the header to the top.`,
    );
  }
  return convert(body);
}

export function succeeds(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    return false;
  }
}

/** A cell too many is the sign of an unquoted delimiter, which has shifted the values after it. */
function checkWidths(
  body: readonly Line[],
  headings: readonly string[],
  fields: readonly Field[],
  source: string,
): void {
  const width = headings.findLastIndex((heading) => heading.trim()) + 1;
  const allAlike = body.length > 1 && body.every(({ cells }) => cells.length === body[0]?.cells.length);
  for (const { cells, number } of body) {
    if (cells.length <= width) continue;
    const extra = cells.findIndex((cell, index) => index >= width && cell.trim());
    if (extra < 0 && (cells.length <= headings.length || allAlike)) continue;
    const position = extra < 0 ? width : extra;
    throw new CaseError(
      `${source}, line ${number}, column ${position + 1}: ${citedLine(cells[position], fields)} is a cell too many. ` +
        `The row has ${cells.length} cells, but there are ${width} columns. Put a value that holds the delimiter in quotes.`,
    );
  }
}

const TOTAL = /^((grand )?totals?|sum|summe|gesamt|合計):?$/i;

/** A last row that is called "Total", and adds up a column, would otherwise run as a case. */
function checkForTotals(body: readonly Line[], source: string): void {
  const last = body.at(-1);
  const label = last?.cells.find((cell) => TOTAL.test(cell));
  if (!last || !label || body.length < 3) return;
  const addsUp = last.cells.some((total, position) =>
    (['.', ','] as const).some((decimal) => {
      const sum = body.slice(0, -1).reduce((s, { cells }) => s + (numberIn(cells[position] ?? '', decimal) ?? 0), 0);
      return sum !== 0 && Math.abs(sum - (numberIn(total, decimal) ?? NaN)) < 0.01;
    }),
  );
  if (addsUp) {
    throw new CaseError(`${source}, line ${last.number}: ${cited(label)} is a row of totals, not a case. Remove it.`);
  }
}
