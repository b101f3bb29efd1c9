/** What can be said of a case, or of one of its values, without reaching the scenario. */
export interface Marks {
  /** Of a case, it is its description. Of a value, it stands for the value. */
  name?: string;
  /** Stands for the value even where the value is the whole case, as the name of an enum's member does. */
  label?: string;
  only?: true;
  skip?: { reason?: string | undefined };
  pending?: { reason?: string | undefined };
  /** Playwright's tags as text, and typed tags. */
  tags?: readonly (string | object)[];
  secrets?: readonly string[];
}

/** A row or a value with a name or a mark. The scenario gets the bare value. */
export class Marked<T> {
  /** Makes the type nominal, so that no row is taken for one. */
  // eslint-disable-next-line no-restricted-syntax -- a brand for the compiler, with no cost for each case
  declare private readonly marked: true;

  constructor(
    readonly value: T,
    readonly marks: Marks,
  ) {}
}

/** `T` without its marks. */
export type Bare<T> = T extends Marked<infer Value> ? Value : T;

type ValuesOf<Row> = Row extends readonly unknown[] ? Row[number] : Row[keyof Row];

/** A row as the scenario gets it: without its own marks, and without those of its values. */
export type BareRow<Row> =
  Row extends Marked<infer Inner>
    ? BareRow<Inner>
    : Row extends object
      ? [Extract<ValuesOf<Row>, Marked<unknown>>] extends [never]
        ? Row
        : { [Key in keyof Row]: Bare<Row[Key]> }
      : Row;

/** The compiler keeps a literal only where one could be expected, and a plain `string` would absorb the `''`. */
type Text = '' | (string & NonNullable<unknown>);
type Value = Text | number | bigint | boolean | symbol | null | undefined | Value[] | { [key: string]: Value } | object;

/** Any value. As a constraint, it makes the compiler keep `'accepted'` and `[1, 'a']` as a literal and a tuple. */
export type AnyRow = Value | [Value, ...Value[]] | NonNullable<unknown>;

/** Rows, or a function that gives them. */
export type Source<Row> = Iterable<Row> | (() => Iterable<Row>);

export function joined(inner: Marks, outer: Marks): Marks {
  const all = { ...inner, ...outer };
  if (inner.tags && outer.tags) all.tags = [...inner.tags, ...outer.tags];
  if (inner.secrets && outer.secrets) all.secrets = [...inner.secrets, ...outer.secrets];
  return all;
}

export function mark<T>(value: T, marks: Marks): Marked<Bare<T>> {
  return value instanceof Marked
    ? new Marked(value.value, joined(value.marks, marks))
    : new Marked(value as Bare<T>, marks);
}

const NOTES = Symbol('case');

/**
 * Marks a row that was read from text, and leaves it a plain row that `filter` and `map` can work on. The note is
 * enumerable when it lists secrets, so that they stay secret in a copy made with `{ ...row }`.
 */
export function note<Row extends object>(row: Row, marks: Marks): Row {
  return Object.defineProperty(row, NOTES, { value: marks, enumerable: !!marks.secrets, configurable: true });
}

export function notesOf(row: unknown): Marks | undefined {
  return typeof row === 'object' && row !== null ? (row as { [NOTES]?: Marks })[NOTES] : undefined;
}

/** A shallow copy of a row, without its note. */
export function withoutNotes<Row extends object>(row: Row): Row {
  const copy = Array.isArray(row) ? [...row] : Object.assign(Object.create(Object.getPrototypeOf(row)) as object, row);
  Reflect.deleteProperty(copy, NOTES);
  return copy as Row;
}
