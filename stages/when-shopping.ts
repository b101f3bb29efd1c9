import type { Page } from '@playwright/test';
import { expected, fixture, format, stage, step } from 'playwright-stages';
import { ShopApi, type Book } from '../fixtures/shop-api.js';

export class WhenShopping extends stage({ page: fixture<Page>(), book: expected<Book>() }) {
  @step({ format: [format.quoted] })
  async the_customer_searches_for(text: string) {
    await this.page.goto('/');
    await this.page.getByRole('searchbox').fill(text);
    await this.page.getByRole('button', { name: 'Search' }).click();
    await this.page.waitForURL((url) => url.searchParams.has('search'));
  }

  async the_customer_looks_at_the_book() {
    await this.page.goto(`/books/${this.book.id}`);
  }

  async the_customer_orders_the_book() {
    await this.the_customer_looks_at_the_book();
    await this.page.getByRole('button', { name: 'Order' }).click();
    await this.page.waitForURL('**/order');
  }

  async the_book_is_ordered_through_the_API() {
    await new ShopApi(this.page.request).order(this.book);
  }
}
