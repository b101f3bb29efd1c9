import {
  classFormatOf,
  currentCall,
  during,
  FormatUsageError,
  MASK,
  traitsOf,
  type FormatterCall,
  type ClassFormats,
  type Formatter,
  type Formatting,
} from './formatter.js';
import { secretPartsOf } from './secret-parts.js';
import { isStandIn } from './stand-in.js';

const MAX_TEXT = 1000;
/** A list or object takes no further entries once it has this many characters. */
const ROOM = 200;
const MAX_DEPTH = 3;
const MAX_TYPED_ITEMS = 8;

/** The default wording of a value: short, and the same on every machine. */
export function describeValue(value: unknown, classFormats?: ClassFormats): string {
  return show(value, undefined, { classFormats, secrets: [] }, 'value').text;
}

export interface Shown extends FormatterCall {
  text: string;
}

/** The values whose class formatter is running. It may ask for their default wording, as `format.quoted` does. */
const inClassFormat = new Set<unknown>();

/** Words a value with its own formatter, its class's, or by default. Only a {@link FormatUsageError} is thrown. */
export function show(value: unknown, own: Formatter<never> | undefined, formatting: Formatting, name: string): Shown {
  const call: Shown = { formatting, name, text: '' };
  const byClass = own ? undefined : unusedClassFormat(value, formatting);
  const formatter = own ?? byClass;
  const { secret, hidden } = traitsOf(formatter);
  if (!formatter || (isStandIn(value) && secret !== 'whole' && !hidden)) {
    call.text = byDefault(value, formatting);
    return call;
  }
  if (byClass) inClassFormat.add(value);
  try {
    const result: unknown = during(call, () => formatter(value as never));
    call.text = typeof result === 'string' ? bounded(result) : byDefault(result, formatting);
  } catch (error) {
    if (error instanceof FormatUsageError) throw error;
    if (secret) formatting.secrets.push(...secretPartsOf(value));
    call.text = secret ? MASK : `${byDefault(value, formatting)} (its formatter threw ${byDefault(error, formatting)})`;
  } finally {
    if (byClass) inClassFormat.delete(value);
  }
  return call;
}

/** For a formatter: words a part of its value, as a member of the sentence that is being formatted. */
export function showPart(value: unknown, formatter?: Formatter<never>): Shown {
  const { formatting, name } = currentCall();
  return show(value, formatter, formatting, name);
}

/** A field's formatter never meets `null` or `undefined`, unless it is there to conceal the field. */
export function formatterFor(value: unknown, formatter: Formatter<never> | undefined): Formatter<never> | undefined {
  const { secret, hidden } = traitsOf(formatter);
  return (value === null || value === undefined) && !secret && !hidden ? undefined : formatter;
}

function unusedClassFormat(value: unknown, { classFormats }: Formatting): Formatter<never> | undefined {
  return inClassFormat.has(value) ? undefined : classFormatOf(value, classFormats);
}

/**
 * Half a secret cannot be recognised and masked, and a text may hold one that only a later step declares. So a long
 * text is cut only between lines, which are masked one by one.
 */
function bounded(text: string): string {
  if (text.length <= MAX_TEXT) return text;
  const end = text.lastIndexOf('\n', MAX_TEXT);
  if (end <= 0) return `<text of ${text.length} characters>`;
  return `${text.slice(0, end + 1)}<${text.length - end - 1} more characters>`;
}

function byDefault(value: unknown, formatting: Formatting): string {
  if (typeof value === 'string') return bounded(value) || '<empty>';
  if (typeof value === 'number' || typeof value === 'boolean') return String(value);
  const walk: Walk = { formatting, parents: [], room: ROOM };
  try {
    if (!Array.isArray(value) && !(value instanceof Set)) return describe(value, walk);
    walk.parents.push(value);
    const item = (inner: unknown): string =>
      typeof inner === 'string' ? byDefault(inner, formatting) : nested(inner, walk);
    return list(value, sizeOf(value), walk, item) || '<empty>';
  } catch (error) {
    if (error instanceof FormatUsageError) throw error;
    return '<unprintable>';
  }
}

