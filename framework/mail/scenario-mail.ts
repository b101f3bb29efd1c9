import type { TestInfo } from '@playwright/test';
import { checkValue, SOME_TEXT } from '../support/option-checks.js';
import { checkCallsEnded, Disappointment, errorAt, type Call } from '../fakes/fixture-calls.js';
import { quote } from '../support/text.js';
import { counted } from '../support/counted.js';
import { type AddressBook, isFromSetup, normalAddress, sameAddress, type Standing, tokenIn } from './address.js';
import { checksFor, describeChecks, meets, type Check, type MailCriteria } from './criteria.js';
import { attachMails } from './evidence.js';
import { headline, nearestFirst, whatHappened } from './explain.js';
import type { ArrivingMail, Fault } from './inbox-calls.js';
import type { Inbox } from './inbox.js';
import type { MailMessage } from './message/types.js';
import type { Settings } from './options.js';
import { ADVICE_ON_SETUP_ADDRESS, checkUnclaimed, mayMean } from './unclaimed.js';

const NEAR_MISSES_ATTACHED = 3;

interface Search {
  /** All must hold. */
  criteria: MailCriteria[];
  count: number;
  unseen: boolean;
  milliseconds: number;
}

/** What one scenario owns, has seen and is waiting for. */
export class ScenarioMail {
  readonly calls = new Set<Call>();
  readonly #seen = new Set<MailMessage>();
  readonly #watched = new Set<string>();
  readonly #faultedNames = new Map<string, Call>();
  readonly #settings: Settings;
  readonly #standing: Standing;

  constructor(
    readonly inbox: Inbox,
    readonly book: AddressBook,
    settings: Settings,
    standing: Standing,
  ) {
    this.#standing = standing;
    this.#settings = settings;
  }

