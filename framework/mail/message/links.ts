/** A mail's links, and which of them a label means. */
import { oneLine, quote } from '../../support/text.js';
import { linksInText } from './text-links.js';
import type { MailLink } from './types.js';

/** A link that both parts have is one link, with the label that the HTML gives it. */
export function allLinks(anchors: MailLink[], text: string): MailLink[] {
  const known = new Set(anchors.flatMap(({ href, label }) => [href, label]));
  // A sender that wraps its text part can cut a long address, which then goes on in the next line.
  const isKnown = (href: string, end: number): boolean =>
    known.has(href) || known.has(href + (/^\r?\n(\S+)/.exec(text.slice(end, end + 1000))?.[1] ?? ''));
  const links = [...anchors, ...linksInText(text).filter(({ href, end }) => !isKnown(href, end))];
  return [...new Map(links.map(({ href, label }) => [`${href} ${label}`, { href, label }])).values()];
}

const plain = (label: string): string => oneLine(label).normalize('NFC').toLowerCase().replaceAll('’', "'");

/** A letter of a script that puts spaces between its words. */
const LETTER = /(?![\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}\p{sc=Hangul}ー])[\p{L}\p{M}\p{N}]/u;
const NEGATED_BEFORE =
  /(?:(?<![\p{L}'])(?:not|never|no|don'?t|nicht|kein\p{L}*|ne(?: pas| plus)?|non|não|niet|geen)|n't)(?: \p{L}+){0,2} $|(?<!\p{L})(?:un|de|dis|non)-$/u;
const NEGATED_AFTER = /^(?:[のを]?(?:解除|停止|取り?消|キャンセル|しない|しません)| (?:nicht|niet|pas)(?!\p{L}))/u;

/** As whole words, and not turned into their opposite, as "confirm" is in "Do not confirm". */
function says(label: string, words: string): boolean {
  for (let at = label.indexOf(words); at >= 0; at = label.indexOf(words, at + 1)) {
    const end = at + words.length;
    const isCut = (index: number): boolean => LETTER.test(label.charAt(index - 1)) && LETTER.test(label.charAt(index));
    const negated =
      NEGATED_BEFORE.test(label.slice(Math.max(at - 40, 0), at)) || NEGATED_AFTER.test(label.slice(end, end + 10));
    if (!isCut(at) && !isCut(end) && !negated) return true;
  }
  return false;
}

export function linksCalled(links: MailLink[], wanted: string | RegExp): MailLink[] {
  if (typeof wanted !== 'string') {
    return links.filter(({ href, label }) => label.search(wanted) >= 0 || href.search(wanted) >= 0);
  }
  const words = plain(wanted);
  const exact = links.filter(({ label }) => plain(label) === words);
  return exact.length || !words ? exact : links.filter(({ label }) => says(plain(label), words));
}

export function listLinks(links: MailLink[]): string {
  const listed = links.slice(0, 50).map(({ href, label }) => `\n  ${quote(label)} -> ${href}`);
  return listed.join('') + (links.length > 50 ? `\n  and ${links.length - 50} more` : '');
}
