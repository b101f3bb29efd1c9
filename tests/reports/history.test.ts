import { mkdirSync } from 'node:fs';
import fc from 'fast-check';
import { commandLine } from '../../framework/support/command-line.js';
import { compareWithHistory, withRun, type History } from '../../reports/analysis/history.js';
import { openHistory } from '../../reports/files/history-file.js';
import { STATUSES, worstOf } from '../../reports/model/queries.js';
import type { Report, Status } from '../../reports/model/report-types.js';
import { config, expect, test } from '../support/project.js';
import { madeReport } from './made-report.js';
import { reportOf, spec, STAGES } from './support.js';

const EMPTY: History = { version: 1, runs: [], scenarios: {} };

test('whole runs are remembered and compared, and filtered, focused and dry runs change nothing', async ({
  project,
}) => {
  const scenarios = `
    scenario('steady', ({ then }) => then.all_is_well());
    scenario('breaks', ({ then }) => then.$_equals_$(process.env.NIGHT, '1'));
    scenario('heals', ({ then }) => then.$_equals_$(process.env.NIGHT, '2'));`;
  const marks = () =>
    Object.fromEntries(
      reportOf(project).scenarios.map(({ title, marks }) => [title, marks?.filter((mark) => mark !== 'slower') ?? []]),
    );
  project.write({
    ...STAGES,
    'a.spec.ts': spec(scenarios),
    'playwright.config.ts': config({ stages: `report: { history: { file: '.cache/nightly.json' } }` }),
  });
  await project.run([], { NIGHT: '1' });
  expect(marks()).toEqual({ steady: [], breaks: [], heals: [] });
  const stored = project.read('.cache/nightly.json');

  await project.run(['--last-failed'], { NIGHT: '2' });
  expect(marks()).toEqual({ heals: ['fixed'] });
  await project.run([], { STAGES_DRY_RUN: '1' });
  await project
    .write({
      'b.spec.ts': spec(`scenario.describe.only('focus', () => scenario('added', ({ then }) => then.all_is_well()));`),
    })
    .run();
  expect(project.read('.cache/nightly.json')).toBe(stored);

  project.write({ 'b.spec.ts': spec(`scenario('added', ({ then }) => then.all_is_well());`) });
  const { output } = await project.run([], { NIGHT: '2' });
  expect(marks()).toEqual({ steady: [], breaks: ['newly-failing'], heals: ['fixed'], added: ['new'] });
  expect(output).toContain('Against earlier runs: 1 newly failing, 1 fixed');
  expect(reportOf(project).trend.map(({ scenarios }) => [scenarios.passed, scenarios.failed])).toEqual([
    [2, 1],
    [3, 1],
  ]);
});

test('a damaged history is set aside with a warning, and includeFiltered remembers a selection', async ({
  project,
}) => {
  const { output } = await project
    .write({
      ...STAGES,
      'a.spec.ts': spec(`scenario('steady', ({ then }) => then.all_is_well());`),
      'playwright.config.ts': config({ stages: `report: { history: { includeFiltered: true } }` }),
      'stages-report/history.json': '{ "version": 1, "runs": [',
      'stages-report/history.json.damaged-1': 'an earlier one',
    })
    .run(['a.spec.ts']);
  expect(output).toMatch(
    /Warning: The history file history\.json is damaged \(.+\)\. It was set aside as history\.json\.damaged-2/,
  );
  expect(reportOf(project).run.notices).toHaveLength(1);
  expect(project.read('stages-report/history.json.damaged-1')).toBe('an earlier one');
  expect(project.read('stages-report/history.json.damaged-2')).toBe('{ "version": 1, "runs": [');
  expect(project.json('stages-report/history.json').runs).toHaveLength(1);
});

test('a history of a newer version, or a folder, is left as it is', ({ project }) => {
  project.write({ 'newer.json': '{ "version": 2 }' });
  expect(openHistory(project.path('newer.json'))).toMatchObject({
    writable: false,
    notice: expect.stringContaining('has version 2'),
  });
  expect(project.read('newer.json')).toBe('{ "version": 2 }');
  mkdirSync(project.path('folder'));
  expect(openHistory(project.path('folder'))).toMatchObject({
    writable: false,
    notice: expect.stringContaining('is a folder'),
  });
});

test('a history is read with a byte-order mark or in UTF-16, and set aside when its fields are wrong', ({
  project,
}) => {
  const history = withRun(EMPTY, madeReport([{ id: 'a', status: 'passed' }]), 5);
  const text = JSON.stringify(history);
  project.write({
    bom: `\ufeff${text}`,
    le: Buffer.from(`\ufeff${text}`, 'utf16le'),
    be: Buffer.from(text, 'utf16le').swap16(),
    wrong: text.replace('"P"', '"?"'),
  });
  for (const name of ['bom', 'le', 'be']) expect(openHistory(project.path(name))).toEqual({ history, writable: true });
  expect(openHistory(project.path('wrong')).notice).toContain('it does not have the fields of a history');
});

type Night = Status | 'absent' | number;

