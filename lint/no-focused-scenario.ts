import type { Rule } from 'eslint';
import { chainOf, definitionOf, isKeyword, type Node } from './syntax.js';

function takesKeywords(node: Node): boolean {
  const [first] = 'params' in node ? node.params : [];
  return first?.type === 'ObjectPattern' && first.properties.some(isKeyword);
}

export const noFocusedScenario: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Disallow `.only` on scenarios and cases' },
    schema: [],
    messages: { only: 'Remove `.only`: with it, no other scenario runs.' },
  },
  create: (context) => ({
    CallExpression(node) {
      const { callee } = node;
      const chain = callee.type === 'MemberExpression' ? chainOf(callee as Node) : undefined;
      if (callee.type !== 'MemberExpression' || chain?.members.at(-1) !== 'only') return;
      const declaration = definitionOf(context, chain.root)?.node as Node | undefined;
      const value = declaration?.type === 'VariableDeclarator' && declaration.init;
      const names = [chain.root.name, value ? chainOf(value as Node)?.root.name : undefined];
      const isOurs =
        names.some((name) => /scenario|^cases$/i.test(name ?? '')) ||
        chain.members.at(-2) === 'each' ||
        node.arguments.some((argument) => takesKeywords(argument as Node));
      if (isOurs) context.report({ node: callee.property, messageId: 'only' });
    },
  }),
};
