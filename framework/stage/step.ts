import type { Formatter } from '../wording/format.js';
import { didYouMean } from '../support/nearest.js';
import { refuseUnknownOptions, warnOfUnknownOptions } from '../support/unknown-options.js';
import type { TagUse } from './tags.js';

/**
 * Options for one step. `Args` are the method's parameters, which the compiler infers.
 *
 * @example
 * const options: StepOptions<[password: string]> = { title: 'the password is $', format: [format.secret] };
 */
export interface StepOptions<Args extends readonly unknown[] = never[]> {
  /** The sentence, in place of the method's name. `$` is the next argument, `$2` the second, `$days` that parameter. */
  title?: string;
  /** A longer text for the report, in Markdown, with the same placeholders. */
  description?: string;
  /** A formatter for each parameter, by position. `undefined` keeps the default. */
  format?: { readonly [K in keyof Args]?: Formatter<Exclude<Args[K], undefined>> | undefined };
  /** Leave the step out of the report, unless it fails. */
  hidden?: boolean;
  /** Print the steps that this one calls beneath it. */
  nested?: boolean;
  /** The step is not written yet: it does not run, and the scenario is pending. A text says why. */
  pending?: boolean | string;
  /** Shown in the report on every scenario that uses this step. */
  tags?: readonly TagUse[];
  /** Fail the step after this many milliseconds. */
  timeout?: number;
  /** The step checks by other means than Playwright's `expect`, so it needs no warning that it asserts nothing. */
  asserts?: boolean;
}

/** Our own steps that add a detail to the sentence before them, and so do not name their actor again. */
export const detailSteps = new WeakSet<object>();

/** By method. */
export const stepOptions = new WeakMap<object, StepOptions>();

const OPTIONS = [
  'title',
  'description',
  'format',
  'hidden',
  'nested',
  'pending',
  'tags',
  'timeout',
  'asserts',
] as const;

/** A class's own `static stepOptions`, by step. No compiler has checked them, and a misspelt one could print a secret. */
export function staticOptionsOf(Class: { name: string }, steps: string[]): Map<string, StepOptions> {
  const given = Object.getOwnPropertyDescriptor(Class, 'stepOptions') && (Reflect.get(Class, 'stepOptions') as object);
  const entries = Object.entries(given ?? {}).map(([name, value]: [string, unknown]): [string, StepOptions] => {
    const place = `${Class.name}.stepOptions`;
    if (!steps.includes(name))
      throw new Error(`${place} names ${name}, which is no step of it.${didYouMean(name, steps)}`);
    const options = typeof value === 'string' ? { title: value } : value;
    if (typeof options !== 'object' || options === null || Array.isArray(options)) {
      throw new Error(`${place}.${name} must be a title, or options such as { format: [format.secret] }.`);
    }
    refuseUnknownOptions(`${place}.${name}`, options as StepOptions, OPTIONS);
    return [name, options];
  });
  return new Map(entries);
}

/** What a decorator is called with: a method and its context, or under `experimentalDecorators` its place. */
type Decorator<This, Args extends readonly unknown[]> = (
  method: ((this: This, ...args: Args) => unknown) | object,
  context: ClassMethodDecoratorContext<This> | string | symbol,
  descriptor?: { value?: (...args: Args) => unknown },
) => void;

/**
 * Gives a step a title or options. Put it above any other decorator. In JavaScript, which has no decorators here,
 * write `static stepOptions = { price: 'the price is $ EUR' }` in the class.
 *
 * @example
 * class GivenBook extends stage() {
 *   \@step('the price is $ EUR')
 *   price(amount: number) {}
 * }
 */
export function step<This, Args extends readonly unknown[]>(
  options: string | StepOptions<NoInfer<Args>>,
): Decorator<This, Args> {
  if (typeof options === 'function') {
    throw new Error(`@step needs a title or options, as in @step('the price is $'). A step needs no decorator.`);
  }
  if (typeof options === 'object') warnOfUnknownOptions('@step()', options, OPTIONS);
  return (target, context, descriptor) => {
    const standard = typeof context === 'object';
    const method = standard ? target : descriptor?.value;
    const isStep = standard
      ? context.kind === 'method' && !context.static && !context.private
      : typeof target === 'object';
    if (!isStep || typeof method !== 'function') {
      throw new Error(
        `@step is on ${String(standard ? context.name : context)}, but only a public method of a stage is a step.`,
      );
    }
    stepOptions.set(method, typeof options === 'string' ? { title: options } : (options as StepOptions));
  };
}
