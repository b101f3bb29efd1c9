/** What one cell of a workbook means to each kind of converter. */
import type { Column } from '../column.js';
import type { Decimal } from '../numbers.js';
import type { NumberFormat } from './book.js';
import { library } from '../../support/libraries.js';

export type SheetCell =
  | { kind: 'text'; text: string }
  /** `text` is what the formula bar shows, and `shown` what the sheet shows. */
  | { kind: 'number'; text: string; value: number; shown(decimal?: Decimal): string }
  | { kind: 'date'; text: string; shown(decimal?: Decimal): string }
  /** It has no value that can be trusted. `problem` ends a sentence that starts with the cell. */
  | { kind: 'unreadable'; text: string; problem: string };

const DAY = 86_400_000;
/** From the day before each date system's first day to 1970, for dates after February 1900. */
const DAYS_TO_1970 = { 1900: 25_569, 1904: 24_107 };

interface Format {
  kind: 'number' | 'percent' | 'date' | 'time';
  /** Absent where the cell shows its plain value, or shows it in the way of the reader's own country. */
  code?: string;
}

/** ECMA-376, part 1, 18.8.30: the ids of dates and times whose code depends on the reader's language. */
const LOCAL_DATES = [14, 15, 16, 17, 22, 27, 28, 29, 30, 31, 36, 50, 51, 54, 57, 58, 71, 72, 73, 74, 77, 81];
const LOCAL_TIMES = [32, 33, 34, 35, 52, 53, 55, 56, 75, 76, 78, 79, 80];

const formats = new Map<NumberFormat, Format>();

function formatOf(format: NumberFormat): Format {
  if (format === 0 || /^(general|@|49)$/i.test(String(format))) return { kind: 'number' };
  if (LOCAL_DATES.includes(format as number)) return { kind: 'date' };
  if (LOCAL_TIMES.includes(format as number)) return { kind: 'time', code: 'h:mm:ss' };
  const numfmt = library('numfmt');
  const code = typeof format === 'number' ? numfmt.getFormatFromId(format, 'en') : format;
  const letters = code?.replace(/"[^"]*"|\\.|\[(?![hms]+\])[^\]]*\]/gi, '') ?? '';
  if (!code || !numfmt.isValidFormat(code)) {
    // A code in a dialect that the library does not know can still show that it is a date.
    return { kind: /yy|dd|mm/i.test(letters) ? 'date' : 'number' };
  }
  if (!numfmt.isDateFormat(code)) {
    // A currency's country does not choose the marks. The reader's machine does.
    return {
      kind: numfmt.isPercentFormat(code) ? 'percent' : 'number',
      code: code.replace(/(\[\$[^\]-]*)-[^\]]*/g, '$1'),
    };
  }
  if (!/[yd]/i.test(letters) && /[hs]/i.test(letters)) return { kind: 'time', code };
  return /mmm|ddd|\[\$-(F800|x-sysdate)/i.test(code) ? { kind: 'date' } : { kind: 'date', code };
}

/** A spreadsheet shows 15 digits, and stores 17: the sum of 0.1 and 0.2 is 0.3 to whoever reads the sheet. */
function asShown(value: number): number {
  return Number.isSafeInteger(value) ? value : Number(value.toPrecision(15));
}

function inMarks(number: string, decimal: Decimal | undefined): string {
  return decimal === ',' ? number.replace(/(?<=\d)[.,](?=\d)/g, (mark) => (mark === '.' ? ',' : '.')) : number;
}

export function numberCell(stored: number, numberFormat: NumberFormat, date1904: boolean): SheetCell {
  const format = formats.get(numberFormat) ?? formatOf(numberFormat);
  formats.set(numberFormat, format);
  const { kind, code } = format;
  const formatted = (value: number): string =>
    library('numfmt')
      .format(code ?? 'General', value, { nbsp: false })
      .trim();

  if (kind === 'time' && (stored < 366 || /\[[hms]/i.test(code ?? ''))) {
    return { kind: 'date', text: formatted(stored), shown: () => formatted(stored) };
  }
  if (kind === 'date' || kind === 'time') {
    const days = stored - DAYS_TO_1970[date1904 ? 1904 : 1900];
    // Excel counts a 29 February 1900 that never was, and other programs do not, so earlier serials differ by a day.
    if (stored < (date1904 ? 0 : 61) || days > 2_932_897) {
      const problem =
        'is a date before March 1900 or after 9999, which spreadsheets count differently. Write it as text';
      return { kind: 'unreadable', text: String(stored), problem };
    }
    const text = new Date(Math.round(days * DAY)).toISOString().replace(/(T00:00:00)?(\.000)?Z$/, '');
    return { kind: 'date', text, shown: () => (code ? formatted(days + DAYS_TO_1970[1900]) : text) };
  }

  const value = asShown(stored);
  // Past 15 digits, what was typed has become zeros. Only a short number with an exponent is surely as it was meant.
  if (Math.abs(value) >= 1e15 && !/^-?[\d.]{1,11}e/.test(String(value))) {
    const problem =
      'has more than the 15 digits that a spreadsheet keeps of a number. Format it as text, and type it again';
    return { kind: 'unreadable', text: String(value), problem };
  }
  // Zeros in front are how a sheet keeps a postcode or an account number.
  const padded = /^00+$/.test(code ?? '') && Number.isInteger(value);
  const text = kind === 'percent' ? `${asShown(value * 100)}%` : padded ? formatted(value) : String(value);
  return { kind: 'number', text, value, shown: (decimal) => inMarks(code ? formatted(value) : text, decimal) };
}

export function valueFor(cell: SheetCell, { traits }: Column<unknown>, decimal?: Decimal): unknown {
  if (traits.text && 'shown' in cell) return cell.shown(decimal);
  return traits.kind === 'number' && cell.kind === 'number' ? cell.value : cell.text;
}
