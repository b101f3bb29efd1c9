/** Checks what users give to the fake servers: the mail server and the HTTP services. */
import { quote } from './text.js';
import { didYouMean } from './nearest.js';

/** What a value must be, in words and as a test. */
export type Rule = [expected: string, accepts: (value: unknown) => boolean];

export function wholeNumber(least: number, most: number): Rule {
  const accepts = (value: unknown): boolean =>
    Number.isInteger(value) && Number(value) >= least && Number(value) <= most;
  return [`a whole number from ${least} to ${most}`, accepts];
}

/** Node's timers fire at once when they are given more. */
const LONGEST_TIMER = 2 ** 31 - 1;
export const MILLISECONDS: Rule = [
  `a number of milliseconds, above 0 and at most ${LONGEST_TIMER}`,
  (value) => typeof value === 'number' && value > 0 && value <= LONGEST_TIMER,
];
export const SOME_TEXT: Rule = ['a string that is not empty', (value) => typeof value === 'string' && !!value.trim()];
export const MATCH: Rule = [
  'a string or a regular expression',
  (value) => typeof value === 'string' || value instanceof RegExp,
];

export function isPlainObject(value: unknown): boolean {
  return Object.prototype.toString.call(value) === '[object Object]';
}

export function oneOf(...choices: string[]): Rule {
  return [choices.map((choice) => `'${choice}'`).join(' or '), (value) => choices.includes(value as string)];
}

export function checkValue(subject: string, value: unknown, [expected, accepts]: Rule): void {
  if (accepts(value)) return;
  const kind = Array.isArray(value) ? 'an array' : typeof value === 'function' ? 'a function' : 'an object';
  const isObject = Object(value) === value && !(value instanceof RegExp);
  const shown = isObject ? kind : typeof value === 'string' ? quote(value) : String(value);
  throw new Error(`${subject} must be ${expected}, but it is ${shown}.`);
}

/** Playwright does not check types, and a misspelt key that is ignored would let a check pass on the wrong thing. */
export function checkKeys(caller: string, given: unknown, rules: Record<string, Rule>): void {
  checkValue(`The argument of ${caller}`, given, ['an object', isPlainObject]);
  for (const [key, value] of Object.entries(given as object)) {
    const rule = Object.hasOwn(rules, key) ? rules[key] : undefined;
    if (!rule)
      throw new Error(
        `${caller} does not know \`${key}\`. It takes: ${Object.keys(rules).join(', ')}.${didYouMean(key, Object.keys(rules))}`,
      );
    if (value !== undefined) checkValue(`\`${key}\` of ${caller}`, value, rule);
  }
}

export const PATHS: Rule = [
  'a file, a folder or a glob, or a list of these',
  (value) => [value].flat().every((path) => (typeof path === 'string' && path) || path instanceof URL),
];

export const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
