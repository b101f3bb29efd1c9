import { ValueError } from './case-error.js';

export type Decimal = '.' | ',';

const STYLES: Record<Decimal, RegExp> = {
  '.': /^([+-]?)(\d*|[1-9]\d{0,2}([,'’\s])\d{3}(?:\3\d{3})*)(?:\.(\d+))?(e[+-]?\d+)?$/i,
  ',': /^([+-]?)(\d*|[1-9]\d{0,2}([.'’\s])\d{3}(?:\3\d{3})*)(?:,(\d+))?(e[+-]?\d+)?$/i,
};

/** East Asian keyboards type full-width digits and signs, and word processors a real minus. */
export function halfWidth(text: string): string {
  return text.replace(/[！-～]/g, (wide) => wide.normalize('NFKC')).replaceAll('−', '-');
}

/** `text` as JavaScript writes numbers, where `decimal` is its decimal mark. */
function literalIn(text: string, decimal: Decimal): string | undefined {
  const [, sign, whole = '', , fraction, exponent = ''] = STYLES[decimal].exec(halfWidth(text)) ?? [];
  return whole || fraction ? `${sign}${whole.replace(/\D/g, '')}.${fraction ?? 0}${exponent}` : undefined;
}

/** What `text` means where `decimal` is the decimal mark, if anything. */
export function numberIn(text: string, decimal: Decimal): number | undefined {
  const literal = literalIn(text, decimal);
  return literal === undefined ? undefined : Number(literal);
}

function significantDigits(literal: string): string {
  const digits = literal.replace(/e.*|\D/gi, '');
  return digits.slice(Math.max(digits.search(/[1-9]/), 0), [...digits].findLastIndex((digit) => digit !== '0') + 1);
}

/**
 * What a JavaScript number loses of a literal. `tail`: only digits past the sixth decimal place, as of a third or of
 * pi. `value`: digits that an amount or an id depends on.
 */
export function lossOf(literal: string): 'nothing' | 'tail' | 'value' {
  const [value, digits] = [Number(literal), significantDigits(literal)];
  if (!Number.isFinite(value) || (value === 0 && digits)) return 'value';
  if (digits.length <= 15) return 'nothing';
  const spellings = [value.toExponential(), value.toExponential(Math.min(digits.length - 1, 100))];
  if (spellings.some((spelling) => significantDigits(spelling) === digits)) return 'nothing';
  return !/e/i.test(literal) && (Math.abs(value) >= 2 ** 33 || Number.isInteger(value)) ? 'value' : 'tail';
}

/** The decimal mark that `text` proves, by making sense with only one. */
export function decimalProvenBy(text: string): Decimal | undefined {
  if (!/[.,]/.test(text)) return undefined;
  const [point, comma] = [numberIn(text, '.'), numberIn(text, ',')];
  return point === undefined ? (comma === undefined ? undefined : ',') : comma === undefined ? '.' : undefined;
}

export interface NumberStyle {
  /** The mark that the user stated. No other is accepted. */
  stated?: Decimal | undefined;
  /** The mark that the other values prove. */
  proven?: Decimal | undefined;
  /** The source is of a kind whose writers use a decimal point, so `1.234` alone is no riddle. */
  pointIsUsual: boolean;
}

export function readNumber(text: string, { stated, proven, pointIsUsual }: NumberStyle, whole: boolean): number {
  if (/^-?\d{1,15}$/.test(text)) return Number(text);
  const point = stated === ',' ? undefined : numberIn(text, '.');
  const comma = stated === '.' ? undefined : numberIn(text, ',');
  let value = point ?? comma;
  if (value === undefined) {
    const mark = stated ? ` with the decimal mark '${stated}'` : '';
    throw new ValueError(`is not a number${mark}. Write only the number, without a unit or other words`);
  }
  if (comma !== undefined && comma !== value) {
    // In a column of whole numbers, `1.000` is more likely a thousand than a one.
    const decimal = proven ?? (pointIsUsual && !whole && halfWidth(text).includes('.') ? '.' : undefined);
    if (!decimal) {
      throw new ValueError(
        `is ambiguous: it is ${point} with a decimal point and ${comma} with a decimal comma, and no other number decides. Set the option decimal to '.' or ','`,
      );
    }
    if (decimal === ',') value = comma;
  }
  checkedNumber(value, whole, !/e/i.test(text));
  if (lossOf(literalIn(text, value === point ? '.' : ',') ?? '') === 'value') {
    throw new ValueError('has more digits than a number holds. Read it with column.text, or with Number to round it');
  }
  return value;
}

/** `spelledOut`: every digit was written, so losing one would be a misreading. */
export function checkedNumber(value: number, whole: boolean, spelledOut: boolean): number {
  if (!Number.isFinite(value) || ((whole || spelledOut) && Math.abs(value) > Number.MAX_SAFE_INTEGER)) {
    throw new ValueError('is too large for a number to hold exactly. Read it with column.text or BigInt');
  }
  if (whole && !Number.isInteger(value)) throw new ValueError('is not a whole number');
  return value;
}
