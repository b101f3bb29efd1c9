/**
 * Finds a mail's one-time code as a reader would. Every string with the shape of a code is a candidate, each is weighed
 * in every part of the mail, and one wins only if no other comes close.
 */
import { oneLine, quote } from '../../text.js';
import type { ShownHtml } from '../html.js';
import type { CodeHints } from '../types.js';
import { eachCandidate, normalised, tidied, type Candidate } from './candidates.js';
import { namings, weigh, WEIGHT, type Part, type Verdict } from './evidence.js';
import { JOINER, KNOWN_LANGUAGE, PURPOSE } from './vocabulary.js';

export interface Readable {
  subject: string;
  /** Empty if there is no text part. */
  text: string;
  html: ShownHtml;
}

interface Seen extends Verdict {
  code: string;
  unclear: boolean;
  /** The words before it, and those with the candidate. */
  lead: string;
  quoted: string;
}

const lengthOf = (code: string): number => code.replace(/[\s-]/g, '').length;

const shapeOf = (code: string): string => `${code.length} ${/^\d+$/.test(code)}`;

function partsOf({ subject, text, html }: Readable): Part[] {
  const texts = [subject, text, html.layout, html.preview].map(tidied);
  const all = texts.join('\n\n');
  const topic = {
    code: namings(all).some(({ kind }) => kind === 'code'),
    purpose: PURPOSE.test(all),
    foreign: !KNOWN_LANGUAGE.test(all),
  };
  const emphasised = new Set([...html.emphasised].map(normalised));
  return texts.map((own) => ({ text: own.trim(), emphasised, topic }));
}

/** Where each occurrence of the words ends. */
function endsOf(words: string, text: string): number[] {
  const source = oneLine(words).replace(/[$()*+.?[\\\]^{|}]/g, '\\$&');
  return [...text.matchAll(new RegExp(source.replaceAll(' ', '\\s+'), 'gi'))].map(
    (match) => match.index + match[0].length,
  );
}

/** With `after`: a candidate directly after the words, or the code that their own sentence goes on to bring. */
function weighAfter(between: string, verdict: Verdict): Verdict | undefined {
  if (JOINER.test(between.replace(/^[\s.,!]+/, ''))) return { weight: WEIGHT.named + 1 };
  const sameSentence = !/[.!?。]\s+\S/.test(between.trim()) && namings(between).length === 0;
  return sameSentence && verdict.weight >= WEIGHT.apart ? verdict : undefined;
}

/** Each different candidate with the best that any place in these parts says for it. */
function seenIn(parts: Part[], { after, length }: CodeHints = {}): Seen[] {
  const seen = new Map<string, Seen>();
  for (const part of parts) {
    const ends = after === undefined ? [] : endsOf(tidied(after), part.text);
    let next = 0;
    let previous: Candidate | undefined;
    eachCandidate(part.text, (candidate) => {
      const { code, start, shape } = candidate;
      const isListed = !!previous && followsInList(previous, candidate, part.text) && !!seen.get(previous.code)?.weight;
      previous = candidate;
      if (length !== undefined && lengthOf(code) !== length) return;
      while ((ends[next] ?? Infinity) <= start) next++;
      const from = ends[next - 1] ?? -Infinity;
      if (after !== undefined && start - from > 200) return;
      const known = seen.get(code);
      if (after === undefined && known?.weight === WEIGHT.named) return;
      const weighed = weigh(candidate, part);
      const own = isListed && !weighed.weight && !weighed.instead ? { weight: WEIGHT.near } : weighed;
      const between = after === undefined ? '' : part.text.slice(from, start);
      const verdict = after === undefined ? own : weighAfter(between, own);
      if (!verdict || (shape === 'letters' && !own.weight && !endsLine(candidate, part.text, after))) return;
      if (known && (known.weight > verdict.weight || (known.weight === verdict.weight && !verdict.instead))) return;
      if (verdict.weight > 0 || shape !== 'unusual' || length) seen.set(code, described(candidate, part.text, verdict));
    });
  }
  return [...seen.values()];
}

/** A list of codes is named once, before its first. */
function followsInList(first: Candidate, second: Candidate, text: string): boolean {
  const gap = text.slice(first.end, Math.min(second.start, first.end + 12));
  return first.code.length === second.code.length && second.start - first.end < 12 && !/\p{L}{4}/u.test(gap);
}

/** Capitals that could be a word are a code where the user points at them, and nothing follows. */
function endsLine({ end }: Candidate, text: string, after: string | undefined): boolean {
  return after !== undefined && /^[^\p{L}\p{N}]*(?:[\n.]|$)/u.test(text.slice(end, end + 20));
}

function described({ code, start, end, shape }: Candidate, text: string, verdict: Verdict): Seen {
  const before =
    text
      .slice(Math.max(start - 40, 0), start)
      .split('\ufffc')
      .at(-1) ?? '';
  const lead = oneLine(before)
    .split(' ')
    .slice(before.length === 40 ? 1 : 0)
    .slice(-4)
    .join(' ');
  return { ...verdict, code, unclear: shape === 'unclear', lead, quoted: oneLine(`${lead} ${text.slice(start, end)}`) };
}

