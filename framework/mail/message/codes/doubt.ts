/** The error for a mail whose code is in doubt: what was seen, and the hint that would decide. */
import { oneLine, quote } from '../../../support/text.js';
import type { CodeHints } from '../types.js';
import { withPlainCharacters } from './candidates.js';
import { endsOf, lengthOf, type Readable, type Sighting } from './sightings.js';

const MOST_LISTED = 12;

/** Its last few words, which are the same in every mail: none of them has a digit. */
function leadOf({ text, start }: Sighting): string {
  const sentences = text.slice(Math.max(start - 40, 0), start).split(/(?<=[.!?])\s+|\n\n/);
  const words = oneLine(sentences.findLast((sentence) => sentence.trim()) ?? '')
    .split(' ')
    .slice(start > 40 && sentences.filter((sentence) => sentence.trim()).length === 1 ? 1 : 0);
  return words
    .slice(words.findLastIndex((word) => /[\d\ufffc]/.test(word)) + 1)
    .slice(-4)
    .join(' ');
}

function listed(sightings: Sighting[]): string {
  const lines = sightings.slice(0, MOST_LISTED).map((one) => {
    const { code, instead, weight, shape, text, start, end } = one;
    const verdict = !weight
      ? 'nothing says that it is a code'
      : shape === 'unclear'
        ? 'it is unclear where it ends'
        : 'it could be the code';
    return `\n  ${code} in ${quote(`${leadOf(one)} ${text.slice(start, end)}`)}: ${instead ?? verdict}`;
  });
  return lines.join('') + (sightings.length > MOST_LISTED ? `\n  and ${sightings.length - MOST_LISTED} more` : '');
}

function hintFor(first: Sighting, all: Sighting[]): string {
  const isOnly = (of: (one: Sighting) => unknown): boolean =>
    all.slice(0, 100).filter((one) => of(one) === of(first)).length === 1;
  if (first.shape === 'unclear') return 'code({ pattern })';
  if (leadOf(first) && isOnly(leadOf)) return `code({ after: ${JSON.stringify(leadOf(first))} })`;
  return isOnly(({ code }) => lengthOf(code)) ? `code({ length: ${lengthOf(first.code)} })` : 'code({ pattern })';
}

export function severalCodes({ subject }: Readable, codes: string[], sightings: Sighting[]): Error {
  const some = `${codes.slice(0, MOST_LISTED).join(', ')}${codes.length > MOST_LISTED ? ' and more' : ''}`;
  const [first] = sightings;
  const advice = first
    ? `Say which one you mean. For ${first.code}, that is ${hintFor(first, sightings)}.`
    : 'Add the words before it to the pattern, or use `after`.';
  return new Error(
    `The mail ${quote(subject)} has ${codes.length} candidates for a one-time code: ${some}.${listed(sightings)}\n${advice}`,
  );
}

export function noCode({ subject, text, html }: Readable, hints: CodeHints, sightings: Sighting[]): Error {
  const rank = ({ weight, instead, shape }: Sighting): number =>
    weight * 4 + (instead ? 0 : 2) + Number(shape === 'usual');
  const seen = sightings
    .filter(
      ({ weight, shape, code }) =>
        weight || shape === 'usual' || shape === 'unclear' || (shape === 'unusual' && code === code.toUpperCase()),
    )
    .sort((a, b) => rank(b) - rank(a));
  const likeliest = seen.find(
    (one) => !/address|phone|year|amount|date/.test(one.instead ?? '') && !/post|zip/i.test(leadOf(one)),
  );
  const { after } = hints;
  const lacksWords =
    after !== undefined &&
    endsOf(withPlainCharacters(after), withPlainCharacters(`${subject}\n${text}\n${html.text}`)).length === 0;
  const advice = lacksWords
    ? `The words ${quote(after)} are not in it.`
    : likeliest
      ? `If ${likeliest.code} is the code, read it with ${hintFor(likeliest, seen)}.`
      : 'For a code of another shape, use code({ pattern: /Your code is (\\S+)/ }).';
  const fits = Object.keys(hints).length > 0 ? ' that fits the hints' : '';
  return new Error(
    `The mail ${quote(subject)} has no one-time code${fits}. ${seen.length > 0 ? `It has:${listed(seen)}\n` : ''}` +
      `Its text is ${quote(html.text || text, 400)}.\n${advice}`,
  );
}
