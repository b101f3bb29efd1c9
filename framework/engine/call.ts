import type { Site } from '../playwright/call-site.js';
import type { HookType } from '../playwright/running-test.js';
import type { StepEntry } from '../record/record.js';
import type { Role } from '../scenario/binding.js';
import { projectSettings } from '../scenario/settings.js';
import type { StepDefinition } from '../stage/definition.js';
import type { StepOptions } from '../stage/step.js';
import { textOf, wordsOfName } from '../wording/sentence.js';
import type { Recording } from './attempt-recording.js';

export type Action =
  { kind: 'method'; role: Role; step: StepDefinition; args: unknown[] } | { kind: 'ad-hoc'; body: () => unknown };

/** One step call in a scenario, from the moment that it is written down until it has run. */
export interface Call {
  entry: StepEntry;
  action: Action;
  options: StepOptions;
  site: Site | undefined;
  hook: HookType | undefined;
  /** The sentence could not be made, and the step fails with this. */
  problem?: unknown;
  /** What the step returned, once it has run to its end. */
  result?: { value: unknown };
  expectsError: boolean;
  awaited: boolean;
  progress: 'waiting' | 'running' | 'over';
}

/**
 * Words a step as it is called, before later steps can change its arguments, and tells the recording of its secrets
 * and tags. Returns the usage error, if the arguments do not fit a formatter.
 */
export function wordStep(recording: Recording, entry: StepEntry, step: StepDefinition, args: unknown[]): unknown {
  entry.definition = step.id;
  if (step.options.hidden) entry.hidden = true;
  recording.addTags(step.tags);
  try {
    const { words, tables, description, secrets } = step.sentence.render(args, projectSettings().formats);
    entry.words.push(...words);
    if (tables.length) entry.tables = tables;
    entry.description = description;
    recording.addSecrets(secrets);
    return undefined;
  } catch (problem) {
    entry.words.push({ text: wordsOfName(step.name) });
    return problem;
  }
}

/** The step as Playwright's reports, and our messages, show it. */
export function titleOf(recording: Recording, { keyword, words }: StepEntry): string {
  const sentence = textOf(words);
  return recording.mask(keyword ? `${keyword.charAt(0).toUpperCase()}${keyword.slice(1)} ${sentence}` : sentence);
}
