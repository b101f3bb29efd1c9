import type * as Acorn from 'acorn';
import { library } from '../support/libraries.js';

export interface Parameter {
  /** A destructured parameter has no name of its own, and is called `arg1`, `arg2`... by its position. */
  name: string;
  rest: boolean;
  /** The default value, when it is a literal. */
  fallback?: unknown;
  /** For `[a, , b]`, the names `a`, nothing and `b`. */
  elements?: (string | undefined)[];
}

/** A method whose parameters are bare names. Nearly all steps are, so most workers never load the parser. */
const PLAIN_METHOD = /^(?:async\s+)?[\p{ID_Continue}$]+\s*\(([\p{ID_Continue}$\s,.]*)\)\s*\{/u;
const NATIVE = /^function[^{]*\{\s*\[native code\]\s*\}$/;

/** The parameters that `fn` declares. Where its source is not available, as for a bound function, one rest parameter. */
export function parametersOf(fn: (...args: never[]) => unknown): Parameter[] {
  const source = Function.prototype.toString.call(fn);
  const declared = NATIVE.test(source) ? undefined : (plainParameters(source) ?? parse(source)?.map(toParameter));
  return declared ?? [{ name: 'args', rest: true }];
}

function plainParameters(source: string): Parameter[] | undefined {
  return PLAIN_METHOD.exec(source)?.[1]
    ?.split(',')
    .map((text) => ({ name: text.replace('...', '').trim(), rest: text.includes('...') }))
    .filter(({ name }) => name);
}

function parse(source: string): Acorn.Pattern[] | undefined {
  const acorn = library('acorn');
  const options: Acorn.Options = {
    ecmaVersion: 'latest',
    checkPrivateFields: false,
    allowSuperOutsideMethod: true,
    allowImportExportEverywhere: true,
  };
  // The source is a method, which is valid only in a class or an object, or else a function.
  for (const text of [`class { ${source} }`, `{ ${source} }`, source]) {
    try {
      const node = acorn.parseExpressionAt(text, 0, options);
      const member = node.type === 'ClassExpression' ? node.body.body[0] : 'properties' in node && node.properties[0];
      const fn = member && 'value' in member ? member.value : node;
      if (fn && 'params' in fn) return fn.params;
    } catch {
      continue;
    }
  }
  return undefined;
}

function toParameter(pattern: Acorn.Pattern, index: number): Parameter {
  if (pattern.type === 'RestElement') return { ...toParameter(pattern.argument, index), rest: true };
  if (pattern.type === 'AssignmentPattern') {
    const parameter = toParameter(pattern.left, index);
    return pattern.right.type === 'Literal' ? { ...parameter, fallback: pattern.right.value } : parameter;
  }
  if (pattern.type === 'Identifier') return { name: pattern.name, rest: false };
  const unnamed = { name: `arg${index + 1}`, rest: false };
  return pattern.type === 'ArrayPattern' ? { ...unnamed, elements: pattern.elements.map(nameOf) } : unnamed;
}

function nameOf(element: Acorn.Pattern | null): string | undefined {
  if (element?.type === 'AssignmentPattern') return nameOf(element.left);
  return element?.type === 'Identifier' ? element.name : undefined;
}
