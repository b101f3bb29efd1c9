import { library } from '../support/libraries.js';
import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { CaseError, cited, forCallerOf, MAX_CASES, pathFromCallerOf, tooManyCases } from './case-error.js';
import type { Columns, RowOf } from './column.js';
import { GRID_OPTIONS, type GridOptions, type GuessedLine, type Line } from './grid-types.js';
import { mayBeValue, placesInText, rowsOfGrid } from './grid.js';
import { HEADER_SEARCH, likeliestHeader, wantedNames } from './header.js';
import { readText, shownPath, tidied, type FileOptions } from './read-text.js';
import { fieldsOfColumns } from './rows.js';

/** How CSV is written. */
export interface CsvOptions extends GridOptions {
  /** Without it, the header shows whether it is a comma, a semicolon, a tab or `|`. */
  delimiter?: string;
  /** The default is `"`. With `false`, quotes are ordinary characters. */
  quote?: string | false;
}

const CSV_OPTIONS = ['delimiter', 'quote', ...GRID_OPTIONS] as const;

interface Dialect extends CsvOptions {
  /** Typed by a person, so a line of bare delimiters is a row of empty values, and not a spreadsheet's empty row. */
  inCode?: boolean;
  /** The user did not ask for comments, so a line that looks like one can be a case. */
  guessesComments?: boolean;
}

export function csv<C extends Columns>(text: string, columns: C, options: CsvOptions = {}): RowOf<C>[] {
  const source = 'cases.csv';
  warnOfUnknownOptions(`${source}()`, options, CSV_OPTIONS);
  const dialect = { comment: '#', ...options, inCode: true, guessesComments: !('comment' in options) };
  return forCallerOf(csv, () => rowsOfCsv(tidied(text, source), columns, source, dialect)) as RowOf<C>[];
}

export function csvFile<C extends Columns>(
  path: string | URL,
  columns: C,
  options: CsvOptions & FileOptions = {},
): RowOf<C>[] {
  warnOfUnknownOptions('cases.csvFile()', options, [...CSV_OPTIONS, 'encoding']);
  const file = pathFromCallerOf(csvFile, path);
  return forCallerOf(
    csvFile,
    () => rowsOfCsv(readText(file, options), columns, shownPath(file), options) as RowOf<C>[],
  );
}

/** Excel's first line, which names the delimiter. */
const SEP_LINE = /^\s*"?sep=(.)"?[,;\t ]*$/i;
const DELIMITERS = [',', ';', '\t', '|'];

function rowsOfCsv(whole: string, columns: Columns, source: string, options: Dialect): object[] {
  const fields = fieldsOfColumns(columns);
  const [start = ''] = /^\s*.*/.exec(whole) ?? [];
  const declared = SEP_LINE.exec(start)?.[1];
  const text = declared ? start.replace(/.*$/, '') + whole.slice(start.length) : whole;
  const delimiter = options.delimiter ?? declared ?? delimiterOf(text, wantedNames(fields, options), source, options);
  const { lines, error } = linesOf(text, delimiter, options, MAX_CASES + HEADER_SEARCH + 1);
  if (error) throw new CaseError(`${source}, ${error}`);
  if (lines.length > MAX_CASES + HEADER_SEARCH) throw tooManyCases(source);
  const guessed = options.guessesComments ? commentsLikeCases(text, lines, delimiter, options) : [];
  const pointIsUsual = delimiter !== ';' && delimiter !== '\t';
  return rowsOfGrid({ lines, guessed, places: placesInText(source), pointIsUsual }, fields, options);
}