interface Walk {
  formatting: Formatting;
  parents: object[];
  room: number;
}

function nested(value: unknown, walk: Walk): string {
  if (typeof value === 'string') return value.length > MAX_TEXT ? bounded(value) : JSON.stringify(value);
  if (unusedClassFormat(value, walk.formatting)) return show(value, undefined, walk.formatting, 'value').text;
  return describe(value, walk);
}

function describe(value: unknown, walk: Walk): string {
  if (typeof value === 'function') return isStandIn(value) ? String(value) : value.name || '<function>';
  if (typeof value !== 'object' || value === null) return bounded(String(value));
  if (walk.parents.includes(value)) return '<circular>';
  const whole = describeWhole(value);
  if (whole !== undefined) return whole;
  if (walk.parents.length >= MAX_DEPTH) return Array.isArray(value) ? '[…]' : '{…}';
  walk.parents.push(value);
  const text = describeContents(value, walk);
  walk.parents.pop();
  return text;
}

/** The objects that are not worded by their fields. */
function describeWhole(value: object): string | undefined {
  if (Array.isArray(value)) return undefined;
  if (value instanceof Date) {
    if (Number.isNaN(value.getTime())) return 'Invalid Date';
    return value.toISOString().replace(/T00:00:00\.000Z$|\.000(?=Z$)/, '');
  }
  if (value instanceof ArrayBuffer || value instanceof DataView) return `${classNameOf(value)}(${value.byteLength})`;
  if (ArrayBuffer.isView(value)) {
    const items = value as Uint8Array;
    const more = items.length > MAX_TYPED_ITEMS ? ', …' : '';
    return `${classNameOf(value)}(${items.length}) [${items.subarray(0, MAX_TYPED_ITEMS).join(', ')}${more}]`;
  }
  if (typeof value.toString === 'function' && value.toString !== Object.prototype.toString) {
    const text = String(value);
    if (!text.includes('[object ')) return bounded(text) || '<empty>';
  }
  // A page, a socket or a server: the fields of an event emitter are its machinery.
  if ('removeListener' in value) return `<${classNameOf(value) || 'object'}>`;
  return undefined;
}

function describeContents(value: object, walk: Walk): string {
  if (Array.isArray(value) || value instanceof Set) {
    return `[${list(value, sizeOf(value), walk, (item) => nested(item, walk))}]`;
  }
  const entries = entriesOf(value);
  const text = list(entries, entries.length, walk, ([key, item]) => {
    return `${typeof key === 'string' ? bounded(key) : nested(key, walk)}: ${nested(item, walk)}`;
  });
  const name = classNameOf(value);
  if (!text) return name ? `<${name}>` : '{}';
  return name ? `${name} { ${text} }` : `{ ${text} }`;
}

/** A map's entries, or an object's own fields. Those of a class that start with `_` are private by convention. */
export function entriesOf(value: object): [unknown, unknown][] {
  if (value instanceof Map) return [...value];
  const entries = Object.entries(value);
  return classNameOf(value) ? entries.filter(([key]) => !key.startsWith('_')) : entries;
}

/** Entries are left out whole, never cut. */
function list<T>(items: Iterable<T>, size: number, walk: Walk, word: (item: T) => string): string {
  const texts: string[] = [];
  for (const item of items) {
    if (walk.room <= 0) return [...texts, `… ${size - texts.length} more`].join(', ');
    const room = walk.room;
    const text = word(item);
    walk.room = room - text.length - 2;
    texts.push(text);
  }
  return texts.join(', ');
}

function sizeOf(items: unknown[] | Set<unknown>): number {
  return Array.isArray(items) ? items.length : items.size;
}

function classNameOf(value: object): string {
  const prototype = Object.getPrototypeOf(value) as { constructor?: { name?: string } } | null;
  const name = prototype?.constructor?.name ?? (value as { [Symbol.toStringTag]?: string })[Symbol.toStringTag] ?? '';
  // Bundlers, Playwright's among them, put an underscore before the names of classes.
  return name === 'Object' ? '' : name.replace(/^_/, '');
}
