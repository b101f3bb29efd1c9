/** What speaks for and against one candidate, judged by the words around it, its place and its style. */
import { isWordAndNumber, type Candidate } from './candidates.js';
import { namesCode, namings, NO_WORDS, surroundingsOf, type TextAround } from './surroundings.js';
import * as say from './vocabulary.js';

/** How strongly a candidate is presented as the code. */
export const WEIGHT = {
  none: 0,
  /** It is in a sentence about a code. */
  near: 1,
  /** It is set apart in a mail about a code, or a longer phrase leads up to it. */
  apart: 2,
  /** Words name it as the code. */
  named: 3,
};

export const OTHER_COLUMN = 'in another column than the code';
export const OTHER_KIND = 'another kind of code';

export interface Weighing {
  weight: number;
  /** What it is instead of a code, such as "part of a postal address". */
  instead?: string;
}

interface Topic {
  /** The mail names a code somewhere. */
  code: boolean;
  /** It is about signing in or verifying. */
  purpose: boolean;
  /** It is in a language whose words we do not know, so that only place and style can tell. */
  foreign: boolean;
  /** It is about an order, a journey or the like, and its subject says nothing of a one-time code. */
  dealings: boolean;
}

/** One part of a mail, after `withPlainCharacters`. */
export interface TextPart {
  text: string;
  emphasised: ReadonlySet<string>;
  topic: Topic;
}

/** What no words can make a code. */
function byItself({ code, shape }: Candidate, { lineBefore, lineAfter }: TextAround): string | undefined {
  if (!/^[\d +-]+$/.test(code)) return undefined;
  if (say.UNIT.test(lineAfter) || /(?:\p{Sc}|\b(?:USD|EUR|GBP|CHF)) ?$/u.test(lineBefore)) return 'an amount';
  if (/^(?:19|20)\d\d-\d\d-\d\d$|^\d\d?-\d\d?-(?:19|20)\d\d$/.test(code)) return 'a date';
  const isPhone = code[0] === '+' || /\(\+?\d{2,5}\) ?$/.test(lineBefore) || (shape === 'unclear' && code.length > 10);
  return isPhone ? 'a phone number' : undefined;
}

/** What the words directly around it say that it is. */
function byLabel({ code }: Candidate, { lead, lineBefore, lineAfter, alone, above }: TextAround): string | undefined {
  // A sentence that has ended labels nothing.
  const label = alone && !above[0]?.trim().endsWith(lead.trim()) ? '' : lead.slice(-60);
  const naming = namings(lead).at(-1);
  if (naming?.kind === 'other' && (say.JOINER.test(naming.rest) || !namesCode(lead))) return OTHER_KIND;
  if (/^(?:19|20)\d\d/.test(code) && code.length % 4 === 0 && say.YEAR_LABEL.test(lineBefore.slice(-30)))
    return 'a year';
  if (say.PHONE_LABEL.test(label) && !(alone && naming)) return 'a phone number';
  if (say.ADDRESS_LABEL.test(label)) return 'part of a postal address';
  // "The code for your order: 482913" names a code, and "the code for order 770011" does not.
  const isThing =
    say.THING_LABEL.test(label) && !(alone ? namesCode(above[0] ?? '') : naming && say.LEADS_UP.test(label));
  return isThing || say.NUMBER_LABEL.test(label) || say.NUMBER_AFTER.test(lineAfter)
    ? 'the number of an order or the like'
    : undefined;
}

function isInAddress(
  { code }: Candidate,
  { lineBefore, lineAfter, above, alone, lead, restOfSentence }: TextAround,
): boolean {
  if (code.length > 10) return false;
  if (say.ADDRESS_LINE.test(`${lineBefore.slice(-80)}${code}${lineAfter.slice(0, 60)}`)) return true;
  if (/\p{Ll},? [A-Z]{2,3},? $/u.test(lineBefore) && /^\d{4,5}(-\d{4})?$/.test(code)) return true;
  if (
    /(?:^|[,·•|–-] )$/.test(lineBefore) &&
    /^\d{4,5}$/.test(code) &&
    /^ \p{Lu}/u.test(lineAfter) &&
    !namesCode(restOfSentence)
  )
    return true;
  return alone && !namesCode(lead) && say.ADDRESS_LINE.test(above.slice(0, 2).join('\n'));
}

