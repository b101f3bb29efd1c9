// Generated scenarios, each beside the same thing in plain test.step. SEED and PROGRAMS choose others, and more.
import fc from 'fast-check';
import { config, expect, test } from '../support/project.js';

const SEED = Number(process.env.SEED ?? 11);
const PROGRAMS = Number(process.env.PROGRAMS ?? 400);

const CODE = [
  'expect(1).toBe(2)',
  'expect.soft(1).toBe(2)',
  'expect(test.info().retry).toBe(1)',
  'await expect.poll(() => 1, { timeout: 1 }).toBe(2)',
  'throw new Error("thrown")',
  'throw "a text"',
  'await Promise.reject(new AggregateError([]))',
  'try { expect(1).toBe(2) } catch {}',
  'test.skip()',
  'test.fixme()',
  'try { test.skip() } catch {}',
  'test.fail()',
  'test.fail()',
  'test.fail(test.info().retry > 0)',
  'test.slow()',
  'test.abort?.()',
  'try { test.abort?.() } catch {}',
  'await test.step("inner", () => { expect.soft(1).toBe(2) })',
  'await test.step("inner", (step) => step.skip())',
  'await test.step("inner", () => new Promise(() => {}), { timeout: 1 })',
];
/** Ours ends soon after its timeout, because a step that runs on would cost a new worker. */
const hang = (staged: boolean) => `test.setTimeout(50); await new Promise((end) => ${staged} && setTimeout(end, 100))`;

const code = fc.oneof(
  { arbitrary: fc.constant('expect(1).toBe(1)'), weight: 2 },
  { arbitrary: fc.constantFrom(...CODE), weight: 3 },
);
const line = fc.record({ kind: fc.constantFrom('step', 'step', 'method', 'plain'), code });
const lines = (maxLength: number) => fc.array(line, { minLength: 1, maxLength });
const sometimes = <T>(arbitrary: fc.Arbitrary<T>) =>
  fc.oneof(fc.constant(undefined), fc.constant(undefined), arbitrary);
const program = fc.record({
  marked: fc.constantFrom(false, false, true),
  before: sometimes(lines(2)),
  body: lines(4),
  hangsAt: fc.nat(30),
  after: sometimes(lines(2)),
  teardown: sometimes(code),
});
type Program = typeof program extends fc.Arbitrary<infer T> ? T : never;

function sourceOf({ marked, before, body, hangsAt, after, teardown }: Program, title: string, staged: boolean) {
  const call = ({ kind, code }: Program['body'][number]) => {
    const work = `async () => { ${code} }`;
    if (kind === 'plain') return `await (${work})();`;
    return `await ${staged ? (kind === 'step' ? `when.step('it runs', ` : 'when.it_runs(') : `test.step('it runs', `}${work});`;
  };
  const fn = (all: Program['body']) => `async ({ ${staged ? 'when' : ''} }) => { ${all.map(call).join(' ')} }`;
  const it = staged ? 'scenario' : 'plain';
  const whole = body.toSpliced(
    hangsAt,
    0,
    ...(hangsAt < body.length ? [{ kind: 'step' as const, code: hang(staged) }] : []),
  );
  return `${it}.describe(() => {
    ${teardown ? `${it}.use({ tidy: async ({}, use) => { await use(); ${teardown} } });` : ''}
    ${before ? `${it}.beforeEach(${fn(before)});` : ''}
    ${after ? `${it}.afterEach(${fn(after)});` : ''}
    ${it}${marked ? '.fail' : ''}('${title}', ${fn(whole)});
  });`;
}

function specOf(programs: Program[], outermost: string) {
  const pairs = programs.map(
    (each, at) => `${sourceOf(each, `ours ${at}`, true)}\n${sourceOf(each, `twin ${at}`, false)}`,
  );
  return `import { test, expect } from '@playwright/test'; import { scenarios, stage } from 'playwright-stages';
    const plain = test.extend({ outermost: [${outermost}, { auto: true, timeout: 0 }], tidy: [({}, use) => use(), { auto: true }] });
    const scenario = scenarios(plain, class extends stage() { it_runs(work) { return work(); } });
    ${pairs.join('\n')}`;
}

/** The one difference that is meant: steps in an afterEach do not run after a skip or a timeout. */
const hasStepsAfter = ({ after }: Program) => after?.some(({ kind }) => kind !== 'plain');

function compare(programs: Program[], outcomeOf: (title: string) => string | undefined) {
  const results = programs.map((each, at) => ({
    ...each,
    ours: outcomeOf(`ours ${at}`),
    twin: outcomeOf(`twin ${at}`),
  }));
  const falsePasses = results.filter(
    ({ ours, twin }) => twin === 'unexpected' && (ours === 'expected' || ours === 'flaky'),
  );
  expect(falsePasses.slice(0, 3)).toEqual([]);
  expect(results.filter((each) => each.ours !== each.twin && !hasStepsAfter(each)).slice(0, 3)).toEqual([]);
  return new Set(results.map(({ twin }) => twin));
}

test('no scenario passes where its twin fails', async ({ project }) => {
  test.setTimeout(60_000 + PROGRAMS * 1000);
  const programs = fc.sample(program, { seed: SEED, numRuns: PROGRAMS });
  // Each failure would cost a new worker. So the last fixture to end tells the outcome, and then excuses it.
  const outermost = `async ({}, use, info) => {
    await use();
    console.log('%%' + info.title + ':' + (info.status === 'skipped' ? 'skipped' : info.status === info.expectedStatus ? 'expected' : 'unexpected'));
    info.expectedStatus = info.status;
  }`;
  project.write({
    'playwright.config.ts': config({ stages: `honesty: 'off'` }),
    'a.spec.js': specOf(programs, outermost),
  });
  const outcomes = new Map((await project.run()).marks.map((mark) => mark.split(':') as [string, string]));
  expect(compare(programs, (title) => outcomes.get(title))).toEqual(new Set(['expected', 'unexpected', 'skipped']));
});

test("nor with retries, by Playwright's own report", async ({ project }) => {
  const retried = program.filter((each) => JSON.stringify(each.body.slice(0, 2)).includes('retry'));
  const programs = fc.sample(retried, { seed: SEED, numRuns: Math.ceil(PROGRAMS / 60) });
  project.write({
    'playwright.config.ts': config({ playwright: 'retries: 1,', stages: `honesty: 'off'` }),
    'a.spec.js': specOf(programs, '({}, use) => use()'),
  });
  await project.run();
  expect(compare(programs, (title) => project.test(title).status)).toContain('flaky');
});
