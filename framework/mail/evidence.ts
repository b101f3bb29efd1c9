import { attach } from '../scenario/attach.js';
import { MAIL_PREVIEW_TYPE, type MailPreview } from '../scenario/record.js';
import { showAddress } from './criteria.js';
import { withInlineImages } from './message/display.js';
import type { MailMessage } from './message/types.js';
import { oneLine } from './text.js';

/** Attaches each mail to the current step, as a preview and as a file for a mail program. */
export async function attachMails(messages: MailMessage[]): Promise<void> {
  for (const message of messages) {
    const preview: MailPreview = {
      from: showAddress(message.from),
      to: message.to.map(showAddress),
      cc: message.cc.map(showAddress),
      subject: message.subject,
      text: message.text,
      html: message.html ? withInlineImages(message) : undefined,
      attachments: message.attachments.map(({ filename, contentType, content }) => ({
        filename,
        contentType,
        size: content.length,
      })),
    };
    // A subject can hold a one-time code, and a secret that is cut short is no longer masked. So it stays whole or goes.
    const subject = oneLine(message.subject);
    const title = subject && subject.length <= 100 ? `mail ${subject}` : 'mail';
    await attach.data(title, JSON.stringify(preview), MAIL_PREVIEW_TYPE);
    await attach.data(`${title}.eml`, message.raw, 'message/rfc822');
  }
}
