import { library } from '../../framework/support/libraries.js';
import { linesOf } from './lines.js';

/** How many columns of a terminal a text takes. */
export function widthOf(text: string): number {
  return /^[ -~\u00c0-\u024f]*$/.test(text) ? text.length : library('string-width').default(text);
}

export function padded(text: string, width: number, alignRight = false): string {
  const space = ' '.repeat(Math.max(0, width - widthOf(text)));
  return alignRight ? space + text : text + space;
}

export interface Drawing {
  rows: string[][];
  /** Draw a rule under the first row. */
  ruled: boolean;
  alignRight: boolean[];
  /** The rows that get an arrow after them. */
  pointedAt?: number[];
  /** Colours a row's lines. */
  paint?: (line: string, row: number) => string;
}

export function drawTable({ rows, ruled, alignRight, pointedAt, paint = (line) => line }: Drawing): string[] {
  const cells = rows.map((row) => row.map(linesOf));
  const widths: number[] = [];
  for (const row of cells) {
    for (const [column, lines] of row.entries()) {
      widths[column] = lines.reduce((widest, line) => Math.max(widest, widthOf(line)), widths[column] ?? 0);
    }
  }
  const pointed = new Set(pointedAt);
  return cells.flatMap((row, at) => {
    const height = row.reduce((tallest, lines) => Math.max(tallest, lines.length), 1);
    const drawn = Array.from({ length: height }, (_, line) => {
      const texts = widths.map((width, column) => padded(row[column]?.[line] ?? '', width, alignRight[column]));
      return paint(`| ${texts.join(' | ')} |${pointed.has(at) ? ' <' : ''}`, at);
    });
    return at === 0 && ruled ? [...drawn, `+${widths.map((width) => '-'.repeat(width + 2)).join('+')}+`] : drawn;
  });
}