/** Those that could be the code. More than one is doubt. */
function leaders(seen: Seen[], hints: CodeHints): Seen[] {
  const top = seen.reduce((most, { weight }) => Math.max(most, weight), 0);
  if (top === 0) return hints.length === undefined ? [] : seen.filter(({ instead }) => !instead);
  const shapes = new Set(seen.filter(({ weight }) => weight === top).map(({ code }) => shapeOf(code)));
  // A lesser candidate of the same shape is a rival too.
  const isRival = ({ weight, code }: Seen): boolean => top <= WEIGHT.named && weight > 0 && shapes.has(shapeOf(code));
  return seen.filter((one) => one.weight === top || isRival(one));
}

function byPattern(
  mail: Readable,
  parts: Part[],
  { pattern, after, length }: CodeHints & { pattern: RegExp },
): string[] {
  const everywhere = new RegExp(pattern, `${pattern.flags.replace(/[gy]/g, '')}g`);
  const verdicts = new Map(seenIn(parts).map((one) => [one.code, one]));
  const matchesIn = (written: string): string[] => {
    const text = written.replace(/[^\S\n]+/g, ' ');
    const matches =
      after === undefined
        ? [...text.matchAll(everywhere)]
        : endsOf(after, text).flatMap((end) => {
            const rest = text.slice(end, end + 2000);
            const [first] = rest.matchAll(everywhere);
            const verdict = verdicts.get(first?.[1] ?? first?.[0] ?? '') ?? { weight: WEIGHT.none };
            const between = rest.slice(0, first?.index);
            return first && (weighAfter(between, verdict) || /^[^.!?\n]*:\s*$/.test(between)) ? [first] : [];
          });
    // A bare shape such as /\d{5}/ fits the footer too.
    const isFooter = (match: RegExpMatchArray): boolean =>
      after === undefined && !match[1] && /address|phone|year/.test(verdicts.get(match[0])?.instead ?? '');
    const codes = matches.filter((match) => !isFooter(match)).map((match) => match[1] ?? match[0]);
    return codes.filter((code) => length === undefined || lengthOf(code) === length);
  };
  const [inSubject = [], inText = [], inHtml = []] = [mail.subject, mail.text, mail.html.text].map(matchesIn);
  const presented = [...new Set([...inSubject, ...inText, ...inHtml])].filter((code) => verdicts.get(code)?.weight);
  return presented.length > 0 ? presented : [...new Set([...inSubject, ...(inText.length > 0 ? inText : inHtml)])];
}

function listed(seen: Seen[]): string {
  const lines = seen.slice(0, 12).map(({ code, quoted, instead, weight, unclear }) => {
    const verdict =
      instead ??
      (!weight ? 'nothing says that it is a code' : unclear ? 'it is unclear where it ends' : 'it could be the code');
    return `\n  ${code} in ${quote(quoted)}: ${verdict}`;
  });
  return lines.join('') + (seen.length > 12 ? `\n  and ${seen.length - 12} more` : '');
}

function adviceFor(likely: Seen[]): string {
  const [first] = likely;
  if (!first || first.unclear) return 'For a code of another shape, use code({ pattern: /Your code is (\\S+)/ }).';
  const isOnly = (of: (one: Seen) => unknown): boolean => likely.filter((one) => of(one) === of(first)).length === 1;
  const hint =
    first.lead && isOnly(({ lead }) => lead)
      ? `after: ${JSON.stringify(first.lead)}`
      : isOnly(({ code }) => lengthOf(code))
        ? `length: ${lengthOf(first.code)}`
        : 'pattern';
  return `Say which one you mean. For ${first.code}, that is code({ ${hint} }).`;
}

export function findCode(mail: Readable, hints: CodeHints = {}): string {
  const parts = partsOf(mail);
  const { pattern } = hints;
  // What only the hidden preview says counts when the mail itself shows nothing.
  const shown = pattern ? [] : leaders(seenIn(parts.slice(0, -1), hints), hints);
  const likely = shown.length > 0 || pattern ? shown : leaders(seenIn(parts, hints), hints);
  const codes = pattern ? byPattern(mail, parts, { ...hints, pattern }) : likely.map(({ code }) => code);
  if (codes[0] !== undefined && codes.length === 1 && !likely[0]?.unclear) return codes[0];

  const name = `The mail ${quote(mail.subject)}`;
  if (codes.length > 1) {
    const some = `${codes.slice(0, 12).join(', ')}${codes.length > 12 ? ' and more' : ''}`;
    const advice = pattern ? 'Add the words before it to the pattern, or use `after`.' : adviceFor(likely);
    throw new Error(`${name} has ${codes.length} candidates for a one-time code: ${some}.${listed(likely)}\n${advice}`);
  }
  const all = seenIn(parts).sort((a, b) => b.weight - a.weight || Number(!!a.instead) - Number(!!b.instead));
  const fits = Object.keys(hints).length > 0 ? ' that fits the hints' : '';
  const seen = all.length > 0 ? `It has:${listed(all)}\n` : '';
  throw new Error(
    `${name} has no one-time code${fits}. ${seen}Its text is ${quote(mail.html.text || mail.text, 400)}.\n` +
      adviceFor(all.filter(({ instead }) => !instead || /code/.test(instead))),
  );
}
