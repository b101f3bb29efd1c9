import { readdirSync } from 'node:fs';
import { expect, sharedRun, test } from '../support/project.js';

const STAGES = `
  import { test, expect } from '@playwright/test';
  import { scenarios, stage } from 'playwright-stages';
  class Shop extends stage({}) {
    days = 0;
    a_book_released_in_$_days(days: number) { this.days = days; }
    the_customer_orders_the_book() {}
    the_order_is(outcome: string) { expect(this.days <= 30 ? 'accepted' : 'refused').toBe(outcome); }
    the_password_is(typed: string) { expect(typed).toBe('hunter-right'); }
  }
  export const scenario = scenarios(test.extend<{ shelf: string }>({ shelf: ({}, use) => use('top') }), Shop);`;

const IMPORTS = `import { about, cases, column, format, tag } from 'playwright-stages'; import { scenario } from './stages';`;

const WINDOW = `async ({ given, when, then }, { days, outcome }) => {
  await given.a_book_released_in_$_days(days);
  await when.the_customer_orders_the_book();
  await then.the_order_is(outcome);
}`;

/** The table of cases under this title in the text report. */
function tableOf(report: string, title: string) {
  const start = report.indexOf(` ${title}`);
  return /Cases:\n(\n(?: +[|+].*\n)+)/.exec(report.slice(start))?.[1];
}

