import { loadHtmlParser } from '../../resources/peers.js';
import { oneLine } from '../text.js';
import type { MailLink } from './types.js';

const UNSEEN = new Set(['script', 'style', 'title', 'template', 'xml']);
const BLOCK =
  /^(address|article|aside|blockquote|center|d[dlt]|div|footer|h[1-6r]|header|li|[ou]l|p|pre|section|table|tr)$/;

/** The words that the HTML shows, a line for each block, and its links. */
export function readHtml(html: string): { text: string; links: MailLink[] } {
  const pieces: string[] = [];
  const links: MailLink[] = [];
  let unseen = 0;
  let preformatted = 0;
  let open: { href: string; from: number; name?: string; picture?: string } | undefined;

  const closeLink = (): void => {
    if (!open) return;
    const label = oneLine(pieces.slice(open.from).join('')) || oneLine(open.picture || open.name || '');
    links.push({ href: open.href, label });
    open = undefined;
  };
  const boundary = (tag: string, depth: number): void => {
    if (UNSEEN.has(tag)) unseen += depth;
    if (tag === 'pre') preformatted += depth;
    if (tag === 'a') closeLink();
    if (BLOCK.test(tag) || tag === 'br') pieces.push('\n');
    if (tag === 'td' || tag === 'th') pieces.push(' ');
  };

  new (loadHtmlParser())({
    onopentag(tag, attributes) {
      boundary(tag, 1);
      if (unseen) return;
      // A browser drops these characters from an address too.
      const href = attributes.href?.replace(/[\t\r\n]/g, '').trim();
      const name = attributes['aria-label'] || attributes.title;
      if (tag === 'a' && href) open = { href, from: pieces.length, name };
      if (tag === 'area' && href) links.push({ href, label: oneLine(attributes.alt || name || '') });
      if (tag === 'img' && open) open.picture ||= attributes.alt;
    },
    onclosetag: (tag) => boundary(tag, -1),
    ontext(text) {
      if (!unseen) pieces.push((preformatted ? text : text.replace(/\s+/g, ' ')).replace(/[\u00ad\u200b]/g, ''));
    },
  }).end(html);

  return { text: pieces.join('').split('\n').map(oneLine).filter(Boolean).join('\n'), links };
}
