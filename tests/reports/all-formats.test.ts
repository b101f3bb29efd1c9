/** For any run, no format gives a better verdict, or other counts, than Playwright's own. */
import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import type { Report } from '../../reports/model/report-types.js';
import { expect, sharedRun, test } from '../support/project.js';
import { randomProject } from './random-run.js';

const SEED = Number(process.env.SEED ?? 14);
const GROUPS = 16;
const SELECTIONS = fc.sample(fc.uniqueArray(fc.nat(2 * GROUPS), { minLength: 1, maxLength: 4 }), {
  seed: SEED,
  numRuns: 60,
});

/** Playwright runs the tests once. Our reporter is then given many selections of them, each as a run of its own. */
const SELECTING_REPORTER = `
  import { writeFileSync } from 'node:fs';
  import Stages from 'playwright-stages/reporter';
  export default class {
    onBegin(config, suite) { this.config = config; this.all = suite.allTests(); }
    async onEnd(result) {
      const runs = [this.all, ...${JSON.stringify(SELECTIONS)}.map((picks) => this.all.filter((_, at) => picks.includes(at)))];
      const told = [];
      for (const [at, tests] of runs.entries()) {
        const errors = at % 10 === 9 ? [{ message: 'A global teardown failed' }] : [];
        const status = errors.length || tests.some((test) => !test.ok()) ? 'failed' : 'passed';
        const reporter = new Stages({ outputFolder: 'runs/' + at });
        reporter.onBegin(this.config, { allTests: () => tests });
        for (const error of errors) reporter.onError(error);
        await reporter.onEnd({ ...result, status });
        const outcomes = tests.map((test) => [/t\\d+/.exec(test.title)[0], test.outcome()]);
        told.push({ status, errors: errors.length, outcomes: Object.fromEntries(outcomes) });
      }
      writeFileSync('told.json', JSON.stringify(told));
    }
  }`;

const run = sharedRun({
  ...randomProject(SEED, GROUPS, `workers: 2, reporter: './selecting.js',`),
  'selecting.js': SELECTING_REPORTER,
});

type Outcome = 'expected' | 'unexpected' | 'flaky' | 'skipped';
interface Told {
  status: string;
  errors: number;
  outcomes: Record<string, Outcome>;
}

function forEachRun(check: (told: Told, read: (name: string) => string, folder: string) => void) {
  const all: Told[] = run.project.json('told.json');
  expect(new Set(Object.values(all[0]!.outcomes))).toEqual(new Set(['expected', 'unexpected', 'flaky', 'skipped']));
  expect(all.filter(({ status }) => status === 'passed').length).toBeGreaterThan(10);
  all.forEach((told, at) =>
    check(told, (name) => run.project.read(`runs/${at}/${name}`), run.project.path(`runs/${at}`)),
  );
}

const count = ({ outcomes }: Told, outcome: Outcome) =>
  Object.values(outcomes).filter((each) => each === outcome).length;

/** A failure that Playwright expected is less than a pass here, and a flaky test whose retry never ran has failed. */
const ALLOWED: Record<Outcome, string[]> = {
  unexpected: ['failed'],
  skipped: ['skipped', 'pending'],
  expected: ['passed', 'pending', 'other'],
  flaky: ['passed', 'pending', 'other', 'failed'],
};

function compare(told: Told, tests: { name: string; status: string }[]) {
  const own = tests.filter(({ name }) => /^T\d+/.test(name));
  expect([own.length, tests.length - own.length]).toEqual([Object.keys(told.outcomes).length, told.errors]);
  for (const { name, status } of own)
    expect(ALLOWED[told.outcomes[/^T\d+/.exec(name)![0].toLowerCase()]!], name).toContain(status);
  if (told.status === 'failed') expect(tests.map(({ status }) => status)).toContain('failed');
}

const worst = (statuses: string[]) =>
  ['failed', 'pending', 'skipped', 'passed'].find((status) => statuses.includes(status))!;

