/** What a service's calls mean for the scenario: they stand under their steps, and one that went wrong fails it. */
import type { TestInfo } from '@playwright/test';
import { attachAt } from '../engine/evidence/attach.js';
import { recordingOf } from '../engine/attempt-recording.js';
import { interruptStep } from '../engine/step-interruption.js';
import { ledgerOf } from '../engine/verdict/ledger.js';
import type { Exchange } from './scenario-calls.js';
import { headline, shownExchange, shownOutcome } from './shown.js';

const MOST_ERRORS = 3;
const MOST_ATTACHED = 50;
const LONGEST_ATTACHED = 20_000;

export class CallAccount {
  readonly #name: string;
  readonly #testInfo: TestInfo;
  readonly #errors = new Map<string, Error>();
  readonly #handled = new WeakSet<Exchange>();
  #takeBack: (() => boolean) | undefined;
  #attached = 0;

  constructor(name: string, testInfo: TestInfo) {
    this.#name = name;
    this.#testInfo = testInfo;
  }

  /** The step that is running fails at once, and does not wait for what can no longer come. */
  readonly fail = (error: Error): void => {
    if (this.#errors.has(error.message) || this.#errors.size === MOST_ERRORS) return;
    this.#errors.set(error.message, error);
    this.#takeBack ??= interruptStep(this.#testInfo, error);
  };

  /** It can be called again, for what has happened since. */
  settle(exchanges: Exchange[]): void {
    this.#takeBack?.();
    for (const error of this.#errors.values()) ledgerOf(this.#testInfo).errors.addFromOutside(error, 'wrong call');

    const mask = (text: string): string => recordingOf(this.#testInfo)?.mask(text) ?? text;
    const cut = (text: string, most: number): string => (text.length > most ? `${text.slice(0, most)}…` : text);
    const fresh = exchanges.filter((exchange) => !this.#handled.has(exchange));
    const left = fresh.filter((exchange) => {
      this.#handled.add(exchange);
      const { call, outcome, time, troubled } = exchange;
      if (this.#attached >= MOST_ATTACHED + (troubled ? MOST_ERRORS : 0)) return true;
      this.#attached++;
      const title = `${this.#name}: ${cut(mask(headline(call)), 100)} → ${shownOutcome(outcome)}`;
      attachAt(this.#testInfo, time, title, cut(mask(shownExchange(call, outcome)), LONGEST_ATTACHED));
      return false;
    });
    if (!left[0]) return;
    const lines = left.map(({ call, outcome }) => `${headline(call)} → ${shownOutcome(outcome)}`).join('\n');
    attachAt(this.#testInfo, left[0].time, `${this.#name}: ${left.length} more`, cut(mask(lines), LONGEST_ATTACHED));
  }
}
