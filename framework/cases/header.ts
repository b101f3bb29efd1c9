/** Finds the header of a table, and each column in it. */
import { CaseError, cited } from './case-error.js';
import type { Grid, GridOptions, Line } from './grid-types.js';
import { citedLine, type Field } from './rows.js';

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

/** The line that the options name, or else the first with the most of the names. What is above it is a title. */
export function likeliestHeader(
  lines: readonly Line[],
  names: readonly string[],
  { header }: GridOptions,
): { at: number; found: number } {
  let best = { at: typeof header === 'number' ? lines.findIndex(({ number }) => number === header) : 0, found: 0 };
  for (const [at, { cells, number }] of lines.slice(0, HEADER_SEARCH).entries()) {
    if (typeof header === 'number' && number !== header) continue;
    const keys = new Set(cells.map(headingKey));
    const found = names.filter((name) => keys.has(headingKey(name))).length;
    if (found > best.found) best = { at, found };
  }
  return best;
}

export interface Layout {
  header: Line | undefined;
  headings: readonly string[];
  /** Where each of the wanted names is. */
  positions: number[];
  above: readonly Line[];
  body: readonly Line[];
}

export function layoutOf({ lines, places }: Grid, fields: readonly Field[], options: GridOptions): Layout {
  const names = wantedNames(fields, options);
  const { at, found } = options.header === false ? { at: -1, found: 0 } : likeliestHeader(lines, names, options);
  const header = lines[at];
  if (!header && typeof options.header === 'number') {
    throw new CaseError(`${places.row(options.header)}: the option header points here, but there is no header here.`);
  }

  function positionIn({ cells, number }: Line, name: string): number {
    const where = (matches: (cell: string) => boolean): number[] => cells.flatMap((c, i) => (matches(c) ? i : []));
    const exact = where((cell) => cell.trim() === name);
    const [position, again] = exact.length > 0 ? exact : where((cell) => headingKey(cell) === headingKey(name));
    if (again !== undefined) {
      throw new CaseError(`${places.row(number)}: two columns are headed "${name}". Rename one of them.`);
    }
    if (position !== undefined) return position;
    const has = found > 0 ? `The header has ${cited(cells)}.` : `The line is ${citedLine(cells, fields)}.`;
    const advice = found > 0 ? '' : ' If there is no header, set the option header to false.';
    throw new CaseError(`${places.row(number)}: there is no column "${name}". ${has}${advice}`);
  }

  return {
    header,
    headings: header?.cells ?? names,
    positions: names.map((name, index) => (header ? positionIn(header, name) : index)),
    above: lines.slice(0, Math.max(at, 0)),
    body: lines.slice(at + 1),
  };
}

/** The number of columns, without empty ones at the end. */
export function widthOf(cells: readonly string[]): number {
  return cells.findLastIndex((cell) => cell.trim()) + 1;
}
