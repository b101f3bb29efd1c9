import { about, scenarios, section } from 'playwright-stages';
import { ThenMail, WhenMail } from 'playwright-stages/mail';
import { test } from '../fixtures/index.js';
import { GivenCustomer } from '../stages/given-customer.js';
import { Accounts, Smoke } from '../stages/tags.js';
import { ThenShop } from '../stages/then-shop.js';
import { WhenAccount } from '../stages/when-account.js';

const scenario = scenarios(test, { given: GivenCustomer, when: [WhenAccount, WhenMail], then: [ThenShop, ThenMail] });

scenario.story({
  title: 'Accounts',
  asA: 'reader',
  iWant: 'an account that only I can get into',
  soThat: 'my library stays mine',
});

scenario.describe('Signing up', about({ tags: [Accounts] }), () => {
  scenario('the mailed link opens the account', about({ tags: [Smoke] }), async ({ given, when, then }) => {
    await given.a_visitor_without_an_account();
    await when.the_visitor_signs_up();
    await then.the_customer_receives_a_mail('Confirm your address');

    section('Confirming');
    await when.the_link_$_is_followed('Confirm').and.the_customer_signs_in();
    await then.the_customer_is_$_signed_in(true);
  });

  scenario('an address that is not confirmed cannot sign in', async ({ given, when, then }) => {
    await given.a_visitor_without_an_account();
    await when.the_visitor_signs_up().and.the_customer_signs_in();
    await then.the_shop_says('Please confirm your address first.').and.the_customer_is_$_signed_in(false);
  });
});

scenario.describe('A forgotten password', about({ tags: [Accounts] }), () => {
  scenario.beforeEach(async ({ given, when }) => {
    await given.a_customer_with_the_password('winter-lantern-81');
    await when.the_customer_asks_for_a_reset_code();
  });

  scenario('the mailed code sets a new password', async ({ when, then }) => {
    await when.and.the_customer_enters_the_mailed_code_and_the_new_password('summer-harbour-27');
    await then.the_shop_says('Your password is changed.');

    section('The old password');
    await when.the_customer_signs_in_with_the_password('winter-lantern-81');
    await then.the_shop_says('The address or the password is wrong.');

    section('The new password');
    await when.the_customer_signs_in_with_the_password('summer-harbour-27');
    await then.the_customer_is_$_signed_in(true);
  });

  scenario('a guessed code is refused', async ({ when, then }) => {
    await when.and.the_customer_enters_the_code_$_and_the_new_password('000000', 'summer-harbour-27');
    await then.the_shop_says('The code is wrong or has expired.');
  });
});
