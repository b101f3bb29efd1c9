import { expect, type APIRequestContext, type Page } from '@playwright/test';
import { expected, fixture, provided, stage, step } from 'playwright-stages';
import type { HttpCall, HttpService } from 'playwright-stages/http';
import { PAYMENTS_KEY } from '../fixtures/resources.js';
import type { Book } from '../fixtures/shop-api.js';
import { euros } from './wording.js';

interface Charge {
  amount: number;
  reference: string;
  webhook: string;
}

const payments = fixture<HttpService>();

/** Like a real provider, it charges once for each idempotency key, however often it is asked. */
function chargeOnce(charges: Map<string, number>, { headers, json }: HttpCall<Charge>) {
  charges.set(headers['idempotency-key'] ?? `call ${charges.size}`, json.amount / 100);
  return { id: `ch_${charges.size}` };
}

export class GivenBank extends stage({ payments, charges: provided<Map<string, number>>() }) {
  override beforeScenario() {
    this.charges = new Map();
  }

  async the_bank_accepts_the_card() {
    await this.payments.on('POST /charges').reply<Charge>(201, (call) => chargeOnce(this.charges, call));
  }

  async the_bank_declines_the_card() {
    await this.payments.on('POST /charges').reply(402, { error: 'card_declined' });
  }

  async the_bank_accepts_the_card_but_answers_too_late() {
    const charge = (call: HttpCall<Charge>) => chargeOnce(this.charges, call);
    await this.payments.on('POST /charges').reply(201, charge, { delay: 60_000 }).reply(201, charge);
  }

  async the_bank_wants_to_check_the_payment() {
    await this.payments.on('POST /charges').reply(202, { status: 'pending' });
  }
}

export class WhenPaying extends stage({
  payments,
  page: fixture<Page>(),
  request: fixture<APIRequestContext>(),
  book: expected<Book>(),
}) {
  async the_customer_pays_by_card() {
    await this.page.goto(`/books/${this.book.id}`);
    await this.page.getByRole('button', { name: 'Pay by card' }).click();
    await this.page.waitForURL('**/payment');
  }

  /** A webhook is a request that the scenario makes in the provider's place. */
  async the_bank_confirms_the_payment() {
    const { webhook, reference } = (await this.payments.waitFor<Charge>('POST /charges')).json;
    const headers = { authorization: `Bearer ${PAYMENTS_KEY}` };
    await this.request.post(webhook, { data: { reference }, headers, failOnStatusCode: true });
  }
}

export class ThenBank extends stage({ payments, charges: expected<Map<string, number>>() }) {
  @step({ format: [euros] })
  the_card_is_charged_$_once(price: number) {
    expect([...this.charges.values()], 'the charges').toEqual([price]);
  }

  async the_bank_was_asked_$_times(times: number) {
    expect(await this.payments.received('POST /charges'), 'the calls to the bank').toHaveLength(times);
  }
}
