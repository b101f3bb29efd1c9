import { basename } from 'node:path';
import { test, type TestInfo } from '@playwright/test';
import type { AttachmentRecord } from '../../record/record.js';
import { recordingOf } from '../attempt-recording.js';
import { currentStep } from '../current-step.js';
import { UsageError } from '../usage-error.js';
import { warnOfUnknownOptions } from '../../support/unknown-options.js';

/** A body crosses to the runner as one string, and stays in its memory. A file does neither. */
const MAX_BODY_BYTES = 100 * 1024 * 1024;

type Content = { body: string | Uint8Array; contentType: string } | { path: string; contentType?: string };

function add(title: string, content: Content, inline: boolean): Promise<void> {
  const testInfo = test.info();
  const recording = recordingOf(testInfo);
  const name = recording?.attachmentName(title) ?? title;
  const entry = currentStep()?.entry;
  const note = (contentType: string): void => {
    const record: AttachmentRecord = { name, title, contentType, ...(inline && { inline }) };
    if (entry) (entry.attachments ??= []).push(record);
  };

  if ('body' in content) {
    const size = Buffer.byteLength(content.body);
    if (size > MAX_BODY_BYTES) {
      throw new UsageError(
        `The attachment "${title}" has ${size} bytes, and the limit is 100 MB. Write it to a file and use attach.file().`,
      );
    }
    const { body, contentType } = content;
    // Playwright's own reporters print text attachments.
    const printed = recording && typeof body === 'string' && contentType.startsWith('text/');
    testInfo.attachments.push({ name, contentType, body: Buffer.from(printed ? recording.mask(body) : body) });
    note(contentType);
    return Promise.resolve();
  }
  const copy = testInfo.attach(name, content).then(() => {
    note(testInfo.attachments.findLast((attachment) => attachment.name === name)?.contentType ?? '');
  });
  recording?.copies.push(copy.catch(() => undefined));
  // A promise of its own, so that a failed copy that nobody awaits is still an unhandled rejection.
  return copy.then();
}

/** Attaches text to the step that ran at `time`, or else to the last one before it. */
export function attachAt(testInfo: TestInfo, time: number, title: string, text: string): void {
  const recording = recordingOf(testInfo);
  const [name, contentType] = [recording?.attachmentName(title) ?? title, 'text/plain'];
  testInfo.attachments.push({ name, contentType, body: Buffer.from(text) });
  // A span is noted when its step ends, so a nested step comes before the one around it.
  const spans = [...(recording?.spans ?? [])];
  const [entry] =
    spans.find(([, [began, ended]]) => began <= time && time <= ended) ??
    spans.findLast(([, [, ended]]) => ended < time) ??
    [];
  if (entry) (entry.attachments ??= []).push({ name, title, contentType });
}

function imageType(bytes: Uint8Array): string {
  const start = Buffer.from(bytes.subarray(0, 12)).toString('latin1');
  if (start.startsWith('\x89PNG')) return 'image/png';
  if (start.startsWith('\xff\xd8')) return 'image/jpeg';
  if (start.startsWith('GIF8')) return 'image/gif';
  if (start.endsWith('WEBP')) return 'image/webp';
  throw new UsageError('attach.image() takes a PNG, JPEG, GIF or WebP image. For anything else, use attach.data().');
}

/**
 * Attaches evidence to the step that is running. Outside a step, it goes to the test.
 *
 * @example
 * await attach.json('the order', order);
 * await attach.image('the cover', await this.page.getByRole('img').screenshot());
 */
export const attach = {
  /** Attaches plain text: `attach.text('the query', sql)`. */
  text: (title: string, text: string): Promise<void> => add(title, { body: text, contentType: 'text/plain' }, false),

  /** Attaches a value as indented JSON: `attach.json('the order', order)`. */
  json(title: string, value: unknown): Promise<void> {
    const body = JSON.stringify(
      value ?? null,
      (_key, part: unknown) => (typeof part === 'bigint' ? String(part) : part),
      2,
    );
    return add(title, { body, contentType: 'application/json' }, false);
  },

  /** Attaches a copy of a file: `attach.file(await download.path(), { title: 'invoice.pdf' })`. */
  file: (path: string, options: { title?: string; contentType?: string } = {}): Promise<void> => {
    warnOfUnknownOptions('attach.file()', options, ['title', 'contentType']);
    return add(options.title ?? basename(path), { path, contentType: options.contentType }, false);
  },

  /** Shows an image in the step, from its bytes or its path: `attach.image('the chart', bytes)`. */
  image: (title: string, image: Uint8Array | string): Promise<void> =>
    add(title, typeof image === 'string' ? { path: image } : { body: image, contentType: imageType(image) }, true),

  /** Attaches anything else: `attach.data('export.csv', csv, 'text/csv')`. */
  data: (title: string, body: string | Uint8Array, contentType: string): Promise<void> =>
    add(title, { body, contentType }, false),
};