export function weigh(candidate: Candidate, part: TextPart): Weighing {
  const around = surroundingsOf(candidate, part.text);
  const { lead, alone, lineBefore, restOfSentence } = around;
  const never = byItself(candidate, around);
  if (never) return { weight: WEIGHT.none, instead: never };
  if (around.heading !== undefined) {
    if (!namesCode(around.heading)) return { weight: WEIGHT.none, instead: OTHER_COLUMN };
    return { weight: candidate.shape === 'letters' ? WEIGHT.none : WEIGHT.named };
  }

  const naming = namings(lead).at(-1);
  const standsHere =
    alone || !NO_WORDS.test(lineBefore) || (!lead.trim().endsWith('.') && isWrapped(candidate, part.text));
  const namedBefore = naming?.kind === 'code' && say.JOINER.test(naming.rest) && standsHere;
  const [firstAfter] = namings(restOfSentence.slice(0, 80));
  const namedAfter = say.NAMES_IT.test(restOfSentence) && firstAfter?.kind === 'code';
  // Where the code itself is missing, the line after its name can be the footer's.
  const instead =
    namedBefore && (alone || !NO_WORDS.test(lineBefore))
      ? undefined
      : (byLabel(candidate, around) ??
        (!namedAfter && isInAddress(candidate, around) ? 'part of a postal address' : undefined));
  if (instead) return { weight: WEIGHT.none, instead };

  const sentence = `${lead} ${restOfSentence}`;
  const isDiscount = say.DISCOUNT.test(`${sentence} ${alone ? around.above[0] : ''}`) && !say.PURPOSE.test(sentence);
  if (
    isWordAndNumber(candidate.code)
      ? isDiscount || !part.topic.purpose
      : isDiscount && !(part.topic.purpose && /^\d+$/.test(candidate.code))
  ) {
    return { weight: WEIGHT.none, instead: namedBefore || alone ? 'a discount code' : undefined };
  }
  const weight = namedBefore || namedAfter ? WEIGHT.named : byPlace(candidate, around, part);
  // Such mails have more kinds of code than any list holds, so there a code must show that it is typed once.
  if (
    weight > 0 &&
    part.topic.dealings &&
    !((naming ?? firstAfter)?.bare ?? !alone) &&
    !say.ONE_TIME_TRAIT.test(around.near)
  ) {
    return { weight: WEIGHT.none, instead: OTHER_KIND };
  }
  const limit = say.GIFT_CODE.test(lead) ? WEIGHT.near : WEIGHT.named;
  return { weight: fitsShape(candidate, around, weight, namedBefore) ? Math.min(weight, limit) : WEIGHT.none };
}

/** It opens a line only because the sentence before it was wrapped, or ends in a colon. */
function isWrapped({ start }: Candidate, text: string): boolean {
  return /(?:[^\n.!?。]\n|:\s+|\bis\s+)[^\p{L}\p{N}\n]*$/u.test(text.slice(Math.max(start - 12, 0), start));
}