  async watch(call: Call, given: string): Promise<void> {
    const isAddress = (value: unknown): boolean =>
      typeof value === 'string' && /^(?:".+"|[^<>\s]+)@[^<>\s]+$/.test(value.trim());
    checkValue('The address to watch', given, ['an address such as admin@shop.test', isAddress]);
    const address = normalAddress(given);
    if (tokenIn(address) && !isFromSetup(address, this.#standing)) return void this.recipient(address);
    call.progress = () => `It was waiting for its turn, because another scenario was watching ${address}.`;
    await this.inbox.request('watch', { address });
    this.#watched.add(address);
  }

  /** Refuses a recipient whose mail this scenario could never see: a wait would time out, and "no mail" would pass. */
  recipient(to: string): string {
    if (!to.includes('@')) {
      if (this.book.knows(to)) return this.book.lookUp(to);
      throw new Error(`This scenario has no address for ${quote(to)}. ${this.#adviceOnName(to)}`);
    }
    const address = normalAddress(to);
    if (/[<>\s,]/.test(address))
      throw new Error(`${quote(to)} is not a bare address. Give one address, without a name.`);
    if (this.book.owns(address) || this.#watched.has(address)) return address;
    if (isFromSetup(address, this.#standing))
      throw new Error(
        `${to} belongs to a setup test, so this scenario cannot see that mail.\n${ADVICE_ON_SETUP_ADDRESS}`,
      );
    if (tokenIn(address)) {
      throw new Error(
        `${to} belongs to another scenario, or to an earlier attempt of this one.\n` +
          'Call mail.address() in each scenario, and do not keep its result in a shared variable.',
      );
    }
    if (this.#settings.scope !== 'run') return address;
    throw new Error(
      `${to} is not one of this scenario's addresses, so it cannot see that mail.\n` +
        `Use mail.address('name') for a person. For a fixed address, \`await mail.watch('${address}')\` before the mail ` +
        "is sent, or give each worker a server of its own with smtpServer({ scope: 'slot' }).",
    );
  }

  #adviceOnName(name: string): string {
    const known = this.book.names.map((each) => quote(each)).join(', ');
    return `Give mail.address(${quote(name)}) to the application${known ? `, or use one of: ${known}` : ''}.`;
  }

  #addressed({ to, ...rest }: MailCriteria): MailCriteria {
    return { ...rest, to: to && this.recipient(to) };
  }

  checks(criteria: MailCriteria[], unseen: boolean): Check[] {
    const checks = criteria.flatMap((each) => checksFor(this.#addressed(each)));
    const miss = (message: MailMessage): string | undefined =>
      this.#seen.has(message) ? 'an earlier wait returned it' : undefined;
    return unseen ? [{ wanted: 'not seen yet', miss }, ...checks] : checks;
  }

  /** Gives the matching mails so far. It tests each mail once, however often it is called. */
  #matcher(checks: Check[]): () => MailMessage[] {
    const matches: MailMessage[] = [];
    let tested = 0;
    return () => {
      for (const message of this.inbox.messages.slice(tested)) if (meets(checks, message)) matches.push(message);
      tested = this.inbox.messages.length;
      return matches;
    };
  }

  #arriving(criteria: MailCriteria[]): Promise<ArrivingMail[]> {
    const wanted = criteria.map((each) => this.#addressed(each).to);
    return this.inbox.arriving((mail) => wanted.every((to) => mayMean(to, mail.to, this.#standing)));
  }

  /** A mail counts from its first byte on, so nothing is counted before those that have begun are whole. */
  async #untilWhole(call: Call, begun: ArrivingMail[]): Promise<void> {
    const { timeout } = this.#settings;
    const [stalled] = await this.inbox.untilWhole(timeout, begun);
    if (!stalled) return;
    throw new Error(
      `A mail to ${stalled.to.join(', ')} was still arriving after ${timeout} ms, so ${call.name} cannot tell whether ` +
        "it counts. For a slow sender, raise the server's option `timeout`.",
    );
  }

  async received(call: Call, criteria: MailCriteria): Promise<MailMessage[]> {
    const checks = this.checks([criteria], false);
    await this.#untilWhole(call, await this.#arriving([criteria]));
    await checkUnclaimed(call.name, this.inbox, this.#addressed(criteria), this.#standing);
    return this.#matcher(checks)();
  }

  /** Returns the first `count` matches, or with `all` every match by the time that there are so many. */
  async waitFor(call: Call, { criteria, count, unseen, milliseconds }: Search, all = false): Promise<MailMessage[]> {
    const checks = this.checks(criteria, unseen);
    const matches = this.#matcher(checks);
    const wanted = `${count === 1 ? 'a mail' : counted(count, 'mail')}${describeChecks(checks)}`;
    call.progress = () => `It was waiting for ${wanted}.\n\n${whatHappened(this.inbox, checks)}`;
    const see = (messages: MailMessage[]): MailMessage[] => {
      for (const message of messages) this.#seen.add(message);
      return messages;
    };

    // A mail is marked in the moment that it is found, so that two waits for the next one never get the same.
    let found = await this.inbox.until(milliseconds, () =>
      matches().length >= count ? see(matches().slice(0, count)) : undefined,
    );
    if (!found) {
      const outcome = matches().length ? `only ${matches().length} arrived` : 'none arrived';
      const text = `Expected ${wanted} within ${milliseconds} ms, but ${outcome}.\n\n${whatHappened(this.inbox, checks)}`;
      await attachMails(
        nearestFirst(this.inbox, checks)
          .slice(0, NEAR_MISSES_ATTACHED)
          .map(({ message }) => message),
      );
      throw new Disappointment(text);
    }
    if (all) {
      await this.#untilWhole(call, await this.#arriving(criteria));
      found = see(matches());
    }
    await attachMails(found);
    return found;
  }

  /** Keeps `message` if it meets the criteria. Otherwise it is unseen again, and the next mail that does takes its place. */
  async narrow(call: Call, message: MailMessage, criteria: MailCriteria[]): Promise<MailMessage[]> {
    if (meets(this.checks(criteria, false), message)) return [message];
    this.#seen.delete(message);
    return this.waitFor(call, { criteria, count: 1, unseen: true, milliseconds: this.#settings.timeout });
  }

  async expectNone(
    call: Call,
    criteria: MailCriteria,
    { unseen, milliseconds }: Pick<Search, 'unseen' | 'milliseconds'>,
  ): Promise<void> {
    const checks = this.checks([criteria], unseen);
    const matches = this.#matcher(checks);
    const wanted = `no mail${describeChecks(checks)} within ${milliseconds} ms`;
    call.progress = () => `It was checking that there is ${wanted}.`;
    if (!(await this.inbox.until(milliseconds, () => matches()[0]))) {
      const begun = await this.#arriving([criteria]);
      const { to, ...rest } = this.#addressed(criteria);
      const isSure = (mail: ArrivingMail): boolean =>
        mail.due && checksFor(rest).length === 0 && (!to || mail.to.some((address) => sameAddress(address, to)));
      const sure = begun.find(isSure);
      if (sure) throw new Disappointment(`Expected ${wanted}, but a mail to ${sure.to.join(', ')} was still arriving.`);
      await this.#untilWhole(call, begun);
    }
    const [found] = matches();
    if (!found) await checkUnclaimed(call.name, this.inbox, this.#addressed(criteria), this.#standing);
    if (!found && this.#settings.scope === 'run' && !this.book.names.length && !this.#watched.size) {
      throw new Error(
        `${call.name} could never fail here, because this scenario has no address that mail could go to.\n` +
          "Give mail.address('name') to the application, or watch a fixed address with mail.watch().",
      );
    }
    if (!found) return;
    await attachMails([found]);
    throw new Disappointment(`Expected ${wanted}, but this one arrived:\n  ${headline(found)}`);
  }

  async addFault(call: Call, fault: Fault): Promise<void> {
    const { address: to } = fault;
    checkValue(`The recipient of ${call.name}`, to, SOME_TEXT);
    const isName = !to.includes('@');
    if (!isName && !tokenIn(to) && this.#settings.scope === 'run') {
      throw new Error(
        `A fault for ${to} would hit other scenarios too, because they share the server and that address.\n` +
          "Use an address from mail.address(), or give each worker a server of its own with smtpServer({ scope: 'slot' }).",
      );
    }
    // A fault is often set up before the person is, so the name is checked when the scenario ends.
    if (isName) this.#faultedNames.set(to, call);
    const address = normalAddress(isName ? this.book.lookUp(to) : this.recipient(to));
    await this.inbox.request('addFault', { ...fault, address });
  }

  /** Ends all waits, and throws if the scenario passed without its checks, or timed out in one. */
  end({ status }: Pick<TestInfo, 'status'>): void {
    this.inbox.close();
    checkCallsEnded(this.calls, status, 'The mail server did not answer.');
    if (status !== 'passed') return;
    for (const [name, faulted] of this.#faultedNames) {
      if (this.book.knows(name)) continue;
      throw errorAt(
        faulted,
        `${faulted.name} had no effect, because nobody was given the address of ${quote(name)}. ${this.#adviceOnName(name)}`,
      );
    }
  }
}
