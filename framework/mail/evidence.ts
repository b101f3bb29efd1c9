import { randomUUID } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { test } from '@playwright/test';
import { attach } from '../engine/attach.js';
import { MAIL_PREVIEW_TYPE, type MailPreview } from '../record/record.js';
import { showAddress } from './criteria.js';
import { withInlineImages } from './message/display.js';
import type { MailMessage } from './message/types.js';
import { oneLine } from './text.js';

/** Playwright's runner holds an attached body until the run ends, so a larger mail goes by way of a file. */
const LARGEST_IN_MEMORY = 32 * 1024;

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
    await attachEml(`${title}.eml`, message.raw);
  }
}

async function attachEml(title: string, raw: Buffer): Promise<void> {
  const contentType = 'message/rfc822';
  if (raw.length <= LARGEST_IN_MEMORY) return attach.data(title, raw, contentType);
  const path = test.info().outputPath(`${randomUUID()}.eml`);
  await writeFile(path, raw);
  await attach.file(path, { title, contentType }).finally(() => rm(path));
}
