/** What `command()` and a migration command make of their `run` and `env`. */
import { delimiter, join } from 'node:path';
import { inProject } from '../../resources/project-folder.js';

/** The program and its arguments, or `undefined` if `run` is not such a list. */
export function wordsIn(run: unknown): [string, ...string[]] | undefined {
  const isWord = (word: unknown): boolean => typeof word === 'string' || typeof word === 'number';
  return Array.isArray(run) && run[0] && run.every(isWord) ? (run.map(String) as [string, ...string[]]) : undefined;
}

/** Ours, with the project's programs on the PATH and with `variables`, of which `undefined` removes one. */
export function environmentFor(cwd: string, variables: Record<string, unknown>): NodeJS.ProcessEnv {
  const local = new Set([cwd, inProject('.')].map((folder) => join(folder, 'node_modules', '.bin')));
  const PATH = [...local, process.env.PATH ?? []].flat().join(delimiter);
  const environment = { ...process.env };
  for (const [name, value] of Object.entries<unknown>({ PATH, ...variables })) {
    // On Windows, `Path` is PATH.
    const spellings = process.platform === 'win32' ? Object.keys(environment) : [];
    const known = spellings.find((other) => other.toUpperCase() === name.toUpperCase());
    environment[known ?? name] = value?.toString();
  }
  return environment;
}
