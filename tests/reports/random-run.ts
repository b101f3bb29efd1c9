/** A seeded project whose tests end in every way, for comparing each format with Playwright's own result. */
import fc from 'fast-check';
import { config } from '../support/project.js';
import { spec, STAGES } from './support.js';

const ACTS = {
  pass: '',
  fail: `throw new Error('closed');`,
  known: `throw new Error('off by one');`,
  soft: 'expect.soft(1).toBe(2);',
  skip: 'test.skip();',
  expected: `test.fail(); throw new Error('closed');`,
  'unexpected pass': 'test.fail();',
  'skipped step': `await test.step.skip('not now', () => {});`,
  timeout: 'test.setTimeout(1); await new Promise((done) => setTimeout(done, 200));',
};
const names = Object.keys(ACTS) as (keyof typeof ACTS)[];

// Each failure costs a worker, so most tests pass.
const act = fc.oneof(
  { arbitrary: fc.constant('pass' as const), weight: 2 },
  { arbitrary: fc.constantFrom(...names), weight: 3 },
);
const member = fc.record({
  form: fc.constantFrom('scenario', 'known', 'plain', 'each', 'outside', 'pending step'),
  first: act,
  retry: act,
});
const group = fc.record({
  serial: fc.boolean(),
  retries: fc.constantFrom(0, 1),
  members: fc.array(member, { minLength: 1, maxLength: 3 }),
});

export function randomProject(seed: number, groups: number, playwright = '') {
  let count = 0;
  const source = fc.sample(group, { seed, numRuns: groups }).map(({ serial, retries, members }) => {
    const tests = members.map(({ form, first, retry }) => {
      const [title, work] = [
        `'t${count++}'`,
        `async () => { if (test.info().retry) { ${ACTS[retry]} } else { ${ACTS[first]} } }`,
      ];
      const body = `({ when }) => when.the_step_does(${work}).then.all_is_well()`;
      return {
        scenario: `scenario(${title}, ${body});`,
        known: `scenario(${title}, about({ knownIssue: { link: 'x', error: 'off by one' } }), ${body});`,
        plain: `test(${title}, ${work});`,
        each: `scenario.each([1])(${title}, ${body});`,
        outside: `scenario(${title}, async ({ then }) => { await then.all_is_well(); await (${work})(); });`,
        'pending step': `scenario(${title}, ({ given }) => given.a_gift_card().when.the_step_does(${work}));`,
      }[form];
    });
    const mode = serial ? 'serial' : 'default';
    return `test.describe(() => { test.describe.configure({ mode: '${mode}', retries: ${retries} });\n${tests.join('\n')}\n});`;
  });
  const half = Math.ceil(groups / 2);
  return {
    ...STAGES,
    'playwright.config.ts': config({
      playwright,
      stages: `report: { history: false, console: 'none', formats: ['markdown', 'summary', 'gherkin', 'cucumber', 'cucumber-files', 'messages', 'ctrf', 'failures'] }`,
    }),
    'a.spec.ts': spec(source.slice(0, half).join('\n')),
    'b.spec.ts': spec(source.slice(half).join('\n')),
  };
}
