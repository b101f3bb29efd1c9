import { ValueError } from './case-error.js';
import { halfWidth } from './numbers.js';

export type DateOrder = 'day-first' | 'month-first';

const MONTHS = 'january february march april may june july august september october november december'.split(' ');

const TIME = /(?:T|,?\s+)(\d{1,2}):(\d\d)(?::(\d\d)(?:[.,](\d+))?)?\s*([ap]m)?\s*(?:Z|UTC|([+-])(\d\d):?(\d\d)?)?$/i;
const YEAR_FIRST = /^(\d{4})[-/.年](\d{1,2})[-/.月](\d{1,2})日?$/;
const YEAR_LAST = /^(\d{1,2})([-/.]) ?(\d{1,2})\2 ?(\d{4})$/;
const DAY_THEN_NAME = /^(?<day>\d{1,2})\.?[ -](?<name>[a-z]{3,})\.?,?[ -](?<year>\d{4})$/i;
const NAME_THEN_DAY = /^(?<name>[a-z]{3,})\.? (?<day>\d{1,2}),? (?<year>\d{4})$/i;

/** The order that `text` proves, by having a number that can be no month. */
export function orderProvenBy(text: string): DateOrder | undefined {
  const [, first = 0, , second = 0] = YEAR_LAST.exec(halfWidth(text).replace(TIME, '')) ?? [];
  if (+first > 12 === +second > 12) return undefined;
  return +first > 12 ? 'day-first' : 'month-first';
}

export interface DateStyle {
  stated?: DateOrder | undefined;
  proven?: DateOrder | undefined;
}

/** A date or time without a zone is UTC, so that a file means the same on every machine. */
export function readDate(written: string, style: DateStyle): Date {
  const text = halfWidth(written);
  const time = TIME.exec(text);
  const [year, month, day] = dayOf(text.slice(0, time?.index), style);
  const date = new Date(0);
  date.setUTCFullYear(year, month - 1, day);
  if (date.getUTCMonth() !== month - 1 || date.getUTCDate() !== day) {
    throw new ValueError(`is not a date: there is no day ${day} in month ${month} of ${year}`);
  }
  return time ? new Date(date.getTime() + millisecondsOf(time)) : date;
}

function dayOf(text: string, { stated, proven }: DateStyle): [year: number, month: number, day: number] {
  const iso = YEAR_FIRST.exec(text);
  if (iso) return [Number(iso[1]), Number(iso[2]), Number(iso[3])];

  const [, first, separator, second, year] = YEAR_LAST.exec(text) ?? [];
  if (first && second && year) {
    // No country writes the month first with dots.
    const usual = separator === '.' || +first === +second || +first > 12 ? 'day-first' : undefined;
    const order = stated ?? orderProvenBy(text) ?? proven ?? usual;
    if (order) return order === 'day-first' ? [+year, +second, +first] : [+year, +first, +second];
    throw new ValueError(
      "is ambiguous: the day or the month could be first, and no other date decides. Set the option dateOrder to 'day-first' or 'month-first'",
    );
  }

  const { name = '?', ...named } = (DAY_THEN_NAME.exec(text) ?? NAME_THEN_DAY.exec(text))?.groups ?? {};
  const month = MONTHS.findIndex((full) => full.startsWith(name.toLowerCase())) + 1;
  if (month) return [Number(named.year), month, Number(named.day)];

  let cause = 'is not a date';
  if (/^\d{5}([.,]\d+)?$/.test(text)) cause = "looks like a spreadsheet's serial number, not a date";
  if (/^\d{1,2}[-/.]\w+[-/.]\d\d$/.test(text)) cause = 'has a year of two digits, which leaves the century open';
  throw new ValueError(`${cause}. Write it as 2026-03-31`);
}

function millisecondsOf(time: RegExpExecArray): number {
  const [, hours = '', minutes = '', seconds = '0', fraction = '', half, sign, zoneHours = '0', zoneMinutes = '0'] =
    time;
  if (+hours > (half ? 12 : 23) || +minutes > 59 || +seconds > 59) throw new ValueError('has no valid time of day');
  const hour = half ? (+hours % 12) + (half.toLowerCase() === 'pm' ? 12 : 0) : +hours;
  const offset = (sign === '-' ? -1 : 1) * (+zoneHours * 60 + +zoneMinutes);
  return ((hour * 60 + +minutes - offset) * 60 + +seconds) * 1000 + +fraction.padEnd(3, '0').slice(0, 3);
}
