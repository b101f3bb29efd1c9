/** A café's suite with one of everything that the report shows. With NIGHT=bad, several of its scenarios fail. */
import { config, type Files } from '../support/project.js';

const stages = `
  import { test as base, expect } from '@playwright/test';
  import { attach, defineResources, fixture, format, resource, scenarios, stage, step, tag } from 'playwright-stages';

  export const bad = process.env.NIGHT === 'bad';
  export const Money = tag('money', { color: 'goldenrod', description: 'Whatever touches the till' });
  export const Prices = tag('prices', { color: '#2a9d8f', parents: [Money] });
  export const Issue = tag('issue', { link: (id) => 'https://tracker.example/issues/' + id });
  export const Hash = tag('#42');

  export const resources = defineResources({
    till: resource({ scope: 'worker', start: (_needs, { log }) => ({ log }) }),
  });

  export class Cafe extends stage({ till: fixture() }) {
    a_machine_with_$_beans(beans) { this.till.log('hopper filled with ' + beans); }
    a_customer_named(name) {}
    @step({ format: [format.table()] })
    the_prices_are(prices) {}
    @step({ nested: true, description: 'As on **every** morning.' })
    async the_cafe_is_open() { await this.the_door_is_unlocked(); await this.the_lights_are_on(); }
    the_door_is_unlocked() {}
    the_lights_are_on() {}
    async $_cups_are_ordered(cups) { await attach.json('the order', { cups }); }
    a_voucher_is_shown() {}
    the_card_is_charged() { if (bad) { this.till.log('ERROR terminal offline'); throw new Error('The card terminal is offline'); } }
    the_grinder_starts() { if (bad && base.info().retry === 0) throw new Error('The grinder jammed'); }
    the_total_is_$_euros(total) { expect(bad && total === 20 ? 25 : total).toBe(total); }
    the_receipt_lists(items) { expect(bad && base.info().project.name === 'phone' ? ['Espresso', 'Tea'] : items).toEqual(items); }
    coffee_is_served() { expect(1).toBe(1); }
    the_customer_is_happy() {}
    the_roof_is_mended() {}
    @step({ pending: 'the supplier has no API yet' })
    beans_are_reordered() {}
    @step({ asserts: true, format: [undefined, format.hidden] })
    async a_mail_arrives(subject, html) {
      const mail = { from: 'cafe@example.test', to: ['ada@example.test'], cc: [], subject, text: 'Thank you, Ada.', html, attachments: [] };
      await attach.data(subject, JSON.stringify(mail), 'application/vnd.playwright-stages.mail+json');
    }
  }

  export class Board extends stage({ page: fixture() }) {
    async the_board_is_shown() { await this.page.setContent('<h1>Today</h1><p>' + (bad ? 'Sold out' : 'Flat white') + '</p>'); }
    async it_offers(drink) { expect(await this.page.locator('p').textContent()).toBe(drink); }
  }

  export const scenario = scenarios(resources.test, Cafe);
  export const onScreen = scenarios(base, Board);`;

const ordering = `
  import { about, section } from 'playwright-stages';
  import { bad, Hash, Issue, Prices, scenario } from '../../stages';

  scenario.story({ title: 'Ordering coffee', asA: 'early riser', iWant: 'to order at the counter', soThat: 'I wake up' });

  const description = 'Prices **include** tax. See [the menu](https://cafe.example/menu).\\n\\n- hot\\n- cold';
  scenario('a regular gets a coffee', about({ tags: [Prices, Issue(7)], description }), async ({ given, when, then }) => {
    await given.the_cafe_is_open().and.a_customer_named('Ada').comment('comes every day')
      .and.the_prices_are([{ name: 'Espresso', price: 2 }, { name: 'Cappuccino', price: 2.5 }]);
    await when.$_cups_are_ordered(1);
    await then.coffee_is_served();
    section('Later');
    await then.a_mail_arrives('Your receipt', '<h2 style="color: rgb(200, 0, 0)">Thank you, Ada</h2><a href="https://cafe.example/r/1">See it</a>');
  });

  scenario.each([{ cups: 2, total: 5 }, { cups: 10, total: 20 }, { cups: 9, total: 22.5 }])(
    'ten cups earn a discount', about({ tags: [Prices] }), async ({ given, when, then }, { cups, total }) => {
      await given.a_machine_with_$_beans(500).when.$_cups_are_ordered(cups).then.the_total_is_$_euros(total);
    });

  scenario.each([{ name: 'Ada', voucher: false }, { name: 'Bo', voucher: true }])(
    'a voucher is optional', async ({ given, when, then }, { name, voucher }) => {
      await given.a_customer_named(name);
      if (voucher) await when.a_voucher_is_shown();
      await then.coffee_is_served();
    });

  scenario('the receipt lists the drinks', about({ tags: [Hash, Issue(12)] }), async ({ when, then }) => {
    await when.$_cups_are_ordered(2).then.the_receipt_lists(['Espresso', 'Cappuccino']);
  });`;

const paying = `
  import { about } from 'playwright-stages';
  import { Money, scenario } from '../../stages';

  scenario.story({ title: 'Paying', asA: 'customer', iWant: 'to pay by card', soThat: 'I need no coins' });

  scenario.describe('At the counter', about({ tags: [Money] }), () => {
    scenario.beforeEach(async ({ given }) => { await given.a_customer_named('Cy'); });
    scenario('a card pays for one cup', async ({ when, then }) => {
      await when.the_card_is_charged().then.coffee_is_served();
    });
    scenario('a card pays for a round', async ({ when, then }) => {
      await when.$_cups_are_ordered(6).and.the_card_is_charged().then.coffee_is_served();
    });
  });`;

const machine = `
  import { test, expect } from '@playwright/test';
  import { bad, onScreen, scenario } from '../stages';

  scenario.describe(() => {
    scenario.describe.configure({ retries: 1 });
    scenario('beans are ground', async ({ when, then }) => { await when.the_grinder_starts().then.coffee_is_served(); });
  });
  scenario('an empty hopper is refilled', async ({ given, when, then }) => {
    await given.a_machine_with_$_beans(0).when.beans_are_reordered().then.coffee_is_served();
  });
  scenario('a smile is free', async ({ given, then }) => { await given.a_customer_named('Di').then.the_customer_is_happy(); });
  scenario.skip('the terrace is open', async ({ given }) => {});
  onScreen.describe(() => {
    onScreen('the board shows the drink of the day', async ({ when, then }) => {
      await when.the_board_is_shown().then.it_offers('Flat white');
    });
  });
  if (bad) test('the clock ticks', async () => { await test.step('look at it', () => expect(1).toBe(1)); });`;

export const SAMPLE: Files = {
  'playwright.config.ts': config({
    imports: `import { resources } from './stages';`,
    playwright: `
      testDir: 'specs',
      projects: [
        { name: 'desktop', use: { trace: { mode: 'retain-on-failure', snapshots: false, screenshots: false } } },
        { name: 'phone', grep: /regular|receipt|voucher/ },
      ],`,
    stages: `resources, report: { title: 'Corner café' }`,
  }),
  'stages.ts': stages,
  'specs/counter/ordering.spec.ts': ordering,
  'specs/counter/paying.spec.ts': paying,
  'specs/machine.spec.ts': machine,
};
