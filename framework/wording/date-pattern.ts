import { warnOfUnknownOptions } from '../support/unknown-options.js';
import { showPart } from './describe-value.js';
import type { Formatter } from './formatter.js';

/** Neither defaults to the machine's, so that a report reads the same wherever it was made. */
export interface DateOptions {
  /** An IANA name such as `Europe/Berlin`. The default is `UTC`. */
  timeZone?: string;
  /** The language of the names of months and days. The default is `en-US`. */
  locale?: string;
}

type Field = [Intl.DateTimeFormatPartTypes, Intl.DateTimeFormatOptions];

const FIELDS: Record<string, Field> = {
  yyyy: ['year', { year: 'numeric' }],
  yy: ['year', { year: '2-digit' }],
  MMMM: ['month', { month: 'long' }],
  MMM: ['month', { month: 'short' }],
  MM: ['month', { month: 'numeric' }],
  M: ['month', { month: 'numeric' }],
  dd: ['day', { day: 'numeric' }],
  d: ['day', { day: 'numeric' }],
  EEEE: ['weekday', { weekday: 'long' }],
  EEE: ['weekday', { weekday: 'short' }],
  HH: ['hour', { hour: 'numeric', hourCycle: 'h23' }],
  H: ['hour', { hour: 'numeric', hourCycle: 'h23' }],
  hh: ['hour', { hour: 'numeric', hourCycle: 'h12' }],
  h: ['hour', { hour: 'numeric', hourCycle: 'h12' }],
  mm: ['minute', { minute: 'numeric' }],
  ss: ['second', { second: 'numeric' }],
  SSS: ['fractionalSecond', { fractionalSecondDigits: 3 }],
  a: ['dayPeriod', { hour: 'numeric', hourCycle: 'h12' }],
};

export function datePattern(
  pattern = 'yyyy-MM-dd',
  options: DateOptions = {},
): Formatter<Date | number | null | undefined> {
  warnOfUnknownOptions('format.date()', options, ['timeZone', 'locale']);
  const { timeZone = 'UTC', locale = 'en-US' } = options;
  const parts = (pattern.match(/'[^']*'|([a-zA-Z])\1*|[^a-zA-Z]/g) ?? []).map((token): Formatter<Date | number> => {
    if (!/^[a-z]/i.test(token)) return () => (token.length > 1 ? token.slice(1, -1) || "'" : token);
    const field = FIELDS[token];
    if (!field) {
      throw new Error(
        `format.date does not know "${token}" in "${pattern}". Use ${Object.keys(FIELDS).join(', ')}, and put other letters in single quotes.`,
      );
    }
    const [type, options] = field;
    const isName = /^(MMM|E|a)/.test(token);
    // The first Intl formatter of a process is slow to make, and most workers never show a date.
    let intl: Intl.DateTimeFormat | undefined;
    return (date) => {
      intl ??= new Intl.DateTimeFormat(isName ? locale : 'en-US', { ...options, timeZone, calendar: 'gregory' });
      const text = intl.formatToParts(date).find((part) => part.type === type)?.value ?? '';
      return isName ? text : String(Number(text)).padStart(token.length, '0');
    };
  });
  return (date) =>
    date === null || date === undefined || Number.isNaN(Number(date))
      ? showPart(date).text
      : parts.map((part) => part(date)).join('');
}
