import type { TestInfo } from '@playwright/test';
import { noteAssertion } from '../engine/current-step.js';
import { ledgerOf } from '../engine/verdict/ledger.js';
import { BOOLEAN, checkKeys, checkValue, MILLISECONDS, wholeNumber } from '../support/option-checks.js';
import { callOf, checkCallsEnded, errorAt, tracked, type Call } from '../fakes/fixture-calls.js';
import { matcherOf, SEARCH_RULES } from './criteria.js';
import type { Settings } from './options.js';
import { ScenarioCalls } from './scenario-calls.js';
import type { StartedService } from './server/start.js';
import { buildStub } from './stub-builder.js';
import type { CallWait, HttpCall, HttpService } from './types.js';
import { CallAccount } from './call-account.js';

/** One worker's fixture. It outlives scenarios, and each call goes to the one that is running. */
export interface ServiceClient {
  service: HttpService;
  /** Begins a scenario, and returns what ends it. */
  begin(testInfo: TestInfo): Promise<() => Promise<void>>;
  /** Comes before a scenario's end, so that the end reports the calls that are made while it waits for retries. */
  finish(testInfo: Pick<TestInfo, 'status'>): Promise<void>;
  /** The application has started during a scenario, to which its calls so far do not belong. */
  forgetStartUp(): Promise<void>;
}

export function serviceClient(
  name: string,
  { channel, ...endpoint }: StartedService,
  settings: Settings,
): ServiceClient {
  let current: { scenario: ScenarioCalls; calls: Set<Call> } | undefined;
  const patience = settings.timeout;

  const callTo = (method: keyof HttpService): Call => callOf(`${name}.${method}()`, service[method]);

  function running(call: Call): NonNullable<typeof current> {
    if (current) return current;
    throw errorAt(
      call,
      `${call.name} was called while no scenario is running. Stubs and calls belong to one scenario, so call it in a ` +
        'test, a step or beforeEach. For a stub that holds throughout, use httpService({ standing }).',
    );
  }

  async function run<T>(
    method: keyof HttpService,
    work: (scenario: ScenarioCalls, call: Call) => Promise<T>,
  ): Promise<T> {
    const call = callTo(method);
    const { scenario, calls } = running(call);
    return await tracked(calls, call, () => work(scenario, call));
  }

  function wait<Json>(
    method: 'waitFor' | 'waitForNext' | 'waitForMany',
    count: number,
    route: string,
    given: CallWait,
  ): Promise<HttpCall<Json>[]> {
    noteAssertion();
    return run(method, (scenario, call) => {
      checkValue(`The count of ${call.name}`, count, wholeNumber(1, 1_000_000));
      checkKeys(call.name, given, { ...SEARCH_RULES, timeout: MILLISECONDS });
      const { timeout: milliseconds = settings.timeout, ...criteria } = given;
      const search = { matcher: matcherOf(route, criteria), unseen: method === 'waitForNext', milliseconds, patience };
      return scenario.waitFor(call, search, count, method === 'waitForMany') as Promise<HttpCall<Json>[]>;
    });
  }

  const first = <Json>([call]: HttpCall<Json>[]): HttpCall<Json> => call as HttpCall<Json>;

  const service: HttpService = {
    ...endpoint,
    on(route, criteria = {}) {
      const call = callTo('on');
      const { scenario } = running(call);
      try {
        return buildStub(route, criteria, settings.maxSize, (stub) => scenario.register(stub));
      } catch (error) {
        throw errorAt(call, (error as Error).message);
      }
    },
    waitFor: <Json>(route: string, given = {}) => wait<Json>('waitFor', 1, route, given).then(first),
    waitForNext: <Json>(route: string, given = {}) => wait<Json>('waitForNext', 1, route, given).then(first),
    waitForMany: (count, route, given = {}) => wait('waitForMany', count, route, given),
    expectNone(route, given) {
      noteAssertion();
      return run('expectNone', (scenario, call) => {
        checkKeys(call.name, given ?? {}, { ...SEARCH_RULES, within: MILLISECONDS, unseen: BOOLEAN });
        checkValue(`\`within\` of ${call.name}`, given?.within, MILLISECONDS);
        const { within: milliseconds, unseen = false, ...criteria } = given;
        return scenario.expectNone(call, { matcher: matcherOf(route, criteria), unseen, milliseconds, patience });
      });
    },
    received: <Json>(route = '* /*', criteria = {}) =>
      run('received', (scenario, call) => {
        checkKeys(call.name, criteria, SEARCH_RULES);
        return scenario.received(matcherOf(route, criteria), patience) as Promise<HttpCall<Json>[]>;
      }),
  };

  return {
    service,
    async finish({ status }) {
      // A wait without its `await` fails the scenario, and must not get the time to end unnoticed.
      if (current?.calls.size !== 0) return;
      // If the service is gone, the end says so.
      await current.scenario.finish(status === 'passed' ? patience : undefined).catch(() => undefined);
    },
    async forgetStartUp() {
      await current?.scenario.sync();
      for (const [id, { standing }] of current?.scenario.exchanges ?? [])
        if (standing) current?.scenario.exchanges.delete(id);
    },
    async begin(testInfo) {
      const account = new CallAccount(name, testInfo);
      const own = (current = { scenario: new ScenarioCalls(name, channel, account.fail), calls: new Set<Call>() });
      const { scenario, calls } = own;
      const settle = async (): Promise<void> => {
        if (current !== own) return;
        await scenario.sync().catch(account.fail);
        if (testInfo.status === 'passed') await scenario.awaitFunctions(settings.timeout);
        account.settle([...scenario.exchanges.values()]);
      };
      ledgerOf(testInfo).askBeforeVerdict(settle);
      await scenario.sync();
      return async () => {
        const unfinished = new Set(calls);
        await settle();
        current = undefined;
        await scenario.close().catch(() => undefined);
        checkCallsEnded(unfinished, testInfo.status, `"${name}" did not answer.`);
      };
    },
  };
}
