import { expect, type Page } from '@playwright/test';
import { actorName, expected, fixture, format, provided, stage, step } from 'playwright-stages';
import type { Mail } from 'playwright-stages/mail';
import { ShopApi } from '../fixtures/shop-api.js';
import { accountOf } from './given-customer.js';
import { messageOn } from './then-shop.js';
import { euros } from './wording.js';

export class Auctioneer extends stage({ backOffice: fixture<ShopApi>(), auction: provided<{ id: number }>() }) {
  @step({
    title: 'a signed copy of $title is up for auction, with a reserve of $reserve',
    format: [format.quoted, euros],
  })
  async a_signed_copy_with_a_reserve(title: string, reserve: number) {
    this.auction = await this.backOffice.openAuction(await this.backOffice.findBook(title), reserve);
  }

  async the_auction_ends() {
    await this.backOffice.closeAuction(this.auction.id);
  }
}

/** An actor: each bidder has a browser context, and so a session, of their own. */
export class Bidder extends stage({
  name: actorName(),
  page: fixture<Page>(),
  mail: fixture<Mail>(),
  backOffice: fixture<ShopApi>(),
  auction: expected<{ id: number }>(),
}) {
  async is_signed_in() {
    const account = accountOf(this.mail, this.name);
    await this.backOffice.addCustomer(account);
    await new ShopApi(this.page.request).signIn(account);
  }

  @step({ format: [euros] })
  async bids(amount: number) {
    await this.#openTheAuction();
    await this.page.getByLabel('Your bid').fill(String(amount));
    await this.page.getByRole('button', { name: 'Bid' }).click();
    await this.page.waitForLoadState();
  }

  @step({ format: [format.quoted] })
  async is_told(message: string) {
    await expect(messageOn(this.page), `what the shop tells ${this.name}`).toHaveText(message);
  }

  @step({ format: [format.quoted] })
  async sees(standing: string) {
    await this.#openTheAuction();
    await expect(this.page.getByTestId('standing'), `the auction as ${this.name} sees it`).toHaveText(standing);
  }

  async #openTheAuction() {
    await this.page.goto(`/auctions/${this.auction.id}`);
    await expect(this.page.getByRole('navigation')).toContainText(`Signed in as ${this.name}`);
  }
}
