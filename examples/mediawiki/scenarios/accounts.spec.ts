import { scenarios, section } from 'playwright-stages';
import { ThenMail } from 'playwright-stages/mail';
import { test } from '../fixtures/index.js';
import { WikiUser } from '../stages/wiki-user.js';

const scenario = scenarios(test, { then: ThenMail, actors: { alice: WikiUser } });

scenario.story({ title: 'Accounts', asA: 'reader', iWant: 'an account', soThat: 'my edits carry my name' });

scenario('a new user confirms their address by the mailed link', async ({ when, then }) => {
  await when.alice.signs_up();
  await then.$_receives_a_mail('Alice', 'Team Wiki email address confirmation');
  await then.but.alice.has_a_confirmed_address(false);

  section('Confirming');
  await when.alice.follows_the_link_in_the_confirmation_mail();
  await then.alice.has_a_confirmed_address(true);
});

scenario('a forgotten password is reset by mail', async ({ given, when, then }) => {
  await given.alice.has_a_confirmed_account().and.has_logged_out();
  await when.alice.asks_for_a_new_password().and.replaces_the_mailed_password_with('autumn-meadow-64');
  await then.alice.is_logged_in();

  section('The next visit');
  await given.alice.has_logged_out();
  await when.alice.logs_in_with_the_old_password();
  await then.alice.is_told('Incorrect username or password');
  await when.alice.logs_in_with('autumn-meadow-64');
  await then.alice.is_logged_in();
});