/** A number is a pass that took that long. */
function marksAfter(nights: Night[]) {
  const reports = nights.map((night) =>
    madeReport(
      night === 'absent'
        ? []
        : [typeof night === 'number' ? { id: 'a', status: 'passed', duration: night } : { id: 'a', status: night }],
    ),
  );
  const tonight = reports.pop()!;
  compareWithHistory(
    tonight,
    reports.reduce((history, report) => withRun(history, report, 20), EMPTY),
  );
  return tonight.scenarios[0]!.marks ?? [];
}

for (const [nights, marks] of [
  [['failed'], []],
  [
    ['absent', 'failed'],
    ['new', 'newly-failing'],
  ],
  [['failed', 'failed'], []],
  [['failed', 'skipped', 'failed'], []],
  [['failed', 'absent', 'passed'], ['fixed']],
  [['failed', 'skipped'], []],
  [['passed', 'failed', 'passed'], ['fixed']],
  [
    ['passed', 'failed', 'passed', 'failed'],
    ['newly-failing', 'flaky'],
  ],
  [['flaky', 'passed'], ['flaky']],
  [['flaky', ...Array(10).fill('passed')], []],
  [[1000, 9000, 1100, 2200], ['slower']],
  [[1000, 1900], []],
  [[10, 400], []],
] as [Night[], string[]][]) {
  test(`after ${nights.join(', ')}, a scenario is marked: ${marks.join(', ') || 'nothing'}`, () => {
    expect(marksAfter(nights)).toEqual(marks);
  });
}

test('a history never holds more than its last runs and their scenarios', () => {
  const run = fc.uniqueArray(
    fc.record({ id: fc.stringMatching(/^[a-f]{1,2}$/), status: fc.constantFrom(...STATUSES) }),
    { selector: ({ id }) => id },
  );
  fc.assert(
    fc.property(fc.array(run), fc.integer({ min: 1, max: 4 }), (runs, limit) => {
      const history = runs.reduce((past, scenarios) => withRun(past, madeReport(scenarios), limit), EMPTY);
      expect(history.runs).toHaveLength(Math.min(limit, runs.length));
      expect(new Set(Object.keys(history.scenarios))).toEqual(
        new Set(
          runs
            .slice(-limit)
            .flat()
            .map(({ id }) => id),
        ),
      );
      expect(
        Object.values(history.scenarios).every(
          ({ statuses, durations }) => statuses.length <= limit && durations.length === statuses.length,
        ),
      ).toBe(true);
    }),
    { seed: 7 },
  );
});

test('the command line tells a whole run from a filtered one', () => {
  const isFiltered = (line: string) => commandLine(line.split(' ')).filtered;
  const whole = [
    'test',
    'test -c e2e -j 2 --retries 1',
    'test --reporter blob --shard 1/2',
    'test -u --headed',
    'test -u all --trace=on',
    'test -x -- mine',
    'merge-reports blobs',
  ];
  const filtered = [
    'test a.spec.ts:3',
    'test --headed a',
    'test -g x',
    'test --grep-invert=x',
    'test --project a b',
    'test -u --only-changed',
    'test --last-failed',
    'test --test-list x',
    'test --ui',
    'test-server',
  ];
  expect(whole.filter(isFiltered)).toEqual([]);
  expect(filtered.filter(isFiltered)).toEqual(filtered);
  expect([commandLine(['test', '--list']).lists, commandLine(['test', '-g', '--list']).lists]).toEqual([true, false]);
});

/** The marks of each night of a scenario, whose cases have the statuses of these letters. */
function marksOfCases(...nights: string[]) {
  const words: Record<string, Status> = { P: 'passed', F: 'failed', S: 'skipped' };
  let history = EMPTY;
  return nights.map((night) => {
    const cases = [...night].map((letter, at) => ({
      ...madeReport([{ status: words[letter]! }]).scenarios[0]!.cases[0]!,
      number: at + 1,
    }));
    const report = madeReport([{ status: worstOf(cases), cases }]);
    compareWithHistory(report, history);
    history = JSON.parse(JSON.stringify(withRun(history, report, 20)));
    return report.scenarios[0]!.marks?.join() ?? '';
  });
}

test('a skipped case does not hide what its siblings do, and is not taken for fixed', () => {
  expect(marksOfCases('SFP', 'SPP', 'SPF')).toEqual(['', 'fixed', 'newly-failing']);
  expect(marksOfCases('FPP', 'SPP', 'SPP', 'FPP', 'PPS')).toEqual(['', '', '', '', 'fixed']);
});

test('on a slow machine the run is slower, and only outliers are marked', () => {
  const night = (duration: (at: number) => number) =>
    madeReport(Array.from({ length: 19 }, (_, at) => ({ status: 'passed', duration: duration(at) })));
  const history = withRun(
    EMPTY,
    night(() => 1000),
    20,
  );
  const compared = (report: Report) => {
    compareWithHistory(report, history);
    return [report.run.slowerBy, report.scenarios.filter(({ marks }) => marks).map(({ id }) => id)];
  };
  expect(compared(night((at) => (at === 3 ? 12_000 : 5000)))).toEqual([5, ['3']]);
  expect(compared(night((at) => (at === 3 ? 2500 : 500)))).toEqual([undefined, ['3']]);
});
