import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { forCallerOf } from './case-error.js';
import type { Columns, RowOf } from './column.js';
import { GRID_OPTIONS, type GridOptions, type GuessedLine, type Line } from './grid-types.js';
import { mayBeValue, placesInText, rowsOfGrid } from './grid.js';
import { tidied } from './read-text.js';
import { fieldsOfColumns } from './rows.js';

/** `|---|:--:|` or `+----+`. A lone `-` in each cell is data. */
const RULE = /^(?=.*(?:---|===))[-=+|:\s]+$/;
/** Drawn as no row of values is: with corners, or with strokes that touch the bars. */
const DRAWN = /^\+[-=]|[-=]\+[-=]|\|:?[-=]+:?\||[-=]\|[-=]/;

export function table<C extends Columns>(text: string, columns: C, options: GridOptions = {}): RowOf<C>[] {
  const source = 'cases.table';
  warnOfUnknownOptions(`${source}()`, options, GRID_OPTIONS);
  return forCallerOf(table, () => {
    const { comment = '#' } = options;
    const isComment = (line: string): boolean => !!comment && line.startsWith(comment);
    const written = tidied(text, source)
      .split('\n')
      .map((line, index) => ({ number: index + 1, text: line.trim() }))
      .filter(({ text }) => text);
    // The first line tells whether a bar at the start of a line is a border, or follows an empty cell.
    const bordered = written.find(({ text }) => !RULE.test(text) && !isComment(text))?.text.startsWith('|');

    const lines: Line[] = [];
    const guessed: GuessedLine[] = [];
    let headerIsRuled = options.header === false;
    for (const { number, text } of written) {
      const inner = bordered ? text.replace(/^\||(?<!\\)\|$/g, '') : text;
      const cells = inner.split(/(?<!\\)\|/).map(cellOf);
      if (isComment(text)) {
        if (options.comment === undefined && mayBeValue(cells[0] ?? ''))
          guessed.push({ number, cells, takenFor: 'comment' });
      } else if (RULE.test(text) && (DRAWN.test(text) || cells.every(Boolean))) {
        // Markdown demands a rule under the header. One stroke there, with no bar, can be the first value.
        const underHeader = !headerIsRuled && lines.length === 1 && cells.length === lines[0]?.cells.length;
        if (!DRAWN.test(text) && !(underHeader && text.includes('|')))
          guessed.push({ number, cells, takenFor: 'rule' });
        headerIsRuled ||= lines.length > 0;
      } else lines.push({ number, cells });
    }
    const grid = { lines, guessed, places: placesInText(source), pointIsUsual: true };
    return rowsOfGrid(grid, fieldsOfColumns(columns), options) as RowOf<C>[];
  });
}

function cellOf(written: string): string {
  const text = written.trim().replaceAll('\\|', '|');
  return /^"((?:[^"]|"")*)"$/.exec(text)?.[1]?.replaceAll('""', '"') ?? text;
}
