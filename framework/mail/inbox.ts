import { connect, type Socket } from 'node:net';
import { receive, send, type ChannelAddress, type MailRefusal, type Notice, type Request } from './channel.js';
import { parseMessage } from './message/message.js';
import type { MailMessage } from './message/types.js';

const MAX_STRAYS = 5;
const LOST = 'The mail server is gone, so nobody can tell what mail was sent. Did the process that ran it stop?';

const never = (): Promise<never> => new Promise(() => undefined);

/** One scenario's mail. It is parsed here, in the worker, and only once the scenario looks at it. */
export class Inbox {
  token = '';
  readonly messages: MailMessage[] = [];
  readonly refusals: MailRefusal[] = [];
  /** The latest events that no scenario owns. */
  readonly strays: string[] = [];

  private readonly unparsed: Extract<Notice, { type: 'mail' }>[] = [];
  private parsing: Promise<void> = Promise.resolve();
  private readonly answers = new Map<number, string | undefined>();
  private requests = 0;
  private arrivals = 0;
  private lost = false;
  private closed = false;
  private readonly sleepers = new Set<() => void>();
  private readonly timers = new Set<NodeJS.Timeout>();

  private constructor(private readonly socket: Socket) {
    receive(socket, (notice: Notice) => this.take(notice));
    socket.on('error', () => socket.destroy());
    socket.on('close', () => {
      this.lost = true;
      this.wake();
    });
  }

  static async open({ port, key }: ChannelAddress): Promise<Inbox> {
    const inbox = new Inbox(connect({ port, host: '127.0.0.1', noDelay: true }));
    inbox.socket.write(key);
    while (!inbox.token) await inbox.change();
    return inbox;
  }

  private take(notice: Notice): void {
    if (notice.type === 'opened') this.token = notice.token;
    if (notice.type === 'answer') this.answers.set(notice.id, notice.error);
    if (notice.type === 'mail') {
      this.unparsed.push(notice);
      this.arrivals++;
    }
    if (notice.type === 'refusal') this.refusals.push(notice.refusal);
    if (notice.type === 'stray' && !this.strays.includes(notice.text)) this.strays.push(notice.text);
    if (this.strays.length > MAX_STRAYS) this.strays.shift();
    this.wake();
  }

  private wake(): void {
    for (const sleeper of this.sleepers) sleeper();
    this.sleepers.clear();
  }

  private async change(): Promise<void> {
    if (this.closed) return never();
    if (this.lost) throw new Error(LOST);
    await new Promise<void>((resolve) => this.sleepers.add(resolve));
  }

  /** Once the server has answered, everything that it accepted earlier is here. */
  async request(request: Request): Promise<void> {
    const id = this.requests++;
    send(this.socket, { ...request, id });
    while (!this.answers.has(id)) await this.change();
    const error = this.answers.get(id);
    this.answers.delete(id);
    if (error) throw new Error(error);
  }

  /** Brings `messages` up to date with what has reached this process. After a mail that cannot be read, it always fails. */
  parse(): Promise<void> {
    return (this.parsing = this.parsing.then(async () => {
      for (const { raw, envelope } of this.unparsed.splice(0)) {
        const message = await parseMessage(raw, envelope).catch((error: Error) => {
          throw new Error(`A mail to ${envelope.to.join(', ')} arrived, but cannot be read: ${error.message}`);
        });
        this.messages.push(message);
      }
      if (this.closed) await never();
    }));
  }

  /** Brings `messages` up to date with the server, which must be alive. */
  async sync(): Promise<void> {
    await this.request({ type: 'sync' });
    await this.parse();
  }

  /** Calls `look` now, after each new mail, and a last time when the time is up, until it finds something. */
  async until<T>(milliseconds: number, look: () => T | undefined): Promise<T | undefined> {
    let expired = false;
    const timer = setTimeout(() => {
      expired = true;
      this.wake();
    }, milliseconds);
    this.timers.add(timer);
    try {
      while (!expired) {
        const { arrivals } = this;
        await this.parse();
        const found = look();
        if (found !== undefined) return found;
        if (!expired && arrivals === this.arrivals) await this.change();
      }
      await this.sync();
      return look();
    } finally {
      clearTimeout(timer);
      this.timers.delete(timer);
    }
  }

  /** Whatever still waits is never resumed, so it cannot disturb a later test. */
  close(): void {
    this.closed = true;
    for (const timer of this.timers) clearTimeout(timer);
    this.sleepers.clear();
    this.socket.destroy();
  }
}
