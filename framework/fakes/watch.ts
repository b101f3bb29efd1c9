import type { ChannelAddress, Methods } from '../channel/channel.js';
import { Link } from '../channel/link.js';

const never = (): Promise<never> => new Promise(() => undefined);

/** One scenario's link to a fake server, and its waits for what the server tells it. */
export class Watch<Calls extends Methods<Calls>, Notice> {
  readonly #link: Link<Calls, Notice>;
  readonly #whenGone: string;
  readonly #sleepers = new Set<() => void>();
  readonly #timers = new Set<NodeJS.Timeout>();
  #changes = 0;
  #lost = false;
  #closed = false;

  constructor(address: ChannelAddress, whenGone: string, take: (notice: Notice) => void) {
    const onNotice = (notice: Notice): void => {
      if (!this.#closed) take(notice);
      this.#wake();
    };
    const onClose = (): void => {
      this.#lost = true;
      this.#wake();
    };
    this.#whenGone = whenGone;
    this.#link = new Link<Calls, Notice>(address, { onNotice, onClose, whenGone });
  }

  #wake(): void {
    this.#changes++;
    for (const sleeper of this.#sleepers) sleeper();
    this.#sleepers.clear();
  }

  /** Goes on only while the scenario runs. */
  async whileOpen(): Promise<void> {
    if (this.#closed) await never();
  }

  /** Once the server has answered, every notice of what it did earlier is here. */
  request<M extends keyof Calls & string>(method: M, request: Parameters<Calls[M]>[0]): Promise<ReturnType<Calls[M]>> {
    return this.#link.call(method, request).finally(() => this.#closed && never());
  }

  /** Calls `look` now, after each notice, and a last time after `sync` when the time is up, until it finds something. */
  async until<T>(
    milliseconds: number,
    look: () => Promise<T | undefined> | T | undefined,
    sync: () => Promise<unknown>,
  ): Promise<T | undefined> {
    let expired = false;
    const timer = setTimeout(() => {
      expired = true;
      this.#wake();
    }, milliseconds);
    this.#timers.add(timer);
    try {
      while (!expired) {
        const changes = this.#changes;
        const found = await look();
        if (found !== undefined) return found;
        if (this.#closed) await never();
        if (changes !== this.#changes) continue;
        if (this.#lost) throw new Error(this.#whenGone);
        await new Promise<void>((resolve) => this.#sleepers.add(resolve));
      }
      await sync();
      return await look();
    } finally {
      clearTimeout(timer);
      this.#timers.delete(timer);
    }
  }

  /**
   * Waits for what has `begun` to arrive, and gives what is still not whole when the time is up. What begins later does
   * not count, so a busy application cannot keep it waiting.
   */
  async untilWhole<T extends { id: number }>(
    milliseconds: number,
    begun: T[],
    arriving: () => Promise<T[]>,
  ): Promise<T[]> {
    let left = begun;
    const look = async (): Promise<true | undefined> => {
      const ids = new Set((await arriving()).map(({ id }) => id));
      left = left.filter(({ id }) => ids.has(id));
      return left.length === 0 || undefined;
    };
    if (left.length > 0) await this.until(milliseconds, look, () => Promise.resolve());
    return left;
  }

  /** Whatever still waits is never resumed, so it cannot disturb a later test. */
  close(): void {
    this.#endWaits();
    this.#link.close();
  }

  /** The same, with a last request. */
  async closeWith<M extends keyof Calls & string>(method: M, request: Parameters<Calls[M]>[0]): Promise<void> {
    this.#endWaits();
    await this.#link.call(method, request).finally(() => this.#link.close());
  }

  #endWaits(): void {
    this.#closed = true;
    for (const timer of this.#timers) clearTimeout(timer);
    this.#sleepers.clear();
  }
}
