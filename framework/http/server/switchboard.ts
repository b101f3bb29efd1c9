/** Gives each call to the running scenario's stubs, or else to the standing ones, and tells the scenario of it. */
import type { ServerResponse } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { callFrom } from '../call.js';
import type { Settings } from '../options.js';
import type { Notice, Outcome, RawCall, Reply } from '../service-calls.js';
import { headline, shownOutcome } from '../shown.js';
import type { HttpCall } from '../types.js';
import { Arrivals } from './arrivals.js';
import { ENDED, Responder, textReply, type Waits } from './responder.js';
import { StubList } from './stub-list.js';

/** An application that never stops calling does not hold up the run. */
const LONGEST_FINISH_IN_WINDOWS = 3;
/** Nor does one that never stops sending, however long the service's waits are. */
const LONGEST_LAST_UPLOAD = 10_000;
const MAX_STRAYS = 5;

export interface Scenario extends Waits {
  readonly notify: (notice: Notice) => void;
  readonly stubs: StubList;
  /** The calls that wait for a function's reply. */
  readonly asked: Map<number, (reply: Reply) => void>;
  /** When a call last failed in a way that applications retry, unless a call has gone well since. */
  lastFault: number;
  /** The calls, by method and address, whose latest try failed so. */
  readonly failing: Set<string>;
  /** The calls, likewise, that have failed the scenario for want of a stub. */
  readonly unmatched: Set<string>;
  readonly arrivals: Arrivals;
  /** It hears of nothing any more. */
  closed: boolean;
}

const isRetried = (status: number): boolean => status >= 500 || status === 429 || status === 408;

const keyOf = ({ method, url }: Pick<RawCall, 'method' | 'url'>): string => `${method} ${url}`;

/** A retry can have a new time or signature in its query. */
const withoutQuery = (key: string): string => key.replace(/\?.*/s, '');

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
  hasHadScenario = false;
  readonly #name: string;
  readonly #standing: StubList;
  readonly #log: (line: string) => void;
  /** What went wrong while no scenario ran. */
  #strays: string[] = [];
  #lastId = 0;
  readonly #settings: Settings;
  #leftFailing = new Set<string>();
  readonly #warned = new Set<string>();

  constructor(name: string, standing: StubList, log: (line: string) => void, settings: Settings) {
    this.#settings = settings;
    this.#name = name;
    this.#standing = standing;
    this.#log = log;
  }

  open(notify: Scenario['notify']): Scenario {
    this.hasHadScenario = true;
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
      unmatched: new Set(),
      arrivals: new Arrivals(),
      closed: false,
    });
  }

  readToEnd({ arrivals }: Scenario): Promise<void> {
    return arrivals.readToEnd(Math.min(this.#settings.timeout, LONGEST_LAST_UPLOAD));
  }

  /** A retry that came after the scenario would be taken for the next one's call, so it gets time to come now. */
  async finish(scenario: Scenario): Promise<void> {
    if (scenario.closed) return;
    const window = this.#settings.retryWindow;
    const began = Date.now();
    if (this.#release(scenario) > 0) scenario.lastFault = began;
    const left = (): number =>
      Math.min(scenario.lastFault + window, began + window * LONGEST_FINISH_IN_WINDOWS) - Date.now();
    while (left() > 0) await sleep(left());
    // From here on no call begins in this scenario, so its worker has heard of all when it gets the answer.
    if (this.current === scenario) this.current = undefined;
    await this.readToEnd(scenario);
    this.close(scenario);
  }

  close(scenario: Scenario): void {
    if (scenario.closed) return;
    scenario.closed = true;
    this.#release(scenario);
    this.#leftFailing = scenario.failing;
    if (this.current === scenario) this.current = undefined;
  }

  #release(scenario: Scenario): number {
    scenario.ending = true;
    return [...scenario.waiting].map((release) => release()).length;
  }

  /** Fails the scenario, if it still runs. */
  trouble(scenario: Scenario | undefined, text: string, id?: number): void {
    const [line = ''] = text.split('\n');
    this.#log(`error: ${line}`);
    if (scenario && !scenario.closed) return scenario.notify({ type: 'trouble', text, id });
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
      if (scenario) noteOutcome(scenario, keyOf(raw), outcome);
      this.#log(`${headline(raw)}: ${shownOutcome(outcome)}`);
    };
    const isRetry = !taken && scenario?.ending && this.#isRetry(scenario, call);
    if (!taken && !isRetry) scenario?.unmatched.add(keyOf(call));
    const responder = new Responder(response, scenario, end);
    const isSound = taken?.turn.kind === 'reply' && !isRetried(taken.turn.reply.status);
    if (scenario?.ending && !isSound) {
      if (!taken && !isRetry) this.trouble(scenario, this.#unmatched(scenario, call, ENDED.status), id);
      return responder.send(ENDED);
    }
    const fail = (status: number, text: string): Reply => {
      this.trouble(scenario, text, id);
      return textReply(status, text);
    };
    if (!taken) return responder.send(fail(501, this.#unmatched(scenario, call, 501)));
    const { turn } = taken;
    if (turn.kind === 'hang') return responder.hang();
    if (turn.kind === 'drop') return responder.drop(turn.delay);
    if (turn.kind === 'reply') return responder.send(turn.reply);
    const threw = ({ message }: Error): Reply =>
      fail(500, `The standing stub of "${this.#name}" for ${headline(raw)} threw: ${message}`);
    await responder.send((await responder.patiently(() => taken.ask(id)).catch(threw)) ?? ENDED);
  }

  /** Of a call that no stub took: it repeats one that failed, whose stub is used up or which was reported already. */
  #isRetry({ failing, unmatched, stubs }: Scenario, call: HttpCall): boolean {
    if (unmatched.has(keyOf(call))) return true;
    const failed = [...failing].some((key) => withoutQuery(key) === withoutQuery(keyOf(call)));
    return failed && (stubs.describes(call) || this.#standing.describes(call));
  }

  #unmatched(scenario: Scenario | undefined, call: HttpCall, status: number): string {
    const [nearest] = [...(scenario?.stubs.refusalsOf(call) ?? []), ...this.#standing.refusalsOf(call)].sort(
      (a, b) => a.distance - b.distance,
    );
    const stub = `on(${JSON.stringify(headline(call).split('?')[0]).replaceAll('"', "'")}).reply(200, {})`;
    const advice = scenario
      ? `If the call is right, stub it before it is made: await ${this.#name}.${stub}\nA call at the application's start needs the option \`standing\`.`
      : `No scenario is running. Stub a call at the start with httpService({ standing: (stubs) => stubs.${stub} })`;
    return [
      `No stub of "${this.#name}" matches ${headline(call)}, so the application got a ${status}.`,
      ...(scenario?.ending ? ['The call came as the scenario was ending.'] : []),
      ...(nearest ? [`The nearest stub is ${nearest.describe()}`] : []),
      ...(this.#leftFailing.has(keyOf(call))
        ? ['The scenario before left this call failing. If this is its retry, raise the option retryWindow.']
        : []),
      advice,
    ].join('\n');
  }
}
