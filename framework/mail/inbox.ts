import type { ChannelAddress } from '../channel/channel.js';
import { Watch } from '../fakes/watch.js';
import type { ArrivingMail, Fate, InboxCalls, MailRefusal, Notice } from './inbox-calls.js';
import { parseMessage } from './message/message.js';
import type { MailMessage } from './message/types.js';

const MAX_STRAYS = 5;
const LOST = 'The mail server is gone, so nobody can tell what mail was sent. Did the process that ran it stop?';

/** What has become of the mails in mailboxes. The scenarios of a journey share it. */
export class Tracking {
  /** The server's number of each mail that was received or delivered. */
  readonly ids = new WeakMap<MailMessage, number>();
  /** By that number and by the mailbox's address: each state that it has been in, the latest last. */
  readonly fates = new Map<number, Map<string, Fate[]>>();

  note({ id, address, fate }: Extract<Notice, { type: 'fate' }>): void {
    const mailboxes = this.fates.get(id) ?? new Map<string, Fate[]>();
    this.fates.set(id, mailboxes.set(address, [...(mailboxes.get(address)?.slice(-50) ?? []), fate]));
  }
}

/** One scenario's mail. It is parsed here, in the worker, and only once the scenario looks at it. */
export class Inbox {
  readonly messages: MailMessage[] = [];
  /** The mails to a setup test's address that nobody watched. They are not the scenario's. */
  readonly unclaimed: Extract<Notice, { type: 'unclaimed' }>[] = [];
  readonly refusals: MailRefusal[] = [];
  /** The latest events that no scenario owns. */
  readonly strays: string[] = [];

  /** The latest things that clients of IMAP and POP3 did. */
  readonly visits = new Set<string>();

  /** Each mail and refusal, with when it came. */
  readonly journal: { time: number; notice: Extract<Notice, { type: 'mail' | 'refusal' }> }[] = [];

  readonly #unparsed: Extract<Notice, { type: 'mail' }>[] = [];
  #parsing: Promise<void> = Promise.resolve();
  readonly #watch: Watch<InboxCalls, Notice>;

  constructor(
    address: ChannelAddress,
    readonly tracking: Tracking,
  ) {
    this.#watch = new Watch<InboxCalls, Notice>(address, LOST, (notice) => this.#take(notice));
  }

  #take(notice: Notice): void {
    if (notice.type === 'mail' || notice.type === 'refusal') this.journal.push({ time: Date.now(), notice });
    if (notice.type === 'mail') this.#unparsed.push(notice);
    if (notice.type === 'unclaimed') this.unclaimed.push(notice);
    if (notice.type === 'fate') this.tracking.note(notice);
    if (notice.type === 'visit' && this.visits.add(notice.text).size > MAX_STRAYS)
      this.visits.delete([...this.visits][0] ?? '');
    if (notice.type === 'refusal') this.refusals.push(notice.refusal);
    if (notice.type === 'stray' && !this.strays.includes(notice.text)) this.strays.push(notice.text);
    if (this.strays.length > MAX_STRAYS) this.strays.shift();
  }

  /** Once the server has answered, everything that it accepted earlier is here. */
  request<M extends keyof InboxCalls>(
    method: M,
    request: Parameters<InboxCalls[M]>[0],
  ): Promise<ReturnType<InboxCalls[M]>> {
    return this.#watch.request(method, request);
  }

  /** Brings `messages` up to date with what has reached this process. After a mail that cannot be read, it always fails. */
  parse(): Promise<void> {
    return (this.#parsing = this.#parsing.then(async () => {
      for (const { id, raw, envelope } of this.#unparsed.splice(0)) {
        const message = await parseMessage(raw, envelope).catch((error: Error) => {
          throw new Error(`A mail to ${envelope.to.join(', ')} arrived, but cannot be read: ${error.message}`);
        });
        this.tracking.ids.set(message, id);
        this.messages.push(message);
      }
      await this.#watch.whileOpen();
    }));
  }

  /** Brings `messages` up to date with the server, which must be alive. */
  async sync(): Promise<void> {
    await this.request('sync', {});
    await this.parse();
  }

  /** The mails that have begun and that `concern` a check. It brings `messages` up to date too. */
  async arriving(concern: (mail: ArrivingMail) => boolean): Promise<ArrivingMail[]> {
    const all = await this.request('arriving', {});
    await this.parse();
    return all.filter(concern);
  }

  /** Gives those of `begun` that are still arriving when the time is up. */
  untilWhole(milliseconds: number, begun: ArrivingMail[]): Promise<ArrivingMail[]> {
    return this.#watch.untilWhole(milliseconds, begun, () => this.arriving(() => true));
  }

  /** Calls `look` now, after each piece of news, and a last time when the time is up, until it finds something. */
  until<T>(milliseconds: number, look: () => T | undefined): Promise<T | undefined> {
    return this.#watch.until(
      milliseconds,
      () => this.parse().then(look),
      () => this.sync(),
    );
  }

  close(): void {
    this.#watch.close();
  }
}
