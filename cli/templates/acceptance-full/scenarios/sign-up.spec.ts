import { scenarios } from 'playwright-stages';
import { ThenMail, WhenMail } from 'playwright-stages/mail';
import { test } from '../resources.js';
import { GivenReader, ThenAccount, WhenSigningUp } from '../stages/sign-up.js';

const scenario = scenarios(test, {
  given: GivenReader,
  when: [WhenSigningUp, WhenMail],
  then: [ThenAccount, ThenMail],
});

scenario('a new reader confirms their address', async ({ given, when, then }) => {
  await given.a_reader_named('Ann');
  await when.the_reader_signs_up();
  await then.$_receives_a_mail('Ann', 'Welcome').and.the_account_is('unconfirmed');
  await when.the_link_$_is_followed('Confirm');
  await then.the_page_says('Your address is confirmed.').and.the_account_is('confirmed');
});

scenario('an address has only one account', async ({ given, when, then }) => {
  await given.a_reader_named('Ann').with.an_account();
  await when.the_reader_signs_up();
  await then.the_page_says('This address already has an account.');
});
