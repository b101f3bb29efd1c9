import { about, cases, column, scenarios } from 'playwright-stages';
import { ThenMail } from 'playwright-stages/mail';
import { test } from '../fixtures/index.js';
import { GivenBook } from '../stages/given-book.js';
import { GivenCustomer } from '../stages/given-customer.js';
import { Ordering, Plan, Smoke } from '../stages/tags.js';
import { ThenLibrary } from '../stages/then-library.js';
import { ThenShop } from '../stages/then-shop.js';
import { WhenShopping } from '../stages/when-shopping.js';

const scenario = scenarios(test, {
  given: [GivenBook, GivenCustomer],
  when: WhenShopping,
  then: [ThenShop, ThenLibrary, ThenMail],
});

scenario.story({
  title: 'Pre-orders',
  asA: 'premium customer',
  iWant: 'to order a book up to 30 days before its release',
  soThat: 'I am among the first to read it',
});

scenario(
  'a premium customer can order a book early',
  about({ tags: [Ordering, Plan('premium'), Smoke] }),
  async ({ given, when, then }) => {
    await given.a_new_book('The Salt Road').with.official_release_in_$_days(30).comment('the first day allowed');
    await given.and.a_$_customer('premium');
    await when.the_customer_orders_the_book();
    await then.the_order_is('accepted').and.the_library_holds_only('The Salt Road');
    await then.and.the_customer_receives_a_mail('Your order');
  },
);

scenario(
  'a premium customer who comes too early is told when to come back',
  about({ tags: [Ordering, Plan('premium')] }),
  async ({ given, when, then }) => {
    await given.a_new_book('The Salt Road').with.official_release_in_$_days(90).and.a_$_customer('premium');
    await when.the_customer_orders_the_book();
    await then.the_shop_says('Pre-orders open 30 days before the release.').and.the_library_is_empty();
  },
);

scenario(
  'a regular customer has to wait for the release',
  about({ tags: [Ordering, Plan('regular')] }),
  async ({ given, when, then }) => {
    await given.a_new_book('The Salt Road').with.official_release_in_$_days(10).and.a_$_customer('regular');
    await when.the_customer_orders_the_book();
    await then.the_shop_says('Only premium customers can order a book before its release.').and.the_library_is_empty();
  },
);

const preOrderWindow = cases.sentences(
  'a {plan} order with a {days:integer}-day wait is {outcome}',
  [
    'a premium order with a 30-day wait is accepted',
    'a premium order with a 31-day wait is refused',
    'a regular order with a 0-day wait is accepted',
    'a regular order with a 1-day wait is refused',
  ],
  { plan: column.oneOf(['regular', 'premium']), outcome: column.oneOf(['accepted', 'refused']) },
);

scenario.each(preOrderWindow)(
  'the pre-order window',
  about({ tags: [Ordering], description: 'A day that has begun counts as a whole day.' }),
  async ({ given, when, then }, { plan, days, outcome }) => {
    await given.a_new_book('The Salt Road').with.official_release_in_$_days(days).and.a_$_customer(plan);
    await when.the_customer_orders_the_book();
    await then.the_order_is(outcome);
  },
);
