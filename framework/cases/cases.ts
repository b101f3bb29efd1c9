import { enumMembers, from, pairs, product } from './combine.js';
import { csv, csvFile } from './csv.js';
import { table } from './inline-table.js';
import { jsonFile, jsonFolder } from './json.js';
import { mark, type AnyRow, type Bare, type Marked } from './marks.js';
import { sentences } from './sentences.js';
import { xlsxFile } from './workbook/xlsx-file.js';

/**
 * The sources of rows for `scenario.each`, and the marks for single rows. Each source gives an array, so sources can
 * be spread together, filtered, or crossed with `cases.product`.
 *
 * @example
 * scenario.each(cases.sentences('{days:integer} days ahead is {outcome}', ['30 days ahead is accepted']))(
 *   'the pre-order window',
 *   async ({ given, when, then }, { days, outcome }) => {},
 * );
 */
export const cases = {
  /**
   * Joins arrays, other iterables and functions that return them.
   *
   * @example
   * cases.from(edgeCases, cases.csvFile('more.csv', columns))
   */
  from,
  /**
   * The members of an enum, each shown by its name. `include` and `exclude` take members, names or a pattern.
   *
   * @example
   * cases.enum(Plan, { exclude: [Plan.Trial] })
   */
  enum: enumMembers,
  /**
   * Every combination: objects from an object of lists, or tuples from several lists.
   *
   * @example
   * cases.product({ plan: ['basic', 'premium'], days: [0, 30, 31] })
   */
  product,
  /**
   * Like `product`, but only enough combinations for every pair of values to meet once.
   *
   * @example
   * cases.pairs({ plan: plans, country: countries, payment: payments })
   */
  pairs,
  /**
   * A table with `|` between its cells. Borders and Markdown's rule are optional.
   *
   * @example
   * cases.table(`
   *   days | outcome
   *   30   | accepted`, { days: column.integer, outcome: column.text })
   */
  table,
  /**
   * CSV written in the code.
   *
   * @example
   * cases.csv('days, outcome\n30, accepted', { days: column.integer, outcome: column.text })
   */
  csv,
  /**
   * A CSV or TSV file, as a spreadsheet saves it. A relative path starts at the calling file.
   *
   * @example
   * cases.csvFile('prices.csv', { title: column.text, price: column.number }, { nullWords: ['N/A'] })
   */
  csvFile,
  /**
   * A sheet of an Excel workbook. A relative path starts at the calling file. It needs `npm i -D adm-zip numfmt`.
   *
   * @example
   * cases.xlsxFile('prices.xlsx', { title: column.text, price: column.number }, { sheet: 'Books' })
   */
  xlsxFile,
  /**
   * A JSON file with an array of rows, checked by columns or by one schema. A relative path starts at the calling file.
   *
   * @example
   * cases.jsonFile('orders.json', { title: column.text, copies: column.integer })
   */
  jsonFile,
  /**
   * A folder with one JSON file for each case, which is named by its file or by the field `nameFrom`.
   *
   * @example
   * cases.jsonFolder('orders', { title: column.text }, { nameFrom: 'description' })
   */
  jsonFolder,
  /**
   * Lines that follow a format. Each line is its case's name, and the row's type comes from the format's slots.
   *
   * @example
   * cases.sentences('{a:number} + {b:number} = {sum:number}', ['1 + 2 = 3', '2 + 2 = 4'])
   */
  sentences,
  /**
   * Names a whole case, or one value in it. The scenario gets the bare value.
   *
   * @example
   * scenario.each([cases.named('Important files', { files }), { files: cases.named('none', []) }])
   */
  named<T extends AnyRow>(name: string, value: T): Marked<Bare<T>> {
    return mark(value, { name });
  },
  /**
   * Runs this case alone, as `test.only` does.
   *
   * @example
   * scenario.each([{ days: 30 }, cases.only({ days: 31 })])
   */
  only<T extends AnyRow>(row: T): Marked<Bare<T>> {
    return mark(row, { only: true });
  },
  /**
   * Skips this case.
   *
   * @example
   * cases.skip({ days: 0 }, 'not on the staging shop')
   */
  skip<T extends AnyRow>(row: T, reason?: string): Marked<Bare<T>> {
    return mark(row, { skip: { reason } });
  },
  /**
   * Records this case's sentences without running them, as `scenario.pending` does.
   *
   * @example
   * cases.pending({ days: 365 }, 'waits for the new catalogue')
   */
  pending<T extends AnyRow>(row: T, reason?: string): Marked<Bare<T>> {
    return mark(row, { pending: { reason } });
  },
  /**
   * Gives this case Playwright's tags or typed tags, beside those of the scenario.
   *
   * @example
   * cases.tagged({ days: 30 }, '@smoke', Issue(42))
   */
  tagged<T extends AnyRow>(row: T, ...tags: (`@${string}` | object)[]): Marked<Bare<T>> {
    return mark(row, { tags });
  },
};
