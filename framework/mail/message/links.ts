import { oneLine, quote } from '../text.js';
import type { MailLink } from './types.js';

const START = String.raw`(?:[a-z][a-z0-9+.-]{0,31}:\/\/|mailto:|tel:(?=[+\d]))`;
/** In angle brackets an address ends at the bracket, and can be wrapped over lines. Elsewhere it ends at a space. */
const ADDRESS = new RegExp(
  String.raw`<(?:URL:)?((?:${START}|[a-z][a-z0-9+.-]{1,31}:(?=[^\s<>]+>))[^<>]{1,8192})>|(?<![a-z0-9])${START}[^\s<>"“”«»\u3000-\u303f\uff01-\uff20]+`,
  'gi',
);
const OPENERS: Record<string, string> = { ')': '(', ']': '[', '}': '{' };

function withoutTrailingPunctuation(address: string): string {
  const surplus = new Map<string, number>();
  for (const [closer, opener] of Object.entries(OPENERS)) {
    surplus.set(closer, address.split(closer).length - address.split(opener).length);
  }
  let end = address.length;
  for (; end > 0; end--) {
    const last = address.charAt(end - 1);
    const unmatched = surplus.get(last) ?? 0;
    if (unmatched > 0) surplus.set(last, unmatched - 1);
    else if (!".,;:!?'’*…`".includes(last)) break;
  }
  return address.slice(0, end);
}

/** The last line or sentence before an address, or the bracketed words of `[Confirm](address)`. */
function labelFrom(before: string): string {
  const lead = before.slice(-300);
  const bracketed = /\[([^[\]]+)\]\($/.exec(lead)?.[1];
  const words = lead.replace(/[\s:：([{"'“«*>=–—-]+$/, '');
  const sentence = words.split(/\n|(?<=[.!?])\s+/).at(-1) ?? '';
  return oneLine(bracketed ?? sentence.replace(/^[\s.,;:)\]}>*-]+/, ''));
}

interface TextLink extends MailLink {
  start: number;
  end: number;
}

export function linksInText(text: string): TextLink[] {
  const links: TextLink[] = [];
  for (const match of text.matchAll(ADDRESS)) {
    const bracketed = match[1]?.replace(/\s*\n\s*/g, '').split(/\s/)[0];
    const href = bracketed ?? withoutTrailingPunctuation(match[0]);
    if (/^[^:]*:?\/{0,2}$/.test(href)) continue;
    const label = labelFrom(text.slice(links.at(-1)?.end ?? 0, match.index));
    links.push({ href, label, start: match.index, end: match.index + (bracketed ? match[0] : href).length });
  }
  return links;
}

/** A link that both parts have is one link, with the label that the HTML gives it. */
export function allLinks(anchors: MailLink[], text: string): MailLink[] {
  const known = new Set(anchors.flatMap(({ href, label }) => [href, label]));
  const links = [...anchors, ...linksInText(text).filter(({ href }) => !known.has(href))];
  return [...new Map(links.map(({ href, label }) => [`${href} ${label}`, { href, label }])).values()];
}

export function linksCalled(links: MailLink[], wanted: string | RegExp): MailLink[] {
  if (typeof wanted !== 'string') {
    return links.filter(({ href, label }) => label.search(wanted) >= 0 || href.search(wanted) >= 0);
  }
  const words = oneLine(wanted).toLowerCase();
  const exact = links.filter(({ label }) => label.toLowerCase() === words);
  return exact.length || !words ? exact : links.filter(({ label }) => label.toLowerCase().includes(words));
}

export function listLinks(links: MailLink[]): string {
  return links.map(({ href, label }) => `\n  ${quote(label)} -> ${href}`).join('');
}
