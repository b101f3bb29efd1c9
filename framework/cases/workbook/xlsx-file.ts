/** `cases.xlsxFile`: the cases on one sheet of a workbook. */
import { CaseError, cited, forCallerOf, pathFromCallerOf } from '../case-error.js';
import type { Columns, RowOf } from '../column.js';
import { GRID_OPTIONS, type Grid, type GridOptions, type Line } from '../grid-types.js';
import { rowsOfGrid } from '../grid.js';
import { HEADER_SEARCH, layoutOf, likeliestHeader, wantedNames } from '../header.js';
import { fieldsOfColumns } from '../rows.js';
import { warnOfUnknownOptions } from '../../support/unknown-options.js';
import { openBook, type Book, type SheetEntry } from './book.js';
import { caseReader, type SheetLine } from './case-rows.js';
import { valueFor } from './cell.js';
import { placesIn, rowsOf, totalsIn, type Row } from './sheet.js';

/** Where the cases are in a workbook. */
export interface XlsxOptions extends GridOptions {
  /** The sheet's name, or its number from 1. Without it, the one visible sheet that has the columns. */
  sheet?: string | number;
}

export function xlsxFile<C extends Columns>(path: string | URL, columns: C, options: XlsxOptions = {}): RowOf<C>[] {
  warnOfUnknownOptions('cases.xlsxFile()', options, ['sheet', ...GRID_OPTIONS]);
  const file = pathFromCallerOf(xlsxFile, path);
  return forCallerOf(xlsxFile, () => {
    const fields = fieldsOfColumns(columns);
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
    const totals = totalsIn(book, sheet).filter(({ left, right }) =>
      layout.positions.some((at) => at >= left && at <= right),
    );
    const asCase = caseReader(layout, places);
    const kept = lines
      .filter(({ number }) => !totals.some(({ top }) => top === number))
      .flatMap((line) => (isTop(line) ? line : (asCase(line) ?? [])));
    return rowsOfGrid({ ...grid, lines: kept }, fields, options) as RowOf<C>[];
  });
}

function linesOf(rows: Row[], { decimal }: GridOptions): SheetLine[] {
  return rows.map((row): SheetLine => ({
    row,
    number: row.number,
    cells: Array.from(row.cells, (cell) => cell?.text ?? ''),
    valueAt(position, column) {
      const cell = row.cells[position];
      return cell ? valueFor(cell, column, decimal) : '';
    },
  }));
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
  // A sheet that lacks one of the columns may only have misspelt it.
  const fitting = visible.filter((_, index) => (scores[index] ?? 0) >= Math.max(names.length - 1, 1));
  if (fitting.length === 1 || best < names.length) return visible[scores.indexOf(best)] ?? first;
  throw new CaseError(
    `${book.archive.source} has cases on the sheets ${listed(fitting)}. Choose one with the option sheet, and read each that you want.`,
  );
}
