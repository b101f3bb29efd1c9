import type { TestInfo } from '@playwright/test';
import { noteAssertion } from '../engine/current-step.js';
import {
  BOOLEAN,
  checkKeys,
  checkValue,
  MILLISECONDS,
  SOME_TEXT,
  wholeNumber,
  type Rule,
} from '../support/option-checks.js';
import { callOf, errorAt, tracked, type Call } from '../fakes/fixture-calls.js';
import { AddressBook, INDEPENDENT, type Standing } from './address.js';
import { CRITERIA_RULES, type MailCriteria } from './criteria.js';
import { addMailEvidence } from './evidence.js';
import type { Wanted } from './inbound/fates.js';
import type { Fault } from './inbox-calls.js';
import { Inbox, Tracking } from './inbox.js';
import type { Mail, MailRejection, MailWait } from './mail-types.js';
import type { MailMessage } from './message/types.js';
import type { Settings } from './options.js';
import { ScenarioMail } from './scenario-mail.js';
import type { StartedServer } from './server/start.js';

const TIMES = { times: wholeNumber(1, 1_000_000) };
const REJECTION = { ...TIMES, code: wholeNumber(400, 599), text: SOME_TEXT };

/** The key of what only the ready stages may ask of the fixture. */
export const NARROW = Symbol('narrow');

export interface Narrowing {
  [NARROW](message: MailMessage, criteria: MailCriteria[]): Promise<MailMessage>;
}

/** One worker's `mail` fixture. It outlives scenarios, and each call goes to the one that is running. */
export interface MailClient {
  mail: Mail;
  /** Opens an inbox for a scenario, and returns what ends it. A journey goes on with the last one's addresses. */
  begin(continuesJourney?: boolean, inJourney?: boolean, standing?: Standing): Promise<ScenarioMail['end']>;
  /** An application has started during a scenario, and the folders that it made are not that scenario's. */
  keepFolders(): Promise<void>;
  /** Tells the report of the running scenario's mail, if that has failed. */
  addEvidence(testInfo: TestInfo): Promise<void>;
}