function byPlace(candidate: Candidate, around: TextAround, { text, emphasised, topic }: TextPart): number {
  const { lead, alone, above, after, restOfSentence, lineBefore } = around;
  const { code, start, end } = candidate;
  const written = text.slice(start, end);
  const styled = emphasised.has(written.replace(/\s/g, '')) || (/[*`]$/.test(lineBefore) && /^[*`]/.test(after));
  const introduced = namesCode(lead) && !say.WARNING.test(namings(lead).at(-1)?.rest ?? '');

  if (alone) {
    if (introduced && (!say.WARNING.test(lead) || styled || say.LEADS_UP.test(lead))) return WEIGHT.named;
    // Words that lead up to it, and speak of no code, say that it is something else.
    const isOtherwiseNamed =
      /[:：]\s*$/.test(lead) && !topic.foreign && !say.ONE_TIME_TRAIT.test(lead) && !say.TYPE_IT.test(lead.trim());
    if (isOtherwiseNamed && !namesCode(above[0] ?? '') && !(styled && topic.purpose)) return WEIGHT.none;
    const below = after.split('\n').find((line, index) => index > 0 && !NO_WORDS.test(line)) ?? '';
    const beside = [...above.slice(0, 1), below];
    if (beside.some(namesCode) && (styled || code.length > 5 || namesCode(above[0] ?? ''))) return WEIGHT.apart;
    // Under a short line that is no sentence, it is the value of a label that we do not know.
    const isLabelled =
      /(?:^|\n)(?!(?:hi|hello|hey|dear) )[^\n.!?,。]{1,30}$/i.test(above[0]?.trim() ?? '') && !say.PURPOSE.test(lead);
    // A postcode can end a footer, under the name of a company or a town.
    const isUnderName =
      !/\S+ \S+ \S+ \S/.test(lead) && !/[!:,]\s*$/.test(lead) && !!lead.trim() && !say.PURPOSE.test(lead);
    if (topic.code && (styled || !(isLabelled || isUnderName)) && !/^(?:19|20)\d\d$/.test(code)) return WEIGHT.apart;
    if (topic.foreign && /^\d{6}$/.test(code) && /\S+ \S+ \S+ ?:\s*$/.test(lead)) return WEIGHT.apart;
    const isAsked =
      topic.purpose &&
      (styled || say.LEADS_UP.test(lead) || (say.PURPOSE.test(lead) && /^\d{6}$/.test(code))) &&
      !isLabelled &&
      code.length > 4;
    return isAsked ||
      say.TYPE_IT.test(lead.trim()) ||
      NO_WORDS.test(text.length > 100 ? 'more' : text.replace(written, ''))
      ? WEIGHT.apart
      : WEIGHT.none;
  }

  const ownLead = NO_WORDS.test(lineBefore) && !isWrapped(candidate, text) ? '' : lead;
  if (ownLead && introduced && say.LEADS_UP.test(lead)) return WEIGHT.apart;
  if (say.TYPE_IT.test(ownLead.replace(/[\s*`"']+$/, '')) && (topic.code || topic.purpose || text.length < 60))
    return WEIGHT.apart;
  const sentence = `${ownLead} ${restOfSentence}`;
  const isLast = NO_WORDS.test(restOfSentence.split('\n', 1)[0] ?? '');
  if (candidate.shape === 'usual' && say.PASSWORD_IS.test(ownLead)) return WEIGHT.near;
  const isTypical = /^(?:\d{6,8}|(?=.*[A-Z])[A-Z\d-]{6,})$/.test(code);
  if (say.WARNING.test(ownLead) || !(isTypical || styled)) return WEIGHT.none;
  if (namesCode(sentence) || (say.PURPOSE.test(sentence) && !say.LEADS_UP.test(ownLead) && /^\d{6}$/.test(code)))
    return styled ? WEIGHT.apart : WEIGHT.near;
  if (!/^\d{6}$/.test(code)) return WEIGHT.none;
  const opensMail = start === 0 && /^(?: (?:is|at|for|until|to|will|expires)\b|[.,])/.test(after);
  // Any other words that lead up to it say that it is something else, as "Username:" does.
  const isPresented = topic.foreign
    ? isLast && /\S+ \S+ \S+ ?:\s*$/.test(ownLead)
    : topic.code && (/\bit is:? $/i.test(ownLead) || (styled && !say.LEADS_UP.test(ownLead)));
  return opensMail || isPresented ? WEIGHT.near : WEIGHT.none;
}

/** The less a candidate looks like a code, the more must speak for it. */
function fitsShape({ code, shape }: Candidate, around: TextAround, weight: number, namedBefore: boolean): boolean {
  if (shape === 'usual' || shape === 'unclear') return true;
  if (say.NO_VALUE.test(code) || /^\d+-?[a-z]{3,}$|^[A-Z]?[a-z]{4,}-?\d{1,3}$|^\d+(?:st|nd|rd|th|[ap]m)$/.test(code))
    return false;
  const isLast = NO_WORDS.test(around.restOfSentence.split('\n', 1)[0] ?? '');
  if (shape === 'letters') {
    const isValue = /\p{Ll}/u.test(around.lead) && (!around.alone || say.LEADS_UP.test(around.lead));
    return namedBefore && isValue && (isLast || around.after.startsWith(')'));
  }
  return (
    weight === WEIGHT.named ||
    (weight > WEIGHT.none && (around.alone ? namesCode(around.above[0] ?? '') : isLast && namesCode(around.lead)))
  );
}
