import { datePattern } from './date-pattern.js';
import { formatterFor, showPart } from './describe-value.js';
import { currentCall, MASK, secrecyOf, traitsOf, withTraits, type Formatter } from './formatter.js';
import { printf } from './printf.js';
import { secretPartsOf } from './secret-parts.js';
import { fieldOf, formatOfField, namesIn, table, type FieldFormats, type FieldName } from './table.js';

export type { Formatter } from './formatter.js';

const quoted: Formatter<unknown> = (value) => `"${value === '' ? '' : showPart(value).text}"`;

const secret: Formatter<unknown> = withTraits({ secret: 'whole' }, (value) => {
  currentCall().formatting.secrets.push(...secretPartsOf(value));
  return MASK;
});

const hidden: Formatter<unknown> = withTraits({ hidden: true }, () => {
  currentCall().hidden = true;
  return '';
});

function boolean(whenTrue: string, whenFalse: string): Formatter<boolean | undefined> {
  return (value) => (value ? whenTrue : whenFalse);
}

function fields<T = unknown>(...chosen: NoInfer<FieldName<T> | FieldFormats<T>>[]): Formatter<T> {
  const names = (chosen as unknown[]).filter((choice) => typeof choice === 'string');
  const formats = Object.assign({}, ...chosen.filter((choice) => typeof choice !== 'string')) as FieldFormats<unknown>;
  return withTraits({ secret: secrecyOf(Object.values(formats)) }, (value) => {
    const word = (item: unknown): string => {
      if (typeof item !== 'object' || item === null) return showPart(item).text;
      return (names.length > 0 ? [...new Set([...names, ...Object.keys(formats)])] : namesIn([item]))
        .map((name) => {
          const field = fieldOf(item, name);
          return { ...showPart(field, formatterFor(field, formatOfField(formats, name))), name };
        })
        .flatMap(({ name, text, hidden }) => (hidden ? [] : `${name.replaceAll('_', ' ')} = ${text}`))
        .join(', ');
    };
    return Array.isArray(value) && value.length > 0 ? value.map(word).join('; ') : word(value);
  });
}

function chain<T, Next>(
  first: (value: T) => Next,
  second: Formatter<Next>,
  ...more: Formatter<string>[]
): Formatter<T> {
  const links = [first, second, ...more] as ((value: unknown) => unknown)[];
  const known = links.map(traitsOf);
  const whole = known.some((link) => link.secret === 'whole');
  const traits = {
    secret: whole ? 'whole' : secrecyOf(links),
    hidden: known.some((link) => link.hidden),
    table: known.some((link) => link.table),
  } as const;
  return withTraits(traits, (value) => {
    // The secret link may see only what the links before it made of the value.
    if (whole) secret(value);
    return links.reduce<unknown>((result, link) => link(result), value) as string;
  });
}

/**
 * The formatters for a step's arguments, and for the fields of a case.
 *
 * @example
 * class GivenCustomer extends stage({}) {
 *   \@step({ format: [format.quoted, format.secret] })
 *   a_customer_$_with_password(name: string, password: string) {}
 * }
 */
export const format = {
  /** The value in double quotes: `a book titled "Dune"`. */
  quoted,
  /** `***`, here and wherever else the value appears in the reports. */
  secret,
  /** Leaves the argument out of the sentence. */
  hidden,
  /** `not` for false and nothing for true: `the_book_is_$_available(false)` is `the book is not available`. */
  not: boolean('', 'not'),
  /** `yes` or `no`. */
  yesNo: boolean('yes', 'no'),
  /**
   * One word for true and another for false.
   *
   * @example
   * format.boolean('on', 'off')
   */
  boolean,
  /**
   * A pattern with `%s`, `%d`, `%f`, `%e`, `%x`, `%X`, `%o` or `%b`, with a width, a precision and the flags `-+0,`.
   *
   * @example
   * format.printf('%.2f EUR')
   */
  printf,
  /**
   * A date by a pattern, in UTC unless a time zone is given. The default is `yyyy-MM-dd`.
   *
   * @example
   * format.date('d MMMM yyyy, HH:mm', { timeZone: 'Europe/Berlin' })
   */
  date: datePattern,
  /**
   * An object as `name = Ann, password = ***`. Names choose the fields, and an object gives them formatters.
   *
   * @example
   * format.fields('title', 'author')
   * format.fields({ password: format.secret, id: format.hidden })
   */
  fields,
  /**
   * Shows an array of arrays, an array of objects or one object as a table under the sentence.
   *
   * @example
   * format.table({ includeFields: ['name', 'price'], numberedRows: true })
   */
  table,
  /**
   * Hands each formatter's result to the next. With `format.secret` anywhere in it, the whole value is secret.
   *
   * @example
   * format.chain(format.printf('%.2f'), format.quoted)
   */
  chain,
};
