/**
 * Playwright checks no types, so a misspelt option reaches us. A function that once let it pass must go on doing so,
 * and warns. Any other refuses it.
 */
import { didYouMean } from './nearest.js';

/** The compiler refuses a list that lacks one of the options. */
type AllOf<Options, Name> = readonly Name[] & ([keyof Options] extends [Name] ? unknown : never);

/** The stack leads to the user's call. */
type Listener = (warning: Error) => void;

const unheard: Error[] = [];
let listener: Listener = (warning) => void unheard.push(warning);

/** Such as ` Did you mean seeds?`, or else all the names. */
function nearestOption(wrong: string, known: readonly string[]): string {
  return didYouMean(wrong, known) || ` Its options are: ${known.join(', ')}.`;
}

/** An instance of a class has fields of its own, which are no options. */
function unknownIn(given: unknown, known: readonly string[]): string[] {
  const isLiteral = Object(given) === given && [Object.prototype, null].includes(Object.getPrototypeOf(given));
  return isLiteral ? Object.keys(given as object).filter((name) => !known.includes(name)) : [];
}

export function warnOfUnknownOptions<Options extends object, const Name extends keyof Options & string>(
  caller: string,
  given: Options | undefined,
  known: AllOf<Options, Name>,
): void {
  for (const name of unknownIn(given, known))
    listener(new Error(`${caller} has no option \`${name}\`, and ignores it.${nearestOption(name, known)}`));
}

export function refuseUnknownOptions<Options extends object, const Name extends keyof Options & string>(
  caller: string,
  given: Options | undefined,
  known: AllOf<Options, Name>,
): void {
  const [name] = unknownIn(given, known);
  if (name !== undefined) throw new TypeError(`${caller} has no option \`${name}\`.${nearestOption(name, known)}`);
}

/** It also hears the warnings that came before it. */
export function hearOfUnknownOptions(next: Listener): void {
  listener = next;
  for (const warning of unheard.splice(0)) next(warning);
}
