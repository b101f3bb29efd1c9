import { readFileSync } from 'node:fs';
import { config, expect, sharedRun, test } from '../support/project.js';
import { errorsOf, IMPORTS, logOf, recordOf, stepsOf } from './reading.js';

const run = sharedRun({
  'playwright.config.ts': config({
    playwright: `use: { launchOptions: { executablePath: process.env.BROWSER_PATH }, locale: 'de-DE', trace: 'retain-on-failure' },`,
    stages: `honesty: 'off'`,
  }),
  'a.spec.ts': `${IMPORTS}
    class Shopper extends stage({ page: fixture<Page>(), context: fixture(), name: actorName(), bid: provided(), lot: expected() }) {
      async signs_in() {
        await this.page.setViewportSize({ width: this.name.length * 100, height: 200 });
        await this.context.addCookies([{ name: this.name, value: '1', url: 'http://127.0.0.1' }]);
      }
      bids(amount) { log(this.name + ' had ' + this.bid + ' on ' + this.lot); this.bid = amount; }
      async looks() {
        const cookies = (await this.context.cookies()).map(({ name }) => name);
        log([cookies, await this.page.evaluate(() => navigator.language), this.context.browser().contexts().length].join(' '));
      }
      async wins() { await expect(this.page.getByText('Won')).toBeVisible({ timeout: 100 }); }
    }
    class Lots extends stage({ lot: provided(), bid: optional() }) { a_lot() { this.lot = 'lot 1'; } the_last_bid() { log(this.bid); } }
    const scenario = scenarios(test, { given: Lots, then: Lots, actors: { alice: Shopper, bob: Shopper, theClerk: Shopper } });
    scenario('two bidders', async ({ given, when, then }) => {
      await given.a_lot().and.alice.signs_in().and.bob.signs_in();
      await when.alice.bids(10).and.bob.bids(20).and.bids(25).and.alice.bids(30);
      await then.alice.looks().and.bob.looks().and.the_last_bid();
    });
    scenario('bob loses', ({ given }) => given.alice.signs_in().and.bob.signs_in().and.theClerk.signs_in().then.bob.wins());

    class Pages extends stage({ page: fixture<Page>(), shop: fixture() }) {
      nothing_is_shown() { expect(1).toBe(1); }
      async a_page_is_shown() { await this.page.setContent('<p>Hello'); }
      async a_page_object_is_used() { await this.shop.greeting.click(); }
      async it_is_missing() { await expect(this.shop.greeting).toHaveText('Bye', { timeout: 100 }); }
      async a_missing_button_is_clicked() { await this.page.getByText('Order').click(); }
    }
    const pages = scenarios(test.extend({ shop: ({ page }, use) => use({ greeting: page.locator('p') }) }), Pages);
    const story = ({ given }) => given.a_page_is_shown().and.nothing_is_shown().when.a_page_object_is_used().then.it_is_missing();
    pages('default screenshots', story);
    for (const screenshots of ['each-step', 'off']) {
      pages.describe(() => { pages.use({ scenarioOptions: { screenshots } }); pages(screenshots, story); });
    }
    pages('a hung click', ({ when }) => { pages.setTimeout(4000); return when.a_missing_button_is_clicked(); });`,
});

const shotsOf = (title: string) =>
  recordOf(run, title).entries.map((entry: { attachments?: unknown[] }) => entry.attachments?.length ?? 0);

test('sentences name the actor', () => {
  expect(stepsOf(run, 'two bidders')).toEqual([
    '   Given a lot',
    '     And Alice signs in',
    '     And Bob signs in',
    '    When Alice bids 10',
    '     And Bob bids 20',
    '     And Bob bids 25',
    '     And Alice bids 30',
    '    Then Alice looks',
    '     And Bob looks',
    '     And the last bid',
  ]);
});

test("each actor has their own state and context, with the project's options, and an absent one has none", () => {
  expect(logOf(run, 'two bidders')).toEqual([
    'Alice had undefined on lot 1',
    'Bob had undefined on lot 1',
    'Bob had 20 on lot 1',
    'Alice had 10 on lot 1',
    'Alice de-DE 2',
    'Bob de-DE 2',
    '30',
  ]);
});

test("a failure has that actor's screenshot, and a trace", () => {
  const [shot, ...others] = recordOf(run, 'bob loses').entries.flatMap(
    (entry: { attachments?: unknown[] }) => entry.attachments ?? [],
  );
  expect({ title: shot.title, others }).toEqual({ title: "Screenshot of Bob's page", others: [] });
  const { attachments } = run.project.test('bob loses').results[0]!;
  const bytesOf = (wanted: string) => readFileSync(attachments.find(({ name }) => name === wanted)!.path!);
  expect(bytesOf(shot.name).readUInt32BE(16), "the width of Bob's viewport").toBe(300);
  expect(bytesOf('trace').toString('latin1')).toMatch(/\d-trace\.network/);
});

test('screenshots are taken at the failed step, at each step that used the page, or never', () => {
  expect(shotsOf('default screenshots')).toEqual([0, 0, 0, 1]);
  expect(shotsOf('each-step')).toEqual([1, 0, 1, 1]);
  expect(shotsOf('off')).toEqual([0, 0, 0, 0]);
});

test('a timeout keeps what the action was waiting for', () => {
  expect(errorsOf(run, 'a hung click')[0]).toBe('Test timeout of 4000ms exceeded.');
  expect(run.project.test('a hung click').errors[1]).toContain("waiting for getByText('Order')");
  expect(recordOf(run, 'a hung click').entries[0].errors).toEqual([0, 1]);
});