function commentsLikeCases(text: string, read: Line[], delimiter: string, options: CsvOptions): GuessedLine[] {
  const inCells = new Set(
    read.flatMap(({ number, cells }) =>
      cells
        .join('')
        .split('\n')
        .map((_, index) => number + index),
    ),
  );
  return text.split('\n').flatMap((line, index) => {
    if (!line.trimStart().startsWith('#') || inCells.has(index + 1)) return [];
    const cells = linesOf(line, delimiter, { ...options, comment: false }, 1).lines[0]?.cells ?? [];
    return mayBeValue(cells[0] ?? '') ? { number: index + 1, cells, takenFor: 'comment' as const } : [];
  });
}

/** The delimiter that finds the most columns in the header, or without one, gives the most rows the right length. */
function delimiterOf(text: string, names: string[], source: string, options: CsvOptions): string {
  const present = DELIMITERS.filter((delimiter) => text.includes(delimiter));
  if (present.length < 2 && names.length > 1) return present[0] ?? ',';
  // Beside another delimiter, commas that all stand between digits are decimal commas.
  const decimalCommas = options.header === false && !/(?<!\d),|,(?!\d)/.test(text);
  const [best, next] = DELIMITERS.map((delimiter) => {
    const { lines } = linesOf(text, delimiter, options, HEADER_SEARCH);
    if (options.header === false) {
      const fitting = lines.filter(({ cells }) => cells.length === names.length).length;
      return { delimiter, score: delimiter === ',' && decimalCommas && fitting ? fitting - 0.5 : fitting };
    }
    return { delimiter, score: likeliestHeader(lines, names, options).found };
  }).sort((a, b) => b.score - a.score);
  if (options.header === false && names.length > 1 && best?.score && best.score === next?.score) {
    throw new CaseError(
      `${source} is ambiguous: both ${cited(best.delimiter)} and ${cited(next.delimiter)} give ${names.length} columns. Set the option delimiter.`,
    );
  }
  // One column has no delimiter to find, and the other delimiters would find that column just as well.
  return names.length === 1 && best?.score === next?.score ? ',' : (best?.delimiter ?? ',');
}

/** The lines up to the first error, if there is one. */
function linesOf(text: string, delimiter: string, options: Dialect, limit: number): { lines: Line[]; error?: string } {
  const { parse } = library('csv-parse/sync');
  const quote = options.quote ?? '"';
  const lines: Line[] = [];
  const enough = new Error();
  let end = 0;
  let textLines: string[] | undefined;
  const isQuoted = (number: number): boolean =>
    !!quote && !!(textLines ??= text.split('\n'))[number - 1]?.includes(quote);
  try {
    parse(text, {
      delimiter,
      quote,
      escape: quote || null,
      comment: options.comment || undefined,
      comment_no_infix: true,
      record_delimiter: '\n',
      trim: true,
      skip_empty_lines: true,
      relax_column_count: true,
      // People type `5" disk` without quoting the cell. With `trim`, text after a closing quote is still an error.
      relax_quotes: true,
      on_record(cells: string[], info) {
        let number = (end = info.lines);
        for (const cell of cells) if (cell.includes('\n')) number -= cell.split('\n').length - 1;
        const isWritten = cells.some((cell) => cell.trim()) || isQuoted(number) || (options.inCode && cells.length > 1);
        if (isWritten && lines.push({ number, cells }) >= limit) throw enough;
        return null;
      },
    });
  } catch (thrown) {
    if (thrown === enough) return { lines };
    const { index, message } = thrown as Error & { index?: number };
    if (index === undefined) throw new CaseError(`The options for CSV are not valid: ${message}`);
    const error =
      `line ${nextFilledLine(text, end, options.comment)}, column ${index + 1}: a quote opens, and is not closed at the end of the cell. ` +
      `Put the whole value in quotes, and write a quote inside it twice: ${quote}${quote}.`;
    return { lines, error };
  }
  return { lines };
}

function nextFilledLine(text: string, after: number, comment: CsvOptions['comment']): number {
  const isFilled = (line: string): boolean => !!line.trim() && !(comment && line.trimStart().startsWith(comment));
  return text.split('\n').findIndex((line, index) => index >= after && isFilled(line)) + 1;
}
