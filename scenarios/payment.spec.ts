import { about, scenarios } from 'playwright-stages';
import { ThenMail } from 'playwright-stages/mail';
import { test } from '../fixtures/index.js';
import { GivenBook } from '../stages/given-book.js';
import { GivenCustomer } from '../stages/given-customer.js';
import { GivenBank, ThenBank, WhenPaying } from '../stages/payment.js';
import { Ordering } from '../stages/tags.js';
import { ThenLibrary } from '../stages/then-library.js';
import { ThenShop } from '../stages/then-shop.js';

const scenario = scenarios(test, {
  given: [GivenBook, GivenCustomer, GivenBank],
  when: WhenPaying,
  then: [ThenShop, ThenLibrary, ThenBank, ThenMail],
});

scenario.story({
  title: 'Paying by card',
  asA: 'customer',
  iWant: 'to pay at once',
  soThat: 'no invoice is left open',
});

scenario.describe('Given a customer with a card', about({ tags: [Ordering] }), () => {
  scenario.beforeEach(async ({ given }) => {
    await given.the_book('Frankenstein').and.a_$_customer('regular');
  });

  scenario('an accepted card buys the book', async ({ given, when, then }) => {
    await given.and.the_bank_accepts_the_card();
    await when.the_customer_pays_by_card();
    await then.the_card_is_charged_$_once(12.5).and.the_library_holds_only('Frankenstein');
  });

  scenario('a declined card buys nothing', async ({ given, when, then }) => {
    await given.but.the_bank_declines_the_card();
    await when.the_customer_pays_by_card();
    await then.the_shop_says('Your card was declined.').and.the_library_is_empty();
  });

  scenario('a timeout does not charge twice', async ({ given, when, then }) => {
    await given.and.the_bank_accepts_the_card_but_answers_too_late();
    await when.the_customer_pays_by_card();
    await then.the_bank_was_asked_$_times(2).but.the_card_is_charged_$_once(12.5);
    await then.and.the_library_holds_only('Frankenstein');
  });

  scenario('a payment that is confirmed later buys the book then', async ({ given, when, then }) => {
    await given.and.the_bank_wants_to_check_the_payment();
    await when.the_customer_pays_by_card();
    await then.the_shop_says('Your bank is checking the payment.').and.the_library_is_empty();
    await when.the_bank_confirms_the_payment();
    await then.the_library_holds_only('Frankenstein').and.the_customer_receives_a_mail('Your order');
  });
});
