import { fixture, provided, stage } from 'playwright-stages';
import type { Mail } from 'playwright-stages/mail';
import type { Journey } from '../fixtures/index.js';
import type { Account } from '../fixtures/shop-api.js';
import { accountOf } from './given-customer.js';

/** Scenario state ends with its scenario, so the journey's customer is kept in a fixture that outlives it. */
export class GivenJourney extends stage({
  journey: fixture<Journey>(),
  mail: fixture<Mail>(),
  customer: provided<Account>(),
}) {
  a_newcomer() {
    this.customer = this.journey.customer = accountOf(this.mail);
  }

  the_same_customer_on_another_device() {
    if (!this.journey.customer) throw new Error('This scenario continues a journey. Run its whole file.');
    this.customer = this.journey.customer;
  }
}
