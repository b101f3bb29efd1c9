import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { config, expect, test } from '../support/project.js';
import { IMPORTS, textOf } from './reading.js';

test('a secret is nowhere in what we write, after a scenario failed on that very value', async ({ project }) => {
  project.write({
    'playwright.config.ts': config({ stages: `report: { formats: ['markdown', 'summary', 'gherkin', 'cucumber'] }` }),
    'a.spec.ts': `${IMPORTS} import { cases } from 'playwright-stages';
      class Steps extends stage({ password: provided() }) {
        a_note(text) {}
        @step({ format: [format.secret] }) the_password_is(password) { this.password = password; }
        a_default_account() { this.the_password_is('inner-' + 'hush'); }
        async it_is_typed(text) { console.log('typed ' + text); await attach.text('typed ' + text, text); await test.info().attach('own', { body: text }); }
        it_equals(other) { expect({ password: this.password }).toEqual({ password: other }); }
      }
      const scenario = scenarios(test, Steps);
      scenario('sign-in', async ({ given }) => {
        await given.a_note('before hunter2xyz').and.the_password_is('hunter2xyz').comment('is hunter2xyz').when.it_is_typed('hunter2xyz').then.it_equals('hunter2xyq');
      });
      scenario('an inner call', ({ given }) => given.a_default_account().then.it_equals('other'));
      scenario.each([{ word: 'case-hush-1' }, { word: 'case-hush-2' }, cases.skip({ word: 'case-hush-3' })])('cases', ({ given }, { word }) => given.the_password_is(word).then.it_equals('case-hush-1'));`,
  });
  expect((await project.run([], { FORCE_COLOR: '1' })).exitCode).toBe(1);

  expect(textOf({ project }, 'sign-in')).toContain(
    '   Given a note before ***\n     And the password is *** [is ***]\n    When it is typed ***\n    Then it equals hunter2xyq (failed)',
  );
  const files = readdirSync(project.path('stages-report'), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  expect(files.length).toBeGreaterThan(6);
  for (const { parentPath, name } of files) {
    expect(name + readFileSync(join(parentPath, name), 'utf8'), name).not.toMatch(/hunter2xyz|inner-hush|case-hush/);
  }
  expect(project.test('sign-in').results[0]!.error!.message).toContain('"password": "***"');
});
