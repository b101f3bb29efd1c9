import { expect } from '@playwright/test';
import { attach, child, expected, format, stage, step } from 'playwright-stages';
import { ThenMail, type MailMessage } from 'playwright-stages/mail';
import { euros } from './wording.js';

class ThenInvoice extends stage({ receivedMail: expected<MailMessage>() }) {
  #text = '';

  protected override async beforeStage() {
    const invoices = this.receivedMail.attachments.filter(({ filename }) => filename?.startsWith('invoice'));
    expect(invoices, 'the invoices attached to the mail').toHaveLength(1);
    this.#text = String(invoices[0]?.content);
  }

  @step({ format: [format.quoted] })
  async names_the_book(title: string) {
    await attach.text('the invoice', this.#text);
    expect(this.#line('Book'), 'the book on the invoice').toContain(title);
  }

  @step({ format: [euros] })
  comes_to(total: number) {
    expect(this.#line('Total'), 'the total on the invoice').toBe(euros(total));
  }

  #line(label: string) {
    const line = this.#text.split('\n').find((candidate) => candidate.startsWith(`${label}:`));
    return line?.slice(label.length + 1).trim();
  }
}

/** The ready mail steps, and the invoice of the mail that they received. */
export class ThenOrderMail extends stage({ the_invoice: child(ThenInvoice) }, { extends: ThenMail }) {}
