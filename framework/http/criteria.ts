/** Whether a call is the one that a stub or a wait means, and if not, how it differs. */
import { isPlainObject, type Rule } from '../support/option-checks.js';
import { oneLine, quote } from '../support/text.js';
import { distance } from '../support/nearest.js';
import { formEntries } from './call.js';
import { parseRoute } from './route.js';
import { shownBody, shownValue } from './shown.js';
import type { CallCriteria, CallWait, HttpCall } from './types.js';

const isLeaf = (value: unknown): boolean =>
  ['string', 'number', 'boolean'].includes(typeof value) || value instanceof RegExp;
const isOwnObject = (value: unknown): value is Record<string, unknown> =>
  isPlainObject(value) && [Object.prototype, null].includes(Object.getPrototypeOf(value) as object | null);
const OBJECT: Rule = ['an object', isOwnObject];

export const CRITERIA_RULES: Record<keyof CallCriteria, Rule> = {
  query: OBJECT,
  headers: OBJECT,
  body: [
    'a string, a regular expression or an object',
    (value) => typeof value === 'string' || Object(value) === value,
  ],
};
export const SEARCH_RULES: Record<string, Rule> = {
  ...CRITERIA_RULES,
  where: ['a function', (value) => typeof value === 'function'],
};

/** `undefined` would check nothing, and Playwright's asymmetric matchers cannot reach the service's process. */
function checkParts(path: string, value: unknown, depth: number): void {
  if (isLeaf(value) || (value === null && depth > 1)) return;
  if (depth === 0 || !(Array.isArray(value) || isOwnObject(value))) {
    const kind = Object(value) === value ? `of the class ${(value as object).constructor?.name}` : String(value);
    throw new Error(
      `The criterion ${path} is ${kind}. Give a string, a number, a boolean or a regular expression, or leave it out.`,
    );
  }
  for (const [key, item] of Object.entries(value)) checkParts(`${path}.${key}`, item, depth - 1);
}

export interface Matcher {
  wanted: string;
  /** The route's parameters, if the call matches. */
  match(call: HttpCall): Record<string, string> | undefined;
  /** Whether a call matches, as far as that can be told without its body. */
  matchHead(call: HttpCall): 'yes' | 'no' | 'perhaps';
  /** A line for each thing that differs. */
  misses(call: HttpCall): string[];
  /** Less is nearer. */
  distanceTo(call: HttpCall): number;
}

/** What differs, told only when someone asks. */
type Miss = () => string;

function shown(name: string, value: unknown): string {
  if (value instanceof RegExp) return String(value);
  const text = JSON.stringify(shownValue(name, value));
  return text.length > 200 ? `${text.slice(0, 200)}…` : text;
}

function differs(label: string, name: string, wanted: unknown, found: unknown): Miss[] {
  return [
    () =>
      `wanted ${label} ${shown(name, wanted)}, but ${found === undefined ? 'there is none' : `it is ${shown(name, found)}`}`,
  ];
}

/** A name that comes several times matches by any of its values, or as a list: `tag[0]` is also the first `tag` or `tag[]`. */
function fieldMisses(label: string, wanted: [string, unknown][], fields: () => Iterable<[string, string]>): Miss[] {
  const all = wanted.length > 0 ? [...fields()] : [];
  const valuesOf = (name: string): string[] =>
    all.flatMap(([own, value]) => (own === name || own === `${name}[]` ? value : []));
  return wanted.flatMap(([name, value]) => {
    const [, list = '', index] = /^(.*)\[(\d+)\]$/.exec(name) ?? [];
    const values = [...valuesOf(name), ...(index ? valuesOf(list).slice(Number(index), Number(index) + 1) : [])];
    const found = values.length > 0 ? values.join(',') : undefined;
    const fits = (text: string): boolean =>
      value instanceof RegExp ? text.search(value) >= 0 : text === String(value ?? '');
    return found !== undefined && [found, ...values].some(fits) ? [] : differs(`${label} ${name}`, name, value, found);
  });
}

/** An object may have more keys. An array has as many items, each matched in turn. */
function jsonMisses(path: string, wanted: unknown, found: unknown): Miss[] {
  if (Array.isArray(wanted) && Array.isArray(found) && wanted.length === found.length) {
    return wanted.flatMap((item, index) => jsonMisses(`${path}[${index}]`, item, found[index]));
  }
  if (isOwnObject(wanted) && isOwnObject(found)) {
    return Object.entries(wanted).flatMap(([key, item]) =>
      jsonMisses(`${path}.${key}`, item, Object.hasOwn(found, key) ? found[key] : undefined),
    );
  }
  const fits = wanted instanceof RegExp ? isLeaf(found) && String(found).search(wanted) >= 0 : wanted === found;
  return fits ? [] : differs(path, path, wanted, found);
}