export function mailClient({ channel, ...endpoint }: StartedServer, settings: Settings): MailClient {
  let current: ScenarioMail | undefined;
  let lastBook: AddressBook | undefined;
  let tracking = new Tracking();

  const callTo = (method: keyof Mail): Call => callOf(`mail.${method}()`, mail[method]);

  function running(call: Call): ScenarioMail {
    if (current) return current;
    throw errorAt(
      call,
      `${call.name} was called while no scenario is running. Addresses and mail belong to one scenario, so call it in ` +
        'a test, a step or beforeEach, and not in beforeAll or while a resource starts.',
    );
  }

  async function run<T>(method: keyof Mail, work: (scenario: ScenarioMail, call: Call) => Promise<T>): Promise<T> {
    const call = callTo(method);
    const scenario = running(call);
    return await tracked(scenario.calls, call, () => work(scenario, call));
  }

  function wait(
    method: 'waitFor' | 'waitForNext' | 'waitForMany',
    count: number,
    given: MailWait,
  ): Promise<MailMessage[]> {
    noteAssertion();
    return run(method, (scenario, call) => {
      checkValue(`The count of ${call.name}`, count, wholeNumber(1, 1_000_000));
      checkKeys(call.name, given, { ...CRITERIA_RULES, timeout: MILLISECONDS });
      const { timeout: milliseconds = settings.timeout, ...criteria } = given;
      const search = { criteria: [criteria], count, milliseconds, unseen: method === 'waitForNext' };
      return scenario.waitFor(call, search, method === 'waitForMany');
    });
  }

  function fault(method: keyof Mail, given: object, rules: Record<string, Rule>, make: () => Fault): Promise<void> {
    return run(method, (scenario, call) => {
      checkKeys(call.name, given, rules);
      return scenario.addFault(call, make());
    });
  }

  function rejection(address: string, at: 'recipient' | 'data', given: MailRejection, usual: number): Fault {
    const { code = usual, times = Infinity } = given;
    const text =
      given.text ??
      (code < 500 ? 'Try again later' : code === 550 && at === 'recipient' ? 'No such user' : 'Message rejected');
    return { kind: 'reject', address, at, code, text, times };
  }

  function waitUntil(method: keyof Mail, wanted: Wanted, message: MailMessage, options: object): Promise<void> {
    noteAssertion();
    return run(method, async (scenario, call) =>
      (await import('./inbound/fates.js')).waitUntil(scenario, settings, call, wanted, message, options),
    );
  }

  const first = ([message]: MailMessage[]): MailMessage => message as MailMessage;

  const mail: Mail & Narrowing = {
    ...endpoint,
    address(name) {
      const call = callTo('address');
      if (typeof name === 'string' && name.trim() && !name.includes('@')) return running(call).book.handOut(name);
      throw errorAt(
        call,
        `mail.address() takes a name without an @, such as 'alice', but it was given ${JSON.stringify(name)}.`,
      );
    },
    watch: (address) => run('watch', (scenario, call) => scenario.watch(call, address)),

    waitFor: (given = {}) => wait('waitFor', 1, given).then(first),
    waitForNext: (given = {}) => wait('waitForNext', 1, given).then(first),
    waitForMany: (count, given = {}) => wait('waitForMany', count, given),
    [NARROW](message, criteria) {
      noteAssertion();
      return run('waitForNext', (scenario, call) => {
        for (const each of criteria) checkKeys('this step', each, CRITERIA_RULES);
        return scenario.narrow(call, message, criteria);
      }).then(first);
    },
    expectNone(given) {
      noteAssertion();
      return run('expectNone', (scenario, call) => {
        checkKeys(call.name, given, { ...CRITERIA_RULES, within: MILLISECONDS, unseen: BOOLEAN });
        const { within: milliseconds, unseen = false, ...criteria } = given;
        checkValue(`\`within\` of ${call.name}`, milliseconds, MILLISECONDS);
        return scenario.expectNone(call, criteria, { unseen, milliseconds });
      });
    },
    received: (criteria = {}) =>
      run('received', (scenario, call) => {
        checkKeys(call.name, criteria, CRITERIA_RULES);
        return scenario.received(call, criteria);
      }),
    refusals: () =>
      run('refusals', async ({ inbox }) => {
        await inbox.request('sync', {});
        return [...inbox.refusals];
      }),

    deliver: (draft) =>
      run('deliver', async (scenario) => (await import('./inbound/deliver.js')).deliver(scenario, settings, draft)),
    reply: (message, reply) =>
      run('reply', async (scenario) =>
        (await import('./inbound/deliver.js')).reply(scenario, settings, message, reply),
      ),
    waitUntilRead: (message, options = {}) => waitUntil('waitUntilRead', 'read', message, options),
    waitUntilMoved: (message, options = {}) => waitUntil('waitUntilMoved', 'moved', message, options),
    waitUntilDeleted: (message, options = {}) => waitUntil('waitUntilDeleted', 'deleted', message, options),

    rejectRecipient: (to, given = {}) =>
      fault('rejectRecipient', given, REJECTION, () => rejection(to, 'recipient', given, 550)),
    failTemporarily: (to, given = {}) =>
      fault('failTemporarily', given, TIMES, () => rejection(to, 'recipient', { times: given.times ?? 1 }, 451)),
    rejectAfterData: (to, given = {}) =>
      fault('rejectAfterData', given, REJECTION, () => rejection(to, 'data', given, 554)),
    delay: (address, milliseconds, given = {}) =>
      fault('delay', given, TIMES, () => {
        checkValue('The time of mail.delay()', milliseconds, MILLISECONDS);
        return { kind: 'delay', address, milliseconds, times: given.times ?? Infinity };
      }),
    dropConnection: (address, given = {}) =>
      fault('dropConnection', given, TIMES, () => ({ kind: 'drop', address, times: given.times ?? Infinity })),
    clearFaults: () => run('clearFaults', ({ inbox }) => inbox.request('clearFaults', {})),
  };

  return {
    mail,
    keepFolders: async () => void (settings.imap && (await current?.inbox.request('keepFolders', {}))),
    addEvidence: async (testInfo) => current && addMailEvidence(testInfo, current.inbox),
    async begin(continuesJourney, inJourney = false, standing = INDEPENDENT) {
      if (!continuesJourney) tracking = new Tracking();
      const inbox = new Inbox(channel, tracking);
      if (continuesJourney && lastBook) await inbox.request('takeOver', { token: lastBook.token, standing });
      else lastBook = new AddressBook(await inbox.request('token', { inJourney, standing }), settings.domain);
      const scenario = (current = new ScenarioMail(inbox, lastBook, settings, standing));
      return (testInfo) => {
        current = undefined;
        scenario.end(testInfo);
      };
    },
  };
}
