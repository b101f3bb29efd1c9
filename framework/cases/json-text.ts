/** JSON as people write it, with its numbers as exact as they were written. */
import type * as Jsonc from 'jsonc-parser';
import { library } from '../support/libraries.js';
import { CaseError, cited } from './case-error.js';
import { lossOf } from './numbers.js';
import { lineAt } from './read-text.js';

export interface JsonText {
  source: string;
  text: string;
}

export type JsonPath = Jsonc.JSONPath;

const MAY_BE_ROUNDED = /[[,:\s]-?(?:\d[\d.]{15}|[\d.]{1,15}e[+-]?\d{3})/i;

/** By object or array, and key: the literals of the long fractions that were rounded. */
const rounded = new WeakMap<object, Map<string, string>>();

export function unroundedAt(parent: object, key: string | number): string | undefined {
  return rounded.get(parent)?.get(String(key));
}

/** The slower parser is for long numbers, for what people add by hand, and to place an error. */
export function parsed({ source, text }: JsonText): unknown {
  try {
    if (!MAY_BE_ROUNDED.test(` ${text}`)) return JSON.parse(text);
  } catch {
    // Comments and trailing commas are allowed below.
  }
  const errors: Jsonc.ParseError[] = [];
  const tree = library('jsonc-parser').parseTree(text, errors, { allowTrailingComma: true });
  const [first] = errors;
  if (!first) return tree && valueOf(tree, text);
  const problem = library('jsonc-parser')
    .printParseErrorCode(first.error)
    .replace(/\B(?=[A-Z])/g, ' ')
    .toLowerCase();
  // A longer token may be a secret.
  const token =
    first.length > 0 && first.length < 10 ? ` at ${cited(text.slice(first.offset, first.offset + first.length))}` : '';
  throw new CaseError(`${source}, ${position(text, first.offset)}: this is not valid JSON: ${problem}${token}.`);
}

function valueOf(node: Jsonc.Node, text: string): unknown {
  const literalOf = ({ offset, length }: Jsonc.Node): string => text.slice(offset, offset + length);
  if (node.type === 'number') return exactly(literalOf(node));
  if (!node.children) return node.value;
  const members = node.children.map((child, index): [string, Jsonc.Node] =>
    child.type === 'property'
      ? [String(child.children?.[0]?.value), child.children?.[1] ?? child]
      : [String(index), child],
  );
  const values = members.map(([key, member]) => [key, valueOf(member, text)] as const);
  const whole = node.type === 'array' ? values.map(([, value]) => value) : Object.fromEntries(values);
  const long = members.filter(([, member]) => member.type === 'number' && lossOf(literalOf(member)) === 'tail');
  if (long.length > 0) rounded.set(whole, new Map(long.map(([key, member]) => [key, literalOf(member)])));
  return whole;
}

/** A number where that holds it. Otherwise a whole number is a bigint, and any other is its text. */
function exactly(literal: string): number | bigint | string {
  const value = Number(literal);
  if (!/^-?\d+$/.test(literal)) return lossOf(literal) === 'value' ? literal : value;
  return Number.isSafeInteger(value) || (String(value) === literal && BigInt(value) === BigInt(literal))
    ? value
    : BigInt(literal);
}

function position(text: string, offset: number): string {
  return `line ${lineAt(text, offset)}, column ${offset - text.slice(0, offset).lastIndexOf('\n')}`;
}

export function placeInJson({ source, text }: JsonText, path: JsonPath): string {
  const root = library('jsonc-parser').parseTree(text);
  const node =
    root &&
    (library('jsonc-parser').findNodeAtLocation(root, path) ??
      library('jsonc-parser').findNodeAtLocation(root, path.slice(0, -1)));
  return `${source}, ${position(text, node?.offset ?? 0)}`;
}
