import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import { extname } from 'node:path';
import type { TestResult } from '@playwright/test/reporter';
import { MAIL_PREVIEW_TYPE, type AttachmentRecord } from '../../framework/record/record.js';
import { MASK } from '../../framework/wording/formatter.js';
import { flag, slug } from '../model/building.js';
import { digest } from '../model/digest.js';
import type { Attachment, MailPreview } from '../model/report-types.js';
import { portablePath, withoutColours, type Context } from './context.js';
import { bodyOf } from './read-records.js';
import { MAIL_SHAPE } from './record-shapes.js';

export type Attached = TestResult['attachments'][number];

export const MAX_ATTACHMENT_BYTES = 200 * 2 ** 20;
const MAX_TEXT_IN_MODEL = 10_000;
const MAX_MAIL_PART = 1_000_000;

const EXTENSIONS: Record<string, string> = {
  'application/json': '.json',
  'application/pdf': '.pdf',
  'application/zip': '.zip',
  'image/gif': '.gif',
  'image/jpeg': '.jpg',
  'image/png': '.png',
  'image/svg+xml': '.svg',
  'image/webp': '.webp',
  'message/rfc822': '.eml',
  'text/csv': '.csv',
  'text/html': '.html',
  'video/webm': '.webm',
};

interface Source {
  attached: Attached;
  /** Absent for what Playwright or the user's own code attached. */
  record?: AttachmentRecord;
  attemptHasSecrets: boolean;
}

/** Describes an attachment, and notes the masked copy that the report's folder gets. */
export function attachmentOf({ attached, record, attemptHasSecrets }: Source, context: Context): Attachment {
  const { clean } = context;
  const type = mediaType(attached.contentType);
  const about = { title: clean(record?.title ?? attached.name), contentType: clean(attached.contentType) };
  const omit = (why: string): Attachment => {
    const place = attached.path ? `at ${portablePath(context.cwd, attached.path)}` : 'in its own reports';
    return { ...about, omitted: clean(`${why} Playwright keeps it ${place}.`) };
  };

  let body: Buffer;
  try {
    if (attached.path && statSync(attached.path).size > MAX_ATTACHMENT_BYTES) return omit('It is larger than 200 MB.');
    body = bodyOf(attached);
  } catch {
    return { ...about, omitted: 'Its file was gone when the report was written.' };
  }
  const mail = type === MAIL_PREVIEW_TYPE && mailPreviewIn(body, context);
  if (mail) return { ...about, inline: true, mail };

  const isMedia = /^(image|video|audio)\//.test(type);
  const encoding = isMedia && type !== 'image/svg+xml' ? undefined : encodingOf(body, type);
  let content = body;
  let text: string | undefined;
  if (encoding) {
    const original = withoutColours(body.toString(encoding));
    if (attemptHasSecrets && isEncoded(type, original))
      return omit('It is encoded, so a secret in it cannot be masked.');
    text = clean(original);
    if (text !== original) content = Buffer.from(text, encoding);
  } else if (!isMedia && context.hasSecrets && showsSecret(body, context)) {
    return omit('It holds a secret that cannot be masked.');
  }

  const extension = EXTENSIONS[type] ?? ownExtension(about.title, clean(attached.path)) ?? (encoding ? '.txt' : '.bin');
  const name = slug(about.title.replace(/\.\w+$/, '')).slice(0, 40) || 'file';
  const path = `attachments/${name}-${digest(content)}${extension}`;
  context.files.set(path, content === body && attached.path ? { copyOf: attached.path } : content);
  const shown = isMedia || type === 'message/rfc822' ? undefined : text?.replace(/^\ufeff/, '');
  return {
    ...about,
    size: content.length,
    path,
    inline: flag(record ? record.inline : type.startsWith('image/')),
    text: shown?.slice(0, MAX_TEXT_IN_MODEL),
    truncated: flag(shown && shown.length > MAX_TEXT_IN_MODEL),
  };
}

function mediaType(contentType: string): string {
  return contentType.replace(/;.*/s, '').trim().toLowerCase();
}

function ownExtension(...names: (string | undefined)[]): string | undefined {
  return names.map((name) => extname(name ?? '').toLowerCase()).find((extension) => /^\.[a-z\d]{1,8}$/.test(extension));
}

/** Text is known by its bytes, because Playwright calls a `.env` or `.log` file `application/octet-stream`. */
function encodingOf(body: Buffer, type: string): BufferEncoding | undefined {
  if (body[0] === 0xff && body[1] === 0xfe) return 'utf16le';
  if (type === 'application/pdf' || body.includes(0)) return undefined;
  if (isUtf8(body)) return 'utf8';
  return /^(text|message)\//.test(type) ? 'latin1' : undefined;
}

/** Mail, a HAR file or a `data:` address can hold a secret as base64, or broken across lines. */
function isEncoded(type: string, text: string): boolean {
  return /^(message|multipart)\//.test(type) || /^content-transfer-encoding:|;base64,|"base64"/im.test(text);
}

function showsSecret(body: Buffer, { clean }: Context): boolean {
  const bytesAsText = body.toString().replaceAll('\0', '');
  // Bytes can look like colour codes, which cleaning takes out too.
  const masksIn = (text: string): number => text.split(MASK).length;
  return masksIn(clean(bytesAsText)) !== masksIn(withoutColours(bytesAsText));
}

function mailPreviewIn(body: Buffer, { clean }: Context): MailPreview | undefined {
  let mail: MailPreview;
  try {
    mail = JSON.parse(body.toString()) as MailPreview;
  } catch {
    return undefined;
  }
  if (!MAIL_SHAPE(mail)) return undefined;
  return {
    from: clean(mail.from),
    to: mail.to.map((address) => clean(address)),
    cc: mail.cc.map((address) => clean(address)),
    subject: clean(mail.subject),
    text: clean(mail.text).slice(0, MAX_MAIL_PART),
    html: mail.html && mail.html.length <= MAX_MAIL_PART ? clean(mail.html) : undefined,
    attachments: mail.attachments.map(({ filename, contentType, size }) => ({
      filename: clean(filename),
      contentType: clean(contentType),
      size,
    })),
  };
}
