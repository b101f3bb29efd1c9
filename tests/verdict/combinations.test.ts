// Random suites that mix every feature with a say in the verdict. SEED and UNITS choose others, and longer ones.
import fc from 'fast-check';
import { expect, type Project, test } from '../support/project.js';
import { notebookProject, statusesOf } from './notebook.js';

const SEED = Number(process.env.SEED ?? 20);
const UNITS = Number(process.env.UNITS ?? 12);
const FAIL_FAST_AFTER = 2;

const TROUBLES = {
  none: '',
  'a failure': 'await when.it_breaks();',
  'a flaky step': 'await when.it_breaks_once();',
  'a broken Given': 'await given.the_door_is_shut();',
  "a step's timeout": 'await when.it_times_out_and_writes_on();',
  "the test's timeout": 'test.setTimeout(1); await keepWriting(notebook);',
  'half of Promise.all': 'await when.it_breaks_beside_a_writer();',
  'a death': 'await when.it_crashes();',
  'a hang': 'await when.it_hangs_and_breaks();',
  'a stand-in': 'const orders = await when.it_breaks().and.the_orders(); while (orders.length) orders.pop();',
};
const DECLARATIONS = {
  plain: 'scenario(TITLE,',
  known: 'scenario(TITLE, known(),',
  fail: 'scenario.fail(TITLE,',
  pending: 'scenario.pending(TITLE, { run: true },',
};
const oneOf = <T extends object>(choices: T) => fc.constantFrom(...(Object.keys(choices) as (keyof T)[]));

const oneScenario = fc.record({ trouble: oneOf(TROUBLES), mark: oneOf(DECLARATIONS) });
const unit = fc.record({
  retries: fc.constantFrom(0, 0, 0, 1),
  scenarios: fc.oneof({ arbitrary: fc.tuple(oneScenario), weight: 3 }, fc.tuple(oneScenario, oneScenario)),
});
type Unit = typeof unit extends fc.Arbitrary<infer T> ? T : never;

/** Each scenario checks that it has only its own notes, and so does a probe after each unit. */
function sourceOf({ retries, scenarios }: Unit, at: number) {
  const declared = scenarios.map(({ trouble, mark }, place) => {
    const notes = scenarios.slice(0, place + 1).map((_, earlier) => `'${at}.${earlier}'`);
    return `${DECLARATIONS[mark].replace('TITLE', `'unit ${at} part ${place}'`)} async ({ given, when, notebook }) => {
      await when.a_note(${notes.at(-1)}).then.the_notes_are(${notes}); ${TROUBLES[trouble]} });`;
  });
  return `scenario.describe.serial('group ${at}', () => {
      scenario.describe.configure({ retries: ${retries} });
      ${scenarios.length > 1 ? `scenario.use({ journeyName: 'the same for all' });` : ''}
      ${declared.join('\n')}
    });
    scenario('probe ${at}', ({ then }) => then.the_notes_are());`;
}

/** The status and the first error of each scenario. */
function resultsOf(project: Project) {
  const statuses = statusesOf(project);
  return project
    .tests()
    .map(({ title, errors }) => ({ title, status: statuses[title], error: errors[0]?.split('\n')[0] }));
}

test("each scenario's result in a suite, on one worker or two, is its result alone", async ({ project }) => {
  test.setTimeout(UNITS * 30_000);
  // Whatever the seed, each result is there.
  const examples = (Object.keys(DECLARATIONS) as (keyof typeof DECLARATIONS)[]).map((mark): Unit => ({
    retries: 0,
    scenarios: [{ trouble: mark === 'known' ? "a step's timeout" : 'a failure', mark }],
  }));
  const units = fc.sample(unit, { seed: SEED, numRuns: UNITS, examples });
  // A project has workers and a count for failFast of its own.
  const projects = `[...Array(${UNITS}).keys()].map((at) => ({ name: 'p' + at, grep: new RegExp('unit ' + at + ' ') }))`;
  project.write(
    notebookProject(units.map(sourceOf).join('\n'), {
      playwright: `fullyParallel: true, projects: process.env.ALONE ? ${projects} : undefined,`,
      stages: `failFast: { after: ${FAIL_FAST_AFTER} }`,
    }),
  );
  await project.run(['--workers=2'], { ALONE: '1' });
  const alone = resultsOf(project);
  expect(alone.filter(({ error }) => error?.includes('toEqual'))).toEqual([]);
  expect(alone.map(({ status }) => status)).toEqual(
    expect.arrayContaining(['failed', 'known-issue', 'expected-failure', 'pending']),
  );

  for (const workers of [1, 2]) {
    await project.run([`--workers=${workers}`]);
    const results = resultsOf(project);
    const probes = results.filter(({ title }) => title.startsWith('probe'));
    expect(probes.map(({ status }) => status)).toEqual(Array(UNITS).fill('passed'));

    // The user asked for this one difference, and it takes failures that nothing excuses.
    const untried = results.filter(({ error }) => error?.includes('was not tried')).map(({ title }) => title);
    const atTheDoor = results.filter(({ status, error }) => status === 'failed' && error?.includes('the door is shut'));
    if (untried.length) expect(atTheDoor.length).toBeGreaterThanOrEqual(FAIL_FAST_AFTER);
    const isCompared = ({ title }: { title: string }) =>
      title.startsWith('unit') && !untried.some((other) => other.split(' part')[0] === title.split(' part')[0]);
    expect(results.filter(isCompared), `${workers} workers`).toEqual(alone.filter(isCompared));
  }
});
