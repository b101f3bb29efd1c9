import { forCallerOf } from './case-error.js';
import type { Columns, RowOf } from './column.js';
import { rowsOfGrid, type GridOptions, type Line } from './grid.js';
import { tidied } from './read-text.js';
import { fieldsOf } from './rows.js';

/** `|---|:--:|` or `+----+`. A lone `-` in each cell is data. */
const RULE = /^(?=.*(?:---|===))[-=+|:\s]+$/;

export function table<C extends Columns>(text: string, columns: C, options: GridOptions = {}): RowOf<C>[] {
  const source = 'cases.table';
  return forCallerOf(table, () => {
    const { comment = '#' } = options;
    const lines = tidied(text, source)
      .split('\n')
      .map((line, index) => ({ number: index + 1, text: line.trim() }))
      .filter(({ text }) => text && !RULE.test(text) && !(comment && text.startsWith(comment)));
    // The first line tells whether a bar at the start of a line is a border, or follows an empty cell.
    const bordered = lines[0]?.text.startsWith('|');
    const grid = lines.map(({ number, text }): Line => {
      const inner = bordered ? text.replace(/^\||(?<!\\)\|$/g, '') : text;
      return { number, cells: inner.split(/(?<!\\)\|/).map(cellOf) };
    });
    return rowsOfGrid(grid, fieldsOf(columns), source, options) as RowOf<C>[];
  });
}

function cellOf(written: string): string {
  const text = written.trim().replaceAll('\\|', '|');
  return /^"((?:[^"]|"")*)"$/.exec(text)?.[1]?.replaceAll('""', '"') ?? text;
}
