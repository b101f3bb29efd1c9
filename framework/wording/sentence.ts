import type { Table, Word } from '../record/words.js';
import { describeValue, show } from './describe-value.js';
import { traitsOf, type ClassFormats, type Formatter, type Formatting } from './formatter.js';
import { wordsOfName } from './names.js';
import type { Parameter } from './parameters.js';
import { piecesOf, type Piece } from './placeholders.js';

export { wordsOfName };

export interface SentenceSource {
  /** The method's name. */
  name: string;
  title?: string | undefined;
  description?: string | undefined;
  parameters: readonly Parameter[];
  /** By position. The last one also words the further values of a rest parameter. */
  format?: readonly (Formatter<never> | undefined)[] | undefined;
}

interface RenderedSentence {
  /** An argument that its formatter words as nothing, as `format.not` can, is a word with an empty text. */
  words: Word[];
  tables: Table[];
  description?: string;
  /** The texts that were formatted as secret. They are masked only in their own argument's word. */
  secrets: string[];
}

export interface Sentence {
  /** `release in <days> days` */
  outline: string;
  /** Throws when an argument cannot be shown as the table that its formatter asks for. */
  render(args: readonly unknown[], classFormats?: ClassFormats): RenderedSentence;
}

/** The place of one argument, or of all the values of a rest parameter. */
interface Slot extends Parameter {
  index: number;
}

export function textOf(words: readonly Word[]): string {
  let text = '';
  for (const word of words) text += word.text;
  return text;
}

/** Throws when a placeholder has no argument. */
export function compileSentence({ name, title, description, parameters, format = [] }: SentenceSource): Sentence {
  const pieces =
    title === undefined ? piecesOf(wordsOfName(name), parameters, 'name') : piecesOf(title, parameters, 'text');
  const descriptionPieces = description === undefined ? undefined : piecesOf(description, parameters, 'text');
  const slots = slotsOf(parameters, [...pieces, ...(descriptionPieces ?? [])]);
  const unplaced = slots.filter(({ index }) => !pieces.includes(index)).map(({ index }) => index);
  const all = [...pieces, ...unplaced.flatMap((index) => [' ', index])];

  const odd = format.findIndex((formatter) => formatter !== undefined && typeof formatter !== 'function');
  if (odd >= 0) throw new Error(`format[${odd}] is no formatter. Use one of \`format\`, a function, or undefined.`);
  const restAt = parameters.findIndex(({ rest }) => rest);
  const formatAt = (index: number): Formatter<never> | undefined =>
    format[restAt >= 0 && index >= format.length ? Math.max(restAt, format.length - 1) : index];

  const outlined = slots.map(({ name, index }) =>
    traitsOf(formatAt(index)).hidden ? undefined : { text: `<${name}>` },
  );

  return {
    outline: textOf(assemble(all, outlined)),
    render(args, classFormats) {
      const formatting: Formatting = { classFormats, secrets: [] };
      const tables: Table[] = [];
      const given = args.findLastIndex((value) => value !== undefined) + 1;

      const wordAt = ({ name, index, rest, fallback }: Slot): Word | undefined => {
        if (index >= given && (rest || !(pieces.includes(index) || descriptionPieces?.includes(index)))) return;
        const value = rest ? args.slice(index, given) : args[index] === undefined ? fallback : args[index];
        const formatter = formatAt(index);
        const secretsBefore = formatting.secrets.length;
        const { text, hidden, table } =
          rest && format.length > restAt && !traitsOf(formatter).table
            ? showEach(value as unknown[], (at) => formatAt(index + at), formatting, name)
            : show(value, formatter, formatting, name);
        if (table) tables.push({ argument: name, ...table });
        if (hidden || table || (text === '' && traitsOf(formatter).table)) return;
        if (traitsOf(formatter).secret || !(formatter || rest)) return { text, argument: name };
        // This also finds the secrets that the formatters of classes know of.
        const plain = formatting.secrets.length > secretsBefore ? text : show(value, undefined, formatting, name).text;
        const same = plain === text || formatting.secrets.length > secretsBefore;
        return same ? { text, argument: name } : { text, argument: name, plain };
      };

      const filled = slots.map(wordAt);
      const appended = filled.map((word, index) => (index < given || pieces.includes(index) ? word : undefined));
      const rendered: RenderedSentence = {
        words: assemble(all, appended),
        tables,
        secrets: [...new Set(formatting.secrets)],
      };
      if (descriptionPieces) rendered.description = textOf(assemble(descriptionPieces, filled));
      return rendered;
    },
  };
}

/** A rest parameter is one slot, unless placeholders reach past its first value: then each of those has its own. */
function slotsOf(parameters: readonly Parameter[], pieces: readonly Piece[]): Slot[] {
  const slots = parameters.map((parameter, index) => ({ ...parameter, index }));
  const count = Math.max(0, ...pieces.filter((piece) => typeof piece === 'number').map((index) => index + 1));
  const rest = count > slots.length ? slots.pop() : undefined;
  if (!rest) return slots;
  for (let index = rest.index; index < count; index++) {
    slots.push({ name: `${rest.name}${index - rest.index + 1}`, rest: false, index });
  }
  return [...slots, { ...rest, index: count }];
}

function showEach(
  values: readonly unknown[],
  formatAt: (index: number) => Formatter<never> | undefined,
  formatting: Formatting,
  name: string,
): { text: string; hidden?: boolean; table?: undefined } {
  const shown = values.map((value, index) => show(value, formatAt(index), formatting, name));
  const texts = shown.filter(({ hidden }) => !hidden).map(({ text }) => text);
  return { text: texts.length > 0 ? describeValue(texts) : '', hidden: texts.length === 0 };
}

/** Puts the arguments in their places. One that is missing or empty takes a space with it. */
function assemble(pieces: readonly Piece[], filled: readonly (Word | undefined)[]): Word[] {
  const words: Word[] = [];
  let gap = false;
  let started = false;
  const closeGap = (): void => {
    const before = words.findLast(({ text }) => text);
    if (before && before.argument === undefined) before.text = before.text.replace(/ $/, '');
  };
  for (const piece of pieces) {
    const word = typeof piece === 'number' ? filled[piece] : { text: gap && !started ? piece.trimStart() : piece };
    if (typeof piece === 'number' && !word?.text) gap = true;
    else if (word?.text) {
      if (gap && typeof piece === 'string' && /^[ .,;:!?]/.test(piece)) closeGap();
      gap = false;
      started = true;
    }
    const last = words.at(-1);
    if (word?.argument !== undefined) words.push({ ...word });
    else if (last && last.argument === undefined) last.text += word?.text ?? '';
    else words.push({ text: word?.text ?? '' });
  }
  if (gap) closeGap();
  return words.filter(({ text, argument }) => text || argument !== undefined);
}
