import { actor, scenarios } from 'playwright-stages';
import { Correspondent } from 'playwright-stages/mail';
import { test } from '../fixtures/index.js';
import { Developer } from '../stages/developer.js';
import { MailRoom } from '../stages/mail-room.js';

const scenario = scenarios(test, {
  when: MailRoom,
  actors: { alice: Developer, bob: actor([Developer, Correspondent]) },
});

scenario.story({ title: 'Replies by mail', asA: 'developer', iWant: 'to answer from my mail program' });

scenario('a reply by mail becomes a note', async ({ given, when, then }) => {
  await given.alice.is_a_project_member().and.is_signed_in();
  await given.bob.is_a_project_member();
  await when.alice.assigns_a_new_issue('The search is slow', 'Bob');
  await then.bob.receives_a_mail('The search is slow');
  await when.bob.replies('An index will mend it.');
  await when.and.Redmine_fetches_its_mail();
  await then.alice.sees_the_note_$_by('An index will mend it.', 'Bob');
  await then.bob.has_their_mail_moved_to('Done');
});
