import { config, expect, sharedRun, test } from '../support/project.js';
import { printed, scenarioOf, spec, STAGES } from './support.js';

test.describe('cases in a report', () => {
  const run = sharedRun({
    ...STAGES,
    'a.spec.ts': spec(`
      scenario.each([{ days: 30, outcome: 'accepted' }, { days: 31, outcome: 'refused' }])('the window', async ({ given, when, then }, { days, outcome }) => {
        await given.a_book_released_in_$_days(days);
        await when.the_customer_orders_the_book();
        await then.the_order_is(outcome);
      });
      scenario.each([{ age: 1, book: 'Emma' }, { age: 20, book: 'Ulysses' }])('naming', async ({ given }, { age, book }) => {
        await given.a_book_with_id('same').and.a_number(age + 1).and.a_number(age * 10).and.official_release_in_$_days(age)
          .and.a_title(book).then.$_equals_$(age, age);
      });
      scenario.each([{ value: 1 }, { value: 2 }])('a clash', async ({ given }, { value }) => {
        await given.a_number(-value).and.another_number(value).then.all_is_well();
      });
      scenario.each(['a', 'b', 'lost', 'd', 'e'])('one of five', async ({ then }, outcome) => {
        await then.the_order_is(outcome).and.all_is_well();
      });
      scenario.each([{ count: 1 }, { count: 2 }])('nested', ({ given }, { count }) => given.a_basket_of_$_books(count).then.all_is_well());
      scenario.each([{ count: 1 }, { count: 100 }])('deeper steps differ', ({ given }, { count }) => given.a_basket_of_$_books(count).then.all_is_well());
      scenario.each([{ outcome: 'lost', count: 1 }, { outcome: 'fine', count: 2 }, { outcome: 'plain', count: 3 }])('cut short', async ({ given, then }, { outcome, count }) => {
        await given.the_order_is(outcome);
        if (outcome === 'plain') throw new Error('Plain code broke');
        await given.a_basket_of_$_books(count).then.all_is_well();
      });
      scenario.each([cases.named('The first day', { days: 1 }), { days: 2 }, cases.skip({ days: 3 }, 'Not yet')])('named', async ({ given }, { days }) => {
        await given.a_book_released_in_$_days(days).then.all_is_well();
      });
      scenario.each([{ premium: true, days: 30 }, { premium: false, days: 5 }])('branches', async ({ given, when, then }, { premium, days }) => {
        await given.a_book_released_in_$_days(days);
        if (premium) await given.a_premium_customer();
        await when.the_prices_of_the_coffees_are([['name', 'price'], ['Tea', 1], ['Mocha', days]]);
        await then.step(premium ? 'the order is gladly accepted' : 'the order is refused', () => expect(1).toBe(1));
      });
      scenario.each([true, false])('an empty word', ({ given }, open) => given.the_door_is_$_open(open).then.all_is_well());
      scenario.each.skip([{ days: 1 }, { days: 2 }])('never run', ({ then }) => then.all_is_well());`),
  });

  test('with the same steps are printed once, with placeholders and a table', () => {
    expect(printed(run.project, 'The window')).toBe(`
 The window

   Given a book released in <days> days
    When the customer orders the book
    Then the order is <outcome>

  Cases:

   | # | days | outcome  | Status |
   +---+------+----------+--------+
   | 1 |   30 | accepted | Passed |
   | 2 |   31 | refused  | Passed |
`);
  });

  test('fold when an argument is worded as nothing', () => {
    expect(printed(run.project, 'An empty word')).toBe(`
 An empty word

   Given the door is <open> open
    Then all is well

  Cases:

   | # | open   | Status |
   +---+--------+--------+
   | 1 | (true) | Passed |
   | 2 | not    | Passed |
`);
  });

  test('keep a constant in the sentence, share a column between equal arguments, and give derived values their own', () => {
    expect(printed(run.project, 'Naming')).toBe(`
 Naming

   Given a book with id same
     And a number <value>
     And a number <value2>
     And official release in <age> days
     And a title <book>
    Then <age> equals <age>

  Cases:

   | # | value | value2 | age | book      | Status |
   +---+-------+--------+-----+-----------+--------+
   | 1 |     2 |     10 |   1 | "Emma"    | Passed |
   | 2 |    21 |    200 |  20 | "Ulysses" | Passed |
`);
  });

  test("leave a field its name when a parameter's clashes with it", () => {
    expect(printed(run.project, 'A clash')).toContain('   Given a number <value2>\n     And another number <value>\n');
  });

  test('keep the table when one fails, and say where it failed', () => {
    expect(printed(run.project, 'One of five')).toBe(`
 One of five

    Then the order is <outcome>
     And all is well

  Cases:

   | # | outcome | Status |
   +---+---------+--------+
   | 1 | a       | Passed |
   | 2 | b       | Passed |
   | 3 | lost    | Failed |
   | 4 | d       | Passed |
   | 5 | e       | Passed |

   Case 3 failed at: Then the order is lost
`);
    expect(scenarioOf(run.project, 'one of five').status).toBe('failed');
  });

  test('compare nested steps too', () => {
    expect(printed(run.project, 'Nested')).toContain(`
   Given a basket of <count> books
           a number <count>
           And a premium customer
`);
    expect(scenarioOf(run.project, 'deeper steps differ').outline).toBeUndefined();
  });

  test('keep the table when a failure leaves later and nested steps unrecorded', () => {
    expect(printed(run.project, 'Cut short')).toBe(`
 Cut short

   Given the order is <outcome>
   Given a basket of <count> books
           a number <count>
           And a premium customer
    Then all is well

  Cases:

   | # | outcome | count | Status |
   +---+---------+-------+--------+
   | 1 | lost    |     1 | Failed |
   | 2 | fine    |     2 | Passed |
   | 3 | plain   |     3 | Failed |

   Case 1 failed at: Given the order is lost
   Case 3 failed outside any step: Error: Plain code broke
`);
  });

  test('get a description column from names, and a row even when skipped', () => {
    expect(printed(run.project, 'Named')).toContain(`
   | # | Description   | days | Status  |
   +---+---------------+------+---------+
   | 1 | The first day |    1 | Passed  |
   | 2 |               |    2 | Passed  |
   | 3 |               |    3 | Skipped |

   Case 3 reason: Not yet
`);
    expect(scenarioOf(run.project, 'named').status).toBe('skipped');
    expect(printed(run.project, 'Never run')).toBe(`
 Never run

  Cases:

   | # | days | Status  |
   +---+------+---------+
   | 1 |    1 | Skipped |
   | 2 |    2 | Skipped |
`);
  });

  test('with different steps are printed one by one, with the words, lines and rows that differ marked', () => {
    expect(printed(run.project, 'Branches')).toBe(`
 Branches

  Case 1: premium = true, days = 30

   Given a book released in 30 days
                            ^^
   Given a premium customer
         ^^^^^^^^^^^^^^^^^^
    When the prices of the coffees are

     | name  | price |
     +-------+-------+
     | Tea   |     1 |
     | Mocha |    30 | <

    Then the order is gladly accepted
                      ^^^^^^^^^^^^^^^

  Case 2: premium = false, days = 5

   Given a book released in 5 days
                            ^
    When the prices of the coffees are

     | name  | price |
     +-------+-------+
     | Tea   |     1 |
     | Mocha |     5 | <

    Then the order is refused
                      ^^^^^^^
`);
  });
});

