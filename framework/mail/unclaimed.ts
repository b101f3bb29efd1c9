/** The application can keep an address from a setup test. A check for no mail must not pass by overlooking that mail. */
import { quote } from '../support/text.js';
import { areNamesakes, isFromSetup, sameAddress, type Standing } from './address.js';
import { checksFor, meets, type MailCriteria } from './criteria.js';
import type { Inbox } from './inbox.js';
import { parseMessage } from './message/message.js';

export const ADVICE_ON_SETUP_ADDRESS =
  'To check its mail, save the address in the setup test. Then `await mail.watch(address)` before the mail is sent, and give that address as `to`.';

/** Whether a check for mail `to` an address could mean a mail to these recipients. */
export function mayMean(to: string | undefined, recipients: string[], standing: Standing): boolean {
  return recipients.some(
    (address) => !to || sameAddress(address, to) || (isFromSetup(address, standing) && areNamesakes(address, to)),
  );
}

/** Throws if a mail that the scenario cannot see could be one that `criteria` mean. Their `to` is an address. */
export async function checkUnclaimed(
  callName: string,
  { unclaimed, messages }: Inbox,
  { to, ...rest }: MailCriteria,
  standing: Standing,
): Promise<void> {
  const checks = checksFor(rest);
  // An address that gets mail is in use, so a namesake from a setup test is somebody else.
  const isInUse = to && messages.some(({ envelope }) => envelope.to.some((address) => sameAddress(address, to)));
  for (const { envelope, raw } of [...unclaimed]) {
    const isMeant = isInUse ? envelope.to.some((each) => sameAddress(each, to)) : mayMean(to, envelope.to, standing);
    const isVisible = messages.some((message) => message.raw.equals(raw));
    if (!isMeant || (isVisible && (!to || isInUse))) continue;
    const message = await parseMessage(raw, envelope);
    if (!meets(checks, message)) continue;
    const address = envelope.to.find((each) => isFromSetup(each, standing));
    throw new Error(
      `${callName} cannot tell whether the mail ${quote(message.subject)} counts. It went to ${address}, which a ` +
        'setup test got from mail.address(). In this scenario, the same name gives another address.\n' +
        `${ADVICE_ON_SETUP_ADDRESS}\n` +
        'If you mean somebody else, give `to` a name that no setup test uses.',
    );
  }
}
