/**
 * What an application needs to call the service.
 *
 * @example
 * command({ scope: 'slot', needs: { payments }, run, env: ({ payments }) => ({ PAYMENTS_URL: payments.url }) });
 */
export interface HttpEndpoint {
  /** `http://127.0.0.1:PORT`, without a slash at the end. It is the proxy's address too. */
  readonly url: string;
  readonly host: string;
  readonly port: number;
  /** The certificate, in PEM, of the authority that signs for the hosts behind the proxy. */
  readonly ca: string;
  readonly caFile: string;
  /** The variables that make most programs send their calls through the proxy, and trust `ca`. */
  readonly proxyEnv: Record<string, string>;
}

/**
 * A request that the application made.
 *
 * @example
 * const call = await payments.waitFor('POST /charges');
 * expect(call.json).toEqual({ amount: 1250 });
 */
export interface HttpCall<Json = unknown> {
  /** In capitals. */
  readonly method: string;
  /** The whole address, with the host that the application meant. */
  readonly url: string;
  /** Without the query, and still percent-encoded. */
  readonly path: string;
  /** The values of the route's `:names`, decoded. */
  readonly params: Record<string, string>;
  /** A name that comes several times has its values joined by commas. */
  readonly query: Record<string, string>;
  /** With names in lower case. */
  readonly headers: Record<string, string>;
  /** Unpacked, if it was compressed. */
  readonly body: Buffer;
  readonly text: string;
  /** `undefined` if the body is no JSON. */
  readonly json: Json;
  /** The fields of a form, URL-encoded or multipart, where a file gives its name. Empty for any other body. */
  readonly form: Record<string, string>;
}

/**
 * What a call must be like, beside its route. All that is given must hold.
 *
 * @example
 * payments.on('POST /charges', { query: { live: 'false' }, body: { amount: 1250 } }).reply(201);
 */
export interface CallCriteria {
  /** Each is the whole value, or a regular expression. */
  query?: Record<string, string | number | boolean | RegExp>;
  /** The same. Names can be in any letter case. */
  headers?: Record<string, string | number | RegExp>;
  /** An object is a part of the JSON or of the form, at any depth. A string matches where it occurs. */
  body?: string | RegExp | object;
}

/**
 * Which call to wait for, and how long.
 *
 * @example
 * await payments.waitFor('POST /refunds', { body: { charge: 'ch_1' }, timeout: 20_000 });
 */
export interface CallWait extends CallCriteria {
  where?: (call: HttpCall) => boolean;
  /** Milliseconds. The default is the service's `timeout`. */
  timeout?: number;
}

/** A string is text, bytes are bytes, and anything else is JSON. */
type ReplyBody = string | Uint8Array | object | number | boolean | null | undefined;

/**
 * What a stub's function returns.
 *
 * @example
 * payments.on('GET /charges/:id').reply(({ params }) => ({ status: 200, body: { id: params.id } }));
 */
export interface HttpReply {
  /** The default is 200. */
  status?: number;
  body?: ReplyBody;
  headers?: Record<string, string | string[]>;
  /** Milliseconds before the reply is sent. */
  delay?: number;
}

interface Times {
  /** How many calls get this. The default is one, and for a stub's last reply all the rest. */
  times?: number;
}

export type ReplyOptions = Times & Pick<HttpReply, 'headers' | 'delay'>;

/**
 * The replies to one kind of call, in the order in which they are given. Await it before the application calls.
 *
 * @example
 * await payments.on('POST /charges').reply(503, 'Busy', { times: 2 }).reply(201, { id: 'ch_1' });
 */
export interface HttpStub {
  /** Replies with this status and body: `.reply(201, { id: 'ch_1' }, { delay: 500 })`. */
  reply<Json = unknown>(
    status: number,
    body: (call: HttpCall<Json>) => ReplyBody | Promise<ReplyBody>,
    options?: ReplyOptions,
  ): AwaitableStub;
  reply(status: number, body?: ReplyBody, options?: ReplyOptions): AwaitableStub;
  /** Replies with what the function gives. If it throws, the scenario fails. */
  reply<Json = unknown>(
    make: (call: HttpCall<Json>) => HttpReply | Promise<HttpReply>,
    options?: ReplyOptions,
  ): AwaitableStub;
  /** Reads the call, and then closes the connection without a reply. */
  drop(options?: Times & Pick<HttpReply, 'delay'>): AwaitableStub;
  /** Reads the call and never replies, so that the application's own timeout strikes. */
  hang(options?: Times): AwaitableStub;
}

export type AwaitableStub = HttpStub & Promise<void>;

export interface Stubbing {
  /**
   * Begins a stub. A route is a method and a path, such as `GET /charges/:id`, `* /health` or `GET /files/*`. With
   * `https://host` before the path, it is for that host only. Of the stubs that match a call, the newest replies.
   *
   * @example
   * await payments.on('POST /charges').reply(201, { id: 'ch_1' });
   */
  on(route: string, criteria?: CallCriteria): HttpStub;
}

/**
 * The fixture of `httpService()`. Its stubs end with the running scenario, and it sees that scenario's calls alone.
 *
 * @example
 * await payments.on('POST /charges').reply(201, { id: 'ch_1' });
 * await page.getByRole('button', { name: 'Pay' }).click();
 * await payments.waitFor('POST /charges', { body: { amount: 1250 } });
 */
export interface HttpService extends HttpEndpoint, Stubbing {
  /**
   * The first call that matches, whether it has come already or comes in time.
   *
   * @example
   * const { json } = await payments.waitFor<{ amount: number }>('POST /charges');
   */
  waitFor<Json = unknown>(route: string, wait?: CallWait): Promise<HttpCall<Json>>;

  /**
   * The first call that matches and that no wait has returned yet.
   *
   * @example
   * const retry = await payments.waitForNext('POST /charges');
   */
  waitForNext<Json = unknown>(route: string, wait?: CallWait): Promise<HttpCall<Json>>;

  /**
   * Waits until `count` calls match, and returns all that match by then, oldest first.
   *
   * @example
   * const [first, second] = await payments.waitForMany(2, 'POST /charges');
   */
  waitForMany<Json = unknown>(count: number, route: string, wait?: CallWait): Promise<HttpCall<Json>[]>;

  /**
   * Fails if a matching call has come, or comes `within` so many milliseconds. With `unseen`, the calls that a wait has
   * returned do not count.
   *
   * @example
   * await payments.expectNone('POST /charges', { within: 500 });
   */
  expectNone(route: string, criteria: Omit<CallWait, 'timeout'> & { within: number; unseen?: boolean }): Promise<void>;

  /**
   * The matching calls so far, or without a route all of them. It waits only for the body of one that has begun.
   *
   * @example
   * expect(await payments.received('POST /charges')).toHaveLength(1);
   */
  received<Json = unknown>(route?: string, criteria?: Omit<CallWait, 'timeout'>): Promise<HttpCall<Json>[]>;
}
