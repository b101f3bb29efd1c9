/** Tells the cases under a header from what else people put on a sheet: titles, notes and legends. */
import { CaseError } from '../case-error.js';
import type { Line, Places } from '../grid-types.js';
import { widthOf, type Layout } from '../header.js';
import type { Row } from './sheet.js';

export interface SheetLine extends Line {
  row: Row;
}

/** The first column of the table and the one after its last. A column without a heading ends it. */
function extentOf({ headings, positions }: Layout): [number, number] {
  let [first, end] = [Math.min(...positions), Math.max(...positions) + 1];
  while (headings[first - 1]?.trim()) first--;
  while (headings[end]?.trim()) end++;
  return [first, end];
}

/** Gives a row without the notes beside the table, or nothing if it is a title or the lower half of a merged header. */
export function caseReader(layout: Layout, places: Places): (line: SheetLine) => Line | undefined {
  const { header, positions } = layout;
  const [first, end] = extentOf(layout);
  const refuse = (number: number, position: number, problem: string): never => {
    throw new CaseError(`${places.cell(number, position)} ${problem}.`);
  };

  return (line) => {
    const { number, cells, row } = line;
    const inHeader = (position: number): boolean =>
      row.merged.some(({ top, left, right }) => top <= (header?.number ?? 0) && position >= left && position <= right);
    if (positions.every(inHeader)) return undefined;
    for (const { top, bottom, left, right } of row.merged) {
      const covered = positions.filter((position) => position >= left && position <= right);
      if (covered.some(inHeader)) refuse(number, left, 'is merged with the header. Give the header rows of its own');
      const isTitle = header && top === bottom && row.cells[left]?.kind === 'text' && left <= first && right >= end - 1;
      if (isTitle && end - first > 1) return undefined;
      if (covered.every((position) => position === left)) continue;
      refuse(
        top,
        left,
        'is merged across columns that are read. Give each its own cell. A title is one row of text, merged across the whole table',
      );
    }
    for (const position of positions) {
      const cell = row.cells[position];
      if (cell?.kind === 'unreadable') refuse(number, position, cell.problem);
    }
    if (!header || widthOf(cells) === 0)
      return positions.some((position) => cells[position]) || widthOf(cells) > 0 ? line : undefined;
    if (widthOf(cells.slice(first, end)) === 0) {
      const position = cells.findIndex((cell) => cell.trim());
      refuse(
        number,
        position,
        'is beside the table, which has nothing in this row. Move a case under the headings, and a note to another sheet',
      );
    }
    if (cells[end]?.trim() && positions.includes(end - 1) && !cells[end - 1]) {
      refuse(
        number,
        end,
        'is under no heading, beside an empty cell. Move a value into its column, or give a note a heading',
      );
    }
    return { ...line, cells: cells.slice(0, end) };
  };
}
