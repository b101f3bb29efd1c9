import { about, scenarios, section } from 'playwright-stages';
import { ThenMail } from 'playwright-stages/mail';
import { test } from '../fixtures/index.js';
import { Auctioneer, Bidder } from '../stages/auction.js';
import { Auctions } from '../stages/tags.js';

const scenario = scenarios(test, {
  given: Auctioneer,
  when: Auctioneer,
  then: ThenMail,
  actors: { alice: Bidder, bob: Bidder },
});

scenario.story({
  title: 'Auctions',
  asA: 'collector',
  iWant: 'to bid for a signed copy',
  soThat: 'it goes to whoever wants it most',
});

scenario.describe('Given two bidders', about({ tags: [Auctions] }), () => {
  scenario.beforeEach(async ({ given }) => {
    await given.a_signed_copy_with_a_reserve('The Time Machine', 50);
    await given.and.alice.is_signed_in().and.bob.is_signed_in();
  });

  scenario('the highest bid over the reserve wins', async ({ when, then }) => {
    await when.alice.bids(40).and.bob.bids(55);
    await then.alice.sees('You were outbid: Bob leads with €55.00.');

    section('The last minute');
    await when.alice.bids(60).and.the_auction_ends();
    await then.alice.sees('You won for €60.00.').and.bob.sees('Sold to Alice for €60.00.');
    await then.and.$_receives_a_mail('Alice', 'You won the auction').with.the_text('€60.00');
  });

  scenario('a bid must beat the highest one', async ({ when, then }) => {
    await when.alice.bids(20).and.bob.bids(20);
    await then.bob.is_told('Your bid must be higher than €20.00.').and.alice.sees('You lead with €20.00.');
  });

  scenario('below the reserve the copy is not sold', async ({ when, then }) => {
    await when.alice.bids(10).and.bob.bids(49.99).comment('a cent short').and.the_auction_ends();
    await then.bob.sees('Not sold: the reserve price was not met.');
  });
});
