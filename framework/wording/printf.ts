import { showPart } from './describe-value.js';
import type { Formatter } from './formatter.js';

const CONVERSION = /(%[-+0,]*\d{0,3}(?:\.\d{1,2})?.?)/s;
const PARTS = /^%([-+0,]*)(\d*)(?:\.(\d+))?([sdifexXob])$/;
const RADIX: Record<string, number> = { d: 10, i: 10, x: 16, X: 16, o: 8, b: 2 };

export function printf(pattern: string): Formatter<unknown> {
  const parts = pattern.split(CONVERSION).map((part, index): Formatter<unknown> => {
    if (index % 2 === 0) return () => part;
    if (part === '%%') return () => '%';
    const [, flags = '', width = '', precision, kind] = PARTS.exec(part) ?? [];
    if (!kind) {
      throw new Error(
        `format.printf does not know "${part}" in "${pattern}". Use %s, %d, %f, %e, %x, %X, %o or %b, and %% for a percent sign.`,
      );
    }
    return (value) => {
      const digits = precision === undefined ? undefined : Number(precision);
      const number = kind === 's' ? undefined : numeral(value, kind, digits, flags);
      const text = number ?? showPart(value).text.slice(0, kind === 's' ? digits : undefined);
      if (flags.includes('-')) return text.padEnd(Number(width));
      if (!flags.includes('0') || number === undefined) return text.padStart(Number(width));
      const sign = /^[-+]?/.exec(text)?.[0] ?? '';
      return sign + text.slice(sign.length).padStart(Number(width) - sign.length, '0');
    };
  });
  return (value) => parts.map((part) => part(value)).join('');
}

/** Nothing for a value that is no finite number, which keeps its default wording. */
function numeral(value: unknown, kind: string, digits: number | undefined, flags: string): string | undefined {
  if (typeof value !== 'bigint' && (typeof value !== 'number' || !Number.isFinite(value))) return undefined;
  let text: string;
  if (kind === 'f') text = Number(value).toFixed(digits ?? 6);
  else if (kind === 'e') text = Number(value).toExponential(digits ?? 6);
  else text = BigInt(typeof value === 'number' ? Math.trunc(value) : value).toString(RADIX[kind]);
  if (kind === 'X') text = text.toUpperCase();
  if (flags.includes(',')) text = text.replace(/\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
  return flags.includes('+') && value >= 0 ? `+${text}` : text;
}
