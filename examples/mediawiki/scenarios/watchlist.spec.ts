import { scenarios, section } from 'playwright-stages';
import { ThenMail } from 'playwright-stages/mail';
import { test } from '../fixtures/index.js';
import { WikiAuthor } from '../stages/wiki-author.js';

const scenario = scenarios(test, { then: ThenMail, actors: { alice: WikiAuthor, bob: WikiAuthor } });

scenario.story({
  title: 'Watching pages',
  asA: 'author',
  iWant: 'to hear when someone changes my page',
  soThat: 'I can check the change',
});

scenario('a watcher is mailed when someone else edits the page', async ({ given, when, then }) => {
  await given.alice.has_a_confirmed_account().and.watches_the_new_page('Lunch menu');
  await given.and.bob.has_a_confirmed_account();
  await when.bob.edits_the_page_$_to_say('Lunch menu', 'Soup on Fridays.');
  await then.alice.is_mailed_about_a_change('Bob', 'Lunch menu');
  await then.but.$_receives_no_further_mail_within_$_ms('Bob', 300);

  section('Checking the change');
  await when.alice.follows_the_mailed_link_to_the_change();
  await then.alice.sees_the_added_text('Soup on Fridays.');
});
