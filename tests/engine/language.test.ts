import { config, expect, sharedRun, test } from '../support/project.js';
import { errorsOf, IMPORTS, logOf, recordOf, stepsOf, textOf } from './reading.js';

const run = sharedRun({
  'money.ts': 'export class Money { constructor(public cents: number) {} }',
  'playwright.config.ts': config({
    imports: `import { Money } from './money';`,
    stages: `honesty: 'off', formats: [[Money, (money) => '€' + money.cents / 100]]`,
  }),
  'note.txt': 'from a file',
  'a.spec.ts': `${IMPORTS} import { Money } from './money';
    const Shop = tag('shop');
    const Billing = tag('billing', { parents: [Shop] });
    const Slow = tag('slow');
    class Notification extends stage({ order: expected() }) {
      should_be_sent() { log(this.order); }
      containing_text(text) {}
    }
    class Shared extends stage({ order: provided() }) {
      @step('the price is $, or [$]') price(a, b) {}
      @step({ pending: true }) an_inherited_step() {}
    }
    class Steps extends stage({ notification: child(Notification) }, { extends: Shared, tags: [Billing] }) {
      override an_inherited_step() { log('override'); }
      an_order() { this.order = 'order 1'; }
      releaseIn$Days(days) {}
      ein_Käufer() {}
      @step({ hidden: true }) hidden() {}
      @step({ hidden: true }) hidden_and_broken() { throw new Error('behind the scenes'); }
      @step({ format: [format.hidden, format.quoted], description: 'Uses **$name**', tags: [Slow] }) a_user(id, name) { log(id); }
      @step({ format: [format.table()] }) the_prices_are(rows) {}
      plain_calls() { this.an_order(); }
      @step({ nested: true }) async a_checkout() { this.an_order(); this.helper(); this.plain_calls(); await this.a_payment(); }
      @step({ nested: true }) async a_payment() { this.releaseIn$Days(2); }
      @step({ nested: true }) async a_broken_checkout() { this.an_order(); await this.it_breaks(); this.an_order(); }
      async it_breaks() { throw new Error('inner'); }
      @step({ timeout: 100 }) async it_is_slow() { await new Promise(() => {}); }
      async evidence() {
        await attach.text('a note', 'hello');
        await attach.json('_data', { big: 1n });
        attach.file('note.txt');
        await attach.image('a dot', Buffer.from('GIF89a'));
      }
      private helper() {}
    }
    class Other extends stage() { private helper() {} other() { this.helper(); } }
    const scenario = scenarios(test, { given: [Steps, Other], when: Steps, then: Steps, introWords: ['however'], fillerWords: ['the', 'very_same'] });

    scenario('wording', ({ given }) =>
      given.releaseIn$Days(30).with.ein_Käufer().but.price(new Money(250), '').and.a_user(7, 'Ann').and.an_inherited_step());
    scenario('tables', ({ given }) => given.the_prices_are([{ name: 'Espresso', price_in_EUR: 2 }, { name: 'Cappuccino', price_in_EUR: 2.5 }]));
    scenario('a ragged table', ({ given }) => given.the_prices_are([[1, 2], [3]]));
    scenario('hidden steps', ({ when }) => when.hidden().and.hidden().and.an_order().and.hidden().but.ein_Käufer());
    scenario('a hidden failure', ({ when }) => when.hidden_and_broken().and.an_order());
    scenario('nested steps', ({ given }) => given.plain_calls().when.a_checkout());
    scenario('a nested failure', ({ when }) => when.a_broken_checkout());
    scenario('a child', ({ given }) => given.an_order().then.notification.should_be_sent().containing_text('x').and.containing_text('y').and.an_order());
    scenario('own words', ({ given }) => given.the.very_same.ein_Käufer().however.the.an_order());
    scenario('comments and sections', async ({ given, when }) => {
      await given.an_order().comment('paid').and.ein_Käufer();
      section('The next day');
      await when.step('the page is reloaded', () => log('ad hoc'));
    });
    scenario('a step timeout', ({ when }) => when.it_is_slow().and.an_order());
    scenario('attachments', ({ given }) => given.an_order().and.evidence());
    scenario.extend({ extra: 'x' }).extend({ more: 'y' }).pending('extended', ({ given, extra, more }) => given.a_user(1, extra + more));
    scenario.describe('Given a record', () => {
      scenario.story({ title: 'Records', asA: 'clerk' });
      scenario.beforeEach(({ given }) => given.an_order());
      scenario.describe('When it is fetched', () => {
        scenario.beforeEach(({ when }) => when.ein_Käufer());
        scenario('a background', ({ then }) => then.notification.should_be_sent());
      });
    });
    scenario.describe.serial('A journey', () => {
      scenario('first leg', ({ when }) => when.it_breaks());
      scenario('second leg', ({ when }) => when.an_inherited_step());
    });`,
});

