import { stripVTControlCharacters } from 'node:util';
import { layersOf } from './escapes.js';
import { MASK } from './formatter.js';

/** A shorter part of a secret, such as the `{` of a key file, is no secret by itself. */
const MIN_PART_LENGTH = 4;
/** A long secret that was cut short is known by its start. A shorter start would be easy to guess from its digest. */
const LEAD_LENGTH = 12;
const MIN_LENGTH_TO_CUT = 20;

/** Where a secret starts, and where it ends. */
export type SecretSpan = [number, number];

/** What to look for in a text. */
interface Needle {
  text: string;
  /** The length of the secret, when `text` is only its start. */
  whole?: number;
}

/** What a text that is searched turns into where the secret itself looks escaped, or ends in half an escape. */
function unescapedForms(form: string): string[] {
  const layers = [...layersOf(form)].map(({ text }) => text);
  const cut = layers.map((text) => text.replace(/[\\%]+$/, '')).filter((text) => /\W/.test(text));
  return [form, ...[...layers, ...cut].filter((text) => text.trim().length >= MIN_PART_LENGTH)];
}

/** What a secret can look like in a text, once its escapes are undone. None is empty or only white space. */
export function spellingsOf(secret: string): string[] {
  if (!secret.trim()) return [];
  if (/^[\w-]+$/.test(secret)) return [secret];
  const lines = secret.split(/[\r\n]+/).map((line) => line.trim());
  const forms = [
    secret,
    Buffer.from(secret).toString(),
    stripVTControlCharacters(secret).trim(),
    secret.trim().replace(/\s+/g, ' '),
    ...lines.filter((line) => line.length >= MIN_PART_LENGTH),
  ]
    // As CSV, SQL, shells and forms write it. Those signs are too common to undo in the text.
    .flatMap((form) => [
      form,
      form.replaceAll('"', '""'),
      ...["''", `'"'"'`, "'\\''"].map((quote) => form.replaceAll("'", quote)),
      form.replaceAll(' ', '+'),
    ]);
  return [...new Set([...new Set(forms)].flatMap(unescapedForms))].filter(Boolean);
}

export function needlesOf(spellings: Iterable<string>): Needle[] {
  return [...new Set(spellings)].flatMap((text): Needle[] => {
    if (text.length < MIN_LENGTH_TO_CUT) return text ? [{ text }] : [];
    return [{ text }, { text: text.slice(0, LEAD_LENGTH), whole: text.length }];
  });
}

/** What to mask where a needle was found. A secret's start counts when an ellipsis follows before its end would. */
export function spanAt(text: string, start: number, length: number, whole: number | undefined): SecretSpan[] {
  if (!whole) return [[start, start + length]];
  const rest = /^.*?(?=…|\.\.\.)/.exec(text.slice(start + length, start + whole + 2))?.[0];
  return rest === undefined || length + rest.length >= whole ? [] : [[start, start + length + rest.length]];
}

export function masked(text: string, find: (text: string) => SecretSpan[]): string {
  // A failed `expect` colours the characters that differ, which puts escape codes in the middle of a secret.
  const plain = text.includes('\u001b') ? stripVTControlCharacters(text) : text;
  const spans: SecretSpan[] = [];
  for (const layer of layersOf(plain)) {
    for (const [start, end] of find(layer.text)) spans.push([layer.sourceOf(start), layer.sourceOf(end)]);
  }
  if (spans.length === 0) return text;
  let result = '';
  let done = -1;
  for (const [start, end] of spans.sort((a, b) => a[0] - b[0])) {
    if (start > done) result += plain.slice(Math.max(done, 0), start) + MASK;
    done = Math.max(done, end);
  }
  return result + plain.slice(done);
}

/** Replaces each spelling with `***`, however it is escaped. Secrets that overlap or touch become one mask. */
export function maskText(text: string, spellings: Iterable<string>): string {
  const needles = needlesOf(spellings);
  return masked(text, (plain) => {
    const spans: SecretSpan[] = [];
    for (const { text: needle, whole } of needles) {
      for (let at = plain.indexOf(needle); at >= 0; at = plain.indexOf(needle, at + 1)) {
        spans.push(...spanAt(plain, at, needle.length, whole));
      }
    }
    return spans;
  });
}
