import { scenarios } from 'playwright-stages';
import { test } from '../fixtures/index.js';
import { Developer } from '../stages/developer.js';

const scenario = scenarios(test, { actors: { alice: Developer, bob: Developer } });

scenario.story({ title: 'Issues', asA: 'developer', iWant: 'to hear of my issues', soThat: 'none is forgotten' });

scenario.beforeEach(async ({ given }) => {
  await given.alice.is_a_project_member().and.is_signed_in();
});

scenario('the first issue gets the number one', async ({ when, then }) => {
  await when.alice.reports_the_issue('The logo is blurred');
  await then.alice.is_shown_issue_number(1).and.sees_the_issue('The logo is blurred');
});

scenario('an issue needs a subject', async ({ when, then }) => {
  await when.alice.reports_the_issue('');
  await then.alice.is_told('Subject cannot be blank');
});

scenario('the assignee is mailed a link to the issue', async ({ given, when, then }) => {
  await given.bob.is_a_project_member().and.is_signed_in();
  await when.alice.assigns_a_new_issue('The search is slow', 'Bob');
  await when.bob.follows_the_mailed_link_to('The search is slow');
  await then.bob.is_shown_issue_number(1).and.sees_the_issue('The search is slow');
});
