import { expect, test } from '@playwright/test';
import { ESLint } from 'eslint';
import { ROOT } from '../support/paths.js';

const WRITERS = [
  `testInfo.status = 'passed';`,
  `alias.expectedStatus = 'failed';`,
  `recording.testInfo.errors.push(error);`,
  `testInfo.errors.length = 0;`,
  `testInfo.errors[0] = error;`,
  `const { errors } = testInfo; errors.splice(0);`,
  `Object.defineProperty(testInfo, 'expectedStatus', {});`,
  `Object.assign(this.#testInfo, {});`,
  `test.info().fail();`,
  `testInfo.skip();`,
  `import { TestResult } from '../playwright/test-result.js';`,
];
const OTHERS = [`entry.status = 'failed';`, `const failed = testInfo.errors.filter(Boolean);`];

test("lint refuses any other writer of a test's result", async () => {
  const eslint = new ESLint({ cwd: ROOT, ruleFilter: ({ ruleId }) => ruleId === 'local/one-verdict-writer' });
  const [result] = await eslint.lintText([...WRITERS, ...OTHERS].join('\n'), { filePath: 'framework/mail/new.ts' });
  expect(result!.messages.map(({ line }) => line)).toEqual(WRITERS.map((_, at) => at + 1));
});
