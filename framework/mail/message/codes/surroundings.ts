/** The words around a candidate, as a reader groups them. */
import type { Candidate } from './candidates.js';
import * as say from './vocabulary.js';

/** How far the words around a candidate are read. */
const REACH = 260;
const SENTENCE_END = /(?<!\b(?:[Nn][or]|[Tt]el|[Rr]ef|Inc|Ltd|e\.g|z\. ?B|[Mm]in))[.!?](?:\s+|$)|[。\ufffc]|\n\n/;
export const NO_WORDS = /^[^\p{L}\p{N}©\ufffc]*$/u;

interface Naming {
  kind: 'code' | 'other';
  /** No other word says which kind of code it is. */
  bare: boolean;
  /** The words between the name and the end of the text. */
  rest: string;
}

/** The names for a code in `text`, in order. */
export function namings(text: string): Naming[] {
  return [...text.matchAll(say.CODE)].map(({ 0: name, index }) => {
    const end = index + name.length;
    const lead = text.slice(Math.max(index - 30, 0), end);
    // In Romance languages, and in "code review", the kind follows the name.
    const following = [...text.slice(end, end + 30).matchAll(/[ '][\p{L}]+/gu)].slice(0, 2);
    const ends = [0, ...following.map((word) => word.index + word[0].length)];
    const other = ends.find((length) => say.OTHER_CODE.test(lead + text.slice(end, end + length)));
    const before = text.slice(Math.max(index - 15, 0), index);
    const isQualified =
      (/\p{L} ?$/u.test(before) && !say.ARTICLE.test(before)) ||
      /^ (?:d[eiaou]l?|van) |^ d'/.test(text.slice(end, end + 5));
    const bare = !isQualified && !/.(?:code)$/i.test(name);
    return { kind: other === undefined ? 'code' : 'other', bare, rest: text.slice(end + (other ?? 0), end + REACH) };
  });
}

export const namesCode = (text: string): boolean => namings(text).some(({ kind }) => kind === 'code');

export interface TextAround {
  lineBefore: string;
  lineAfter: string;
  after: string;
  /** Nothing else is on its line. */
  alone: boolean;
  /** The sentence up to it. For one that opens a paragraph, the sentence before. */
  lead: string;
  /** All the text within reach. */
  near: string;
  /** The paragraphs before it, the nearest first. */
  above: string[];
  restOfSentence: string;
  /** Its column's, in a table that has a column of codes. */
  heading: string | undefined;
}

export function surroundingsOf({ start, end }: Candidate, text: string): TextAround {
  const [before, after] = [text.slice(Math.max(start - REACH, 0), start), text.slice(end, end + REACH)];
  const lineBefore = before.slice(before.lastIndexOf('\n') + 1);
  const [lineAfter = ''] = after.split('\n', 1);
  const opensLine = NO_WORDS.test(lineBefore);
  const above = before
    .split('\n\n')
    .filter((paragraph) => !NO_WORDS.test(paragraph))
    .reverse();
  const sentences = (opensLine ? (above[0] ?? '') : before).split(SENTENCE_END);
  const lead = opensLine ? `${sentences.findLast((sentence) => !NO_WORDS.test(sentence)) ?? ''}\n` : sentences.at(-1);
  // A code can share its line with a button or a note on how long it lasts.
  const alone = opensLine && /^[^\p{L}\p{N}\t(]*(?:\t?$|\t\D|\t\d+ \p{L}|\()/u.test(lineAfter);
  return {
    lineBefore,
    lineAfter,
    after,
    alone,
    lead: lead ?? '',
    near: `${before} ${after}`,
    above,
    restOfSentence: after.split(SENTENCE_END, 1)[0] ?? '',
    heading: before.includes('\t') ? headingOver(before, lineAfter) : undefined,
  };
}

/** In a table with a row of headings, the one above the cell that `before` ends in. */
function headingOver(before: string, lineAfter: string): string | undefined {
  const [row = '', header = ''] = before
    .split('\n')
    .filter((line, index, all) => line || index === all.length - 1)
    .reverse();
  const cellsOf = (line: string): string[] => line.replace(/\t$/, '').split('\t');
  const [all, own] = [cellsOf(header), cellsOf(`${row}x${lineAfter}`)];
  if (all.length < 2 || all.length !== own.length || /\d/.test(header) || !namesCode(header) || namesCode(row))
    return undefined;
  return all[row.split('\t').length - 1];
}
