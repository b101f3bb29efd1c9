import { setTimeout as sleep } from 'node:timers/promises';
import type { ChannelAddress } from '../channel/channel.js';
import { Disappointment, type Call } from '../fakes/fixture-calls.js';
import { list } from '../support/text.js';
import { Watch } from '../fakes/watch.js';
import { counted } from '../support/counted.js';
import { callFrom, withParams } from './call.js';
import type { Matcher } from './criteria.js';
import { parseRoute } from './route.js';
import { textReply } from './server/responder.js';
import type { ArrivingCall, Notice, Outcome, ServiceCalls } from './service-calls.js';
import { headline, shownOutcome } from './shown.js';
import type { BuiltStub } from './stub-builder.js';
import type { HttpCall } from './types.js';

export interface Exchange {
  time: number;
  call: HttpCall;
  outcome?: Outcome;
  /** A standing stub answered it. */
  standing: boolean;
  troubled?: boolean;
  /** A wait has returned it. */
  seen?: boolean;
}

export interface Search {
  matcher: Matcher;
  unseen: boolean;
  milliseconds: number;
  /** How many milliseconds more a call that has begun gets for its body. */
  patience: number;
}

const MAX_STRAYS = 10;

const withoutBody = (head: ArrivingCall): HttpCall => callFrom({ ...head, body: Buffer.alloc(0) });

/** One scenario's stubs and calls, and its waits for them. */
export class ScenarioCalls {
  readonly exchanges = new Map<number, Exchange>();
  readonly #watch: Watch<ServiceCalls, Notice>;
  readonly #stubs = new Map<number, BuiltStub>();
  readonly #sending = new Map<BuiltStub, Promise<void>>();
  readonly #running = new Map<Exchange, Promise<void>>();
  readonly #strays = new Set<string>();
  readonly #name: string;
  readonly #fail: (error: Error) => void;

  constructor(name: string, channel: ChannelAddress, fail: (error: Error) => void) {
    const lost = `The HTTP service "${name}" is gone, so nobody can tell what was called. Did the process that ran it stop?`;
    this.#name = name;
    this.#fail = fail;
    this.#watch = new Watch<ServiceCalls, Notice>(channel, lost, (notice) => this.#take(notice));
  }

