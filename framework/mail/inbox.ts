import type { ChannelAddress } from '../channel/channel.js';
import { Link } from '../channel/link.js';
import type { InboxCalls, MailRefusal, Notice } from './inbox-calls.js';
import { parseMessage } from './message/message.js';
import type { MailMessage } from './message/types.js';

const MAX_STRAYS = 5;
const LOST = 'The mail server is gone, so nobody can tell what mail was sent. Did the process that ran it stop?';

const never = (): Promise<never> => new Promise(() => undefined);

/** One scenario's mail. It is parsed here, in the worker, and only once the scenario looks at it. */
export class Inbox {
  readonly messages: MailMessage[] = [];
  readonly refusals: MailRefusal[] = [];
  /** The latest events that no scenario owns. */
  readonly strays: string[] = [];

  /** Each mail and refusal, with when it came. */
  readonly journal: { time: number; notice: Exclude<Notice, { type: 'stray' }> }[] = [];

  readonly #unparsed: Extract<Notice, { type: 'mail' }>[] = [];
  #parsing: Promise<void> = Promise.resolve();
  readonly #link: Link<InboxCalls, Notice>;
  #arrivals = 0;
  #lost = false;
  #closed = false;
  readonly #sleepers = new Set<() => void>();
  readonly #timers = new Set<NodeJS.Timeout>();

  constructor(address: ChannelAddress) {
    const onClose = (): void => {
      this.#lost = true;
      this.#wake();
    };
    this.#link = new Link<InboxCalls, Notice>(address, {
      onNotice: (notice) => this.#take(notice),
      onClose,
      whenGone: LOST,
    });
  }

  #take(notice: Notice): void {
    if (notice.type !== 'stray') this.journal.push({ time: Date.now(), notice });
    if (notice.type === 'mail') {
      this.#unparsed.push(notice);
      this.#arrivals++;
    }
    if (notice.type === 'refusal') this.refusals.push(notice.refusal);
    if (notice.type === 'stray' && !this.strays.includes(notice.text)) this.strays.push(notice.text);
    if (this.strays.length > MAX_STRAYS) this.strays.shift();
    this.#wake();
  }

  #wake(): void {
    for (const sleeper of this.#sleepers) sleeper();
    this.#sleepers.clear();
  }

  async #change(): Promise<void> {
    if (this.#closed) return never();
    if (this.#lost) throw new Error(LOST);
    await new Promise<void>((resolve) => this.#sleepers.add(resolve));
  }

  /** Once the server has answered, everything that it accepted earlier is here. */
  request<M extends keyof InboxCalls>(
    method: M,
    request: Parameters<InboxCalls[M]>[0],
  ): Promise<ReturnType<InboxCalls[M]>> {
    return this.#link.call(method, request).finally(() => this.#closed && never());
  }

  /** Brings `messages` up to date with what has reached this process. After a mail that cannot be read, it always fails. */
  parse(): Promise<void> {
    return (this.#parsing = this.#parsing.then(async () => {
      for (const { raw, envelope } of this.#unparsed.splice(0)) {
        const message = await parseMessage(raw, envelope).catch((error: Error) => {
          throw new Error(`A mail to ${envelope.to.join(', ')} arrived, but cannot be read: ${error.message}`);
        });
        this.messages.push(message);
      }
      if (this.#closed) await never();
    }));
  }

  /** Brings `messages` up to date with the server, which must be alive. */
  async sync(): Promise<void> {
    await this.request('sync', {});
    await this.parse();
  }

  /** Calls `look` now, after each new mail, and a last time when the time is up, until it finds something. */
  async until<T>(milliseconds: number, look: () => T | undefined): Promise<T | undefined> {
    let expired = false;
    const timer = setTimeout(() => {
      expired = true;
      this.#wake();
    }, milliseconds);
    this.#timers.add(timer);
    try {
      while (!expired) {
        const arrivals = this.#arrivals;
        await this.parse();
        const found = look();
        if (found !== undefined) return found;
        if (!expired && arrivals === this.#arrivals) await this.#change();
      }
      await this.sync();
      return look();
    } finally {
      clearTimeout(timer);
      this.#timers.delete(timer);
    }
  }

  /** Whatever still waits is never resumed, so it cannot disturb a later test. */
  close(): void {
    this.#closed = true;
    for (const timer of this.#timers) clearTimeout(timer);
    this.#sleepers.clear();
    this.#link.close();
  }
}
