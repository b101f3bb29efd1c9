import type { Table } from '../record/words.js';

/**
 * Words an argument. Any function from the value to a string is one, and `format` has the usual ones.
 *
 * @example
 * const euros: Formatter<number> = (cents) => `€${(cents / 100).toFixed(2)}`;
 */
export type Formatter<T> = (value: T) => string;

/** The project's default formatters, each for the instances of a class: `[[Money, (money: Money) => money.text]]`. */
export type ClassFormats = ReadonlyArray<readonly [abstract new (...args: never[]) => unknown, Formatter<never>]>;

export const MASK = '***';

/** A formatter was given something that it cannot show. Unlike an error in a user's formatter, it fails the step. */
export class FormatUsageError extends Error {}

/** What all the formatters of one sentence or case share. */
export interface Formatting {
  classFormats?: ClassFormats | undefined;
  /** Collects the texts that were formatted as secret. */
  secrets: string[];
}

/** What a formatter can read and say beside the text that it returns. */
export interface FormatterCall {
  formatting: Formatting;
  /** The name of the parameter or field. */
  name: string;
  hidden?: true;
  table?: Omit<Table, 'argument'>;
}

let running: FormatterCall | undefined;

/**
 * The call that is being formatted. It is ambient so that ours are plain functions: `format.secret` keeps its
 * meaning when a user's own formatter calls it.
 */
export function currentCall(): FormatterCall {
  return running ?? { formatting: { secrets: [] }, name: 'value' };
}

export function during<R>(call: FormatterCall, action: () => R): R {
  const outer = running;
  running = call;
  try {
    return action();
  } finally {
    running = outer;
  }
}

/** What is known of a formatter before it runs. */
export interface Traits {
  /** Whether it masks the whole value or some of its fields. */
  secret?: 'whole' | 'part' | undefined;
  hidden?: boolean;
  table?: boolean;
}

const traits = new WeakMap<object, Traits>();

export function withTraits<F extends Formatter<never>>(known: Traits, formatter: F): F {
  traits.set(formatter, known);
  return formatter;
}

export function traitsOf(formatter: object | undefined): Traits {
  return (formatter && traits.get(formatter)) ?? {};
}

/** The secrecy of a formatter that hands parts of its value to these. */
export function secrecyOf(parts: readonly (object | undefined)[]): Traits['secret'] {
  return parts.some((part) => traitsOf(part).secret) ? 'part' : undefined;
}

/** The formatter for the nearest class of `value` that has one. */
export function classFormatOf(value: unknown, classFormats: ClassFormats | undefined): Formatter<never> | undefined {
  if (!classFormats?.length || typeof value !== 'object' || value === null) return undefined;
  for (let prototype = Object.getPrototypeOf(value); prototype; prototype = Object.getPrototypeOf(prototype)) {
    const found = classFormats.find(([type]) => type.prototype === prototype);
    if (found) return found[1];
  }
  return undefined;
}
