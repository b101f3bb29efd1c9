/** No export says more, or less, than the run did. */
import { readdirSync } from 'node:fs';
import { playwrightIsBefore } from '../support/paths.js';
import { config, expect, sharedRun, test } from '../support/project.js';
import { elsewhere } from '../support/skips.js';
import { printed, spec, STAGES } from './support.js';

const run = sharedRun({
  ...STAGES,
  'playwright.config.ts': config({
    playwright: 'retries: 1,',
    stages: `report: { formats: ['markdown', 'gherkin', 'cucumber', 'cucumber-files'] }`,
  }),
  'a.spec.ts': spec(`
    scenario('skipped on retry', async ({ when }) => { test.skip(test.info().retry > 0); await when.it_breaks('first'); });
    scenario('expected on retry', async ({ when }) => { test.fail(test.info().retry > 0); await when.it_breaks('both'); });
    scenario('passes on retry', ({ then }) => then.$_equals_$(test.info().retry, 1));
    scenario.each([1, 2].map((id) => cases.tagged({ id }, '@SHOP-' + id)))('tickets', about({ tags: [tag('all')] }), ({ given }, { id }) =>
      given.a_book_with_id(id).then.all_is_well());
    scenario.each([{ open: true }, { open: false }])('doors', ({ given }, { open }) => given.the_door_is_$_open(open).then.all_is_well());`),
  'b.spec.ts': spec(`
    scenario('caused', ({ when }) => when.the_step_does(() => { throw new Error('No order', { cause: new Error('Port closed') }); }));
    test('plain', () => test.step('Add to cart', () => {}, { subtitle: 'SKU 42' }));`),
});

interface Element {
  name: string;
  start_timestamp: string;
  tags: object[];
  steps: { name: string; result: { status: string; error_message?: string } }[];
}
const read = (name: string) => run.project.read(`stages-report/${name}`);
const elements = (): Element[] =>
  JSON.parse(read('cucumber.json')).flatMap(({ elements }: { elements: Element[] }) => elements);
const element = (name: string) => elements().find((each) => each.name.startsWith(name))!;

test('a flaky test passes in Cucumber JSON only if a retry passed', () => {
  const statuses = (name: string) => element(name).steps.map(({ result }) => result.status);
  expect(['Skipped on', 'Expected on', 'Passes on'].map(statuses)).toEqual([['failed'], ['pending'], ['passed']]);
});

test('each case has its own tags', () => {
  expect([element('Tickets (Case 1').tags, element('Tickets (Case 2').tags]).toEqual([
    [{ name: '@all' }, { name: '@SHOP-1' }],
    [{ name: '@all' }, { name: '@SHOP-2' }],
  ]);
  expect(read('features/a.feature')).toMatch(
    /@all\n +Scenario Outline: Tickets\n[^@]*@SHOP-1\n +Examples:\n.*\n +\| 1 +\|\n\n +@SHOP-2\n +Examples:\n.*\n +\| 2 +\|\n/,
  );
});

test("an error's cause is exported", () => {
  expect(element('Caused').steps[0]!.result.error_message).toMatch(/No order[^]*\nCaused by: Error: Port closed/);
  expect(read('scenarios.md')).toContain('Error: No order\nCaused by: Error: Port closed');
});

test("a plain step's subtitle is exported", () => {
  test.skip(playwrightIsBefore('1.66'), elsewhere('an older Playwright may have no subtitles'));
  expect(element('Plain').steps[0]!.name).toBe('Add to cart [SKU 42]');
  expect(printed(run.project, 'Plain')).toContain('Add to cart [SKU 42]');
});

test('a value that is worded as nothing shows in the table, and not in the sentence that Gherkin makes', () => {
  expect(printed(run.project, 'Doors')).toContain('   | 1 | (true) | Passed |\n   | 2 | not    | Passed |\n');
  expect(read('features/a.feature')).toMatch(/\| open \|\n +\| +\|\n +\| not +\|/);
});

test('each feature is also a file of its own, and each scenario has the time of its attempt', () => {
  const files = readdirSync(run.project.path('stages-report/cucumber'));
  expect(files).toEqual(['a-spec-ts.json', 'b-spec-ts.json']);
  expect(files.flatMap((name) => JSON.parse(read(`cucumber/${name}`)))).toEqual(JSON.parse(read('cucumber.json')));
  const times = elements().map(({ start_timestamp }) => start_timestamp);
  expect(new Set(times).size).toBeGreaterThan(2);
  for (const time of times) expect(time).toMatch(/^\d{4}-\d\d-\d\dT[\d:.]{12}Z$/);
});
