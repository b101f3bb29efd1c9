/** Gives each call to the running scenario's stubs, or else to the standing ones, and tells the scenario of it. */
import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { callFrom } from '../call.js';
import type { Notice, Outcome, RawCall, Reply } from '../service-calls.js';
import { headline, LARGEST_SHOWN, shownOutcome } from '../shown.js';
import type { HttpCall } from '../types.js';
import { StubList } from './stub-list.js';

/** An application that never stops calling does not hold up the run. */
const LONGEST_FINISH_IN_WINDOWS = 3;
const MAX_STRAYS = 5;

export interface Scenario {
  readonly notify: (notice: Notice) => void;
  readonly stubs: StubList;
  /** The calls that wait for a function's reply. */
  readonly asked: Map<number, (reply: Reply) => void>;
  /** For each call that waits, what cuts that short. */
  readonly waiting: Set<() => void>;
  ending: boolean;
  /** When a call last failed in a way that applications retry, unless a call has gone well since. */
  lastFault: number;
  /** The calls, by method and address, whose latest try failed so. */
  readonly failing: Set<string>;
}

export function textReply(status: number, text: string): Reply {
  return { status, headers: { 'content-type': 'text/plain; charset=utf-8' }, body: Buffer.from(`${text}\n`) };
}

/** Unlike a 5xx or a closed connection, it makes few clients try again. */
const ENDED = textReply(410, 'The scenario has ended.');

const isRetried = (status: number): boolean => status >= 500 || status === 429 || status === 408;

function noteOutcome(scenario: Scenario, call: string, outcome: Outcome): void {
  const failed =
    outcome.kind !== 'replied' || isRetried(outcome.status) || (scenario.ending && outcome.status === ENDED.status);
  if (failed) scenario.failing.add(call);
  else scenario.failing.delete(call);
  if (failed || scenario.failing.size === 0) scenario.lastFault = failed ? Date.now() : 0;
}

export class Switchboard {
  /** The service serves one slot, and so one scenario at a time. */
  current: Scenario | undefined;
  readonly #name: string;
  readonly #standing: StubList;
  readonly #log: (line: string) => void;
  /** What went wrong while no scenario ran. */
  #strays: string[] = [];
  #lastId = 0;
  readonly #retryWindow: number;
  #leftFailing = new Set<string>();
  readonly #warned = new Set<string>();

  constructor(name: string, standing: StubList, log: (line: string) => void, retryWindow: number) {
    this.#retryWindow = retryWindow;
    this.#name = name;
    this.#standing = standing;
    this.#log = log;
  }

