/**
 * All that we ask of mailparser. Its own result joins every text part, inline text file and forwarded mail into one
 * body, so we read the parts from its tree instead. That tree is not published.
 */
import { buffer } from 'node:stream/consumers';
import type { AddressObject, AttachmentStream, Headers, MailParser, MessageText, StructuredHeader } from 'mailparser';
import { decode } from '../../support/text.js';
import { library } from '../../support/libraries.js';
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
  /** Each with the parameters of its content type, and whether the sender marked it as attached. */
  files: { attachment: MailAttachment; parameters: Record<string, string>; attached: boolean }[];
}

export async function readMime(raw: Buffer): Promise<Mime> {
  const { MailParser } = library('mailparser');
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
  const [textParts, htmlParts] = [textsOf('text/plain'), textsOf('text/html')];
  return {
    headers: (parser.headerLines || []).filter(({ key }) => key).map(({ line }) => readHeader(line, parser)),
    addresses: (header) => addressesIn(parser.headers || new Map(), header),
    ...withNamedBodies({ textParts, htmlParts, files: await Promise.all(files) }),
  };
}

type Parts = Pick<Mime, 'textParts' | 'htmlParts' | 'files'>;

/** Some senders give the body a file name. A mail program shows it all the same, unless it is marked as attached. */
function withNamedBodies({ textParts, htmlParts, files }: Parts): Parts {
  const hasBody = [...textParts, ...htmlParts].some((part) => part.trim());
  const named = (type: string): Mime['files'] =>
    files
      .filter(
        ({ attachment, attached }) => attachment.contentType === type && (hasBody ? attachment.inline : !attached),
      )
      .slice(0, 1);
  const [html, text] = [htmlParts.length > 0 ? [] : named('text/html'), hasBody ? [] : named('text/plain')];
  const textOf = ({ attachment, parameters }: Mime['files'][number]): string =>
    decode(attachment.content, parameters.charset).replaceAll('\r\n', '\n');
  return {
    textParts: [...textParts, ...text.map(textOf)],
    htmlParts: [...htmlParts, ...html.map(textOf)],
    // Beside another body it may as well be a document, so there it stays among the files too.
    files: hasBody ? files : files.filter((file) => !html.includes(file) && !text.includes(file)),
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
  return { attachment, parameters: declared?.params ?? {}, attached: part.contentDisposition === 'attachment' };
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
