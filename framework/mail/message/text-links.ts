/** The addresses in plain text, each with the words that lead up to it. */
import { oneLine } from '../../support/text.js';
import type { LinkifyIt } from 'linkify-it';
import { library } from '../../support/libraries.js';
import type { MailLink } from './types.js';

const START = String.raw`(?:[a-z][a-z0-9+.-]{0,31}:\/\/|mailto:|tel:(?=[+\d]))`;
/** In angle brackets an address ends at the bracket, and can be wrapped over lines. */
const BRACKETED = String.raw`<(?:URL:)?((?:${START}|[a-z][a-z0-9+.-]{1,31}:(?=[^\s<>]+>))[^<>]{1,8192})>`;
const BREAK = /[\s<>"“”«»—\u3000-\u303f\uff01-\uff20]/g;
const CLOSERS = ')]}';
const PUNCTUATION = ".,;:!?'’*…`";
/** linkify-it knows web hosts only, so it reads what follows the scheme as the path of this one. */
const STAND_IN = 'http://host.test/';
/** It is given this much at a time. */
const WINDOW = 200;

let linkify: LinkifyIt | undefined;

/** Where the address that goes on at `from` ends: at a space, or at a bracket that it did not open. */
function endOf(text: string, from: number, limit: number): number {
  let end = from;
  let unclosed = 0;
  while (end < limit) {
    const rest = text.slice(end, Math.min(limit, end + WINDOW));
    const match = (linkify ??= new (library('linkify-it').LinkifyIt)({ fuzzyLink: false })).matchAtStart(
      STAND_IN + rest,
    );
    end += Math.max((match?.lastIndex ?? 0) - STAND_IN.length, 0);
    // The library stops at anything unusual, but a token cut in the middle would be a broken address.
    const next = text.charAt(end);
    if (end === limit || (CLOSERS.includes(next) && unclosed-- === 0)) break;
    if ('([{'.includes(next)) unclosed++;
    end++;
  }
  while (end > from && PUNCTUATION.includes(text.charAt(end - 1))) end--;
  // Japanese has no spaces, so the rest of the sentence can follow an address directly.
  const particle = text
    .slice(from, end)
    .search(
      /(?<=[a-z\d/])(?:を|から|より|にて|に|へ|で|まで)[^/?&=]{0,40}(?:ください|下さい|ます|です|どうぞ|クリック|アクセス)$/i,
    );
  return particle < 0 ? end : from + particle;
}

/** The last line or sentence before an address, or the bracketed words of `[Confirm](address)`. */
function labelFrom(before: string): string {
  const lead = before.slice(-300);
  const bracketed = /\[([^[\]]+)\] ?\( ?$/.exec(lead)?.[1];
  const words = lead.replace(/[\s:：([{"'“«*>=–—-]+$/, '');
  const sentence = words.split(/\n|(?<=[.!?])\s+/).at(-1) ?? '';
  return oneLine(bracketed ?? sentence.replace(/^[\s.,;:)\]}>*-]+/, ''));
}

export interface TextLink extends MailLink {
  start: number;
  end: number;
}

export function linksInText(text: string): TextLink[] {
  const links: TextLink[] = [];
  const starts = new RegExp(`${BRACKETED}|(?<![a-z0-9])${START}`, 'gi');
  let limit = 0;
  for (let match = starts.exec(text); match; match = starts.exec(text)) {
    const bracketed = match[1]?.replace(/\s*\n\s*/g, '').split(/\s/)[0];
    if (limit < starts.lastIndex) {
      BREAK.lastIndex = starts.lastIndex;
      limit = BREAK.exec(text)?.index ?? text.length;
    }
    const end = (starts.lastIndex = bracketed ? starts.lastIndex : endOf(text, starts.lastIndex, limit));
    const href = bracketed ?? text.slice(match.index, end);
    if (/^[^:]*:?\/{0,2}$/.test(href)) continue;
    const last = links.at(-1);
    const between = text.slice(last?.end ?? 0, match.index);
    // `[address](address)` and Outlook's `address<address>` are one link, which leads to the second.
    if (last && (between === '](' || (between === '' && bracketed))) {
      links[links.length - 1] = { href, label: last.label || last.href, start: last.start, end };
    } else links.push({ href, label: labelFrom(between), start: match.index, end });
  }
  return links;
}
