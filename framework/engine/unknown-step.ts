import type { Phase } from '../record/record.js';
import { type Binding, type Menu, PHASES } from '../scenario/binding.js';
import { didYouMean } from '../support/nearest.js';

/** What promises, loggers and `expect` look for on any object. None of these is a misspelt step. */
const PROBES = /^(then|toJSON|asymmetricMatch|inspect|nodeType|tagName|hasAttribute|length|\$\$typeof|@@.*|_.*)$/;

export function isProbe(name: string): boolean {
  return PROBES.test(name);
}

/** @param menus Those from which the chain could go on. */
export function unknownStep(name: string, binding: Binding, phase: Phase, menus: Menu[]): string {
  const opening = `There is no step ${name} at this place in \`${phase}\`.`;
  const elsewhere = PHASES.find((other) => binding.menus[other].has(name));
  if (elsewhere) return `${opening} It comes straight after \`${elsewhere}\`: ${elsewhere}.${name}`;
  const [owner] = [...binding.menus[phase]].find(([, item]) => !item.step && item.menu.has(name)) ?? [];
  if (owner) return `${opening} Say whose it is: ${phase}.${owner}.${name}()`;
  return (
    opening +
    didYouMean(name, [
      ...menus.flatMap((menu) => [...menu.keys()]),
      ...binding.introWords,
      ...binding.fillerWords,
      'step',
      'comment',
      'expectingError',
    ])
  );
}
