/** Every candidate in a mail, weighed where it stands, and what the hint `after` says of it. */
import { oneLine } from '../../../support/text.js';
import type { ShownHtml } from '../html.js';
import { eachCandidate, normalised, withPlainCharacters, type Candidate } from './candidates.js';
import { OTHER_COLUMN, weigh, WEIGHT, type TextPart, type Weighing } from './evidence.js';
import { namesCode } from './surroundings.js';
import { ARTICLE, CODE, DEALINGS, JOINER, KNOWN_LANGUAGE, ONE_TIME_TRAIT, PURPOSE } from './vocabulary.js';

export interface Readable {
  subject: string;
  /** Empty if there is no text part. */
  text: string;
  html: ShownHtml;
}

export interface Sighting extends Candidate, Weighing {
  /** The text that it stands in. */
  text: string;
  /** It is only in the hidden line that a mail program shows in its list. */
  inPreview: boolean;
}

/** How far after the words of `after` a code can stand. */
const REACH_OF_AFTER = 400;

/** A list of codes is named once, before its first. */
function followsInList(first: Sighting | undefined, second: Candidate): boolean {
  if (!first?.weight || first.code.length !== second.code.length || second.start - first.end >= 12) return false;
  return !/\p{L}{4}/u.test(first.text.slice(first.end, second.start));
}

/** By part, in the order of the text. */
export function sightingsIn({ subject, text, html }: Readable): Sighting[][] {
  const texts = [subject, text, html.layout, html.preview].map((own) => withPlainCharacters(own).trim());
  const all = texts.join('\n\n');
  const topic = {
    code: namesCode(all),
    purpose: PURPOSE.test(all),
    foreign: !KNOWN_LANGUAGE.test(all),
    dealings: DEALINGS.test(all) && !ONE_TIME_TRAIT.test(subject),
  };
  const emphasised = new Set([...html.emphasised].map(normalised));
  return texts.map((own, index) => {
    const part: TextPart = { text: own, emphasised, topic };
    const found: Sighting[] = [];
    eachCandidate(own, (candidate) => {
      const { code, start, end, shape } = candidate;
      const { weight, instead } = weigh(candidate, part);
      const isListed = !weight && !instead && followsInList(found.at(-1), candidate);
      found.push({
        code,
        start,
        end,
        shape,
        weight: isListed ? WEIGHT.near : weight,
        instead,
        text: own,
        inPreview: index === 3,
      });
    });
    return found;
  });
}

/** Where each occurrence of the words ends. */
export function endsOf(words: string, text: string): number[] {
  const source = oneLine(words).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return [...text.matchAll(new RegExp(source.replaceAll(' ', '\\s+'), 'gi'))].map(
    (match) => match.index + match[0].length,
  );
}

/** The words name one code, such as the backup code, and the text goes on to another. */
function namesAnother(words: string, between: string): boolean {
  const kinds = [...between.matchAll(CODE)].map(({ index }) =>
    /(\p{sc=Latin}+) $/u.exec(between.slice(0, index))?.[1]?.toLowerCase(),
  );
  const isOther = (kind = ''): boolean => !words.toLowerCase().includes(kind) && !ARTICLE.test(`${kind} `);
  return namesCode(words) && kinds.some(isOther);
}

/** A value directly after the words, or else the code that the mail goes on to present. */
export function weightAfter(words: string, between: string, { weight, instead }: Weighing): number {
  if (instead === OTHER_COLUMN) return WEIGHT.none;
  if (JOINER.test(between.replace(/^(?: (?:number|n[or]\.))?[\s.,!]*/i, ''))) return WEIGHT.named + 1;
  if (namesAnother(words, between)) return WEIGHT.none;
  return weight || (/^[^.!?\n\d:]*:\s*$/.test(between) ? WEIGHT.near : WEIGHT.none);
}

export function sightingsAfter(words: string, part: Sighting[]): Sighting[] {
  const ends = endsOf(withPlainCharacters(words), part[0]?.text ?? '');
  let next = 0;
  return part.flatMap((one) => {
    while ((ends[next] ?? Infinity) <= one.start) next++;
    const from = ends[next - 1] ?? -Infinity;
    if (one.start - from > REACH_OF_AFTER || !canBeCode(one)) return [];
    const weight = weightAfter(words, one.text.slice(from, one.start), one);
    return weight ? { ...one, weight, instead: undefined } : [];
  });
}

/** Capitals that could be a word are a code only where a hint points at them, and nothing follows. */
function canBeCode({ shape, weight, text, end }: Sighting): boolean {
  return shape !== 'letters' || weight > 0 || /^[^\p{L}\p{N}]*(?:[\n.]|$)/u.test(text.slice(end, end + 20));
}

/** A place that says what else it is outweighs any but one that names it as the code. */
const strengthOf = ({ weight, instead }: Sighting): number => (instead ? WEIGHT.named - 0.5 : weight);

/** Each different code once, with the strongest that any place says of it. */
export function bestOf(sightings: Sighting[]): Sighting[] {
  const best = new Map<string, Sighting>();
  for (const one of sightings) {
    const known = best.get(one.code);
    if (!known || strengthOf(one) > strengthOf(known)) best.set(one.code, one);
  }
  return [...best.values()];
}

export const lengthOf = (code: string): number => code.replace(/[\s-]/g, '').length;
