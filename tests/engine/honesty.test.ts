import { config, expect, sharedRun, test } from '../support/project.js';
import { errorsOf, IMPORTS, recordOf } from './reading.js';

const SPEC = `${IMPORTS} import assert from 'node:assert';
  class Steps extends stage() {
    a_fact() {}
    it_is_checked() { expect(1).toBe(1); }
    async it_is_retried() { let tries = 0; await expect(() => expect(++tries).toBe(2)).toPass({ intervals: [1] }); }
    async it_is_checked_deep_down() { await test.step('inner', () => this.it_is_checked()); }
    @step({ asserts: true }) it_is_checked_otherwise() { assert.ok(true); }
    it_is_swallowed() { try { expect(1).toBe(2); } catch {} }
  }
  const scenario = scenarios(test, Steps);
  scenario('honest', async ({ given }) => {
    await given.a_fact().when.a_fact().then.it_is_checked().and.it_is_retried().and.it_is_checked_deep_down().and.it_is_checked_otherwise();
    section('Later');
    await given.a_fact().then.step('ad hoc', () => {}, { asserts: true });
  });
  scenario('no-assertion', ({ then }) => then.a_fact());
  scenario('swallowed-assertion', ({ then }) => then.it_is_swallowed());
  scenario('no-then', ({ when }) => when.a_fact());
  scenario('given-after-when', ({ when }) => when.a_fact().given.a_fact().and.a_fact().then.it_is_checked());
  scenario.describe(() => {
    scenario.use({ scenarioOptions: { honesty: { 'no-then': 'off' } } });
    scenario('excused', ({ when }) => when.a_fact());
  });`;

const FINDINGS = [
  [
    'no-assertion',
    16,
    '"Then a fact" ran no assertion. Add an expect(), or give the step { asserts: true } if it checks by other means.',
  ],
  [
    'swallowed-assertion',
    17,
    '"Then it is swallowed" passed, although an assertion failed at a.spec.ts:8. Let the error out of the try block, or retry with expect(...).toPass().',
  ],
  ['no-then', 18, 'The scenario has no Then step, so it states no outcome. Add one.'],
  ['given-after-when', 19, '"Given a fact" comes after a When step. Move it up, or begin a new section() before it.'],
] as const;

test('by default each check warns, in the console and the report', async ({ project }) => {
  const { exitCode, output } = await project.write({ 'a.spec.ts': SPEC }).run();
  expect(exitCode).toBe(0);
  for (const [check, line, message] of FINDINGS) {
    expect(recordOf({ project }, check).warnings).toEqual([{ check, message, location: { file: 'a.spec.ts', line } }]);
    expect(output).toContain(message);
    expect(project.read('stages-report/scenarios.txt')).toContain(message);
  }
  expect(recordOf({ project }, 'honest').warnings).toBeUndefined();
  expect(recordOf({ project }, 'excused').warnings).toBeUndefined();
});

test.describe('with honesty: fail', () => {
  const run = sharedRun({ 'a.spec.ts': SPEC, 'playwright.config.ts': config({ stages: `honesty: 'fail'` }) });

  for (const [check, , message] of FINDINGS) {
    test(`${check} fails the scenario`, () => {
      expect(errorsOf(run, check)).toEqual([`Error: ${message}`]);
    });
  }

  test('honest and excused scenarios pass', () => {
    expect([run.project.test('honest').status, run.project.test('excused').status]).toEqual(['expected', 'expected']);
  });
});