test.describe('one run of many kinds of cases', () => {
  const run = sharedRun(
    {
      'stages.ts': STAGES,
      'sub/data/window.csv': 'Days;Outcome;About\r\n30;accepted;the last day\r\n31;refused;a day late\r\n',
      'sub/file.spec.ts': `${IMPORTS.replace('./', '../')}
        const columns = { days: column.integer, outcome: column.text };
        scenario.each(cases.csvFile('data/window.csv', columns, { nameFrom: 'about' }))('From a file', ${WINDOW});`,
      'a.spec.ts': `${IMPORTS}
        scenario.each([
          { days: 0, outcome: 'accepted' },
          { days: 30, outcome: 'accepted' },
          { days: 31, outcome: 'accepted' },
          { days: 32, outcome: 'refused' },
          { days: 365, outcome: 'refused' },
        ])('The window', ${WINDOW});

        scenario.each([[1, 'accepted'], [99, 'refused']])('Tuples', async ({ given, then, shelf }, [days, outcome], testInfo) => {
          console.log('%%' + JSON.stringify([shelf, days, outcome, testInfo.title]));
          await given.a_book_released_in_$_days(days);
          await then.the_order_is(outcome);
        });

        scenario.each(cases.sentences('{days:integer} days ahead is {outcome}', \`
          30 days ahead is accepted
          31 days ahead is refused\`))('Sentences', ${WINDOW});

        const Issue = tag<number>('issue');
        scenario.each([
          cases.tagged({ days: 1, outcome: 'accepted' }, '@smoke', Issue(7)),
          cases.skip({ days: 2, outcome: 'never run' }, 'not today'),
          cases.pending({ days: 3, outcome: 'never run' }, 'not built'),
          { days: cases.named('a year', 365), outcome: 'refused' },
        ])('Marks', { tag: '@all', annotation: { type: 'note', description: 'mine' } }, ${WINDOW});

        scenario.each.skip([{ days: 1, outcome: 'never run' }])('All skipped', ${WINDOW});
        scenario.each.pending([{ days: 1, outcome: 'x' }, { days: 2, outcome: 'y' }])('All pending', { reason: 'later' }, ${WINDOW});
        scenario.each([], { allowEmpty: true })('None', ${WINDOW});

        scenario.each(['@slow', 'bob@example.com'])('Handles', async ({ then }, handle) => {
          await then.the_order_is('accepted');
        });`,
    },
    ['--retries=1'],
  );
  const titled = (start: string) => run.project.tests().filter(({ title }) => title.startsWith(start));
  const report = () => run.project.read('stages-report/scenarios.txt');

  test('each case is a test at the line of the call, and one failing case fails one test', () => {
    expect(
      titled('The window').map(({ title, file, line, status, results }) => [title, file, line, status, results.length]),
    ).toEqual([
      ['The window [1] days = 0, outcome = accepted', 'a.spec.ts', 8, 'expected', 1],
      ['The window [2] days = 30, outcome = accepted', 'a.spec.ts', 8, 'expected', 1],
      ['The window [3] days = 31, outcome = accepted', 'a.spec.ts', 8, 'unexpected', 2],
      ['The window [4] days = 32, outcome = refused', 'a.spec.ts', 8, 'expected', 1],
      ['The window [5] days = 365, outcome = refused', 'a.spec.ts', 8, 'expected', 1],
    ]);
    expect(run.output).toContain('1 failed');
    expect(run.exitCode).toBe(1);
  });

  test('the table has that one failed row, and the retry adds none', () => {
    expect(report()).toContain(` The window

   Given a book released in <days> days
    When the customer orders the book
    Then the order is <outcome>
`);
    expect(tableOf(report(), 'The window')).toBe(`
   | # | days | outcome  | Status |
   +---+------+----------+--------+
   | 1 |    0 | accepted | Passed |
   | 2 |   30 | accepted | Passed |
   | 3 |   31 | accepted | Failed |
   | 4 |   32 | refused  | Passed |
   | 5 |  365 | refused  | Passed |
`);
  });

  test('the body gets its fixtures, then the row, then the test info', () => {
    expect(run.marks).toEqual([
      '["top",1,"accepted","Tuples [1] days = 1, outcome = accepted"]',
      '["top",99,"refused","Tuples [2] days = 99, outcome = refused"]',
    ]);
  });

  test('a file is found from the file that names it, and its names are the descriptions', () => {
    expect(tableOf(report(), 'From a file')).toBe(`
   | # | Description  | days | outcome  | Status |
   +---+--------------+------+----------+--------+
   | 1 | the last day |   30 | accepted | Passed |
   | 2 | a day late   |   31 | refused  | Passed |
`);
  });

  test('a sentence is the name of its case', () => {
    expect(titled('Sentences').map(({ title, status }) => [title, status])).toEqual([
      ['Sentences [1] 30 days ahead is accepted', 'expected'],
      ['Sentences [2] 31 days ahead is refused', 'expected'],
    ]);
  });

  test('one case can be tagged, skipped or pending', () => {
    expect(titled('Marks').map(({ tags, status }) => [tags, status])).toEqual([
      [['all', 'smoke', 'issue:7'], 'expected'],
      [['all'], 'skipped'],
      [['all'], 'skipped'],
      [['all'], 'expected'],
    ]);
    expect(titled('Marks')[1]!.annotations).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ type: 'note', description: 'mine' }),
        expect.objectContaining({ type: 'skip', description: 'not today' }),
      ]),
    );
    expect(tableOf(report(), 'Marks')).toBe(`
   | # | days   | outcome   | Status  |
   +---+--------+-----------+---------+
   | 1 | 1      | accepted  | Passed  |
   | 2 | 2      | never run | Skipped |
   | 3 | 3      | never run | Pending |
   | 4 | a year | refused   | Passed  |
`);
  });

  test('all cases can be skipped or pending, or there can be none', () => {
    expect(titled('All ').map(({ status }) => status)).toEqual(['skipped', 'skipped', 'skipped']);
    expect(titled('All pending')[1]!.annotations).toContainEqual(
      expect.objectContaining({ type: 'pending', description: 'later' }),
    );
    expect(titled('None')).toEqual([]);
  });

  test('an @word in a value is no tag, and an address stays as typed', () => {
    expect(titled('Handles')[0]!.tags).toEqual([]);
    expect(titled('Handles')[1]!.title).toBe('Handles [2] handle = bob@example.com');
  });
});

