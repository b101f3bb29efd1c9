/**
 * Finds a mail's one-time code as a reader would. Every string with the shape of a code is a candidate, each is weighed
 * in every part of the mail, and one wins only if no other comes close.
 */
import type { CodeHints } from '../types.js';
import { noCode, severalCodes } from './doubt.js';
import { OTHER_KIND, WEIGHT } from './evidence.js';
import {
  bestOf,
  endsOf,
  lengthOf,
  sightingsAfter,
  sightingsIn,
  weightAfter,
  type Readable,
  type Sighting,
} from './sightings.js';

const shapeOf = ({ code }: Sighting): string => `${code.length} ${/^\d+$/.test(code)}`;

/** Those that could be the code. More than one is doubt. */
function leaders(sightings: Sighting[], { length }: CodeHints): Sighting[] {
  const seen = bestOf(sightings.filter(({ code }) => length === undefined || lengthOf(code) === length));
  const top = seen.reduce((most, { weight }) => Math.max(most, weight), 0);
  if (top === WEIGHT.none) {
    const isFree = ({ instead = OTHER_KIND, code }: Sighting): boolean => instead === OTHER_KIND && /\d/.test(code);
    return length === undefined ? [] : seen.filter(isFree);
  }
  const shapes = new Set(seen.filter(({ weight }) => weight === top).map(shapeOf));
  // A lesser candidate of the same shape is a rival too.
  return seen.filter(
    (one) => one.weight === top || (top <= WEIGHT.named && one.weight > 0 && shapes.has(shapeOf(one))),
  );
}

function byPattern(mail: Readable, seen: Sighting[], pattern: RegExp, { after, length }: CodeHints): string[] {
  const everywhere = new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`);
  const weighings = new Map(seen.map((one) => [one.code, one]));
  const codeOf = (match: RegExpMatchArray): string => match[1] ?? match[0];
  // A bare shape such as /\d{5}/ fits the footer too.
  const isFooter = (match: RegExpMatchArray): boolean =>
    !match[1] && /address|phone|year/.test(weighings.get(match[0])?.instead ?? '');
  const matchesIn = (text: string): RegExpMatchArray[] => {
    if (after === undefined) return [...text.matchAll(everywhere)].filter((match) => !isFooter(match));
    return endsOf(after, text).flatMap((end) => {
      const rest = text.slice(end, end + 2000);
      const [first] = rest.matchAll(everywhere);
      const weighing = (first && weighings.get(codeOf(first))) ?? { weight: WEIGHT.none };
      return first && weightAfter(after, rest.slice(0, first.index), weighing) ? [first] : [];
    });
  };
  const [inSubject = [], inText = [], inHtml = []] = [mail.subject, mail.text, mail.html.text].map((text) =>
    matchesIn(text.replace(/[^\S\n]+/g, ' '))
      .map(codeOf)
      .filter((code) => length === undefined || lengthOf(code) === length),
  );
  const presented = [...new Set([...inSubject, ...inText, ...inHtml])].filter((code) => weighings.get(code)?.weight);
  return presented.length > 0 ? presented : [...new Set([...inSubject, ...(inText.length > 0 ? inText : inHtml)])];
}

export function findCode(mail: Readable, hints: CodeHints = {}): string {
  const parts = sightingsIn(mail);
  const { pattern, after } = hints;
  const meant = pattern ? [] : parts.flatMap((part) => (after === undefined ? part : sightingsAfter(after, part)));
  // What only the hidden preview says counts when the mail itself shows nothing.
  const shown = leaders(
    meant.filter(({ inPreview }) => !inPreview),
    hints,
  );
  const likely = shown.length > 0 ? shown : leaders(meant, hints);
  const codes = pattern ? byPattern(mail, bestOf(parts.flat()), pattern, hints) : likely.map(({ code }) => code);
  if (codes.length > 1) throw severalCodes(mail, codes, likely);
  if (codes[0] === undefined || likely[0]?.shape === 'unclear') throw noCode(mail, hints, bestOf(parts.flat()));
  return codes[0];
}
