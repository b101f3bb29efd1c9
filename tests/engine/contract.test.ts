// What framework/playwright/ relies on, tested against the installed Playwright in one run. A failure here after an
// upgrade names the trick that broke. docs/architecture.md says where the other tricks are tested.
import { expect, sharedRun, test } from '../support/project.js';
import { bundledTricks } from '../support/tricks.js';

const MODULES = `call-site context-options declaration extra-reporter fixture-needs fixture-pool page-in-use
  planned-fixtures running-test skip-plain-tests standalone/focus standalone/trace-viewer-folder standalone/variables`;

const HEAD = `import * as tricks from 'tricks/index.mjs'; const mark = (name, value) => console.log('%%' + JSON.stringify([name, value]));`;

const run = sharedRun(
  {
    get 'node_modules/tricks/index.mjs'() {
      return bundledTricks(MODULES);
    },

    'playwright.config.ts': `${HEAD} import { resolve } from 'node:path';
      export default tricks.skipTestsUnless({
        workers: 1,
        reporter: tricks.withLastingReporter([], resolve('lasting.ts')),
        use: { launchOptions: { executablePath: process.env.BROWSER_PATH } },
      }, () => tricks.runningTest().title !== 'not spared', 'the reason');`,

    'lasting.ts': `${HEAD} import { existsSync, readdirSync } from 'node:fs'; import { join } from 'node:path';
      export default class {
        constructor() { tricks.clearLastingReporter('lasting.ts'); mark('lasting', process.env.PW_TEST_REPORTER ?? 'cleared'); }
        onBegin(config, suite) {
          for (const test of suite.allTests().filter(({ title }) => title.startsWith('focused')))
            mark('focus', [test.title, tricks.isFocused(test), tricks.isFocused(test.parent)]);
          mark('viewer', ['index.html', 'sw.bundle.js'].filter((name) => existsSync(join(tricks.traceViewerFolder(), name)) && tricks.opensTraces(name)));
          const compiled = readdirSync('compiled', { recursive: true }).find((name) => /lasting.*\\.js$/.test(name));
          mark('cache', tricks.isInCompilerCache(join(process.cwd(), 'compiled', compiled)));
        }
        onStepEnd(test, result, { title, category }) { if (title.includes('our own')) mark('fixture step', category); }
        onStepBegin(test, result, { title }) { if (/unseen|in a teardown/.test(title)) mark('boxed', title); }
        onTestEnd({ title, annotations }, { status }) { if (title === 'not spared') mark('gate', [status, annotations[0].description]); }
      }`,

    'a.spec.ts': `${HEAD} import { test, expect } from '@playwright/test';
      class Stage {
        private async helper(): Promise<void> {}
        @(((text) => () => {})('decorated')) other() { this.helper(); } }
      function declare(body) { tricks.relayAt(tricks.rawCallerOf(declare))(test.only, 'relayed', body); }
      for (const hook of ['beforeAll', 'beforeEach', 'afterEach']) test[hook](() => mark('hook', tricks.runningHook(test.info())));
      declare(tricks.needing(['browserName'], async (fixtures) => {
        mark('needs', fixtures);
        mark('line', test.info().line);
        mark('hook', tricks.runningHook(test.info()) ?? 'body');
        mark('declaration', [tricks.declarationOf(Stage.prototype.helper).line, tricks.isPublicMethod(Stage.prototype.helper, 'helper')]);
        await test.step('outer', async (step) => {
          expect(1).toBe(1);
          try { expect(1).toBe(2); } catch {}
          mark('assertions', tricks.activityOf(test.info(), step).assertions.map(({ site, failed }) => [site.line, failed]));
          mark('unfinished', tricks.firstUnfinished(test.info()).title);
        });
        await tricks.asFixtureStep(test.info(), 'our own', async () => {});
      }));`,

    'b.spec.ts': `${HEAD} import { test as base } from '@playwright/test';
      tricks.watchFixturePools(base);
      const test = base.extend({
        size: [1, { option: true }],
        guard: [({ page }, use) => use(), { auto: false, timeout: 7 }],
        always: [({}, use) => use(), { auto: true }],
        chosen: tricks.needingPerTest(tricks.needing([], (fixtures, use) => use(fixtures)), ({ title }) => [title]),
      });
      test.describe(() => {
        test.use({ size: ({ size }, use) => use(size + 1) });
        test.beforeEach(({ browserName, always }) => {});
        test.only('size', ({ chosen }, info) => {
          const pool = tricks.poolOf(info);
          const { deps, timeout, scope, auto } = pool.resolve('guard');
          const size = pool.resolve('size');
          mark('chosen', chosen);
          mark('definition', { deps, timeout, scope, auto });
          mark('override', [pool.resolve('size', size).fn, tricks.isOverride(pool, size), tricks.isOverride(pool, pool.resolve('context'))]);
          mark('automatic', pool.autoFixtures().filter((fixture) => !tricks.isMachinery(fixture)).map(({ name }) => name));
          mark('machinery', pool.resolve('context').deps.filter((name) => tricks.isMachinery(pool.resolve(name))).sort());
          mark('options', ['baseURL', 'locale', 'storageState', 'size'].filter((name) => tricks.contextOptionsIn(pool).includes(name)));
          mark('of hooks', tricks.fixturesOfHooks(info));
          const resolve = pool.resolve.bind(pool);
          pool.resolve = (name, asker) => (name === '_combinedContextOptions' ? undefined : resolve(name, asker));
          mark('without options', tricks.poolOf(info) ?? 'no pool');
          delete pool.resolve;
        });
      });`,

    'c.spec.ts': `${HEAD} import { test, expect } from '@playwright/test';
      test.only('focused itself', () => {});
      test.describe.only('a group', () => { test('focused by its group', () => {}); });
      test.extend({ unseen: [async ({}, use) => { await use(); await test.step('in a teardown', () => {}); }, tricks.UNSEEN] }).only('boxed', ({ unseen }) => {});
      test.only('not spared', () => {});
      test.only('in a browser', async ({ _contextFactory }, info) => {
        const closers = [];
        const carrier = { join: (given) => ({ ...given, locale: 'de-DE' }), closeLater: (close) => closers.push(close) };
        const made = await tricks.withOptions('_contextFactory', _contextFactory, carrier)();
        const context = made.context ?? made;
        tricks.followPages(context);
        const pages = [await context.newPage(), await context.newPage()];
        mark('in use', pages.indexOf(tricks.pageInUse(pages[0])));
        mark('language', await pages[0].evaluate('navigator.language'));
        mark('in use', pages.indexOf(tricks.pageInUse(pages[0])));
        for (const work of [() => expect(1).toBe(1), () => pages[0].evaluate('1'), () => expect(pages[0].locator('p')).toBeHidden()])
          await test.step('a step', async (step) => { await work(); mark('used browser', tricks.activityOf(info, step).usedBrowser); });
        for (const close of closers) await close();
      });`,
  },
  ['--reporter=line'],
  { PWTEST_CACHE_DIR: 'compiled' },
);