test('secrets of cases are in no title, output or report, even when a case fails on one', async ({ project }) => {
  project.write({
    'stages.ts': STAGES,
    'logins.csv': 'user,password\nann,hunter-right\nbob,"hunter""wrong"\n',
    'a.spec.ts': `${IMPORTS}
      const logins = cases.csvFile('logins.csv', { user: column.text, password: column.secret });
      scenario.each(logins)('Column', ({ then }, { password }) => then.the_password_is(password));
      scenario.each([{ password: ['hunter', 'right'].join('-') }], { format: { password: format.secret } })(
        'Format', ({ then }, { password }) => then.the_password_is(password));`,
  });
  const { output } = await project.run();
  expect(project.tests().map(({ title, status }) => [title, status])).toEqual([
    ['Column [1] user = ann, password = ***', 'expected'],
    ['Column [2] user = bob, password = ***', 'unexpected'],
    ['Format [1] password = ***', 'expected'],
  ]);
  const files = readdirSync(project.path('stages-report'), { recursive: true, withFileTypes: true }).filter((entry) =>
    entry.isFile(),
  );
  expect(files.map(({ name }) => name)).toContain('report.json');
  const written = files.map(({ parentPath, name }) => project.read(`${parentPath.slice(project.dir.length)}/${name}`));
  for (const text of [...written, JSON.stringify(project.tests().map(({ annotations }) => annotations))]) {
    expect(text.match(/hunter(-right|\\*"wrong)/g)).toBeNull();
  }
  expect(output).not.toContain('wrong');
});

test('a filter keeps the numbers of the cases, in a CommonJS project too', async ({ project }) => {
  project.write({
    'package.json': '{}',
    'stages.ts': STAGES,
    'rows.json':
      '[{ "days": 1, "outcome": "accepted" }, { "days": 40, "outcome": "refused" }, { "days": 50, "outcome": "refused" },]',
    'a.spec.ts': `${IMPORTS}
      scenario.each(cases.jsonFile('rows.json'))('Window', ${WINDOW});
      scenario.each([{ days: 60, outcome: 'refused' }])('Another line', ${WINDOW});`,
  });
  const { exitCode } = await project.run(['a.spec.ts:2', '--grep', 'refused']);
  expect(tableOf(project.read('stages-report/scenarios.txt'), 'Window')).toBe(`
   | # | days | Status |
   +---+------+--------+
   | 2 |   40 | Passed |
   | 3 |   50 | Passed |
`);
  expect([exitCode, project.tests().length]).toEqual([0, 2]);
});

test('only focuses all cases, or one', async ({ project }) => {
  project.write({
    'stages.ts': STAGES,
    'a.spec.ts': `${IMPORTS}
      scenario.each([1, 2])('left out', ({}, n) => {});
      scenario.each.only([1, 2])('all', ({}, n) => {});
      scenario.each([1, cases.only(2)])('one', ({}, n) => {});
      scenario.each.only([cases.only(1), 2])('narrowed', ({}, n) => {});
      scenario.each.pending([1, cases.only(2)])('pending', ({}, n) => {});`,
  });
  await project.run();
  expect(project.tests().map(({ title, status }) => `${title}: ${status}`)).toEqual([
    'all [1] n = 1: expected',
    'all [2] n = 2: expected',
    'one [2] n = 2: expected',
    'narrowed [1] n = 1: expected',
    'pending [2] n = 2: skipped',
  ]);
});

test("a mistake fails the load, at the user's line", async ({ project }) => {
  const mistakes = {
    cell: `scenario.each(cases.csvFile('prices.csv', { price: column.number }))('x', () => {});`,
    empty: `scenario.each([])('x', () => {});`,
    promise: `scenario.each(async () => [1])('x', () => {});`,
    template: `scenario.each([{ days: 1 }], { title: '{dyas}' })('x', () => {});`,
    title: `scenario.each([1], 'x', () => {});`,
  };
  project.write({
    'stages.ts': STAGES,
    'prices.csv': 'title,price\nDune,cheap\n',
    ...Object.fromEntries(Object.entries(mistakes).map(([name, code]) => [`${name}.spec.ts`, `${IMPORTS}\n\n${code}`])),
  });
  const { exitCode } = await project.run();
  const errors = project.json('playwright.json').errors.filter((error) => error.location);
  expect(
    errors.map(({ location, message }) => `${location.file.slice(project.dir.length + 1)}:${location.line} ${message}`),
  ).toEqual([
    'cell.spec.ts:3 Error: prices.csv, line 2, column 2 (price): "cheap" is not a number. Write only the number, without a unit or other words.',
    'empty.spec.ts:3 Error: scenario.each has no cases, so nothing would be tested. If that is right, give it the option allowEmpty.',
    'promise.spec.ts:3 Error: scenario.each got its cases asynchronously, but Playwright lists tests synchronously. Await them first, or save them to a file.',
    'template.spec.ts:3 Error: In the title "{dyas}", {dyas} is no field of the rows. Use {index}, {case}, {arguments}, {values}, {days}, and {{ for a brace.',
    'title.spec.ts:3 Error: The title goes in a second call: scenario.each(rows)(title, body).',
  ]);
  expect(exitCode).toBe(1);
});
