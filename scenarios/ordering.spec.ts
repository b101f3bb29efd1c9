import { about, scenarios } from 'playwright-stages';
import { GivenMailServer } from 'playwright-stages/mail';
import { test } from '../fixtures/index.js';
import { GivenBook } from '../stages/given-book.js';
import { GivenCustomer } from '../stages/given-customer.js';
import { Ordering, Smoke, Ticket } from '../stages/tags.js';
import { ThenLibrary } from '../stages/then-library.js';
import { ThenOrderMail } from '../stages/then-order-mail.js';
import { ThenRefusal } from '../stages/then-refusal.js';
import { ThenShop } from '../stages/then-shop.js';
import { WhenShopping } from '../stages/when-shopping.js';

const scenario = scenarios(test, {
  given: [GivenBook, GivenCustomer, GivenMailServer],
  when: WhenShopping,
  then: [ThenShop, ThenLibrary, ThenOrderMail, ThenRefusal],
});

scenario.story({
  title: 'Ordering',
  asA: 'customer',
  iWant: 'to order a book with one click',
  soThat: 'it is in my library and I have an invoice',
});

scenario.describe('Given a customer who wants a book', about({ tags: [Ordering] }), () => {
  scenario.beforeEach(async ({ given }) => {
    await given.the_book('Frankenstein').and.a_$_customer('regular');
  });

  scenario.describe('When the book is ordered', about({ tags: [Smoke] }), () => {
    scenario.beforeEach(async ({ when }) => {
      await when.the_customer_orders_the_book();
    });

    scenario('it goes into the library', async ({ then }) => {
      await then.the_shop_says('Thank you for your order.').and.the_library_holds_only('Frankenstein');
    });

    scenario('the invoice comes by mail', async ({ then }) => {
      await then.the_customer_receives_a_mail('Your order').with.the_attachment('invoice-1001.txt');
      await then.and.the_invoice.names_the_book('Frankenstein').and.comes_to(12.5);
    });
  });

  scenario('nobody pays twice for one book', async ({ given, when, then }) => {
    await given.and.the_customer_already_owns('Frankenstein');
    await when.the_book_is_ordered_through_the_API().expectingError();
    await then.the_shop_refuses_with('This book is already in your library.');
  });

  scenario('the invoice outlasts a busy mail server', about({ tags: [Ticket(118)] }), async ({ given, when, then }) => {
    await given.but.the_mail_server_fails_$_times_for(2, 'the customer');
    await when.the_customer_orders_the_book();
    await then.the_customer_receives_a_mail('Your order').and.the_mail_server_has_refused_$_attempts(2);
  });

  scenario('the order stands when its mail is rejected', async ({ given, when, then }) => {
    await given.but.the_mail_server_rejects_mail_to('the customer');
    await when.the_customer_orders_the_book();
    await then.the_shop_says('Thank you for your order. We could not mail your invoice.');
    await then.but.the_library_holds_only('Frankenstein');
  });
});
