// What framework/playwright/ relies on, tested against the installed Playwright. A failure here after an upgrade
// names the trick that broke. The other tricks show in behaviour: command-line, pending and verdicts.test.ts.
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from '../support/paths.js';
import { expect, type Project, test } from '../support/project.js';

function installTricks(project: Project, modules: string[]) {
  buildSync({
    stdin: {
      contents: modules.map((name) => `export * from './${name}.ts';`).join(''),
      resolveDir: join(ROOT, 'framework/playwright'),
    },
    outfile: project.path('node_modules/tricks/index.mjs'),
    bundle: true,
    packages: 'external',
    platform: 'node',
    format: 'esm',
  });
}

test('needs from toString, relayed locations, the running hook and the activity of a step', async ({ project }) => {
  installTricks(project, ['call-site', 'declaration', 'fixture-needs', 'running-test']);
  project.write({
    'a.spec.ts': `import { test, expect } from '@playwright/test';
      import { activityOf, declarationOf, firstUnfinished, isPublicMethod, needing, rawCallerOf, relayAt, runningHook } from 'tricks/index.mjs';
      const mark = (value: unknown) => console.log('%%' + JSON.stringify(value));
      class Stage {
        private async helper(): Promise<void> {}
        @(((text) => () => {})('decorated')) other() { this.helper(); } }
      function declare(body) { relayAt(rawCallerOf(declare))(test, 'relayed', body); }
      for (const hook of ['beforeAll', 'beforeEach', 'afterEach']) test[hook](() => mark(runningHook(test.info())));
      declare(needing(['browserName'], async (fixtures) => {
        mark([fixtures, test.info().line, runningHook(test.info()) ?? 'body']);
        mark([declarationOf(Stage.prototype.helper).line, isPublicMethod(Stage.prototype.helper, 'helper')]);
        await test.step('outer', async (step) => {
          expect(1).toBe(1);
          try { expect(1).toBe(2); } catch {}
          mark(activityOf(test.info(), step).assertions.map(({ site, failed }) => [site.line, failed]));
          mark(firstUnfinished(test.info()).title);
        });
      }));`,
  });
  expect((await project.run()).marks).toEqual([
    '"beforeAll"',
    '"beforeEach"',
    '[{"browserName":"chromium"},9,"body"]',
    '[5,false]',
    '[[13,false],[14,true]]',
    '"outer"',
    '"afterEach"',
  ]);
});

test("the running test's fixture definitions, and needs that differ by test", async ({ project }) => {
  installTricks(project, ['fixture-needs', 'fixture-pool', 'planned-fixtures']);
  project.write({
    'a.spec.ts': `import { test as base } from '@playwright/test';
      import { needing, needingPerTest, poolOf, watchFixturePools } from 'tricks/index.mjs';
      watchFixturePools(base);
      const test = base.extend({
        size: [1, { option: true }],
        guard: [({ page }, use) => use(), { auto: false, timeout: 7 }],
        chosen: needingPerTest(needing([], (fixtures, use) => use(fixtures)), ({ title }) => [title]),
      });
      test.describe(() => {
        test.use({ size: ({ size }, use) => use(size + 1) });
        test('size', ({ chosen }, info) => {
          const pool = poolOf(info);
          const { deps, timeout, scope } = pool.resolve('guard');
          const factory = pool.resolve('context').deps.filter((name) => name.startsWith('_')).sort();
          console.log('%%' + JSON.stringify([chosen, pool.resolve('size', pool.resolve('size')).fn, deps, timeout, scope, factory]));
        });
      });`,
  });
  expect((await project.run()).marks).toEqual(['[{"size":2},1,["page"],7,"test",["_contextFactory","_reuseContext"]]']);
});
