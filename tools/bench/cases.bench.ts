// What it costs to load cases, against the loop of test() calls that a Playwright user would write by hand.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { sheet, workbook } from '../../tests/cases/workbook.js';
import { alternate, printRatio, rounds, timeNode, type Sample } from './measure.js';
import { PLAYWRIGHT_CLI, workspace } from './workspace.js';

const LARGE = Number(process.env.BENCH_CASES ?? 10_000);
const SMALL = LARGE / 10;

const ROWS = `Array.from({ length: Number(process.env.CASES) }, (_, days) => ({ days, outcome: days <= 30 ? 'accepted' : 'refused' }))`;

const withCases = (rows: string): string => `
  import { expect, test } from '@playwright/test';
  import { cases, column, scenarios, stage } from 'playwright-stages';
  class Shop extends stage() {
    the_order_after_$_days_is(days: number, outcome: string) { expect(days <= 30).toBe(outcome === 'accepted'); }
  }
  const scenario = scenarios(test, Shop);
  globalThis.started = performance.now();
  scenario.each(${rows})('the window', async ({ then }, { days, outcome }) => {
    await then.the_order_after_$_days_is(days, outcome);
  });`;

const lines = (line: (days: number, outcome: string) => string): string =>
  Array.from({ length: LARGE }, (_, days) => line(days, days <= 30 ? 'accepted' : 'refused')).join('\n');

const cwd = workspace('cases', {
  'playwright.config.ts': `export default { reporter: './count.ts' };`,
  'count.ts': `
    import { writeFileSync } from 'node:fs';
    export default class {
      printsToStdio = () => true;
      onBegin(_config, suite) {
        writeFileSync('elapsed.txt', String(performance.now() - globalThis.started));
        console.log(suite.allTests().length + ' tests');
      }
    }`,
  'loop.spec.ts': `
    import { expect, test } from '@playwright/test';
    globalThis.started = performance.now();
    for (const [index, { days, outcome }] of ${ROWS}.entries()) {
      test(\`the window [\${index + 1}] days = \${days}, outcome = \${outcome}\`, async ({}) => {
        expect(days <= 30).toBe(outcome === 'accepted');
      });
    }`,
  'each.spec.ts': withCases(ROWS),
  'file.spec.ts': withCases(`cases.csvFile('rows.csv', { days: column.integer, outcome: column.text })`),
  'book.spec.ts': withCases(`cases.xlsxFile('rows.xlsx', { days: column.integer, outcome: column.text })`),
  'rows.csv': `days,outcome\n${lines((days, outcome) => `${days},${outcome}`)}`,
});

const cells = Array.from({ length: LARGE }, (_, days) => [days, days <= 30 ? 'accepted' : 'refused']);
writeFileSync(join(cwd, 'rows.xlsx'), workbook({ Cases: sheet([['days', 'outcome'], ...cells]) }));

/** `--list` does all that a run does before its first test, in the way that every worker does it again. */
function load(file: string, count: number): () => Promise<Sample> {
  const command = { cwd, env: { CASES: String(count) }, prints: new RegExp(`^${count} tests$`, 'm') };
  return () => timeNode([PLAYWRIGHT_CLI, 'test', '--list', `${file}.spec.ts`], command);
}

// Fills Playwright's cache of compiled files.
for (const warm of [load('loop', 1), load('each', 1), load('file', LARGE), load('book', LARGE)]) await warm();

const large = await alternate(`Loading ${LARGE} cases`, rounds(9), {
  'a loop of test()': load('loop', LARGE),
  'scenario.each': load('each', LARGE),
  'scenario.each from CSV': load('file', LARGE),
  'from a workbook': load('book', LARGE),
});
printRatio('scenario.each / loop', large['scenario.each'].ms / large['a loop of test()'].ms, { atMost: 1.2 });
printRatio('scenario.each from CSV / loop', large['scenario.each from CSV'].ms / large['a loop of test()'].ms);

printRatio('workbook / CSV', large['from a workbook'].ms / large['scenario.each from CSV'].ms, { atMost: 2 });

/** From the first row until Playwright has its list of tests. Start-up would hide how the time grows. */
function declare(file: string, count: number): () => Promise<Sample> {
  return async () => {
    await load(file, count)();
    return { ms: Number(readFileSync(join(cwd, 'elapsed.txt'), 'utf8')) };
  };
}

const bare = await alternate('The same without start-up', rounds(9), {
  'loop, large': declare('loop', LARGE),
  'each, large': declare('each', LARGE),
  'each, small': declare('each', SMALL),
});
printRatio('scenario.each / loop', bare['each, large'].ms / bare['loop, large'].ms);
const growth = bare['each, large'].ms / LARGE / (bare['each, small'].ms / SMALL);
printRatio(`time for a case at ${LARGE} / at ${SMALL}`, growth, { atMost: 1.2 });
