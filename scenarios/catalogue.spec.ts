import { about, cases, column, scenarios } from 'playwright-stages';
import { test } from '../fixtures/index.js';
import { GivenBook } from '../stages/given-book.js';
import { GivenCustomer } from '../stages/given-customer.js';
import { Sales, Ticket } from '../stages/tags.js';
import { ThenShop } from '../stages/then-shop.js';
import { WhenShopping } from '../stages/when-shopping.js';

const scenario = scenarios(test, { given: [GivenBook, GivenCustomer], when: WhenShopping, then: ThenShop });

scenario.story({
  title: 'The catalogue',
  asA: 'reader',
  iWant: 'to find books and see what they cost me',
  soThat: 'I can choose my next one',
});

scenario('books are found by their author', async ({ given, when, then }) => {
  await given.the_catalogue_also_has([
    { title: 'Wuthering Heights', author: 'Emily Brontë', price: 11 },
    { title: 'Middlemarch', author: 'George Eliot', price: 14.5 },
    { title: 'Jane Eyre', author: 'Charlotte Brontë', price: 9.9 },
  ]);
  await when.the_customer_searches_for('Brontë');
  await then.the_shop_lists([
    { title: 'Jane Eyre', author: 'Charlotte Brontë', price: 9.9 },
    { title: 'Wuthering Heights', author: 'Emily Brontë', price: 11 },
  ]);
});

scenario('a title is shown as it was written', about({ tags: [Ticket(73)] }), async ({ given, when, then }) => {
  const book = { title: 'The <table> & Other "Elements"', author: 'Anonymous', price: 30 };
  await given.the_catalogue_also_has([book]);
  await when.the_customer_searches_for('<table>');
  await then.the_shop_lists([book]);
});

const prices = cases.csvFile('../fixtures/prices.csv', {
  title: column.text,
  plan: column.oneOf(['regular', 'premium']),
  price: column.number,
});

scenario.each(prices)(
  'premium customers pay a tenth less',
  about({ tags: [Sales] }),
  async ({ given, when, then }, { title, plan, price }) => {
    await given.the_book(title).and.a_$_customer(plan);
    await when.the_customer_looks_at_the_book();
    await then.the_price_is(price);
  },
);

scenario.pending(
  'a reader can look inside a book',
  { ...about({ tags: [Ticket(204)] }), reason: 'The publishers have not sent their excerpts yet.' },
  async ({ given, when, then }) => {
    await given.the_book('Persuasion');
    await when.the_customer_looks_at_the_book();
    await then.its_first_chapter_can_be_read();
  },
);
