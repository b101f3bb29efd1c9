import { CaseError } from './case-error.js';

export interface Slot {
  name: string;
  /** What follows the colon in `{days:integer}`. */
  kind?: string | undefined;
  /** Matches the format's text after the slot, up to the next slot or the end of the line. */
  then: RegExp;
}

export interface SentenceFormat {
  start: RegExp;
  slots: Slot[];
}

/** The value of each slot. */
type Reading = string[];

export function compileFormat(format: string): SentenceFormat {
  const refuse = (problem: string): never => {
    throw new CaseError(`The format "${format}" ${problem}.`);
  };
  const literals = [''];
  const slots: string[] = [];
  for (const token of format.trim().match(/\{\{|\}\}|\{[^{}]*\}|[^{}]+|[{}]/g) ?? []) {
    if (/^(\{|\}|\{\})$/.test(token)) refuse('has a brace that is no slot. Write {name} or {0}, and {{ for a brace');
    if (/^\{[^{]/.test(token)) {
      if (slots.length > 0 && !literals.at(-1)) refuse('has two slots with nothing between them');
      slots.push(token.slice(1, -1));
      literals.push('');
    } else literals.push(literals.pop() + (/^[{}]/.test(token) ? token.slice(1) : token));
  }
  if (slots.length === 0) refuse('has no slot. Mark each value as {name} or {0}');

  const pattern = (index: number): RegExp => {
    const words = (literals[index] ?? '').replace(/[\\^$.*+?()[\]{}|]/g, '\\$&').replace(/\s+/g, '\\s+');
    return new RegExp(index === slots.length ? `${words}$` : words, 'y');
  };
  return {
    start: pattern(0),
    slots: slots.map((slot, index) => {
      const [name = '', kind] = slot.split(':');
      return { name, kind, then: pattern(index + 1) };
    }),
  };
}

const QUOTED = /\s*(?:"((?:[^"]|"")*)"(?!")|'((?:[^']|'')*)'(?!'))/y;

function endOfMatch(pattern: RegExp, line: string, at: number): number | undefined {
  pattern.lastIndex = at;
  return pattern.test(line) ? pattern.lastIndex : undefined;
}

/** The value in quotes that starts here. The apostrophes of `'tis the dog's` are not quotes. */
function quotedAt(line: string, at: number, { then }: Slot): { text: string; end: number } | undefined {
  QUOTED.lastIndex = at;
  const match = QUOTED.exec(line);
  if (!match) return undefined;
  const end = at + match[0].length;
  if (/[\p{L}\d]/u.test(line[end] ?? '') && endOfMatch(then, line, end) === undefined) return undefined;
  return { text: match[1]?.replaceAll('""', '"') ?? match[2]?.replaceAll("''", "'") ?? '', end };
}

/**
 * The ways to read a line by a format: none, the only one, or two of several. `fits` can rule out a value that is
 * not in quotes.
 */
export function readingsOf(
  line: string,
  { start, slots }: SentenceFormat,
  fits: (slot: Slot, text: string) => boolean = () => true,
): Reading[] {
  const known = new Map<number, Reading[]>();

  const from = (index: number, at: number): Reading[] => {
    const slot = slots[index];
    if (!slot) return [[]];
    const key = at * slots.length + index;
    let found = known.get(key);
    if (found) return found;
    known.set(key, (found = []));

    const quoted = quotedAt(line, at, slot);
    if (quoted) {
      const next = endOfMatch(slot.then, line, quoted.end);
      const rests = next === undefined ? [] : from(index + 1, next);
      found.push(...rests.map((rest) => [quoted.text, ...rest]));
      return found;
    }
    let last = '';
    for (let end = at + 1; end <= line.length && found.length < 2; end++) {
      const next = endOfMatch(slot.then, line, end);
      if (next === undefined) continue;
      const text = line.slice(at, end).trim();
      if (text === last) continue;
      last = text;
      const rests = from(index + 1, next);
      if (rests.length > 0 && fits(slot, text)) found.push(...rests.map((rest) => [text, ...rest]));
    }
    return found;
  };

  const at = endOfMatch(start, line, 0);
  return at === undefined ? [] : from(0, at).slice(0, 2);
}
