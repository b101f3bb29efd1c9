const ADAPTER = 'framework/playwright/test-result.ts';
const LEDGER = 'framework/engine/verdict/';

const CHANGES_LIST = '/^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin)$/';
const IS_TEST = '/^(testInfo|info)$/';

/**
 * Without types, a test cannot be told from its alias. So every write to these members is refused, but for those of a
 * step's entry in the record, and those of the writer itself.
 */
const WRITES = [
  'AssignmentExpression > .left[property.name=/^(status|expectedStatus|errors)$/]:not([object.name="entry"], [object.type="ThisExpression"])',
  `AssignmentExpression > .left[property.name="error"]:matches([object.name=${IS_TEST}], [object.property.name=${IS_TEST}])`,
  'AssignmentExpression > .left[object.property.name="errors"]',
  `CallExpression > .callee[object.property.name="errors"][property.name=${CHANGES_LIST}]`,
  `Program:has(Property[key.name="errors"][parent.type="ObjectPattern"]) CallExpression > .callee[object.name="errors"][property.name=${CHANGES_LIST}]`,
  `CallExpression[callee.property.name=/^(assign|set|defineProperty|defineProperties)$/][callee.object.name=/^(Object|Reflect)$/]:matches([arguments.0.name=${IS_TEST}], [arguments.0.property.name=${IS_TEST}])`,
  `CallExpression > .callee[property.name=/^(skip|fixme|fail|abort)$/]:matches([object.name=/^(test|testInfo)$/], [object.property.name="testInfo"], [object.callee.property.name="info"])`,
];

/** @type {import('eslint').Rule.RuleModule} */
export const oneVerdictWriter = {
  meta: {
    type: 'problem',
    messages: {
      writes: `Only ${ADAPTER} writes a test's result. Record a fact with ledgerOf(testInfo).`,
      imports: `Only ${LEDGER} uses TestResult. Record a fact with ledgerOf(testInfo).`,
    },
  },
  create(context) {
    const file = context.filename.replaceAll('\\', '/');
    if (file.endsWith(ADAPTER)) return {};
    /** @param {string} messageId */
    const refusing = (messageId) => (/** @type {import('eslint').Rule.Node} */ node) =>
      context.report({ node, messageId });
    return {
      [WRITES.join(', ')]: refusing('writes'),
      ...(!file.includes(LEDGER) && { 'ImportSpecifier[imported.name="TestResult"]': refusing('imports') }),
    };
  },
};
