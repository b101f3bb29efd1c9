// What framework/playwright/ relies on, tested against the installed Playwright. A failure here after an upgrade
// names the trick that broke. The other tricks show in behaviour: command-line.test.ts and pending.test.ts.
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from '../support/paths.js';
import { expect, test } from '../support/project.js';

test('needs from toString, relayed locations, the running hook and the activity of a step', async ({ project }) => {
  const modules = ['call-site', 'declaration', 'fixture-needs', 'running-test'];
  buildSync({
    stdin: {
      contents: modules.map((name) => `export * from './${name}.ts';`).join(''),
      resolveDir: join(ROOT, 'framework/playwright'),
    },
    outfile: project.path('node_modules/tricks/index.mjs'),
    bundle: true,
    platform: 'node',
    format: 'esm',
  });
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
