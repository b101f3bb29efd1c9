import { devices } from '@playwright/test';
import { actor, scenarios } from 'playwright-stages';
import { signedIn, test } from './fixtures.js';
import { Agent, Customer, Visitor } from './stages.js';

const scenario = scenarios(test, {
  actors: {
    // Alice has the project's sign-in.
    alice: actor([Customer, Visitor]),
    bob: actor(Customer, { ...devices['Pixel 7'], storageState: signedIn('bob') }),
    the_agent: actor(Agent, { storageState: signedIn('sam') }),
    a_guest: actor(Visitor, { storageState: undefined }),
  },
});

scenario('an agent closes a ticket', async ({ given, when, then }) => {
  await given.alice.opens_the_ticket('My parcel is late');
  await when.the_agent.closes_the_ticket();
  await then.alice.sees_the_ticket_as('closed');
});

scenario('a ticket is private', async ({ when, then }) => {
  await when.alice.opens_the_ticket('My card was charged twice');
  await then.alice.sees_the_ticket_as('open').but.bob.does_not_see_the_ticket();
});

scenario('only customers see the status', async ({ then }) => {
  await then.alice.sees_the_status('All systems work').but.a_guest.is_asked_to_sign_in();
});
