// What run-wide resources save: forty bookshop scenarios with a browser, Postgres and mail, on two workers.
// Its rows are failures and passing.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findBrowser } from '../setup/find-browser.mjs';
import { alternate, chosenRows, printRatio, rounds, type Sample, timeNode } from './measure.js';
import { PLAYWRIGHT_CLI, workspace } from './workspace.js';

const SIZE = 40;
const LAUNCH = `launchOptions: { executablePath: ${JSON.stringify(findBrowser())} }`;
const SETTINGS = `fullyParallel: true, workers: 2, reporter: 'dot'`;

/** Both contenders fail the same scenarios in the same way: they expect a refusal, and see at once that there is none. */
const EACH_SCENARIO = `for (let n = 1; n <= ${SIZE}; n++) {
  const outcome = process.env.FAILING && n % 5 === 0 ? 'refused' : 'accepted';`;

const ours = workspace('bookshop-ours', {
  'playwright.config.ts': `import { withStages } from 'playwright-stages';
    import { resources } from './fixtures/resources.js';
    export default withStages({ ${SETTINGS}, use: { ${LAUNCH} } }, { resources });`,
  'orders.spec.ts': `import { scenarios } from 'playwright-stages';
    import { ThenMail } from 'playwright-stages/mail';
    import { test } from './fixtures/index.js';
    import { GivenBook } from './stages/given-book.js';
    import { GivenCustomer } from './stages/given-customer.js';
    import { ThenLibrary } from './stages/then-library.js';
    import { ThenShop } from './stages/then-shop.js';
    import { WhenShopping } from './stages/when-shopping.js';
    const scenario = scenarios(test, { given: [GivenBook, GivenCustomer], when: WhenShopping, then: [ThenShop, ThenLibrary, ThenMail] });
    ${EACH_SCENARIO}
      scenario('order ' + n, async ({ given, when, then }) => {
        await given.a_new_book('The Salt Road').with.official_release_in_$_days(30).and.a_$_customer('premium');
        await when.the_customer_orders_the_book();
        await then.the_order_is(outcome).and.the_library_holds_only('The Salt Road').and.the_customer_receives_a_mail('Your order');
      });
    }`,
});

const plain = workspace('bookshop-plain', {
  'playwright.config.ts': `export default { ${SETTINGS}, use: { ${LAUNCH}, screenshot: 'only-on-failure' } };`,
  'plain-fixtures.ts': readFileSync('tools/bench/plain-fixtures.ts', 'utf8'),
  'plain-services.ts': readFileSync('tools/bench/plain-services.ts', 'utf8'),
  'orders.spec.ts': `import { expect } from '@playwright/test';
    import { ShopApi } from './fixtures/shop-api.js';
    import { STAFF_KEY, test } from './plain-fixtures.js';
    ${EACH_SCENARIO}
      test('order ' + n, async ({ page, request, inbox }) => {
        const backOffice = new ShopApi(request, { authorization: 'Bearer ' + STAFF_KEY });
        const customer = { name: 'Customer', email: 'customer' + n + '@shop.test', password: 'a long enough password' };
        const book = await backOffice.addBook({ title: 'The Salt Road', releaseInDays: 30 });
        await backOffice.addCustomer({ ...customer, premium: true });
        await new ShopApi(page.request).signIn(customer);
        await page.goto('/books/' + book.id);
        await page.getByRole('button', { name: 'Order' }).click();
        await page.waitForURL('**/order');
        const message = page.getByRole('status').or(page.getByRole('alert'));
        expect((await message.getAttribute('role')) === 'status' ? 'accepted' : 'refused', await message.innerText()).toBe(outcome);
        await page.goto('/library');
        await expect(page.getByRole('heading', { level: 2 })).toHaveText(['The Salt Road']);
        await expect.poll(() => inbox.subjectsFor(customer.email)).toEqual([expect.stringContaining('Your order')]);
      });
    }`,
});

for (const folder of [ours, plain]) cpSync('fixtures', join(folder, 'fixtures'), { recursive: true });
cpSync('stages', join(ours, 'stages'), { recursive: true });
// These scenarios order on invoice, and the baseline has no payment provider either.
writeFileSync(
  join(ours, 'fixtures/resources.ts'),
  readFileSync('fixtures/resources.ts', 'utf8').replace(/^.*httpService.*\n|, payments\b|^ *PAYMENTS_.*\n/gm, ''),
);

function run(cwd: string, failing: boolean): () => Promise<Sample> {
  const prints = new RegExp(`\\b${failing ? SIZE * 0.8 : SIZE} passed`);
  return () =>
    timeNode([PLAYWRIGHT_CLI, 'test'], {
      cwd,
      prints,
      exitCode: Number(failing),
      env: { FAILING: failing ? '1' : '' },
    });
}

// Fills Playwright's cache of compiled files.
for (const folder of [ours, plain]) await run(folder, false)();

for (const failing of chosenRows({ failures: true, passing: false })) {
  const result = await alternate(
    `${SIZE} bookshop scenarios, ${failing ? 'every fifth failing' : 'all passing'}`,
    rounds(3),
    {
      'playwright-stages': run(ours, failing),
      'plain Playwright': run(plain, failing),
    },
  );
  printRatio(
    'their time over ours',
    result['plain Playwright'].ms / result['playwright-stages'].ms,
    failing ? { atLeast: 1.25 } : {},
  );
}
