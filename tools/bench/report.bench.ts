// What it costs to write the report of 1,000 and of 10,000 scenarios, and how soon it can be used, beside Playwright's
// own HTML report of the same run. Each run is made once, as a blob. BENCH_SIZES=20,200 tries it quickly.
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { chromium, type Browser } from '@playwright/test';
import { findBrowser } from '../setup/find-browser.mjs';
import { alternate, printRatio, rounds, timeNode, type Sample } from './measure.js';
import { PLAYWRIGHT_CLI, workspace } from './workspace.js';

const [SMALL = 1000, LARGE = 10_000] = process.env.BENCH_SIZES?.split(',').map(Number) ?? [];
const PER_FILE = 20;
/** The same number in each size, because every failure costs a new worker. */
const FAILURES = 5;

const STAGES = `
  import { test, expect } from '@playwright/test';
  import { scenarios, stage } from 'playwright-stages';
  class Shop extends stage() {
    a_book_with_id(id) {}
    a_price_of_$_euros(price) {}
    a_customer_named(name) {}
    the_customer_orders_$_copies(count) { this.count = count; }
    the_order_has_$_copies(count) { expect(this.count).toBe(count); }
    the_order_is(state) { expect(state).toBe('accepted'); }
  }
  export const scenario = scenarios(test, Shop);`;

function specFile(part: number, size: number): [string, string] {
  const numbers = Array.from({ length: PER_FILE }, (_, index) => part * PER_FILE + index).filter((n) => n < size);
  const scenarios = numbers.map(
    (n) => `
      scenario('order ${n} is accepted', { tag: '@area-${part % 10}' }, async ({ given, when, then }) => {
        await given.a_book_with_id('book-${n}').with.a_price_of_$_euros(${n % 90}).and.a_customer_named('Customer ${n}');
        await when.the_customer_orders_$_copies(2);
        await then.the_order_has_$_copies(${n < FAILURES ? 3 : 2}).and.the_order_is('accepted');
      });`,
  );
  const head = `import { scenario } from '../stages';\nscenario.story({ title: 'Story ${part}', asA: 'customer' });`;
  return [`area-${part % 10}/part-${part}.spec.ts`, head + scenarios.join('')];
}

async function recordRun(size: number): Promise<string> {
  const specs = Array.from({ length: Math.ceil(size / PER_FILE) }, (_, part) => specFile(part, size));
  const cwd = workspace(`report-${size}`, {
    ...Object.fromEntries(specs),
    'stages.ts': STAGES,
    'playwright.config.ts': `
      import { withStages } from 'playwright-stages';
      export default withStages({ workers: 2 }, { report: { history: false } });`,
  });
  const prints = new RegExp(`${size - FAILURES} passed`);
  await timeNode([PLAYWRIGHT_CLI, 'test', '--reporter=blob,dot'], { cwd, exitCode: 1, prints });
  return cwd;
}

function merge(cwd: string, size: number, reporters: string): Promise<Sample> {
  return timeNode([PLAYWRIGHT_CLI, 'merge-reports', '--reporter', reporters, 'blob-report'], {
    cwd,
    env: { PLAYWRIGHT_HTML_OPEN: 'never' },
    prints: new RegExp(`${size - FAILURES} passed`),
  });
}

/** From the start of the navigation until a failed scenario's title has been painted and the page answers again. */
async function timeUntilUsable(browser: Browser, file: string): Promise<Sample> {
  const page = await browser.newPage();
  await page.addInitScript(() => {
    const shown = new Promise<number>((resolve) => {
      const look = (): void => {
        const links = [...document.querySelectorAll('a')];
        if (links.some((link) => /order 0 is accepted/i.test(link.textContent)))
          setTimeout(() => resolve(performance.now()));
        else requestAnimationFrame(look);
      };
      requestAnimationFrame(look);
    });
    Object.assign(window, { shown });
  });
  await page.goto(pathToFileURL(file).href);
  await page.getByText('order 0 is accepted').first().waitFor();
  const ms = await page.evaluate<number>('shown');
  await page.close();
  return { ms };
}

async function measure(size: number, browser: Browser): Promise<Sample> {
  const cwd = await recordRun(size);
  const written = await alternate(`Writing the report of ${size} scenarios from a blob`, rounds(3), {
    'no report': () => merge(cwd, size, 'dot'),
    ours: () => merge(cwd, size, 'dot,playwright-stages/reporter'),
    "Playwright's": () => merge(cwd, size, 'dot,html'),
  });
  printRatio("time, ours over Playwright's", written.ours.ms / written["Playwright's"].ms);

  const [ours, theirs] = [join(cwd, 'stages-report/index.html'), join(cwd, 'playwright-report/index.html')];
  const opened = await alternate(`Opening the report of ${size} scenarios from disk`, rounds(7), {
    ours: () => timeUntilUsable(browser, ours),
    "Playwright's": () => timeUntilUsable(browser, theirs),
  });
  printRatio("time until usable, ours over Playwright's", opened.ours.ms / opened["Playwright's"].ms, { atMost: 1 });
  const megabytes = (file: string): string => (statSync(file).size / 1e6).toFixed(1);
  console.log(`  index.html: ours ${megabytes(ours)} MB, Playwright's ${megabytes(theirs)} MB`);
  return written.ours;
}

const browser = await chromium.launch({ executablePath: findBrowser() });
try {
  const small = await measure(SMALL, browser);
  const large = await measure(LARGE, browser);
  console.log(`\nWriting ours, from ${SMALL} to ${LARGE} scenarios`);
  const linear = { atMost: (11 * LARGE) / SMALL / 10 };
  printRatio('growth in time', large.ms / small.ms, linear);
  printRatio('growth in peak memory', (large.mb ?? NaN) / (small.mb ?? NaN), linear);
} finally {
  await browser.close();
}
