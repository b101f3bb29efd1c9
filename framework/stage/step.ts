import type { Formatter } from '../wording/format.js';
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

/** By method. */
export const stepOptions = new WeakMap<object, StepOptions>();

/**
 * Gives a step a title or options. Put it above any other decorator.
 *
 * @example
 * class GivenBook extends stage() {
 *   \@step('the price is $ EUR')
 *   price(amount: number) {}
 * }
 */
export function step<This, Args extends readonly unknown[]>(
  options: string | StepOptions<NoInfer<Args>>,
): (method: (this: This, ...args: Args) => unknown, context: ClassMethodDecoratorContext<This>) => void {
  if (typeof options === 'function') {
    throw new Error(`@step needs a title or options, as in @step('the price is $'). A step needs no decorator.`);
  }
  return (method, context) => {
    if (context.kind !== 'method' || context.static || context.private) {
      throw new Error(`@step is on ${String(context.name)}, but only a public method of a stage is a step.`);
    }
    stepOptions.set(method, typeof options === 'string' ? { title: options } : (options as StepOptions));
  };
}