/** The values that the run marked with `name`. */
function marked(name: string) {
  return run.marks.map((mark) => JSON.parse(mark)).flatMap(([key, value]) => (key === name ? [value] : []));
}

test('the run of all tricks passes', () => {
  expect(run.exitCode, run.output).toBe(0);
});

test("needs are read from a function's text, and can differ by test", () => {
  expect(marked('needs')).toEqual([{ browserName: 'chromium' }]);
  expect(marked('chosen')).toEqual([{ size: 2 }]);
});

test('a test is located at its caller, and a method at its line in the source', () => {
  expect(marked('line')).toEqual([7]);
  expect(marked('declaration')).toEqual([[3, false]]);
});

test('the running hook', () => {
  expect(marked('hook')).toEqual(['beforeAll', 'beforeEach', 'body', 'afterEach']);
});

test('what happened inside a step', () => {
  expect(marked('assertions').flat()).toEqual([
    [13, false],
    [14, true],
  ]);
  expect(marked('unfinished')).toEqual(['outer']);
  expect(marked('used browser')).toEqual([false, true, true]);
});

test("work is shown as a fixture's", () => {
  expect(marked('fixture step')).toEqual(['fixture']);
});

test('a fixture can be hidden without the steps in its teardown', () => {
  expect(marked('boxed')).toEqual(['in a teardown']);
});

test("the running test's fixture definitions", () => {
  expect(marked('definition')).toEqual([{ deps: ['page'], timeout: 7, scope: 'test', auto: false }]);
  expect(marked('override')).toEqual([[1, true, false]]);
  expect(marked('automatic')).toEqual([['always']]);
  expect(marked('of hooks')).toEqual([['browserName', 'always']]);
});

test('the fixtures that make a context, and its options', () => {
  expect(marked('machinery')).toEqual([['_contextFactory', '_reuseContext']]);
  expect(marked('options')).toEqual([['baseURL', 'locale', 'storageState']]);
  expect(marked('language')).toEqual(['de-DE']);
});

test('definitions that do not tell the options of a context count as none', () => {
  expect(marked('without options')).toEqual(['no pool']);
});

test('a call to the browser tells which page is in use', () => {
  expect(marked('in use')).toEqual([1, 0]);
});

test('a function for `testIdAttribute` runs for every test', () => {
  expect(marked('gate')).toEqual([['skipped', 'the reason']]);
});

test('PW_TEST_REPORTER adds a reporter beside --reporter', () => {
  expect(marked('lasting')).toEqual(['cleared']);
});

test('a reporter can tell what has `.only`', () => {
  expect(marked('focus')).toEqual([
    ['focused itself', true, false],
    ['focused by its group', true, true],
  ]);
});

test('where the trace viewer is kept', () => {
  expect(marked('viewer')).toEqual([['index.html', 'sw.bundle.js']]);
});

test('where compiled code is kept', () => {
  expect(marked('cache')).toEqual([true]);
});