  open(notify: Scenario['notify']): Scenario {
    const asked: Scenario['asked'] = new Map();
    const stubs = new StubList((request) => {
      notify({ type: 'ask', ...request });
      return new Promise((resolve) => asked.set(request.id, resolve));
    });
    for (const text of this.#strays.splice(0)) notify({ type: 'stray', text: `before this scenario: ${text}` });
    return (this.current = {
      notify,
      stubs,
      asked,
      waiting: new Set(),
      ending: false,
      lastFault: 0,
      failing: new Set(),
    });
  }

  /** A retry that came after the scenario would be taken for the next one's call, so it gets time to come now. */
  async finish(scenario: Scenario): Promise<void> {
    const window = this.#retryWindow;
    const began = Date.now();
    if (this.#release(scenario) > 0) scenario.lastFault = began;
    const left = (): number =>
      Math.min(scenario.lastFault + window, began + window * LONGEST_FINISH_IN_WINDOWS) - Date.now();
    while (left() > 0) await sleep(left());
  }

  close(scenario: Scenario): void {
    this.#release(scenario);
    this.#leftFailing = scenario.failing;
    if (this.current === scenario) this.current = undefined;
  }

  #release(scenario: Scenario): number {
    scenario.ending = true;
    return [...scenario.waiting].map((release) => release()).length;
  }

  /** Fails the scenario, if there is one. */
  trouble(scenario: Scenario | undefined, text: string, id?: number): void {
    const [line = ''] = text.split('\n');
    this.#log(`error: ${line}`);
    scenario?.notify({ type: 'trouble', text, id });
    if (scenario) return;
    this.#strays = [...new Set([...this.#strays, line])].slice(-MAX_STRAYS);
    // It fails no scenario, so the console is the only place where it is sure to be seen.
    if (this.#warned.size < MAX_STRAYS && !this.#warned.has(line) && this.#warned.add(line)) console.warn(`\n${text}`);
  }

  /** `scenario` is the one that ran when the call began. */
  async answer(scenario: Scenario | undefined, raw: RawCall, response: ServerResponse): Promise<void> {
    const [id, call] = [++this.#lastId, callFrom(raw)];
    const own = scenario?.stubs.take(call);
    const taken = own ?? this.#standing.take(call);

    scenario?.notify({ type: 'call', id, time: Date.now(), call: raw, standing: !own && !!taken });

    const end = (outcome: Outcome): void => {
      scenario?.notify({ type: 'outcome', id, outcome });
      if (scenario) noteOutcome(scenario, `${raw.method} ${raw.url}`, outcome);
      this.#log(`${headline(raw)}: ${shownOutcome(outcome)}`);
    };
    const send = ({ status, headers, body }: Reply): void => {
      if (response.destroyed) return end({ kind: 'abandoned' });
      response.statusCode = status;
      for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
      response.end(body);
      end({
        kind: 'replied',
        status,
        headers,
        body: body.subarray(0, body.length > LARGEST_SHOWN ? 0 : undefined),
        size: body.length,
      });
    };
    /** Gives nothing if the caller or the scenario goes first. */
    const patiently = <T>(work: (signal: AbortSignal) => Promise<T>): Promise<T | undefined> =>
      new Promise((resolve, reject) => {
        const controller = new AbortController();
        const release = (value?: T): void => {
          scenario?.waiting.delete(release);
          response.off('close', release);
          resolve(value);
          controller.abort();
        };
        scenario?.waiting.add(release);
        response.on('close', release);
        if (scenario?.ending || response.destroyed) release();
        else work(controller.signal).then(release, (error: Error) => (reject(error), release()));
      });
    const wait = async (delay = 0): Promise<unknown> =>
      delay && patiently((signal) => sleep(delay, undefined, { signal }));

    if (scenario?.ending && !(taken?.turn.kind === 'reply' && !isRetried(taken.turn.reply.status))) return send(ENDED);
    if (!taken) {
      const text = this.#unmatched(scenario, call);
      this.trouble(scenario, text, id);
      return send(textReply(501, text));
    }
    const { turn } = taken;
    if (turn.kind === 'hang') return send((await patiently(() => new Promise<never>(() => undefined))) ?? ENDED);
    if (turn.kind === 'drop') {
      await wait(turn.delay);
      response.destroy();
      return end({ kind: 'dropped' });
    }
    const reply =
      turn.kind === 'reply'
        ? turn.reply
        : await patiently(() => taken.ask(id)).catch((error: Error) => {
            const text = `The standing stub of "${this.#name}" for ${headline(raw)} threw: ${error.message}`;
            this.trouble(scenario, text, id);
            return textReply(500, text);
          });
    if (reply?.delay) await wait(reply.delay);
    send(reply ?? ENDED);
  }

  #unmatched(scenario: Scenario | undefined, call: HttpCall): string {
    const [nearest] = [...(scenario?.stubs.refusalsOf(call) ?? []), ...this.#standing.refusalsOf(call)].sort(
      (a, b) => a.distance - b.distance,
    );
    const stub = `on(${JSON.stringify(headline(call).split('?')[0]).replaceAll('"', "'")}).reply(200, {})`;
    const advice = scenario
      ? `If the call is right, stub it before it is made: await ${this.#name}.${stub}\nA call at the application's start needs the option \`standing\`.`
      : `No scenario is running. Stub a call at the start with httpService({ standing: (stubs) => stubs.${stub} })`;
    return [
      `No stub of "${this.#name}" matches ${headline(call)}, so the application got a 501.`,
      ...(nearest ? [`The nearest stub is ${nearest.describe()}`] : []),
      ...(this.#leftFailing.has(`${call.method} ${call.url}`)
        ? ['The scenario before left this call failing. If this is its retry, raise the option retryWindow.']
        : []),
      advice,
    ].join('\n');
  }
}
