/** Turns `on(route).reply(...)` into a plan, which is plain data, and the functions that go with it. */
import { validateHeaderName, validateHeaderValue } from 'node:http';
import {
  checkKeys,
  checkValue,
  isPlainObject,
  MILLISECONDS,
  wholeNumber,
  type Rule,
} from '../support/option-checks.js';
import { CRITERIA_RULES, matcherOf } from './criteria.js';

import type { Reply, StubPlan, Turn } from './service-calls.js';
import type { AwaitableStub, CallCriteria, HttpCall, HttpReply, HttpStub, ReplyOptions } from './types.js';

type MakeReply = (call: HttpCall) => Promise<Reply>;

export interface BuiltStub {
  plan: StubPlan;
  /** By the number of the turn. */
  functions: Map<number, MakeReply>;
}

const STATUS = wholeNumber(200, 599);
const TIMES = wholeNumber(1, 1_000_000);
const DELAY: Rule = [MILLISECONDS[0].replace('above', 'at least'), (value) => value === 0 || MILLISECONDS[1](value)];
const HEADERS: Rule = [
  'an object of strings',
  (value) =>
    isPlainObject(value) &&
    Object.values(value as object)
      .flat()
      .every((item) => typeof item === 'string'),
];

function replyFrom({ status = 200, body, headers = {}, delay }: HttpReply, maxSize: number): Reply {
  if (body instanceof Promise) throw new Error("A reply's body is a promise. Await it first.");
  const [type, bytes] =
    body === undefined
      ? [undefined, Buffer.alloc(0)]
      : body instanceof Uint8Array || body instanceof ArrayBuffer
        ? ['application/octet-stream', Buffer.from(new Uint8Array(body))]
        : typeof body === 'string'
          ? ['text/plain; charset=utf-8', Buffer.from(body)]
          : ['application/json', Buffer.from(JSON.stringify(body))];
  if (bytes.length > maxSize)
    throw new Error(`A reply has ${bytes.length} bytes, and the service's maxSize is ${maxSize}.`);
  for (const [name, values] of Object.entries(headers)) {
    validateHeaderName(name);
    for (const value of [values].flat()) validateHeaderValue(name, value);
  }
  const own = Object.entries(headers).map(([name, value]) => [name.toLowerCase(), value] as const);
  return { status, headers: { ...(type && { 'content-type': type }), ...Object.fromEntries(own) }, body: bytes, delay };
}

function makerOf(first: unknown, body: unknown, options: ReplyOptions, maxSize: number): MakeReply | undefined {
  const { headers, delay } = options;
  if (typeof first === 'function') {
    return async (call) => {
      const reply = (await first(call)) as HttpReply;
      checkKeys("a stub's function", reply, {
        status: STATUS,
        body: ['anything', () => true],
        headers: HEADERS,
        delay: DELAY,
      });
      return replyFrom({ delay, ...reply, headers: { ...headers, ...reply.headers } }, maxSize);
    };
  }
  if (typeof body !== 'function') return undefined;
  return async (call) => replyFrom({ status: first as number, body: await body(call), headers, delay }, maxSize);
}

let lastId = 0;

/** `register` gets the stub after each turn that is added, and is done once the service has it. */
export function buildStub(
  route: string,
  criteria: CallCriteria,
  maxSize: number,
  register: (stub: BuiltStub) => Promise<void>,
): HttpStub {
  checkKeys('on()', criteria, CRITERIA_RULES);
  matcherOf(route, criteria);
  const built: BuiltStub = {
    plan: { id: ++lastId, route, criteria: structuredClone(criteria), turns: [] },
    functions: new Map(),
  };
  const add = (turn: Turn): AwaitableStub => {
    built.plan.turns.push(turn);
    return Object.assign(register(built).then(), stub);
  };

  const stub: HttpStub = {
    reply(first: unknown, ...rest: unknown[]) {
      const [body, options = {}] = (typeof first === 'function' ? [undefined, ...rest] : rest) as [
        HttpReply['body'],
        ReplyOptions?,
      ];
      if (typeof first !== 'function') checkValue('The status in reply()', first, STATUS);
      checkKeys('reply()', options, { times: TIMES, headers: HEADERS, delay: DELAY });
      const { times, headers, delay } = options;
      const make = makerOf(first, body, options, maxSize);
      if (!make)
        return add({
          kind: 'reply',
          times,
          reply: replyFrom({ status: first as number, body, headers, delay }, maxSize),
        });
      built.functions.set(built.plan.turns.length, make);
      return add({ kind: 'ask', times });
    },
    drop(options = {}) {
      checkKeys('drop()', options, { times: TIMES, delay: DELAY });
      return add({ kind: 'drop', ...options });
    },
    hang(options = {}) {
      checkKeys('hang()', options, { times: TIMES });
      return add({ kind: 'hang', ...options });
    },
  };
  return stub;
}
