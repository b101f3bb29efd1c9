/** `cases.xlsxFile`: the cases on one sheet of a workbook. */
import { CaseError, cited, forCallerOf, pathFromCallerOf } from '../case-error.js';
import type { Columns, RowOf } from '../column.js';
import type { Grid, GridOptions, Line, Places } from '../grid-types.js';
import { rowsOfGrid } from '../grid.js';
import { HEADER_SEARCH, layoutOf, likeliestHeader, wantedNames, widthOf, type Layout } from '../header.js';
import { fieldsOf } from '../rows.js';
import { openBook, type Book, type SheetEntry } from './book.js';
import { valueFor } from './cell.js';
import { placesIn, rowsOf, type Row } from './sheet.js';

/** Where the cases are in a workbook. */
export interface XlsxOptions extends GridOptions {
  /** The sheet's name, or its number from 1. Without it, the one visible sheet that has the columns. */
  sheet?: string | number;
}

export function xlsxFile<C extends Columns>(path: string | URL, columns: C, options: XlsxOptions = {}): RowOf<C>[] {
  const file = pathFromCallerOf(xlsxFile, path);
  return forCallerOf(xlsxFile, () => {
    const fields = fieldsOf(columns);
    const book = openBook(file);
    const { sheet: wanted, comment } = options;
    const sheet =
      wanted === undefined ? onlySheet(book, wantedNames(fields, options), options) : namedSheet(book, wanted);
    const places = placesIn(book, sheet);
    const lines = linesOf(rowsOf(book, sheet), options).filter(
      ({ cells }) => !(comment && cells[0]?.startsWith(comment)),
    );
    // Text that looks like a number may have been typed in any country.
    const grid: Grid = { lines, places, pointIsUsual: false };
    const layout = layoutOf(grid, fields, options);
    const isTop = ({ number }: Line): boolean => number <= (layout.header?.number ?? 0);
    const kept = lines.flatMap((line) => (isTop(line) ? line : (asCase(line, layout, places) ?? [])));
    return rowsOfGrid({ ...grid, lines: kept }, fields, options) as RowOf<C>[];
  });
}

interface SheetLine extends Line {
  row: Row;
}

function linesOf(rows: Row[], { decimal }: GridOptions): SheetLine[] {
  const lines = rows.map((row): SheetLine => ({
    row,
    number: row.number,
    cells: Array.from(row.cells, (cell) => cell?.text ?? ''),
    valueAt(position, column) {
      const cell = row.cells[position];
      return cell ? valueFor(cell, column, decimal) : '';
    },
  }));
  return lines.filter(({ cells }) => widthOf(cells) > 0);
}

/** The row without the notes beside the table, or nothing if it is a title or the lower half of a merged header. */
function asCase(line: SheetLine, { header, headings, positions }: Layout, places: Places): Line | undefined {
  const [first, width] = [headings.findIndex((heading) => heading.trim()), widthOf(headings)];
  for (const { top, left, right } of line.row.merged) {
    const covered = positions.filter((position) => position >= left && position <= right);
    if (covered.length > 0 && top <= (header?.number ?? 0)) return undefined;
    if (left <= first && right >= width - 1 && width - first > 1) return undefined;
    if (covered.some((position) => position !== left)) {
      throw new CaseError(
        `${places.cell(top, left)} is merged across columns that are read. Give each its own cell, or for a title, merge it across the whole table.`,
      );
    }
  }
  for (const position of positions) {
    const cell = line.row.cells[position];
    if (cell?.kind === 'unreadable') throw new CaseError(`${places.cell(line.number, position)} ${cell.problem}.`);
  }
  if (!header) return line;
  if (widthOf(line.cells.slice(first, width)) > 0) return { ...line, cells: line.cells.slice(0, width) };
  const position = line.cells.findIndex((cell) => cell.trim());
  throw new CaseError(
    `${places.cell(line.number, position)} is under no heading, and the table has nothing in this row. Move a case under the headings, and a note to another sheet.`,
  );
}

function listed(sheets: readonly SheetEntry[]): string {
  return sheets.map(({ name, hidden }) => `${cited(name)}${hidden ? ' (hidden)' : ''}`).join(', ');
}

function namedSheet({ sheets, archive }: Book, wanted: string | number): SheetEntry {
  const key = (name: string): string => name.normalize('NFC').trim().toLowerCase();
  const sheet =
    typeof wanted === 'number'
      ? sheets.filter(({ hidden }) => !hidden)[wanted - 1]
      : (sheets.find(({ name }) => name === wanted) ?? sheets.find(({ name }) => key(name) === key(String(wanted))));
  if (sheet) return sheet;
  throw new CaseError(`${archive.source} has no sheet ${cited(wanted)}. Its sheets are ${listed(sheets)}.`);
}

/** Taking the first of two sheets with cases would leave out the other's without a word. */
function onlySheet(book: Book, names: string[], options: GridOptions): SheetEntry {
  const visible = book.sheets.filter(({ hidden }) => !hidden);
  const [first = book.sheets[0] as SheetEntry] = visible;
  if (visible.length < 2) return first;
  const scores = visible.map((sheet) => {
    const lines = linesOf(rowsOf(book, sheet, HEADER_SEARCH), options);
    return options.header === false
      ? Math.sign(lines.length) * names.length
      : likeliestHeader(lines, names, options).found;
  });
  const best = Math.max(...scores);
  const fitting = visible.filter((_, index) => scores[index] === best);
  if (fitting.length === 1 || best < names.length) return fitting[0] ?? first;
  throw new CaseError(
    `${book.archive.source} has cases on the sheets ${listed(fitting)}. Choose one with the option sheet, and read each that you want.`,
  );
}
