import { oneLine } from '../text.js';
import { linksInText } from './links.js';
import type { CodeHints } from './types.js';

const GROUPED_DIGITS = String.raw`(?<!\d )\d{3}[ -]\d{3}(?! \d)`;
const GROUPED_CAPITALS = String.raw`(?=[A-Z0-9-]{0,23}[A-Z])[A-Z0-9]{3,5}(?:-[A-Z0-9]{3,5}){1,3}`;
/** It stands alone: it is no piece of a word, a date, a time, an amount or a longer number. */
const CANDIDATE = new RegExp(
  String.raw`(?<![\w\p{Sc}+]|\w[./-]|\d[,:])(?:G-(?=\d{6}\b))?(${GROUPED_DIGITS}|${GROUPED_CAPITALS}|[A-Z0-9]{4,10})(?![\w%]|[/-]\w|[.,:]\d| ?\p{Sc})`,
  'gu',
);
const MONTH = '(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)(?:uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?';
const YEAR = new RegExp(
  String.raw`(?:©|\(c\)|\bcopyright|\b${MONTH}\.?(?: \d{1,2}(?:st|nd|rd|th)?)?,?) ?(?:19|20)\d\d\b(?: ?[–-] ?20\d\d\b)?`,
  'gi',
);
const MAIL_ADDRESS = /(?<![\w.+-])[\w.+-]{1,64}@[\w.-]+/g;

function withoutLinks(text: string): string {
  const links = linksInText(text);
  const gaps = links.map(({ start }, index) => text.slice(links[index - 1]?.end ?? 0, start));
  return [...gaps, text.slice(links.at(-1)?.end ?? 0)].join('\n');
}

function candidatesIn(text: string, { length, pattern }: CodeHints): string[] {
  const found = pattern
    ? [...text.matchAll(new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`))].map(
        (match) => match[1] ?? match[0],
      )
    : [...withoutLinks(text).replace(MAIL_ADDRESS, '\n').replace(YEAR, '\n').matchAll(CANDIDATE)]
        .map((match) => match[1] ?? '')
        .filter((code) => /\d/.test(code))
        .map((code) => (/^[\d -]+$/.test(code) ? code.replace(/\D/g, '') : code));
  return found.filter((code) => length === undefined || code.replace(/[\s-]/g, '').length === length);
}

/** The different strings in `text` that could be a one-time code. */
export function findCodes(text: string, hints: CodeHints = {}): string[] {
  const spaced = text.replace(/[^\S\n]+/g, ' ');
  if (hints.after === undefined) return [...new Set(candidatesIn(spaced, hints))];
  const words = oneLine(hints.after).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  const rests = spaced.split(new RegExp(words.replaceAll(' ', '\\s+'), 'i')).slice(1);
  return [...new Set(rests.flatMap((rest) => candidatesIn(rest, hints).slice(0, 1)))];
}
