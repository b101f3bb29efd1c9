import MailComposer from 'nodemailer/lib/mail-composer';
import { parseMessage } from '../../../framework/mail/message/message.js';

/** A mail in a shape that real senders use. The samples are model-written and model-labelled. */
export interface Sample {
  name: string;
  subject: string;
  text?: string;
  html?: string;
  /** What a reader would type, or `null` for a mail without a one-time code. */
  code: string | null;
  /** By the label that a reader would ask for. `null`: no such link. */
  links?: Record<string, string | null>;
}

/** As it arrives: encoded by a real sender's library, then parsed. */
export async function arrived({ subject = 'Hello', text, html }: Partial<Sample>) {
  const mail = new MailComposer({ from: 'shop@shop.test', to: 'ann@shop.test', subject, text, html });
  return parseMessage(await mail.compile().build());
}

/** What `read` gives, or `null` if it refuses. */
export function orNull(read: () => string) {
  try {
    return read();
  } catch (error) {
    if (!/^The mail /.test((error as Error).message)) throw error;
    return null;
  }
}
