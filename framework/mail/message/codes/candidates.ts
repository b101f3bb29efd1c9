/** The strings in a text that have the shape of a code, each read to its end and no further. */
import { linksInText } from '../text-links.js';
import { UNIT } from './vocabulary.js';

export interface Candidate {
  code: string;
  start: number;
  end: number;
  /**
   * `usual`: 4 to 10 digits, or capitals with a digit. `unusual`: it takes words that name it to be a code.
   * `letters`: capitals that could be a word. `unclear`: it is in groups, and a reader could not tell where it ends.
   */
  shape: 'usual' | 'unusual' | 'letters' | 'unclear';
}

const MAIL_ADDRESS = /(?<![\w.+-])[\w.+-]{1,64}@[\w.-]+/g;
/** It stands for an address, so that no sentence seems to run across one. */
const ADDRESS = '\ufffc';

/** The text with plain digits, spaces and hyphens, and nothing invisible. */
export function withPlainCharacters(text: string): string {
  const links = linksInText(text);
  const gaps = links.map(({ start }, index) => text.slice(links[index - 1]?.end ?? 0, start));
  return normalised([...gaps, text.slice(links.at(-1)?.end ?? 0)].join(ADDRESS).replace(MAIL_ADDRESS, ADDRESS))
    .replace(/ ?\n[\t ]*/g, '\n')
    .replace(/\n{3,}/g, '\n\n');
}

export function normalised(text: string): string {
  return text
    .normalize('NFKC')
    .replace(/[\p{Cf}\u034f\r]/gu, '')
    .replace(/[\u2010-\u2012]|(?<=\w)[–−](?=\w)/g, '-')
    .replaceAll('’', "'")
    .replace(/[^\S\n]+/g, (space) => (space.includes('\t') ? '\t' : ' '));
}

interface Word {
  text: string;
  start: number;
  end: number;
}

const WORD = /[A-Za-z0-9]+(?:[-_][A-Za-z0-9]+){0,20}/g;
const OTHER_LETTER = String.raw`\p{sc=Latin}\p{sc=Cyrillic}\p{sc=Greek}`;
/** It is a piece of a word, a date, a time, an amount or a path. */
const JOINED_BEFORE = new RegExp(String.raw`(?:[${OTHER_LETTER}\p{Sc}+@\\%{]|\w[./&^~|*!?-]|\d[,:])$`, 'u');
const JOINED_AFTER = new RegExp(
  String.raw`^(?:[${OTHER_LETTER}%@\\}=+]|[/&^~|*!?$#-]\w|\.(?![A-Z][a-z]+ )\w|[,:]\d)`,
  'u',
);

/** Calls `found` for each candidate, in order. */
export function eachCandidate(text: string, found: (candidate: Candidate) => void): void {
  let run: Word[] = [];
  const flush = (): void => {
    for (const candidate of run.length > 0 ? candidatesOf(run, text) : []) found(candidate);
    run = [];
  };
  for (const { 0: word, index: start } of text.matchAll(WORD)) {
    if (/^[^\d]*[a-z][^\d]*$/.test(word.slice(0, 70))) continue;
    const end = start + word.length;
    const last = run.at(-1);
    if (last && !goesOn(last, { text: word, start, end }, text)) flush();
    if (JOINED_BEFORE.test(text.slice(Math.max(start - 2, 0), start)) || JOINED_AFTER.test(text.slice(end, end + 12))) {
      // The rest of "+49 30 123456" is no number of its own.
      if (text[start - 1] === '+') run.push({ text: `+${word}`, start: start - 1, end });
      else flush();
    } else if (run.push({ text: word, start, end }) > 40) flush();
  }
  flush();
}

/** Whether two words can be groups of one code. */
function goesOn(last: Word, next: Word, text: string): boolean {
  const gap = text.slice(last.end, Math.min(next.start, last.end + 5));
  const [a, b] = [last.text, next.text];
  if (UNIT.test(text.slice(next.end, next.end + 12)) && /^\d+$/.test(b)) return false;
  const alike = a.length === b.length && /^[A-Z\d]+$/.test(a + b);
  if (gap === ' ' || gap === ' - ') {
    if (alike) return a.length <= 5;
    return gap === ' ' && /^\+?[\d-]+$/.test(a) && /^[\d-]+$/.test(b) && (a.length < 6 || b.length < 6);
  }
  // Each character, or each few, can have a cell or a block of its own.
  if (a.length === 1 && b.length === 1) return /^(?:\s+| ?[-|·] ?|\s+-\s+)$/.test(gap);
  return alike && a.length <= 4 && /^\s+(-\s+)?$/.test(gap) && /^[\t\n]?$/.test(text.charAt(next.end));
}

const isRandom = (group: string): boolean => /\d|[^AEIOUY]{4}|^[^AEIOU]{3,}$/.test(group);

/** As discount codes and product names are: WELCOME10. */
export function isWordAndNumber(code: string): boolean {
  return /^[A-Z]{5,}\d{2,4}$/.test(code) && !isRandom(code.replace(/\d/g, ''));
}

function candidatesOf(run: Word[], text: string): Candidate[] {
  const [start, end] = [run[0]?.start ?? 0, run.at(-1)?.end ?? 0];
  const written = text.slice(start, end);
  const groups = run.flatMap((word) => word.text.split('-'));
  const joined = groups.join('');
  if (joined.length < 4 || joined.length > 64) return [];
  const as = (code: string, shape: Candidate['shape']): Candidate[] => [{ code, start, end, shape }];
  const even = groups.every(({ length }) => length === groups[0]?.length);

  if (/^G-\d{6}$/.test(written)) return as(joined.slice(1), 'usual');
  if (/^\+?\d+$/.test(joined)) {
    // Two lines of four digits are one wrapped code, or two codes.
    const isWhole = even && !(written.includes('\n') && joined.length / groups.length > 3) && joined[0] !== '+';
    return isWhole
      ? as(joined, joined.length <= 10 ? 'usual' : 'unusual')
      : as(written.replace(/\s+/g, ' '), 'unclear');
  }
  const code = run.length > 1 ? run.map((word) => word.text).join(written.includes(' - ') ? '-' : '') : written;
  if (!/\d/.test(joined)) {
    const grouped = even && groups.length > 1 && (run.length === 1 || joined.length === groups.length);
    if (run.length > 1 && !grouped && !groups.every(isRandom)) return [];
    return joined.length > 16
      ? []
      : as(code, groups.some(isRandom) && (grouped || joined.length > 4) ? 'unusual' : 'letters');
  }
  if (run.length > 1 && joined.length > groups.length && !groups.every(isRandom)) return as(written, 'unclear');
  const isName = isWordAndNumber(joined);
  const isUsual = /^(?:[A-Z\d]{4,10}|[A-Z\d]{3,5}(?:-[A-Z\d]{3,5}){1,3})$/.test(code) && !isName;
  return as(code, isUsual ? 'usual' : 'unusual');
}
