import type { Page } from '@playwright/test';
import { fixture, format, provided, stage, step } from 'playwright-stages';
import type { Mail } from 'playwright-stages/mail';
import { RETURNING_CUSTOMER } from '../fixtures/returning-customer.js';
import { ShopApi, type Account } from '../fixtures/shop-api.js';

/** The ready mail stages know this address as "the customer". */
export function accountOf(mail: Mail, name = 'Customer'): Account {
  return { name, email: mail.address(name), password: 'a long enough password' };
}

export class GivenCustomer extends stage({
  backOffice: fixture<ShopApi>(),
  page: fixture<Page>(),
  mail: fixture<Mail>(),
  customer: provided<Account>({ guaranteed: true }),
}) {
  a_visitor_without_an_account() {
    this.customer = accountOf(this.mail);
  }

  /** In a journey, the customer's address and the database stay as the last scenario left them. */
  the_same_customer_on_another_device() {
    this.customer = accountOf(this.mail);
  }

  @step({ description: 'The customer signed in on an earlier visit, and bought "Persuasion".' })
  a_returning_customer() {
    this.customer = RETURNING_CUSTOMER;
  }

  @step({ description: 'The customer is signed in.' })
  async a_$_customer(plan: 'regular' | 'premium') {
    this.customer = accountOf(this.mail);
    await this.backOffice.addCustomer({ ...this.customer, premium: plan === 'premium' });
    await new ShopApi(this.page.request).signIn(this.customer);
  }

  @step({ description: 'The customer is not signed in.', format: [format.secret] })
  async a_customer_with_the_password(password: string) {
    this.customer = { ...accountOf(this.mail), password };
    await this.backOffice.addCustomer(this.customer);
  }

  @step({ format: [format.quoted] })
  async the_customer_already_owns(title: string) {
    await new ShopApi(this.page.request).order(await this.backOffice.findBook(title));
  }
}
