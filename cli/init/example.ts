import type { Files } from './files.js';

/** An example, fitted to the project. Making one writes nothing. */
export interface Example {
  files: Files;
  /** The config that runs it. */
  config: string;
  /** Paragraphs that say what to do, once the files are there. */
  nextSteps(): string[];
}
