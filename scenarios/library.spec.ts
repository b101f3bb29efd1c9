import { scenarios } from 'playwright-stages';
import { test } from '../fixtures/index.js';
import { GivenCustomer } from '../stages/given-customer.js';
import { ThenLibrary } from '../stages/then-library.js';
import { ThenShop } from '../stages/then-shop.js';
import { WhenAccount } from '../stages/when-account.js';

const scenario = scenarios(test, {
  given: GivenCustomer,
  when: WhenAccount,
  then: [ThenLibrary, ThenShop],
});

scenario.story({
  title: 'Coming back',
  asA: 'returning customer',
  iWant: 'to be signed in still',
  soThat: 'my library is one click away',
});

scenario('signing out ends the visit', async ({ given, when, then }) => {
  await given.a_returning_customer();
  await when.the_customer_signs_out();
  await then.the_customer_is_$_signed_in(false);
});

scenario('the library is as it was left', async ({ given, then }) => {
  await given.a_returning_customer();
  await then.the_library_holds_only('Persuasion');
});
