import { scenarios } from 'playwright-stages';
import { test } from '../resources.js';
import { GivenBook, ThenBasket, WhenShopping } from '../stages/basket.js';

const scenario = scenarios(test, { given: GivenBook, when: WhenShopping, then: ThenBasket });

scenario('a book can be put in the basket', async ({ given, when, then }) => {
  await given.a_book_$_at_$_EUR('Emma', 12);
  await when.the_customer_adds_$_to_the_basket(1);
  await then.the_total_is_$_EUR(12);
});

scenario.each([
  { copies: 2, total: 20 },
  { copies: 3, total: 20 },
  { copies: 4, total: 30 },
])('every third copy is free', async ({ given, when, then }, { copies, total }) => {
  await given.a_book_$_at_$_EUR('Emma', 10);
  await when.the_customer_adds_$_to_the_basket(copies);
  await then.the_total_is_$_EUR(total);
});
