import { normalAddress, tokenIn, tokenSource } from '../address.js';
import type { Fault, MailRefusal, Notice } from '../inbox-calls.js';
import type { MailEnvelope } from '../message/types.js';

/** A running scenario, as the server knows it. */
interface Box {
  token: string;
  readonly notify: (notice: Notice) => void;
  readonly closed: AbortController;
  faults: Fault[];
}

/** An address, with the scenario that owned it when the sender named it. */
export interface Recipient {
  address: string;
  box?: Box;
}

/** Hands each mail to the scenarios that own its recipients. It keeps no mail, so its memory does not grow. */
export class PostOffice {
  readonly #boxes = new Map<string, Box>();
  readonly #watchers = new Map<string, Box>();
  readonly #queued = new Map<Box, string>();
  readonly #nextToken = tokenSource();
  readonly #shared: boolean;

  /** A server that is not `shared` serves one scenario at a time, which therefore owns every fixed address. */
  constructor(shared: boolean) {
    this.#shared = shared;
  }

  open(notify: Box['notify']): Box {
    const box: Box = { token: this.#nextToken(), notify, closed: new AbortController(), faults: [] };
    this.#boxes.set(box.token, box);
    return box;
  }

  /** Gives `box` the addresses of an earlier scenario, whose own box may not have closed yet. */
  takeOver(box: Box, token: string): void {
    this.#boxes.delete(box.token);
    box.token = token;
    this.#boxes.set(token, box);
  }

  close(box: Box): void {
    if (this.#boxes.get(box.token) === box) this.#boxes.delete(box.token);
    this.#queued.delete(box);
    for (const [address, watcher] of this.#watchers) if (watcher === box) this.#watchers.delete(address);
    box.faults = [];
    box.closed.abort();
  }

  /** Scenarios take turns at a fixed address: two at once could not tell their mails apart. */
  async watch(box: Box, address: string): Promise<void> {
    for (let holder; (holder = this.#watchers.get(address)) && holder !== box;) {
      if (this.#waitsFor(holder, box)) {
        throw new Error(
          `Another scenario watches ${address}, and waits for an address that this one watches. ` +
            'Watch fixed addresses in the same order in every scenario.',
        );
      }
      this.#queued.set(box, address);
      const { signal } = holder.closed;
      await new Promise((resolve) => signal.addEventListener('abort', resolve));
      this.#queued.delete(box);
      if (box.closed.signal.aborted) return;
    }
    this.#watchers.set(address, box);
  }

  #waitsFor(first: Box, last: Box): boolean {
    const passed = new Set<Box>();
    let box: Box | undefined = first;
    while (box && box !== last && !passed.has(box)) {
      passed.add(box);
      box = this.#watchers.get(this.#queued.get(box) ?? '');
    }
    return box === last;
  }

  recipient(address: string): Recipient {
    const token = tokenIn(address);
    if (token) return { address, box: this.#boxes.get(token) };
    return {
      address,
      box: this.#shared ? this.#watchers.get(normalAddress(address)) : [...this.#boxes.values()].at(-1),
    };
  }

  /** Uses up one turn of the first fault that `applies` to one of these recipients. */
  takeFault<F extends Fault>(recipients: Recipient[], applies: (fault: Fault) => fault is F): F | undefined {
    for (const { address, box } of recipients) {
      const fault = box?.faults.filter(applies).find((f) => f.times > 0 && f.address === normalAddress(address));
      if (!fault) continue;
      fault.times--;
      return fault;
    }
    return undefined;
  }

  deliver(recipients: Recipient[], envelope: MailEnvelope, raw: Buffer): void {
    for (const box of this.#owners(recipients)) box.notify({ type: 'mail', envelope, raw });
    if (isStray(recipients)) this.#stray(`a mail to ${envelope.to.join(', ')}`);
  }

  refuse(recipients: Recipient[], refusal: Omit<MailRefusal, 'to'>): void {
    const to = recipients.map(({ address }) => address);
    for (const box of this.#owners(recipients)) box.notify({ type: 'refusal', refusal: { to, ...refusal } });
    if (!isStray(recipients)) return;
    this.#stray(`refused${to.length ? ` a mail to ${to.join(', ')}` : ''}: ${describeRefusal(refusal)}`);
  }

  #stray(text: string): void {
    for (const box of this.#boxes.values()) box.notify({ type: 'stray', text });
  }

  /** A mail to a scenario's own address is that scenario's alone, even with a copy to a fixed address. */
  #owners(recipients: Recipient[]): Box[] {
    const personal = recipients.filter(({ address }) => tokenIn(address));
    const boxes = (personal.length ? personal : recipients).flatMap(({ box }) => box ?? []);
    return [...new Set(boxes)].filter((box) => !box.closed.signal.aborted);
  }
}

function isStray(recipients: Recipient[]): boolean {
  return recipients.every(({ address, box }) => !box && !tokenIn(address));
}

export function describeRefusal({ code, reason }: Omit<MailRefusal, 'to'>): string {
  return code ? `${code} ${reason}` : reason;
}
