import { expect, test } from '../support/project.js';
import { withResources } from './projects.js';

for (const scope of ['slot', 'worker']) {
  test(`a resource with scope ${scope} that has run well gets three tries to start again`, async ({ project }) => {
    const files = withResources(
      `import { appendFileSync, readFileSync } from 'node:fs';
      export const resources = defineResources({ app: resource({ scope: '${scope}', check() { throw new Error('it is sick'); }, start() {
        appendFileSync('starts', '.');
        const count = readFileSync('starts').length;
        if (![1, 3].includes(count)) throw new Error('missed start ' + count);
      } }) });`,
      `for (let n = 1; n <= 7; n++) test('test ' + n, ({ app }) => { throw new Error('it ran'); });`,
    );
    await project.write(files).run();
    const errors = project.tests().map(({ errors }) => /it ran|missed start \d/.exec(errors[0]!)?.[0]);
    expect(errors).toEqual(['it ran', 'missed start 2', 'it ran', ...[4, 5, 6, 4].map((n) => `missed start ${n}`)]);
  });
}
