import type { Column } from './column.js';
import { READ_OPTIONS, type ReadOptions } from './rows.js';

export const GRID_OPTIONS = ['header', 'nameFrom', 'comment', ...READ_OPTIONS] as const;

/** How a table of cases is laid out. */
export interface GridOptions extends ReadOptions {
  /**
   * With `false` there is no header, and the cells are in the order of the columns. A number is the header's line,
   * from 1, and says that all above it is a title.
   */
  header?: boolean | number;
  /** The column that names each case. Unless it is one of the columns too, it is no part of the row. */
  nameFrom?: string;
  /** Lines that start with this are left out. The default is `#` for text in code, and none for a file. */
  comment?: string | false;
}

/** A row that was written, as opposed to an empty line. */
export interface Line {
  number: number;
  cells: string[];
  /** What a converter gets, where a cell is more than its text. */
  valueAt?(position: number, column: Column<unknown>): unknown;
}

/** A line that was left out on a guess. It is refused if it also reads as a case. */
export interface GuessedLine extends Line {
  takenFor: 'comment' | 'rule';
}

/** How an error names a place. */
export interface Places {
  whole: string;
  /** What a row is called. */
  unit: 'line' | 'row';
  row(number: number): string;
  cell(number: number, position: number): string;
}

/** A table of any format, before its cells are converted. */
export interface Grid {
  lines: readonly Line[];
  places: Places;
  guessed?: readonly GuessedLine[];
  /** False for the kinds of file that a spreadsheet with a decimal comma saves. */
  pointIsUsual: boolean;
}
