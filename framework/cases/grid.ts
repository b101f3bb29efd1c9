/** Turns a table of any format into rows, and refuses one whose reading would lose a case or invent one. */
import { CaseError, cited, succeeds } from './case-error.js';
import type { Grid, GridOptions, GuessedLine, Line, Places } from './grid-types.js';
import { layoutOf, wantedNames, widthOf, type Layout } from './header.js';
import { numberIn } from './numbers.js';
import { citedLine, convertRows, checkedForCount, type Field, type RawRow } from './rows.js';

export function placesInText(source: string): Places {
  return {
    whole: source,
    unit: 'line',
    row: (number) => `${source}, line ${number}`,
    cell: (number, position) => `${source}, line ${number}, column ${position + 1}`,
  };
}

/** `# note` is a comment whatever follows. `#f00` and a lone `#` in a cell can be values. */
export function mayBeValue(firstCell: string): boolean {
  return /^#(?!\s|#+\s)/.test(firstCell);
}

export function rowsOfGrid(grid: Grid, fields: readonly Field[], options: GridOptions): object[] {
  const { places, pointIsUsual } = grid;
  const names = wantedNames(fields, options);
  const written = layoutOf(grid, fields, options);
  const { positions } = written;
  const nameAt = positions[names.indexOf(options.nameFrom as string)] ?? -1;

  const rawRow = ({ cells, number, valueAt }: Line): RawRow => ({
    values: fields.map(({ column }, index) => {
      const position = positions[index] ?? 0;
      return valueAt ? valueAt(position, column) : cells[position];
    }),
    name: cells[nameAt]?.trim(),
    place: (field) => `${places.cell(number, positions[field] ?? 0)} (${names[field]})`,
  });
  const convert = (lines: readonly Line[]): object[] =>
    convertRows(lines.map(rawRow), fields, options, { pointIsUsual });
  // Some programs quote the cells of an empty row too. It is a case only where a case can have no values.
  const layout = {
    ...written,
    body: written.body.filter((line) => widthOf(line.cells) > 0 || succeeds(() => convert([line]))),
  };
  // Other rows may be needed to tell how a number or a date is written.
  const isCase = (line: Line): boolean =>
    succeeds(() => convert([line])) || succeeds(() => convert([line, ...layout.body.slice(0, 50)]));
  const startsAsCase = ({ cells }: Line): boolean => {
    const first = fields.filter((_, index) => positions[index] === 0);
    return succeeds(() => convertRows([{ values: cells, place: () => '' }], first, options));
  };

  for (const line of grid.guessed ?? []) {
    if (line.number < (layout.header?.number ?? 0)) continue;
    const hasAllCells = line.cells.length >= widthOf(layout.headings) && widthOf(line.cells) <= layout.headings.length;
    if (line.takenFor === 'rule' ? isCase(line) : hasAllCells && startsAsCase(line)) refuseGuess(line, places, fields);
  }
  if (typeof options.header !== 'number') checkTitle(layout, places, fields, isCase);
  checkedForCount(layout.body, places.whole, options.allowEmpty);
  checkWidths(layout, places, fields);
  checkForTotals(layout.body, places);
  return checkedForCount(convert(layout.body), places.whole, options.allowEmpty);
}

export const COMMENT_OR_CASE =
  'could be a comment or a case. For a comment, put a space after the #. For a case, put the value in double quotes';

function refuseGuess({ number, cells, takenFor }: GuessedLine, places: Places, fields: readonly Field[]): never {
  const problem =
    takenFor === 'comment'
      ? COMMENT_OR_CASE
      : 'could be a rule or a case. Remove a rule, or start it with +. For a case, put the value in double quotes';
  throw new CaseError(`${places.row(number)}: ${citedLine(cells[0], fields)} ${problem}.`);
}

/** How the lines of a title block start, as in "Exported | 2026-03-31". */
const TITLE_LABEL =
  /:$|^# |^(exported|generated|created|updated|printed|version|date|stand|erstellt)( (on|at|by|am|von))?$/i;

/** Sorting a sheet can move its header down, and a file without a header can hold a row that looks like one. */
function checkTitle(
  { above, header, headings, positions }: Layout,
  places: Places,
  fields: readonly Field[],
  isCase: (line: Line) => boolean,
): void {
  if (!header) return;
  const filled = ({ cells }: Line): number => cells.filter((cell) => cell.trim()).length;
  const rows = above.filter(
    (line) => filled(line) >= Math.min(2, filled(header)) && !TITLE_LABEL.test(line.cells[0]?.trim() ?? ''),
  );
  const readsAsCase = (line: Line): boolean =>
    widthOf(line.cells) <= widthOf(headings) &&
    fields.every(({ column }, index) => column.traits.optional || line.cells[positions[index] ?? 0]?.trim()) &&
    isCase(line);
  const touchesHeader = (line: Line): boolean => header.number - line.number === above.length - above.indexOf(line);
  // One cell and then an empty line is the usual title of a single column.
  const allAreCases = (filled(header) > 1 || rows.length > 1) && rows.every(readsAsCase);
  const stray = rows.findLast((line) => allAreCases || (touchesHeader(line) && readsAsCase(line)));
  if (!stray) return;
  throw new CaseError(
    `${places.row(stray.number)}: this case is above the header on ${places.unit} ${header.number}. ` +
      `If it is a title, set the option header to ${header.number}. Otherwise move the header to the top, or if there is none, set header to false.`,
  );
}

/** A cell too many is the sign of an unquoted delimiter, which has shifted the values after it. */
function checkWidths({ body, headings }: Layout, places: Places, fields: readonly Field[]): void {
  const width = widthOf(headings);
  const allAlike = body.length > 1 && body.every(({ cells }) => cells.length === body[0]?.cells.length);
  for (const { cells, number } of body) {
    if (cells.length <= width) continue;
    const extra = cells.findIndex((cell, index) => index >= width && cell.trim());
    if (extra < 0 && (cells.length <= headings.length || allAlike)) continue;
    const position = extra < 0 ? width : extra;
    const advice = places.unit === 'line' ? ' Put a value that holds the delimiter in quotes.' : '';
    throw new CaseError(
      `${places.cell(number, position)}: ${citedLine(cells[position], fields)} is a cell too many. ` +
        `The row has ${cells.length} cells, but there are ${width} columns.${advice}`,
    );
  }
}

const TOTAL = /^((grand )?totals?|sum|summe|gesamt|合計):?$/i;

/** A last row that is called "Total", and adds up a column, would otherwise run as a case. */
function checkForTotals(body: readonly Line[], places: Places): void {
  const last = body.at(-1);
  const label = last?.cells.find((cell) => TOTAL.test(cell));
  if (!last || !label || body.length < 3) return;
  const addsUp = last.cells.some((total, position) =>
    (['.', ','] as const).some((decimal) => {
      const sum = body.slice(0, -1).reduce((s, { cells }) => s + (numberIn(cells[position] ?? '', decimal) ?? 0), 0);
      return sum !== 0 && Math.abs(sum - (numberIn(total, decimal) ?? NaN)) < 0.01;
    }),
  );
  if (addsUp)
    throw new CaseError(`${places.row(last.number)}: ${cited(label)} is a row of totals, not a case. Remove it.`);
}
