/** Undoes the escapes of JSON, source code, HTML, addresses and mail, whichever characters they were used for. */
import { isUtf8 } from 'node:buffer';
import { library } from '../support/libraries.js';

/** A text with one more layer of escapes undone. */
export interface Unescaped {
  text: string;
  /** Where the character at a position began in the original text. */
  sourceOf(position: number): number;
}

/** JSON in an address in a page's attribute, printed by `expect`. */
const MOST_LAYERS = 4;

/** One character in UTF-8, or else one byte, each byte written after `sign`. */
function bytesAfter(sign: string): string {
  const [any, later] = ['[0-9a-fA-F]', `${sign}[89abAB][0-9a-fA-F]`];
  return `${sign}(?:[cdCD]${any}${later}|[eE]${any}(?:${later}){2}|[fF][0-7](?:${later}){3}|${any}{2})`;
}

const ESCAPE = new RegExp(
  [
    `(?<bytes>${bytesAfter('%')}|${bytesAfter(String.raw`\\x`)}|=3D|=[C-F][0-9A-F](?:(?:=\\r?\\n)?=[89AB][0-9A-F]){1,3}|=\\r?\\n)`,
    String.raw`(?:[\\%]u|\\U|\\u\{|&#[xX])(?<hex>(?<=u)\p{AHex}{4}|(?<=U)\p{AHex}{8}|(?<=\{)\p{AHex}{1,6}\}|(?<=[xX])\p{AHex}{1,8};)`,
    String.raw`&#(?<decimal>\d{1,9});`,
    String.raw`(?<entity>&[A-Za-z][A-Za-z\d]{1,30};)`,
    // A sign after a backslash can begin an escape of its own.
    String.raw`\\(?<sign>[^%&]|(?=[%&]))`,
  ].join('|'),
  'gu',
);
const CONTROLS: Record<string, string> = { n: '\n', r: '\r', t: '\t', b: '\b', f: '\f', v: '\v' };
const entities = new Map(Object.entries({ '&amp;': '&', '&lt;': '<', '&gt;': '>', '&quot;': '"', '&apos;': "'" }));

function characterOfEntity(entity: string): string {
  let text = entities.get(entity);
  if (text === undefined) {
    const { Parser } = library('htmlparser2');
    text = '';
    new Parser({ ontext: (piece) => void (text += piece) }).end(entity);
    entities.set(entity, text);
  }
  return text;
}

function characterOf({ 0: whole, groups = {} }: RegExpMatchArray): string {
  const { bytes, hex, decimal, entity, sign } = groups;
  if (sign !== undefined) return CONTROLS[sign] ?? sign;
  if (entity) return characterOfEntity(entity);
  if (bytes) {
    const buffer = Buffer.from(bytes.replace(/[%=\s]|\\x/g, ''), 'hex');
    return buffer.toString(isUtf8(buffer) ? 'utf8' : 'latin1');
  }
  const code = hex ? parseInt(hex, 16) : Number(decimal);
  return code <= 0x10ffff ? String.fromCodePoint(code) : whole;
}

function unescapeOnce({ text: source, sourceOf }: Unescaped): Unescaped {
  // After each escape, the positions in the two texts differ by another amount.
  const [ends, sourceEnds] = [[0], [0]];
  let text = '';
  for (const match of source.matchAll(ESCAPE)) {
    text += source.slice(sourceEnds.at(-1), match.index) + characterOf(match);
    ends.push(text.length);
    sourceEnds.push(match.index + match[0].length);
  }
  return {
    text: text + source.slice(sourceEnds.at(-1)),
    sourceOf(position) {
      let [low, high] = [0, ends.length];
      while (high - low > 1) {
        const middle = (low + high) >> 1;
        if ((ends[middle] ?? 0) <= position) low = middle;
        else high = middle;
      }
      return sourceOf((sourceEnds[low] ?? 0) + position - (ends[low] ?? 0));
    },
  };
}

/** The text itself, and then what it is after each layer of escapes. */
export function* layersOf(text: string): Generator<Unescaped, void> {
  let layer: Unescaped = { text, sourceOf: (position) => position };
  yield layer;
  for (let depth = 0; depth < MOST_LAYERS && /[\\%&=]/.test(layer.text); depth++) {
    const next = unescapeOnce(layer);
    if (next.text === layer.text) return;
    yield (layer = next);
  }
}
