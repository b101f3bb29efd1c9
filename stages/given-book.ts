import { fixture, format, provided, stage, step } from 'playwright-stages';
import type { Book, NewBook, ShopApi } from '../fixtures/shop-api.js';
import { euros } from './wording.js';

export class GivenBook extends stage({ backOffice: fixture<ShopApi>(), book: provided<Book>() }) {
  #draft?: NewBook;

  @step({ description: 'One of the classics that the catalogue always has.', format: [format.quoted] })
  async the_book(title: string) {
    this.book = await this.backOffice.findBook(title);
  }

  @step({ format: [format.quoted] })
  a_new_book(title: string) {
    this.#draft = { title };
  }

  official_release_in_$_days(days: number) {
    if (!this.#draft) throw new Error('Only a new book can be given a release date. Start with a_new_book().');
    this.#draft.releaseInDays = days;
  }

  @step({ format: [format.table({ fieldFormats: { price: euros } })] })
  async the_catalogue_also_has(books: NewBook[]) {
    for (const book of books) await this.backOffice.addBook(book);
  }

  protected override async afterStage() {
    if (this.#draft) this.book = await this.backOffice.addBook(this.#draft);
  }
}
