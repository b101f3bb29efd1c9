// What the verdict relies on in Playwright. A failure here after an upgrade names the trick that broke.
import { bundledTricks } from '../support/tricks.js';
import { expect, sharedRun, test } from '../support/project.js';

const HEAD = `import { test } from '@playwright/test'; import * as tricks from 'tricks/index.mjs';
  const mark = (name, value) => console.log('%%' + JSON.stringify([name, value]));`;

const run = sharedRun({
  get 'node_modules/tricks/index.mjs'() {
    return bundledTricks('fixture-pool replace-worker runnables test-group');
  },
  'playwright.config.ts': `export default { workers: 1, reporter: [['json', { outputFile: 'playwright.json' }], ['dot']], projects: [{ fullyParallel: true }] };`,
  'a.spec.ts': `${HEAD}
    tricks.watchFixturePools(test);
    const withOption = test.extend({ colour: ['red', { option: true }] });
    const group = ({}, info) => { const { order, next } = tricks.groupOf(info); mark('group', [order, next?.option('colour')]); };
    test('parallel', group);
    test.describe.serial(() => {
      withOption('first', group);
      withOption.skip('skipped', group);
      test.describe(() => { withOption.use({ colour: 'blue' }); withOption('last', group); });
    });

    const retire = ({}, info) => { mark('can', tricks.canReplaceWorker(info)); tricks.replaceWorker(info); };
    test('last of its job', retire);
    test.describe(() => {
      test.describe.configure({ mode: 'default' });
      test.afterAll(() => mark('afterAll', test.info().workerIndex));
      test('first of its job', retire);
      test('next', group);
    });

    test.describe(() => {
      const begun = [];
      test.beforeEach(({}, info) => tricks.watchRunnables(info, {
        begins: ({ type, slot, fixture }, start) => (begun.push(type + (slot ? ' with a slot' : '') + (fixture ? ' for a fixture' : '')), start()),
        abandoned: (work) => work.catch(({ message }) => mark('abandoned', message)),
      }));
      let giveUp;
      test.afterEach(({}, info) => { giveUp(new Error('late')); mark('runnables', [[...new Set(begun)], tricks.hasUnhandledError(info)]); });
      withOption.extend({ own: ({}, use) => use() })('interrupted', ({ own }) => { Promise.reject(new Error('unhandled')); return new Promise((_, reject) => (giveUp = reject)); });
    });`,
});
const marked = (name: string) =>
  run.marks.map((mark) => JSON.parse(mark)).flatMap((mark) => (mark[0] === name ? [mark[1]] : []));

test("a test's group, and the options of the next in it", () => {
  expect(marked('group'), run.output).toEqual([
    ['parallel', null],
    ['serial', 'blue'],
    ['serial', null],
    ['default', null],
  ]);
});

test('a worker can be replaced after a test that passed, and no test is lost', () => {
  const results = ['last of its job', 'first of its job', 'next'].map((title) => run.project.test(title).results);
  expect(results.map((each) => each.map(({ status, workerIndex }) => `${status} in ${workerIndex}`))).toEqual([
    ['passed in 0'],
    ['passed in 1'],
    ['passed in 2'],
  ]);
  expect([marked('can'), marked('afterAll')]).toEqual([
    [true, true],
    [1, 2],
  ]);
});

test('where each runnable begins, and which is abandoned', () => {
  expect(marked('runnables')).toEqual([
    [['test for a fixture', 'test', 'test with a slot', 'afterEach with a slot'], true],
  ]);
  expect(marked('abandoned')).toEqual(['late']);
  expect(run.project.test('interrupted').errors).toEqual([expect.stringContaining('unhandled')]);
});
