import { randomUUID } from 'node:crypto';
import { rm, writeFile } from 'node:fs/promises';
import { test, type TestInfo } from '@playwright/test';
import { attach } from '../engine/evidence/attach.js';
import { addEvidence, failedRecordingOf } from '../engine/evidence/add-evidence.js';
import type { EventRecord } from '../record/evidence.js';
import { MAIL_PREVIEW_TYPE, type MailPreview } from '../record/record.js';
import { oneLine } from '../support/text.js';
import { showAddress } from './criteria.js';
import type { Inbox } from './inbox.js';
import { withInlineImages } from './message/display.js';
import { parseMessage } from './message/message.js';
import type { MailMessage } from './message/types.js';
import { describeRefusal } from './server/post-office.js';

/** Playwright's runner holds an attached body until the run ends, so a larger mail goes by way of a file. */
const LARGEST_IN_MEMORY = 32 * 1024;
const MOST_EVENTS = 20;
const MOST_UNSEEN_ATTACHED = 3;

const attached = new WeakSet<MailMessage>();

/** Attaches each mail to the current step, as a preview and as a file for a mail program. */
export async function attachMails(messages: MailMessage[]): Promise<void> {
  for (const message of messages) {
    attached.add(message);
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

/** Lists the latest mail of a scenario that failed, and attaches the last few that no step has. */
export async function addMailEvidence(testInfo: TestInfo, { journal, messages }: Inbox): Promise<void> {
  const recording = failedRecordingOf(testInfo);
  if (!recording) return;
  const parsed = new Map(
    journal.filter(({ notice }) => notice.type === 'mail').map((entry, at) => [entry, messages[at]]),
  );
  const events: EventRecord[] = [];
  const unseen: MailMessage[] = [];
  for (const entry of journal.slice(-MOST_EVENTS)) {
    const { time, notice } = entry;
    if (notice.type === 'refusal') {
      events.push({
        time,
        kind: 'mail',
        text: `Refused for ${notice.refusal.to.join(', ')}: ${describeRefusal(notice.refusal)}`,
        error: true,
      });
      continue;
    }
    const message = parsed.get(entry) ?? (await parseMessage(notice.raw, notice.envelope).catch(() => undefined));
    const about = message
      ? `"${oneLine(message.subject)}" from ${showAddress(message.from)}`
      : 'A mail that cannot be read';
    events.push({ time, kind: 'mail', text: `${about} to ${notice.envelope.to.join(', ')}` });
    if (message && !attached.has(message)) unseen.push(message);
  }
  addEvidence(recording, { events, moreEvents: journal.length - events.length });
  await attachMails(unseen.slice(-MOST_UNSEEN_ATTACHED));
}

async function attachEml(title: string, raw: Buffer): Promise<void> {
  const contentType = 'message/rfc822';
  if (raw.length <= LARGEST_IN_MEMORY) return attach.data(title, raw, contentType);
  const path = test.info().outputPath(`${randomUUID()}.eml`);
  await writeFile(path, raw);
  await attach.file(path, { title, contentType }).finally(() => rm(path));
}
