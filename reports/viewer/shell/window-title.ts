import { report } from '../data/shown-report.js';
import { runResult } from '../data/run-result.js';

/** A tab or a bookmark says which page it is, and how the run ended. */
export function nameWindow(): void {
  const heading = document.querySelector('h1')?.textContent ?? '';
  document.title = `${heading} · ${report.title} (${runResult.label.toLowerCase()})`;
}
