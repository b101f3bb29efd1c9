import { scenarios, section } from 'playwright-stages';
import { test } from '../fixtures/index.js';
import { RedmineUser } from '../stages/redmine-user.js';

const scenario = scenarios(test, { actors: { alice: RedmineUser } });

scenario.story({ title: 'Accounts', asA: 'newcomer', iWant: 'an account', soThat: 'I can report issues' });

scenario('a new account works once its mailed link is followed', async ({ when, then }) => {
  await when.alice.registers_with_the_password('autumn-meadow-64').and.signs_in_with('autumn-meadow-64');
  await then.alice.is_told("You haven't activated your account yet");

  section('Activating');
  await when.alice.follows_the_link_in_the_activation_mail().and.signs_in_with('autumn-meadow-64');
  await then.alice.is_known_by_name();
});

scenario('a wrong password is refused', async ({ given, when, then }) => {
  await given.alice.is_a_project_member();
  await when.alice.signs_in_with('not-her-password');
  await then.alice.is_told('Invalid user or password');
});