/** As forms write what is nested: `metadata[order]`. */
function flattened(value: unknown, name = ''): [string, unknown][] {
  if (typeof value !== 'object' || value === null || value instanceof RegExp) return [[name, value]];
  return Object.entries(value).flatMap(([key, item]) => flattened(item, name ? `${name}[${key}]` : key));
}

function bodyMisses(wanted: CallCriteria['body'], call: HttpCall): Miss[] {
  const other: Miss = () => {
    const body = shownBody(call.body, call.headers['content-type']);
    return `wanted body ${shown('', wanted)}, but ${body ? `it is ${oneLine(body).slice(0, 200)}` : 'there is none'}`;
  };
  if (wanted === undefined) return [];
  if (wanted instanceof RegExp) return call.text.search(wanted) >= 0 ? [] : [other];
  if (typeof wanted === 'string') {
    const texts = [call.text, ...Object.values(call.form)];
    return (wanted ? texts.some((text) => text.includes(wanted)) : !call.text) ? [] : [other];
  }
  if (call.json !== undefined) return jsonMisses('body', wanted, call.json);
  return Object.keys(call.form).length > 0
    ? fieldMisses('form field', flattened(wanted), () => formEntries(call))
    : [other];
}

function whereMisses(where: CallWait['where'], call: HttpCall): Miss[] {
  const result: unknown = where?.(call) ?? !where;
  if (result instanceof Promise)
    throw new Error('`where` returned a promise, which is always truthy. Make it a plain function.');
  return result ? [] : [() => `wanted where ${quote(String(where), 80).slice(1, -1)}, but the function said no`];
}

export function matcherOf(written: string, { where, ...criteria }: Omit<CallWait, 'timeout'>): Matcher {
  for (const [key, value] of Object.entries(criteria)) checkParts(key, value, key === 'body' ? 100 : 1);
  const { query = {}, headers = {}, body } = criteria;
  const route = parseRoute(written);
  const wantedQuery = Object.entries({ ...route.query, ...query });
  const wantedHeaders = Object.entries(headers).map(([name, value]): [string, unknown] => [name.toLowerCase(), value]);

  const ofRoute = (call: HttpCall): Miss[] => [
    ...(!route.method || route.method === call.method ? [] : differs('method', '', route.method, call.method)),
    ...(!route.origin || route.origin === new URL(call.url).origin
      ? []
      : differs('host', '', route.origin, new URL(call.url).origin)),
    ...(route.paramsIn(call.path) ? [] : differs('path', '', route.path, call.path)),
  ];
  const ofFields = (call: HttpCall): Miss[] => [
    ...fieldMisses('query', wantedQuery, () => new URL(call.url).searchParams),
    ...fieldMisses('header', wantedHeaders, () => Object.entries(call.headers)),
  ];
  const ofContent = (call: HttpCall): Miss[] => [...ofFields(call), ...bodyMisses(body, call)];
  // `where` may rely on the rest holding.
  const all = (call: HttpCall): Miss[] => {
    const misses = ofRoute(call);
    if (misses.length === 0) misses.push(...ofContent(call));
    return misses.length > 0 ? misses : whereMisses(where, { ...call, params: route.paramsIn(call.path) ?? {} });
  };

  const details = [
    ...wantedQuery.map(([name, value]) => `query ${name} ${shown(name, value)}`),
    ...wantedHeaders.map(([name, value]) => `header ${name} ${shown(name, value)}`),
    ...(body === undefined ? [] : [`body ${shown('', body)}`]),
    ...(where ? ['a `where` function'] : []),
  ];
  return {
    wanted: `${route.method ?? '*'} ${route.origin ?? ''}${route.path}${details.length > 0 ? ` (${details.join(', ')})` : ''}`,
    match: (call) => (all(call).length === 0 ? route.paramsIn(call.path) : undefined),
    matchHead: (call) =>
      ofRoute(call).length + ofFields(call).length > 0 ? 'no' : body === undefined && !where ? 'yes' : 'perhaps',
    misses: (call) => all(call).map((miss) => miss()),
    distanceTo: (call) =>
      route.paramsIn(call.path)
        ? ofRoute(call).length * 50 + Math.min(ofContent(call).length, 49)
        : (route.paramsIn(call.path.endsWith('/') ? call.path.slice(0, -1) : `${call.path}/`) ? 0 : 200) +
          ofRoute(call).length +
          distance(route.path.slice(0, 200), call.path.slice(0, 200)),
  };
}
