import { scenarios } from 'playwright-stages';
import { ThenMail, WhenMail } from 'playwright-stages/mail';
import { test } from '../fixtures/index.js';
import { GivenBook } from '../stages/given-book.js';
import { GivenCustomer } from '../stages/given-customer.js';
import { ThenLibrary } from '../stages/then-library.js';
import { ThenShop } from '../stages/then-shop.js';
import { WhenAccount } from '../stages/when-account.js';
import { WhenShopping } from '../stages/when-shopping.js';

const scenario = scenarios(test, {
  given: [GivenCustomer, GivenBook],
  when: [WhenAccount, WhenMail, WhenShopping],
  then: [ThenShop, ThenLibrary, ThenMail],
});

scenario.story({
  title: "A reader's first week",
  asA: 'new customer',
  iWant: 'my account and my books on every device',
  soThat: 'I can go on where I left off',
});

scenario.describe.serial('From signing up to reading', () => {
  scenario.use({ journeyName: 'the first week' });

  scenario('on Monday the reader opens an account', async ({ given, when, then }) => {
    await given.a_visitor_without_an_account();
    await when.the_visitor_signs_up().and.the_link_$_is_followed('Confirm');
    await then.the_shop_says('Your address is confirmed.');
  });

  scenario('on Wednesday they order a first book', async ({ given, when, then }) => {
    await given.the_same_customer_on_another_device().and.the_book('Emma');
    await when.the_customer_signs_in().and.the_customer_orders_the_book();
    await then.the_order_is('accepted').and.the_customer_receives_a_mail('Your order');
  });

  scenario('on Sunday it is waiting in their library', async ({ given, when, then }) => {
    await given.the_same_customer_on_another_device();
    await when.the_customer_signs_in();
    await then.the_library_holds_only('Emma');
  });
});
