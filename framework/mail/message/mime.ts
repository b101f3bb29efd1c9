/**
 * All that we ask of mailparser. Its own result joins every text part, inline text file and forwarded mail into one
 * body, so we read the parts from its tree instead. tests/mail/message.test.ts holds it to that.
 */
import { buffer } from 'node:stream/consumers';
import type { AddressObject, AttachmentStream, Headers, MailParser, MessageText, StructuredHeader } from 'mailparser';
import { loadMailparser } from '../../resources/peers.js';
import type { MailAddress, MailAttachment } from './types.js';

interface TreeNode {
  root?: boolean;
  parent?: TreeNode;
  contentType: string | false;
  isAttachment?: boolean;
  textContent?: string;
}

interface Internals {
  createNode(part: { contentType: string | false; filename?: string | false }): TreeNode;
  libmime: { decodeWords(text: string): string };
}

export interface Mime {
  headers: { name: string; value: string }[];
  addresses(header: string): MailAddress[];
  textParts: string[];
  htmlParts: string[];
  /** Each with the parameters of its content type. */
  files: { attachment: MailAttachment; parameters: Record<string, string> }[];
}

export async function readMime(raw: Buffer): Promise<Mime> {
  const { MailParser } = loadMailparser();
  const parser = new MailParser({
    skipHtmlToText: true,
    skipTextToHtml: true,
    ignoreEmbedded: true,
    keepDeliveryStatus: true,
    checksumAlgo: false,
  }) as MailParser & Internals;
  const bodies = collectBodies(parser);
  const files: Promise<Mime['files'][number]>[] = [];
  await new Promise((resolve, reject) => {
    parser.on('error', reject).on('end', resolve);
    parser.on('data', (part: AttachmentStream | MessageText) => {
      if (part.type !== 'attachment') return;
      const file = readFile(part);
      file.then(() => part.release?.(), reject);
      files.push(file);
    });
    // A mail that was sent from a file can start with a byte-order mark, which would hide its first header.
    parser.end(raw.toString('utf8', 0, 3) === '\ufeff' ? raw.subarray(3) : raw);
  });

  const textsOf = (type: string): string[] =>
    bodies.filter(({ contentType }) => contentType === type).map(({ textContent }) => textContent ?? '');
  return {
    headers: (parser.headerLines || []).filter(({ key }) => key).map(({ line }) => readHeader(line, parser)),
    addresses: (header) => addressesIn(parser.headers || new Map(), header),
    textParts: textsOf('text/plain'),
    htmlParts: textsOf('text/html'),
    files: await Promise.all(files),
  };
}

function collectBodies(parser: Internals): TreeNode[] {
  if (typeof parser.createNode !== 'function') {
    throw new Error('This version of mailparser is not supported. Run: npm i -D mailparser@3.15');
  }
  const bodies: TreeNode[] = [];
  const createNode = parser.createNode.bind(parser);
  parser.createNode = (part) => {
    // MIME's default, which mailparser applies only to the whole mail.
    part.contentType ||= 'text/plain';
    const node = createNode(part);
    const isFile = part.filename && node.parent && node.parent.contentType !== 'multipart/alternative';
    if (isFile && node.isAttachment === false) node.isAttachment = true;
    if (node.isAttachment === false) bodies.push(node);
    return node;
  };
  return bodies;
}

async function readFile(part: AttachmentStream): Promise<Mime['files'][number]> {
  const declared = part.headers.get('content-type') as StructuredHeader | undefined;
  const attachment: MailAttachment = {
    filename: part.filename,
    contentType: (declared?.value || part.contentType).toLowerCase(),
    content: await buffer(part.content),
    inline: part.contentDisposition ? part.contentDisposition === 'inline' : !!part.related,
    contentId: part.cid,
  };
  return { attachment, parameters: declared?.params ?? {} };
}

function readHeader(line: string, { libmime }: Internals): { name: string; value: string } {
  const unfolded = Buffer.from(line, 'latin1').toString().replace(/\r?\n/g, '');
  const colon = unfolded.indexOf(':');
  return { name: unfolded.slice(0, colon).trim(), value: libmime.decodeWords(unfolded.slice(colon + 1).trim()) };
}

function addressesIn(headers: Headers, name: string): MailAddress[] {
  const found = (headers.get(name) ?? []) as AddressObject | AddressObject[];
  return [found]
    .flat()
    .flatMap(({ value }) => value)
    .flatMap((entry) => entry.group ?? entry)
    .map(({ name, address = '' }) => ({ name, address }));
}
