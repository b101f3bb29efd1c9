import type { Rule } from 'eslint';
import { chainOf, definitionOf, isKeyword, type Node } from './syntax.js';

function functionAround({ parent }: Node): Node | undefined {
  return !parent || parent.type.includes('Function') ? (parent ?? undefined) : functionAround(parent);
}

function isInForEach(node: Node): boolean {
  const call = functionAround(node)?.parent;
  const method = call?.type === 'CallExpression' && call.callee.type === 'MemberExpression' && call.callee.property;
  return !!method && method.type === 'Identifier' && method.name === 'forEach';
}

export const awaitSteps: Rule.RuleModule = {
  meta: {
    type: 'problem',
    docs: { description: 'Require that each step of a scenario is called and awaited' },
    schema: [],
    messages: {
      await: 'Put `await` before this step.',
      call: 'This step is named but not called. Add the brackets.',
      forEach: 'forEach does not wait for this step. Use a for loop.',
    },
  },
  create(context) {
    function check(node: Node, awaited: boolean): void {
      if (node.type === 'AwaitExpression') return check(node.argument as Node, true);
      if (node.type === 'UnaryExpression') return check(node.argument as Node, false);
      if (node.type === 'LogicalExpression') return check(node.right as Node, awaited);
      if (node.type === 'ConditionalExpression') {
        return [node.consequent, node.alternate].forEach((branch) => check(branch as Node, awaited));
      }
      const chain = chainOf(node);
      const declared = chain?.members.length
        ? (definitionOf(context, chain.root)?.name as Node | undefined)
        : undefined;
      if (!declared?.parent || !isKeyword(declared.parent)) return;
      if (node.type !== 'CallExpression') context.report({ node, messageId: 'call' });
      else if (isInForEach(node)) context.report({ node, messageId: 'forEach' });
      else if (!awaited) context.report({ node, messageId: 'await' });
    }
    return {
      ExpressionStatement: ({ expression }) => check(expression as Node, false),
      ArrowFunctionExpression: ({ body }) => check(body as Node, true),
    };
  },
};