test('sentences come from names, titles, formatters and class formats', () => {
  expect(stepsOf(run, 'wording').filter((line) => !line.includes('Uses'))).toEqual([
    '   Given release in 30 days',
    '    With ein Käufer',
    '     But the price is €2.5, or [<empty>]',
    '     And a user "Ann"',
    '     And an inherited step',
  ]);
  expect(logOf(run, 'wording')).toEqual(['7', 'override']);
  expect(recordOf(run, 'wording').entries[3].description).toBe('Uses **"Ann"**');
});

test('tags of stages and steps reach the record', () => {
  expect(recordOf(run, 'wording').tags).toEqual([
    { id: '@billing', name: 'billing', parents: [{ id: '@shop', name: 'shop' }] },
    { id: '@slow', name: 'slow' },
  ]);
});

test('a table prints under its step, and a ragged one fails the step', () => {
  expect(textOf(run, 'tables')).toContain(
    [
      '   Given the prices are',
      '',
      '     | name       | price in EUR |',
      '     +------------+--------------+',
      '     | Espresso   |            2 |',
      '     | Cappuccino |          2.5 |',
    ].join('\n'),
  );
  expect(textOf(run, 'a ragged table')).toContain('   Given the prices are (failed)');
});

const lines = (title: string) =>
  textOf(run, title)
    .split('\n')
    .filter((line) => /^ {3,}(?!Tags)\S/.test(line));

test('a hidden step passes its keyword on, and shows when it fails', () => {
  expect(lines('hidden steps')).toEqual(['    When an order', '     But ein Käufer']);
  expect(textOf(run, 'a hidden failure')).toContain('When hidden and broken (failed)');
  expect(errorsOf(run, 'a hidden failure')).toEqual(['Error: behind the scenes']);
});

test('only a nested step prints the public steps that it calls', () => {
  expect(lines('nested steps')).toEqual([
    '   Given plain calls',
    '    When a checkout',
    '           an order',
    '           And plain calls',
    '           And a payment',
    '             release in 2 days',
  ]);
  expect(lines('a nested failure').slice(0, 3)).toEqual([
    '    When a broken checkout (failed)',
    '           an order',
    '           And it breaks (failed)',
  ]);
  expect(errorsOf(run, 'a nested failure')).toEqual(['Error: inner']);
});

test("a child's name joins the sentence, and the chain can leave the child", () => {
  expect(lines('a child')).toEqual([
    '   Given an order',
    '    Then notification should be sent',
    '         containing text x',
    '     And containing text y',
    '     And an order',
  ]);
  expect(logOf(run, 'a child')).toEqual(['order 1']);
});

test("the user's own intro and filler words", () => {
  expect(lines('own words')).toEqual(['     Given the very same ein Käufer', '   However the an order']);
});

test('comments, sections and ad-hoc steps', () => {
  expect(textOf(run, 'comments and sections')).toContain(
    '   Given an order [paid]\n     And ein Käufer\n\n   The next day\n\n    When the page is reloaded',
  );
  expect(logOf(run, 'comments and sections')).toEqual(['ad hoc']);
});

test('a step can have a timeout', () => {
  expect(errorsOf(run, 'a step timeout')).toEqual(['Error: Steps.it_is_slow exceeded its timeout of 100ms.']);
  expect(textOf(run, 'a step timeout')).toContain('    When it is slow (failed)\n     And an order (skipped)');
});

test('attachments go on the current step', () => {
  const [first, second] = recordOf(run, 'attachments').entries;
  expect(first.attachments).toBeUndefined();
  expect(second.attachments).toEqual([
    { name: 'a note #1', title: 'a note', contentType: 'text/plain' },
    { name: 'data #2', title: '_data', contentType: 'application/json' },
    { name: 'a dot #4', title: 'a dot', contentType: 'image/gif', inline: true },
    { name: 'note.txt #3', title: 'note.txt', contentType: 'text/plain' },
  ]);
  const { attachments } = run.project.test('attachments').results[0]!;
  expect(Buffer.from(attachments.find(({ name }) => name === 'data #2')!.body!, 'base64').toString()).toBe(
    '{\n  "big": "1"\n}',
  );
});

test('extend keeps the stages and our members', () => {
  expect(textOf(run, 'extended')).toContain('Given a user "xy" (pending)');
});

test('steps in beforeEach are the background, and a group can have a story', () => {
  const { entries, story } = recordOf(run, 'a background');
  expect(entries.map(({ background }: { background?: true }) => background)).toEqual([true, true, undefined]);
  expect(story).toEqual({ title: 'Records', asA: 'clerk' });
  expect(recordOf(run, 'wording').story).toBeUndefined();
  expect(logOf(run, 'a background')).toEqual(['order 1']);
});

test('a journey stops at its first failed scenario', () => {
  expect(run.project.test('second leg').status).toBe('skipped');
  expect(logOf(run, 'second leg')).toEqual([]);
});
