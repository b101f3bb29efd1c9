/** The cells of one sheet (ECMA-376, part 1, 18.3). */
import { CaseError, MAX_CASES, tooManyCases } from '../case-error.js';
import type { Places } from '../grid-types.js';
import { HEADER_SEARCH } from '../header.js';
import { StringReader, unescaped, type Attributes } from './archive.js';
import type { Book, SheetEntry } from './book.js';
import { numberCell, type SheetCell } from './cell.js';

/** Counts the empty cells before a filled one too, because they take memory as well. */
const MAX_CELLS = 10_000_000;

/** Rows count from 1, and columns from 0. */
interface Range {
  top: number;
  bottom: number;
  left: number;
  right: number;
}

export interface Row {
  number: number;
  cells: (SheetCell | undefined)[];
  /** The merged ranges that touch this row. */
  merged: Range[];
}

export function placesIn({ archive }: Book, { name }: SheetEntry): Places {
  const whole = `${archive.source}, sheet "${name}"`;
  const letters = (position: number): string =>
    (position < 26 ? '' : letters(Math.floor(position / 26) - 1)) + String.fromCharCode(65 + (position % 26));
  return {
    whole,
    unit: 'row',
    row: (number) => `${whole}, row ${number}`,
    cell: (number, position) => `${whole}, cell ${letters(position)}${number}`,
  };
}

function addressOf(reference: string): { row: number; column: number } {
  const [, letters = '', row] = /^\$?([A-Z]{1,3})\$?(\d{1,7})$/.exec(reference.toUpperCase()) ?? [];
  return {
    row: Number(row),
    column: [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0) - 1,
  };
}

function rangeOf(reference = ''): Range {
  const [from = addressOf(''), to = from] = reference.split(':').map(addressOf);
  return { top: from.row, bottom: to.row, left: from.column, right: to.column };
}

/** The rows that the sheet's tables declare to be their totals. */
export function totalsIn({ archive }: Book, sheet: SheetEntry): Range[] {
  const totals: Range[] = [];
  for (const { kind, part } of archive.relationsOf(sheet.part)) {
    if (kind !== 'table' || !archive.has(part)) continue;
    archive.read(part, {
      open(tag, { ref, totalsRowCount }) {
        if (tag === 'table' && Number(totalsRowCount) > 0) totals.push({ ...rangeOf(ref), top: rangeOf(ref).bottom });
      },
    });
  }
  return totals;
}

/** The rows that hold anything, hidden or not. With `enough`, only that many, and without their merged ranges. */
export function rowsOf(book: Book, sheet: SheetEntry, enough?: number): Row[] {
  const { whole } = placesIn(book, sheet);
  const rows = new Map<number, Row>();
  const ranges: Range[] = [];
  /** The cells of an array formula, of which only the first holds the formula. */
  const spills: Range[] = [];
  const strings = new StringReader();
  const done = new Error();
  let at = { row: 0, column: -1 };
  let open: Written | undefined;
  let inValue = false;
  let slots = 0;
  const spend = (count: number): void => {
    if ((slots += count) > MAX_CELLS)
      throw new CaseError(`${whole} has more than 10 million cells, which is the limit.`);
  };

  const keep = (cell: SheetCell): void => {
    if (!(at.row > 0 && at.column >= 0))
      throw new CaseError(`${whole} is damaged: a cell has no address. Save it again.`);
    const row = rows.get(at.row) ?? { number: at.row, cells: [], merged: [] };
    if (row.cells.length === 0 && rows.size === enough) throw done;
    if (rows.set(at.row, row).size > MAX_CASES + HEADER_SEARCH) throw tooManyCases(whole);
    spend(Math.max(at.column + 1 - row.cells.length, 0));
    row.cells[at.column] = cell;
  };

  try {
    book.archive.read(sheet.part, {
      open(tag, attributes) {
        if (tag === 'c') {
          at = attributes.r ? addressOf(attributes.r) : { row: at.row, column: at.column + 1 };
          open = { attributes };
        } else if (open && tag === 'v') {
          open.value = '';
          inValue = true;
        } else if (open && tag === 'f') {
          open.isFormula = true;
          if (book.uncalculated && attributes.t === 'array') spills.push(rangeOf(attributes.ref));
        } else if (open) strings.open(tag);
        else if (tag === 'row') at = { row: Number(attributes.r ?? at.row + 1), column: -1 };
        else if (tag === 'mergeCell') ranges.push(rangeOf(attributes.ref));
      },
      text(text) {
        if (open && inValue) open.value += text;
        else strings.text(text);
      },
      close(tag) {
        inValue = false;
        strings.close(tag);
        if (tag !== 'c' || !open) return;
        spend(spills.length);
        open.isFormula ||= spills.some(
          ({ top, bottom, left, right }) =>
            at.row >= top && at.row <= bottom && at.column >= left && at.column <= right,
        );
        const cell = cellOf(open, strings.take(), book);
        if (cell.text) keep(cell);
        open = undefined;
      },
    });
  } catch (error) {
    if (error !== done) throw error;
  }

  const sorted = [...rows.values()].sort((a, b) => a.number - b.number);
  for (const range of ranges) {
    const first = rows.get(range.top)?.cells[range.left];
    for (let number = range.top; number <= Math.min(range.bottom, sorted.at(-1)?.number ?? 0); number++) {
      const row = rows.get(number);
      spend(1 + (row ? range.right + 1 - Math.min(range.left, row.cells.length) : 0));
      // A merged value holds for each row that it spans. What is stored under it is not seen.
      row?.cells.fill(undefined, range.left, range.right + 1);
      if (row && first) row.cells[range.left] = first;
      if (first) row?.merged.push(range);
    }
  }
  return sorted;
}

interface Written {
  attributes: Attributes;
  value?: string;
  isFormula?: boolean;
}

function cellOf(
  { attributes: { t: type = 'n', s: style = '0' }, value, isFormula }: Written,
  inline: string,
  book: Book,
): SheetCell {
  const text = (words: string): SheetCell => ({ kind: 'text', text: words });
  const unreadable = (words: string, problem: string): SheetCell => ({ kind: 'unreadable', text: words, problem });
  if (type === 'inlineStr' && (inline || !isFormula)) return text(inline || unescaped(value ?? ''));
  // Programs that calculate nothing store no result, or a zero in its place.
  const isStandIn = book.uncalculated && (value === '0' || value === '');
  if (isFormula && (value === undefined || (!value && type !== 'str') || isStandIn)) {
    const problem =
      'is a formula with no stored result. Open the workbook in a spreadsheet, recalculate all of it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice), and save it';
    return unreadable('=', problem);
  }
  if (!value) return text('');
  if (type === 'str') return text(unescaped(value));
  if (type === 'b') return text(/^(0|false)$/i.test(value) ? 'FALSE' : 'TRUE');
  if (type === 'e') return unreadable(value, `holds the error ${value}. Mend its formula`);
  if (type === 'd') return text(value.replace(/(T00:00:00)?(\.0+)?Z?$/, ''));
  const shared = type === 's' ? book.strings[Number(value)] : undefined;
  if (shared !== undefined) return text(shared);
  if (type !== 'n' || !Number.isFinite(Number(value))) return unreadable('?', 'is damaged. Type its value again');
  return numberCell(Number(value), book.formats[Number(style)] ?? 0, book.date1904);
}
