/** Waits for what the application does with a mail in its mailbox. */
import { checkKeys, checkValue, MILLISECONDS, SOME_TEXT } from '../../support/option-checks.js';
import { Disappointment, type Call } from '../../fakes/fixture-calls.js';
import { list, quote } from '../../support/text.js';
import { mailboxOf } from '../address.js';
import type { Fate } from '../inbox-calls.js';
import { decodeFolder, encodeFolder } from '../mailboxes/folder-names.js';
import { isMessage } from '../message/message.js';
import type { MailMessage } from '../message/types.js';
import type { Settings } from '../options.js';
import type { ScenarioMail } from '../scenario-mail.js';
import { checkHasMailboxes } from './deliver.js';

export type Wanted = 'read' | 'moved' | 'deleted';

function holds({ read, places }: Fate, wanted: Wanted, to: string | undefined): boolean {
  if (wanted !== 'moved') return wanted === 'read' ? read : places.length === 0;
  const folders = places.map(({ folder }) => folder);
  return !folders.includes('INBOX') && (to === undefined ? folders.length > 0 : folders.includes(encodeFolder(to)));
}

function described(address: string, { read, places }: Fate): string {
  const where = places.map(
    ({ folder, flagged }) => `in ${decodeFolder(folder)}${flagged ? ' (marked for deletion, but not expunged)' : ''}`,
  );
  return `For ${address}, it is ${read ? 'read' : 'unread'}, and ${where.join(' and ') || 'deleted'}.`;
}

export async function waitUntil(
  scenario: ScenarioMail,
  settings: Settings,
  call: Call,
  wanted: Wanted,
  message: MailMessage,
  options: { to?: string; mailbox?: string; timeout?: number },
): Promise<void> {
  checkHasMailboxes(settings);
  checkValue(`The first argument of ${call.name}`, message, [
    'a mail, such as `await mail.deliver()` gives',
    isMessage,
  ]);
  checkKeys(call.name, options, {
    timeout: MILLISECONDS,
    mailbox: SOME_TEXT,
    ...(wanted === 'moved' && { to: SOME_TEXT }),
  });
  const { to, timeout = settings.timeout } = options;
  const { inbox } = scenario;
  const id = inbox.tracking.ids.get(message);
  if (id === undefined)
    throw new Error(`The mail ${quote(message.subject)} was not delivered or received in this scenario.`);

  await inbox.request('sync', {});
  const mailboxes = [...(inbox.tracking.fates.get(id)?.keys() ?? [])];
  const [address = '', another] = options.mailbox ? [mailboxOf(scenario.recipient(options.mailbox))] : mailboxes;
  if (another || !mailboxes.includes(address)) {
    throw new Error(
      `The mail ${quote(message.subject)} went to the mailboxes of ${mailboxes.join(', ')}. Name one of them, with \`mailbox\`.`,
    );
  }
  const history = (): Fate[] => inbox.tracking.fates.get(id)?.get(address) ?? [];
  const what = `the mail ${quote(message.subject)} to be ${wanted}${to === undefined ? '' : ` to ${to}`}`;
  const instead = (): string => {
    const [visits = 'No client has logged in during this scenario. One may have been connected before.'] = list(
      'Meanwhile:',
      [...inbox.visits],
    );
    return `${history()
      .slice(-1)
      .map((fate) => described(address, fate))
      .join('')}\n\n${visits}`;
  };
  call.progress = () => `It was waiting for ${what}.\n${instead()}`;
  // A folder that it has passed through counts, so that a wait cannot come too late.
  if (await inbox.until(timeout, () => history().find((fate) => holds(fate, wanted, to)))) return;
  throw new Disappointment(`Expected ${what} within ${timeout} ms.\n${instead()}`);
}
