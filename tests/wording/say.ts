import type { ClassFormats } from '../../framework/wording/formatter.js';
import { parametersOf } from '../../framework/wording/parameters.js';
import { compileSentence, textOf, type SentenceSource } from '../../framework/wording/sentence.js';

type Options = Partial<SentenceSource> & { classFormats?: ClassFormats };

/** Compiles a step from its signature, such as `release_in_$_days(days)`. */
export function compile(signature: string, options: Options = {}) {
  const method = Object.values(new Function(`return { ${signature} {} }`)())[0] as () => void;
  return compileSentence({ name: method.name, parameters: parametersOf(method), ...options });
}

export function render(signature: string, args: unknown[], options: Options = {}) {
  const rendered = compile(signature, options).render(args, options.classFormats);
  return { ...rendered, text: textOf(rendered.words) };
}

export const say = (signature: string, args: unknown[] = [], options?: Options) =>
  render(signature, args, options).text;

/** One value, as this formatter words it. */
export const worded = (formatter, value: unknown) => render('$(value)', [value], { format: [formatter] });