test('report.json, text, Markdown, Gherkin and the failure texts', () => {
  forEachRun((told, read, folder) => {
    const { run, totals, scenarios }: Report = JSON.parse(read('report.json'));
    const { passed, failed, flaky, skipped, didNotRun } = totals.tests;
    expect([run.status, passed, failed, flaky, skipped + didNotRun]).toEqual([
      told.status,
      ...(['expected', 'unexpected', 'flaky', 'skipped'] as const).map((outcome) => count(told, outcome)),
    ]);
    const sum = (status: 'failed' | 'passed') => totals.scenarios[status] + (totals.plainTests?.[status] ?? 0);
    expect([scenarios.length, sum('failed')]).toEqual([Object.keys(told.outcomes).length, failed]);
    expect(sum('passed')).toBeLessThanOrEqual(passed);

    const [head = ''] = read('scenarios.txt').split('\n\n');
    const saidFailed = [...head.matchAll(/^\d+ (?:scenario|plain test)s?: (\d+) failed(?! as)/gm)];
    expect(saidFailed.reduce((all, [, some]) => all + Number(some), 0)).toBe(failed);
    expect(/\d failed(?! as)|The run failed/.test(head)).toBe(told.status === 'failed');
    for (const name of ['scenarios.md', 'summary.md']) {
      expect(read(name).startsWith('# ❌')).toBe(told.status === 'failed');
      expect(read(name).match(/^### ❌/gm) ?? []).toHaveLength(failed);
    }
    const filesIn = (name: string) => (readdirSync(folder).includes(name) ? readdirSync(`${folder}/${name}`) : []);
    expect(filesIn('failures')).toHaveLength(failed);
    const gherkin = filesIn('features').map((name) => read(`features/${name}`));
    expect(gherkin.join('').match(/^ +# Failed$/gm) ?? []).toHaveLength(failed);
  });
});

test('Cucumber JSON', () => {
  type Element = { name: string; steps: { result: { status: string } }[] };
  forEachRun((told, read) => {
    const elements: Element[] = JSON.parse(read('cucumber.json')).flatMap(
      ({ elements }: { elements: Element[] }) => elements,
    );
    compare(
      told,
      elements.map(({ name, steps }) => ({ name, status: worst(steps.map(({ result }) => result.status)) })),
    );
  });
});

test('Cucumber Messages, which fit their schema', () => {
  const fits = new Ajv2020({ strict: false }).compile(createRequire(import.meta.url)('@cucumber/messages/schema'));
  forEachRun((told, read) => {
    const envelopes = read('messages.ndjson')
      .trim()
      .split('\n')
      .map((line) => JSON.parse(line));
    expect(envelopes.filter((envelope) => !fits(envelope))).toEqual([]);
    const all = (type: string) => envelopes.flatMap((envelope) => envelope[type] ?? []);
    const tests = all('testCaseStarted').map(({ id, testCaseId }) => {
      const { pickleId } = all('testCase').find((each) => each.id === testCaseId);
      const steps = all('testStepFinished').filter(({ testCaseStartedId }) => testCaseStartedId === id);
      const { name } = all('pickle').find((each) => each.id === pickleId);
      return { name, status: worst(steps.map(({ testStepResult }) => testStepResult.status.toLowerCase())) };
    });
    compare(told, tests);
    expect(all('testRunFinished')[0].success).toBe(told.status === 'passed');
  });
});

test('CTRF', () => {
  forEachRun((told, read) => {
    const { tests, summary } = JSON.parse(read('ctrf.json')).results;
    compare(told, tests);
    expect(summary.passed + summary.failed + summary.skipped + summary.pending + summary.other).toBe(tests.length);
    expect(summary.failed).toBeGreaterThanOrEqual(count(told, 'unexpected') + told.errors);
  });
});

test('the HTML report', async ({ page }) => {
  const all: Told[] = run.project.json('told.json');
  for (const [at, told] of all.slice(0, 20).entries()) {
    await page.goto(`file://${run.project.path(`runs/${at}/index.html`)}`);
    const status = await page.locator('.summary').getAttribute('data-status');
    expect(status === 'failed').toBe(told.status === 'failed');
    if (count(told, 'flaky') > 0 || count(told, 'expected') === 0) expect(status).not.toBe('passed');
  }
});