test('retries, repeats and projects are never cases, and a filter keeps the numbers', async ({ project }) => {
  project.write({
    ...STAGES,
    'playwright.config.ts': config({ playwright: `retries: 1, projects: [{ name: 'desktop' }, { name: 'phone' }],` }),
    'a.spec.ts': spec(`
      scenario.each([{ n: 1 }, { n: 2 }, { n: 3 }])('counting', async ({ given }, { n }) => {
        const { retry, repeatEachIndex, project } = test.info();
        const stumbles = n === 3 && retry === 0 && repeatEachIndex === 1 && project.name === 'phone';
        await given.a_number(n).then.step('it holds', () => expect(stumbles).toBe(false));
      });`),
  });
  await project.run(['--repeat-each', '2', '--grep', 'n = [23]']);
  expect(printed(project, 'Counting')).toBe(`
 Counting

   Given a number <n>
    Then it holds

  Cases:

   | # | n | Status |
   +---+---+--------+
   | 2 | 2 | Passed |
   | 3 | 3 | Flaky  |

   Case 3 failed in 1 of 2 attempts at: Then it holds
   Case 3 passed in 2 of 2 repeats on desktop, flaky in 1 of 2 repeats on phone

   This run had 2 of its 3 cases.
`);
  const { status, cases } = scenarioOf(project, 'counting');
  expect(status).toBe('flaky');
  expect(cases[1]!.executions.map((one) => [one.project, one.repeat, one.attempts.length])).toEqual([
    ['desktop', 1, 1],
    ['desktop', 2, 1],
    ['phone', 1, 1],
    ['phone', 2, 2],
  ]);
});
