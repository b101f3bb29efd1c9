import { list, quote } from '../support/text.js';
import { counted } from '../support/counted.js';
import { misses, showAddress, type Check } from './criteria.js';
import type { Inbox } from './inbox.js';
import type { MailMessage } from './message/types.js';
import { describeRefusal } from './server/post-office.js';

export function headline({ subject, from, envelope }: MailMessage): string {
  return `${quote(subject)} from ${showAddress(from) || 'nobody'} to ${envelope.to.join(', ')}`;
}

/** The scenario's mails, those that fail the fewest criteria first. */
export function nearestFirst({ messages }: Inbox, checks: Check[]): { message: MailMessage; failed: string[] }[] {
  return messages
    .map((message) => ({ message, failed: misses(checks, message) }))
    .sort((a, b) => a.failed.length - b.failed.length);
}

/** What happened instead of the mail that a wait was for. */
export function whatHappened(inbox: Inbox, checks: Check[]): string {
  const arrived = nearestFirst(inbox, checks).map(({ message, failed }) =>
    [headline(message), ...(failed.length ? failed : ['it matches'])].join('\n    - '),
  );
  return [
    ...(arrived.length ? [] : ['No mail at all has arrived for this scenario.']),
    ...list(`${counted(arrived.length, 'mail')} arrived for this scenario:`, arrived),
    ...list(
      'The server refused:',
      inbox.refusals.map((refusal) => `a mail to ${refusal.to.join(', ')}: ${describeRefusal(refusal)}`),
    ),
    ...list("Mail went to a setup test's address, which a scenario sees only after mail.watch(address):", [
      ...new Set(inbox.unclaimed.map(({ envelope }) => envelope.to.join(', '))),
    ]),
    ...list('Meanwhile on the server, for no scenario in particular:', inbox.strays),
  ].join('\n\n');
}
