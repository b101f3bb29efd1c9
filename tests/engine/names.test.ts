// Step names and options, in JavaScript, where no compiler helps.
import { config, expect, sharedRun, test } from '../support/project.js';
import { errorsOf, framesOf, logOf, stepsOf } from './reading.js';

const run = sharedRun({
  'playwright.config.ts': config({ stages: `honesty: 'off'` }),
  'a.spec.js': `import { test } from '@playwright/test'; import { format, scenarios, stage } from 'playwright-stages';
    const log = (text) => console.log('%%' + test.info().title + '|' + text);
    class GivenBasket extends stage() { the_basket_is_empty() { log('emptied'); } a_book() {} }
    class ThenBasket extends stage() { the_basket_is_empty() { log('checked'); } the_total_is(sum) {} }
    class Account extends stage() {
      static stepOptions = { the_password_is: { format: [format.secret] }, costs: 'it costs $ EUR' };
      the_password_is(password) {}
      costs(price) {}
    }
    class Heir extends Account { static stepOptions = { the_password_is: 'the secret is $' }; }
    const scenario = scenarios(test, { given: GivenBasket, when: Account, then: ThenBasket, actors: { alice: Heir } });
    scenario('one name', ({ given }) => given.the_basket_is_empty().then.the_basket_is_empty().given.the_basket_is_empty());
    scenario('options', ({ when }) => when.the_password_is('hunter2').and.costs(3).and.alice.the_password_is('hunter3').and.costs(4));
    scenario('misspelt', ({ given }) => given.a_book().then.the_totl_is(1));
    scenario('misspelt and not called', async ({ then }) => { await then.theTotalIs; });
    scenario('a misspelt actor', ({ when }) => when.alcie.costs(1));
    scenario('another keyword', ({ given }) => given.a_book().and.the_total_is(1));
    scenario('nothing like it', ({ then }) => then.the_moon_is_full());
    scenario('looked at', ({ given }) => { JSON.stringify(given); test.expect({ given }).toEqual({ given }); });`,
});

test('one step name can be used under two keywords', () => {
  expect(logOf(run, 'one name')).toEqual(['emptied', 'checked', 'emptied']);
});

test('static stepOptions work as @step does, and are inherited', () => {
  expect(stepsOf(run, 'options')).toEqual([
    '    When the password is ***',
    '     And it costs 3 EUR',
    '     And Alice the secret is ***',
    '     And Alice it costs 4 EUR',
  ]);
});

test('a misspelt step fails at its line, and suggests the nearest', () => {
  const titles = [
    'misspelt',
    'misspelt and not called',
    'a misspelt actor',
    'another keyword',
    'nothing like it',
    'looked at',
  ];
  expect(titles.map((title) => errorsOf(run, title))).toEqual([
    ['Error: There is no step the_totl_is at this place in `then`. Did you mean the_total_is?'],
    ['Error: There is no step theTotalIs at this place in `then`. Did you mean the_total_is?'],
    ['Error: There is no step alcie at this place in `when`. Did you mean alice?'],
    [
      'Error: There is no step the_total_is at this place in `given`. It comes straight after `then`: then.the_total_is',
    ],
    ['Error: There is no step the_moon_is_full at this place in `then`.'],
    [],
  ]);
  expect(framesOf(run, 'misspelt')[0]).toBe('a.spec.js:14');
});
