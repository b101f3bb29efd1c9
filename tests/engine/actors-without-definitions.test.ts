// A Playwright that keeps its fixture definitions elsewhere. Each guard here is one that no public API shows, so an
// actor with a page from `browser.newContext()` would pass without it.
import { expect, sharedRun, test } from '../support/project.js';
import { IMPORTS, logOf } from './reading.js';

const run = sharedRun({
  'a.spec.ts': `${IMPORTS} import { mergeTests } from '@playwright/test';
    // Playwright goes on as before, but our watch on this member no longer takes hold.
    const key = Object.getOwnPropertySymbols(test).find(({ description }) => description === 'testType');
    const prototype = Object.getPrototypeOf(test[key]);
    const { _currentSuite } = prototype;
    Object.defineProperty(prototype, '_currentSuite', { get: () => _currentSuite, set() {} });

    const needing = (...names) => class Person extends stage(Object.fromEntries(names.map((name) => [name, fixture()]))) {
      acts() { log('acted'); expect(1).toBe(1); }
    };
    const bound = (test, ...names) => scenarios(test, { actors: { alice: needing(...names) } });
    const body = ({ then }) => then.alice.acts();
    const guarded = { page: async ({ page }, use) => { await page.route('**', (route) => route.abort()); await use(page); } };

    bound(test)('no fixture', body);
    for (const name of ['page', 'context', 'request']) bound(test, name)('a plain ' + name, body);
    bound(test.extend(guarded), 'page')('an override by extend', body);
    mergeTests(bound(test, 'page'), test.extend(guarded))('an override by mergeTests', body);
    test.describe(() => {
      test.use(guarded);
      bound(test, 'page')('an override by use', body);
    });
    bound(test.extend({ guard: [({ context }, use) => use(), { auto: true }] }), 'page')('an automatic guard', body);`,
});

test('an actor who needs no fixture works', () => {
  expect([run.project.test('no fixture').status, logOf(run, 'no fixture')]).toEqual(['expected', ['acted']]);
});

test('an actor who needs a fixture is refused before their first step, and told why', () => {
  const refusal =
    /^Error: Alice cannot be given fixtures of their own, because Playwright [\d.]+\S* keeps them where this version of playwright-stages does not look\.\nThat holds for a plain `page`, `context` or `request` too: nothing else tells whether your project overrides or guards them, and a scenario could pass without that\.\nUpdate playwright-stages, or use an earlier Playwright\./;
  const others = run.project.tests().filter(({ title }) => title !== 'no fixture');
  expect(others).toHaveLength(7);
  for (const { title, status, errors } of others)
    expect([status, errors, logOf(run, title)], title).toEqual(['unexpected', [expect.stringMatching(refusal)], []]);
});
