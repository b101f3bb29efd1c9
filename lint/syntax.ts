import type { Rule, Scope } from 'eslint';

export type Node = Rule.Node;

const KEYWORDS = ['given', 'when', 'then'];

/** The name that `a.b().c` begins with, and the members after it. */
export function chainOf(
  node: Node,
  members: string[] = [],
): { root: Node & { name: string }; members: string[] } | undefined {
  if (node.type === 'Identifier') return { root: node, members };
  if (node.type === 'CallExpression') return chainOf(node.callee as Node, members);
  if (node.type !== 'MemberExpression') return undefined;
  return chainOf(node.object as Node, [node.property.type === 'Identifier' ? node.property.name : '', ...members]);
}

export function definitionOf(context: Rule.RuleContext, name: Node & { name: string }): Scope.Definition | undefined {
  for (let scope: Scope.Scope | null = context.sourceCode.getScope(name); scope; scope = scope.upper) {
    const variable = scope.set.get(name.name);
    if (variable) return variable.defs[0];
  }
  return undefined;
}

/** Whether `node` is the `given`, `when` or `then` of a pattern such as `({ given })`. */
export function isKeyword(node: { type: string }): boolean {
  const property = node as Node;
  return property.type === 'Property' && property.key.type === 'Identifier' && KEYWORDS.includes(property.key.name);
}
