import { report } from '../data/shown-report.js';
import { verdict } from '../data/verdict.js';

/** A tab or a bookmark says which page it is, and how the run ended. */
export function nameWindow(): void {
  const heading = document.querySelector('h1')?.textContent ?? '';
  document.title = `${heading} · ${report.title} (${verdict.label.toLowerCase()})`;
}