  #take(notice: Notice): void {
    const exchange = 'id' in notice && notice.id ? this.exchanges.get(notice.id) : undefined;
    if (notice.type === 'call') {
      this.exchanges.set(notice.id, { time: notice.time, call: callFrom(notice.call), standing: notice.standing });
    }
    if (notice.type === 'outcome' && exchange) exchange.outcome = notice.outcome;
    if (notice.type === 'ask' && exchange)
      this.#running.set(
        exchange,
        this.#answer(notice, exchange).finally(() => this.#running.delete(exchange)),
      );
    if (notice.type === 'stray' && this.#strays.size < MAX_STRAYS) this.#strays.add(notice.text);
    if (notice.type !== 'trouble') return;
    if (exchange) exchange.troubled = true;
    this.#fail(Object.assign(new Error(notice.text), { stack: `Error: ${notice.text}` }));
  }

  async #answer({ id, stub, turn }: Extract<Notice, { type: 'ask' }>, exchange: Exchange): Promise<void> {
    const { plan, functions } = this.#stubs.get(stub) ?? {};
    const call = withParams(exchange.call, parseRoute(plan?.route).paramsIn(exchange.call.path) ?? {});
    const reply = await functions
      ?.get(turn)?.(call)
      .catch((cause: unknown) => {
        const thrown = cause instanceof Error ? cause : new Error(String(cause));
        const lead = `The stub of "${this.#name}" for ${headline(call)} threw, so the application got a 500: `;
        exchange.troubled = true;
        this.#fail(
          Object.assign(new Error(lead + thrown.message), {
            stack: `Error: ${lead}${thrown.stack?.replace(/^\w*Error: /, '')}`,
          }),
        );
        return textReply(500, 'The stub threw an error.');
      });
    // If the service is gone, the scenario hears of it at its end.
    if (reply) await this.#watch.request('answer', { id, reply }).catch(() => undefined);
  }

  /** A chain of replies is sent as one, so that no call meets half of it. */
  register(stub: BuiltStub): Promise<void> {
    this.#stubs.set(stub.plan.id, stub);
    const send = (): Promise<void> => {
      this.#sending.delete(stub);
      return this.#watch.request('stub', stub.plan);
    };
    const sent = this.#sending.get(stub) ?? Promise.resolve().then(send);
    this.#sending.set(stub, sent);
    return sent;
  }

  sync(): Promise<void> {
    return this.#watch.request('sync', {});
  }

  /**
   * Gives the application its time to retry, and hears of each call until the service has let the scenario go. A stub's
   * function still replies to a call that was made in time.
   */
  async finish(patience: number | undefined): Promise<void> {
    await this.#watch.request('readToEnd', {});
    if (patience !== undefined) await this.awaitFunctions(patience);
    await this.#watch.request('finish', {});
  }

  /** A stub's function may be a check, so the scenario cannot pass before it has ended. */
  async awaitFunctions(milliseconds: number): Promise<void> {
    if (this.#running.size === 0) return;
    const patience = new AbortController();
    await Promise.race([
      Promise.all(this.#running.values()),
      sleep(milliseconds, undefined, { signal: patience.signal }).catch(() => undefined),
    ]);
    patience.abort();
    for (const exchange of this.#running.keys()) {
      this.#running.delete(exchange);
      this.#fail(
        new Error(
          `The stub of "${this.#name}" for ${headline(exchange.call)} was still in its function ${milliseconds} ms after the scenario. For a call that gets no reply, use hang().`,
        ),
      );
    }
  }

  /** Gives the matching calls so far. It tests each call once, however often it is called. */
  #matches(matcher: Matcher, unseen = false): () => { exchange: Exchange; call: HttpCall }[] {
    const tested = new WeakMap<Exchange, HttpCall | undefined>();
    return () =>
      [...this.exchanges.values()].flatMap((exchange) => {
        if (unseen && exchange.seen) return [];
        if (!tested.has(exchange)) {
          const params = matcher.match(exchange.call);
          tested.set(exchange, params && withParams(exchange.call, params));
        }
        const call = tested.get(exchange);
        return call ? { exchange, call } : [];
      });
  }

  /** The calls that have begun, and that match or may match once their bodies are here. */
  async #arriving(matcher: Matcher): Promise<ArrivingCall[]> {
    const all = await this.#watch.request('arriving', {});
    return all.filter((head) => matcher.matchHead(withoutBody(head)) !== 'no');
  }

  /** A call counts from its headers on, so nothing is counted before those that have begun are whole. */
  async #untilWhole(matcher: Matcher, begun: ArrivingCall[], patience: number): Promise<void> {
    const [stalled] = await this.#watch.untilWhole(patience, begun, () => this.#arriving(matcher));
    if (!stalled) return;
    throw new Error(
      `The body of ${headline(stalled)} was still arriving at "${this.#name}" after ${patience} ms, so the calls of ` +
        `${matcher.wanted} cannot be counted. For a slow upload, raise the service's option \`timeout\`.`,
    );
  }

  async received(matcher: Matcher, patience: number): Promise<HttpCall[]> {
    await this.#untilWhole(matcher, await this.#arriving(matcher), patience);
    return this.#matches(matcher)().map(({ call }) => call);
  }

  /** Returns the first `count` matches, or with `all` every match by the time that there are so many. */
  async waitFor(
    asked: Call,
    { matcher, unseen, milliseconds, patience }: Search,
    count: number,
    all: boolean,
  ): Promise<HttpCall[]> {
    const matches = this.#matches(matcher, unseen);
    const wanted = `${count === 1 ? `a${unseen ? ' new' : ''} call` : counted(count, 'call')} of ${matcher.wanted}`;
    asked.progress = () => `It was waiting for ${wanted}.\n\n${this.#whatHappened(matcher, unseen)}`;
    // A call is marked in the moment that it is found, so that two waits for the next one never get the same.
    const see = (most?: number): HttpCall[] =>
      matches()
        .slice(0, most)
        .map(({ exchange, call }) => ((exchange.seen = true), call));

    let begun: ArrivingCall[] = [];
    const found = await this.#watch.until(
      milliseconds,
      () => (matches().length >= count ? see(count) : undefined),
      async () => (begun = await this.#arriving(matcher)),
    );
    if (found)
      return all ? this.#untilWhole(matcher, await this.#arriving(matcher), patience).then(() => see()) : found;
    const outcome = matches().length > 0 ? `only ${matches().length} came` : 'none came';
    const unfinished = begun[0] ? ` The body of ${headline(begun[0])} was still arriving.` : '';
    throw new Disappointment(
      `Expected ${wanted} within ${milliseconds} ms, but ${outcome}.${unfinished}\n\n${this.#whatHappened(matcher, unseen)}`,
    );
  }

  async expectNone(asked: Call, { matcher, unseen, milliseconds, patience }: Search): Promise<void> {
    const matches = this.#matches(matcher, unseen);
    const wanted = `no${unseen ? ' further' : ''} call of ${matcher.wanted} within ${milliseconds} ms`;
    asked.progress = () => `It was checking that there is ${wanted}.`;
    let begun: ArrivingCall[] = [];
    const early = await this.#watch.until(
      milliseconds,
      () => matches()[0],
      async () => (begun = await this.#arriving(matcher)),
    );
    if (!early) {
      const sure = begun.find((head) => matcher.matchHead(withoutBody(head)) === 'yes');
      if (sure) throw new Disappointment(`Expected ${wanted}, but this one was still arriving:\n  ${headline(sure)}`);
      await this.#untilWhole(matcher, begun, patience);
    }
    const found = early ?? matches()[0];
    if (found) throw new Disappointment(`Expected ${wanted}, but this one came:\n  ${headline(found.call)}`);
  }

  #whatHappened(matcher: Matcher, unseen: boolean): string {
    const came = [...this.exchanges.values()]
      .map((exchange) => ({ exchange, distance: matcher.distanceTo(exchange.call) }))
      .sort((a, b) => a.distance - b.distance)
      .map(({ exchange: { call, outcome, seen } }) => {
        const misses = matcher.misses(call);
        const reasons = misses.length > 0 ? misses : [unseen && seen ? 'an earlier wait returned it' : 'it matches'];
        return [`${headline(call)}: ${shownOutcome(outcome)}`, ...reasons].join('\n    - ');
      });
    return [
      ...(came.length > 0
        ? []
        : [`"${this.#name}" got no call at all in this scenario. Does the application have its url?`]),
      ...list(`"${this.#name}" got ${counted(came.length, 'call')} in this scenario:`, came),
      ...list('Also:', [...this.#strays]),
    ].join('\n\n');
  }

  async close(): Promise<void> {
    await this.#watch.closeWith('finish', {});
  }
}
