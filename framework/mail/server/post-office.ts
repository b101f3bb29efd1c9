import { INDEPENDENT, isFromSetup, mailboxOf, normalAddress, tokenIn, tokenSource, type Standing } from '../address.js';
import type { ArrivingMail, Fault, MailRefusal, Notice } from '../inbox-calls.js';
import type { Store } from '../mailboxes/store.js';
import type { MailEnvelope } from '../message/types.js';

/** A running scenario, as the server knows it. */
interface Box {
  token: string;
  standing: Standing;
  readonly notify: (notice: Notice) => void;
  readonly closed: AbortController;
  faults: Fault[];
  /** The next scenario may go on with its mailboxes. */
  inJourney?: boolean;
}

/** An address, with the scenario that owned it when the sender named it. */
export interface Recipient {
  address: string;
  box?: Box;
}

/** Hands each mail to the scenarios that own its recipients. It keeps no mail beyond its scenario, so its memory does not grow. */
export class PostOffice {
  /** With IMAP or POP3. */
  store: Store | undefined;
  #lastId = 0;
  readonly #boxes = new Map<string, Box>();
  readonly #watchers = new Map<string, Box>();
  readonly #queued = new Map<Box, string>();
  readonly #arriving = new Map<number, Recipient[]>();
  #lastArrival = 0;
  readonly #nextToken = tokenSource();
  readonly #shared: boolean;

  /** A server that is not `shared` serves one scenario at a time, which therefore owns every fixed address. */
  constructor(shared: boolean) {
    this.#shared = shared;
  }

  open(notify: Box['notify']): Box {
    const box: Box = {
      token: this.#nextToken(),
      standing: INDEPENDENT,
      notify,
      closed: new AbortController(),
      faults: [],
    };
    this.#boxes.set(box.token, box);
    return box;
  }

  /** In a journey, `token` is that of the scenario before, whose box may not have closed yet. */
  begin(box: Box, token: string, standing: Standing, inJourney: boolean): void {
    this.#boxes.delete(box.token);
    box.token = token;
    this.#boxes.set(token, box);
    box.standing = standing;
    box.inJourney = inJourney;
    if (!this.#shared) this.store?.forget((owner) => owner !== box.token);
  }

  close(box: Box): void {
    if (this.#boxes.get(box.token) === box) this.#boxes.delete(box.token);
    this.#queued.delete(box);
    for (const [address, watcher] of this.#watchers) if (watcher === box) this.#watchers.delete(address);
    box.faults = [];
    if (!box.inJourney) this.store?.forget((owner) => owner === box.token);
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
    this.store?.forget((owner) => owner !== box.token, mailboxOf(address));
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
    if (token) return { address, box: this.#boxes.get(token) ?? this.#watchers.get(normalAddress(address)) };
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

  /** The content of a mail begins. Gives what to call when it is whole, or has broken off. */
  expect(recipients: Recipient[]): () => void {
    const id = ++this.#lastArrival;
    this.#arriving.set(id, recipients);
    return () => {
      this.#arriving.delete(id);
      for (const box of [...this.#owners(recipients), ...this.#suspects(recipients)]) box.notify({ type: 'arrived' });
    };
  }

  arrivingAt(box: Box): ArrivingMail[] {
    const hasFault = ({ address, box: owner }: Recipient): boolean =>
      !!owner?.faults.some((fault) => fault.times > 0 && fault.address === normalAddress(address));
    return [...this.#arriving].flatMap(([id, recipients]) => {
      const isOwn = this.#owners(recipients).includes(box);
      if (!isOwn && !this.#suspects(recipients).includes(box)) return [];
      return { id, to: recipients.map(({ address }) => address), due: isOwn && !recipients.some(hasFault) };
    });
  }

  deliver(recipients: Recipient[], envelope: MailEnvelope, raw: Buffer): void {
    const [id, owners] = [++this.#lastId, this.#owners(recipients)];
    for (const box of owners) box.notify({ type: 'mail', id, envelope, raw });
    for (const box of this.#suspects(recipients)) box.notify({ type: 'unclaimed', envelope, raw });
    const mailboxes = new Map(recipients.map(({ address, box }) => [mailboxOf(address), box]));
    for (const [address, box] of mailboxes)
      if (box && owners.includes(box)) this.store?.deliver(address, id, raw, box.token);
    if (isStray(recipients)) this.#stray(`a mail to ${envelope.to.join(', ')}`);
  }

  /** A scenario's own mail for the application to read. It is not among the mail that the scenario receives. */
  putIn(box: Box, addresses: string[], raw: Buffer): number {
    const id = ++this.#lastId;
    for (const address of new Set(addresses.map(mailboxOf))) this.store?.deliver(address, id, raw, box.token);
    return id;
  }

  ownerOf(address: string): string | undefined {
    return this.recipient(address).box?.token;
  }

  tell(owner: string | undefined, notice: Notice): void {
    this.#boxes.get(owner ?? '')?.notify(notice);
  }

  tellAll(notice: Notice): void {
    for (const box of this.#boxes.values()) box.notify(notice);
  }

  refuse(recipients: Recipient[], refusal: Omit<MailRefusal, 'to'>): void {
    const to = recipients.map(({ address }) => address);
    for (const box of this.#owners(recipients)) box.notify({ type: 'refusal', refusal: { to, ...refusal } });
    if (!isStray(recipients)) return;
    this.#stray(`refused${to.length ? ` a mail to ${to.join(', ')}` : ''}: ${describeRefusal(refusal)}`);
  }

  #stray(text: string): void {
    this.tellAll({ type: 'stray', text });
  }

  /** A mail to a scenario's own address is that scenario's alone, even with a copy to a fixed address. */
  #owners(recipients: Recipient[]): Box[] {
    const personal = recipients.filter(({ address }) => tokenIn(address));
    const boxes = (personal.length ? personal : recipients).flatMap(({ box }) => box ?? []);
    return [...new Set(boxes)].filter((box) => !box.closed.signal.aborted);
  }

  /**
   * The scenarios that may have caused a mail to a setup test's address, which does not say whose it is. Mail to any
   * other scenario that has ended is late, and concerns nobody.
   */
  #suspects(recipients: Recipient[]): Box[] {
    const owners = this.#owners(recipients);
    return (owners.length > 0 ? owners : [...this.#boxes.values()]).filter(({ standing }) =>
      recipients.some(({ address, box }) => !box && isFromSetup(address, standing)),
    );
  }
}

function isStray(recipients: Recipient[]): boolean {
  return recipients.every(({ address, box }) => !box && !tokenIn(address));
}

export function describeRefusal({ code, reason }: Omit<MailRefusal, 'to'>): string {
  return code ? `${code} ${reason}` : reason;
}
