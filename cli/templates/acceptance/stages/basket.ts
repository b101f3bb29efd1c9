import { expect, type APIRequestContext } from '@playwright/test';
import { expected, fixture, format, provided, stage, step } from 'playwright-stages';

interface Book {
  title: string;
  price: number;
}

// A method's name is its sentence, and $ is where an argument goes.
export class GivenBook extends stage({ book: provided<Book>() }) {
  @step({ format: [format.quoted] })
  a_book_$_at_$_EUR(title: string, price: number): void {
    this.book = { title, price };
  }
}

// `book` comes from the stage above. `request` is Playwright's fixture: ask for `page` to drive a browser.
export class WhenShopping extends stage({ request: fixture<APIRequestContext>(), book: expected<Book>() }) {
  async the_customer_adds_$_to_the_basket(copies: number): Promise<void> {
    await expect(await this.request.post('/basket', { params: { ...this.book, copies } })).toBeOK();
  }
}

export class ThenBasket extends stage({ request: fixture<APIRequestContext>() }) {
  async the_total_is_$_EUR(total: number): Promise<void> {
    const basket = await this.request.get('/basket');
    expect(await basket.json(), 'the basket').toMatchObject({ total });
  }
}
