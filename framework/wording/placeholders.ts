import type { Parameter } from './parameters.js';

/** Literal text, or the position of an argument. */
export type Piece = string | number;

const PLACEHOLDER = /(\$\$|\$\d+|\$(?:[\p{ID_Start}_]\p{ID_Continue}*)?)/u;

/**
 * Splits a text at `$`, `$2` and `$days`. In a method's name, letters after a `$` that name no parameter are text,
 * as in `the_$th_book`.
 */
export function piecesOf(text: string, parameters: readonly Parameter[], origin: 'name' | 'text'): Piece[] {
  const refuse = (problem: string): never => {
    const names = parameters.map(({ name }) => name).join(', ');
    const has = names ? `The step's parameters are: ${names}.` : 'The step has no parameters.';
    throw new Error(`In "${text}", ${problem}. ${has} Write $$ for a dollar sign.`);
  };
  const exists = (index: number): boolean => index >= 0 && (index < parameters.length || !!parameters.at(-1)?.rest);
  let next = 0;

  return text.split(PLACEHOLDER).flatMap((part, position): Piece[] => {
    if (position % 2 === 0) return [part];
    const suffix = part.slice(1);
    if (suffix === '$') return ['$'];
    if (/^\d/.test(suffix)) return exists(+suffix - 1) ? [+suffix - 1] : refuse(`there is no argument for ${part}`);

    // Languages without spaces go straight on after a placeholder, so only ASCII letters make a name longer.
    const [named] = parameters
      .filter(({ name }) => suffix.startsWith(name) && !/^[a-z\d]/i.test(suffix.slice(name.length)))
      .sort((a, b) => b.name.length - a.name.length);
    if (named) return [parameters.indexOf(named), suffix.slice(named.name.length)];
    if (origin === 'text' && /^[a-z]/i.test(suffix)) refuse(`${part} names no parameter`);
    return exists(next) ? [next++, suffix] : refuse(`there is no argument left for $ number ${next + 1}`);
  });
}
