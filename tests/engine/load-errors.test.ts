import { config, expect, sharedRun, test } from '../support/project.js';
import { IMPORTS } from './reading.js';

const mistakes: Record<string, [source: string, message: string]> = {
  'two stages with one step name': [
    'class A extends stage() { x() {} } class B extends stage() { x() {} } scenarios(test, { given: [A, B] });',
    'A.x and B.x have the same name',
  ],
  "one step name in two of an actor's stages": [
    'class C extends stage() { y() {} } class D extends stage() { y() {} } scenarios(test, { actors: { bob: [C, D] } });',
    'C.y and D.y have the same name',
  ],
  'options for a misspelt step': [
    `class K extends stage() { static stepOptions = { the_pasword: 'x' }; the_password() {} } scenarios(test, K);`,
    'K.stepOptions names the_pasword, which is no step of it. Did you mean the_password?',
  ],
  'a misspelt option of a step': [
    `class L extends stage() { static stepOptions = { x: { formats: [format.secret] } }; x(a) {} } scenarios(test, L);`,
    'L.stepOptions.x has no option `formats`.',
  ],
  'a step named like a chain word': [
    'class E extends stage() { and() {} } scenarios(test, E);',
    `E.and is named like the chain's word "and"`,
  ],
  'a step named like a filler word': [
    `class F extends stage() { the() {} } scenarios(test, { given: F, fillerWords: ['the'] });`,
    `F.the is named like the chain's word "the"`,
  ],
  'an actor named like a step': [
    'class G extends stage() { bob() {} } scenarios(test, { given: G, actors: { bob: G } });',
    'G.bob and the actor bob have the same name',
  ],
  'a class that is no stage': [
    'class H {} scenarios(test, { when: H });',
    '`when` in scenarios() must be a class that extends stage(), but it is the class H.',
  ],
  'a failed import': ['scenarios(test, { then: [undefined] });', 'but it is undefined.\nCheck its import'],
  'a misspelt keyword': ['scenarios(test, { gven: [] });', 'scenarios() does not know `gven`'],
  'a need without brackets': ['stage({ page: fixture });', '`page` in stage({ ... }) is not a need.'],
  'a name for no actor': [
    'class I extends stage({ name: actorName() }) {} scenarios(test, I);',
    'I.name is an actorName(), but I is not bound under `actors`.',
  ],
  'an unknown placeholder': [`class J extends stage() { @step('in $weeks') z(days) {} } scenarios(test, J);`, 'J.z: '],
  'a tag value that is not allowed': [
    `tag('size', { values: ['S', 'M'] })('XL');`,
    'The tag "size" has no value "XL". Its values are: S, M.',
  ],
  'a text for a typed tag': [`about({ tags: ['@smoke'] });`, '`tags` takes typed tags, and "@smoke" is not one.'],
};

test.describe('the load fails for', () => {
  const files = Object.values(mistakes).map(([source], index) => [`${index}.spec.ts`, `${IMPORTS}\n${source}`]);
  const run = sharedRun(Object.fromEntries(files));

  Object.entries(mistakes).forEach(([name, [, message]], index) => {
    test(name, () => {
      expect(run.exitCode).toBe(1);
      const errors: { message: string; location: { file: string; line: number } }[] =
        run.project.json('playwright.json').errors;
      const error = errors.find((candidate) => candidate.message.includes(message));
      expect(error?.location).toMatchObject({ file: run.project.path(`${index}.spec.ts`), line: 2 });
    });
  });
});

test('a fixture that the test lacks stops the load', async ({ project }) => {
  project.write({
    'a.spec.ts': `${IMPORTS}\nscenarios(test, class extends stage({ shop: fixture() }) {})('x', ({ given }) => {});`,
  });
  const { exitCode, output } = await project.run();
  expect(exitCode).toBe(1);
  expect(output).toContain('Fixture "boundStages" has unknown parameter "shop"');
  expect(output).toContain('a.spec.ts:2');
});

test('a misspelt option stops the load', async ({ project }) => {
  project.write({ 'playwright.config.ts': config({ stages: `honesty: 'error'` }) });
  expect((await project.run()).output).toContain(
    'The option `honesty` cannot be "error". Use one of: warn, fail, off.',
  );
  project.write({ 'playwright.config.ts': config({ stages: `resource: {}` }) });
  expect((await project.run()).output).toContain('withStages has no option `resource`');
});
