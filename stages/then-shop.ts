import { expect, type Page } from '@playwright/test';
import { attach, fixture, format, stage, step } from 'playwright-stages';
import { euros } from './wording.js';

/** The notice or the refusal at the top of a page. */
export const messageOn = (page: Page) => page.getByRole('status').or(page.getByRole('alert'));

/** An error page is neither. */
const ANSWERS = { accepted: /^Thank you for your order/, refused: /before (the|its) release/ };

/** What the customer sees on the page that they are on. */
export class ThenShop extends stage({ page: fixture<Page>() }) {
  @step({ format: [format.quoted] })
  async the_shop_says(message: string) {
    await expect(messageOn(this.page), 'what the shop says').toHaveText(message);
  }

  async the_order_is(outcome: 'accepted' | 'refused') {
    const said = await messageOn(this.page).innerText();
    expect(said, `the order should be ${outcome}, and the shop says "${said}"`).toMatch(ANSWERS[outcome]);
  }

  @step({ format: [format.not] })
  async the_customer_is_$_signed_in(signedIn: boolean) {
    await expect(this.page.getByRole('navigation')).toContainText(signedIn ? 'Signed in as' : 'Sign in');
  }

  @step({ format: [euros] })
  async the_price_is(price: number) {
    await expect(this.page.getByTestId('price'), 'the price on the page').toHaveText(euros(price));
  }

  async its_first_chapter_can_be_read() {
    await expect(this.page.getByRole('article', { name: 'Chapter 1' })).toBeVisible();
  }

  @step({ format: [format.table({ fieldFormats: { price: euros } })] })
  async the_shop_lists(books: { title: string; author: string; price: number }[]) {
    const cards = this.page.getByRole('listitem');
    await expect(cards.getByRole('heading'), 'the titles').toHaveText(books.map(({ title }) => title));
    await expect(cards.getByTestId('author'), 'the authors').toHaveText(books.map(({ author }) => author));
    await expect(cards.getByTestId('price'), 'the prices').toHaveText(books.map(({ price }) => euros(price)));
    await attach.image('the list', await this.page.getByRole('main').screenshot());
  }
}
