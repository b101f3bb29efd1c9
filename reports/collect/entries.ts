import type { TestStep } from '@playwright/test/reporter';
import type * as record from '../../framework/record/record.js';
import type { Word as RecordedWord } from '../../framework/record/words.js';
import { flag, some } from '../model/building.js';
import { allSteps, sentenceOf } from '../model/queries.js';
import type { Attachment, Entry, Failure, MarkedWord, Step, Word } from '../model/report-types.js';
import { playwrightLine, recordedLine, type Context } from './context.js';

/** Hands out an attempt's errors and attachments, each once. What is left at the end belongs to no step. */
export interface Claims {
  errors(positions: number[] | undefined): Failure[] | undefined;
  attachments(records: record.AttachmentRecord[] | undefined): Attachment[] | undefined;
}

/** The wording that formatted arguments had before. Only the matching of arguments to a case's fields needs it. */
export const plainWording = new WeakMap<MarkedWord, string>();

export function entriesOf(entries: record.Entry[], claims: Claims, context: Context): Entry[] {
  return entries.flatMap((entry): Entry[] => {
    if (entry.kind === 'step') return stepOf(entry, claims, context);
    const title = context.clean(entry.title);
    if (entry.kind === 'section') return [{ kind: 'section', title }];
    return [
      { kind: 'hook', title, errors: claims.errors(entry.errors), attachments: claims.attachments(entry.attachments) },
    ];
  });
}

function stepOf(entry: record.StepEntry, claims: Claims, context: Context): Step[] {
  const { clean } = context;
  // Nested steps claim first, so that an error is shown at the innermost step that has it.
  const steps = some(entry.steps?.flatMap((nested) => stepOf(nested, claims, context)));
  const errors = claims.errors(entry.errors);
  const attachments = claims.attachments(entry.attachments);
  const status = errors ? 'failed' : entry.status;
  if (entry.hidden && status !== 'failed' && !attachments && !allSteps(steps ?? []).some(mustBeSeen)) return [];
  const step: Step = {
    kind: 'step',
    phase: entry.phase,
    keyword: entry.keyword || undefined,
    words: wordsOf(entry.words, context),
    tables: some(
      entry.tables?.map(({ argument, header, rows }) => ({
        argument: clean(argument),
        header,
        rows: rows.map((row) => row.map((cell) => clean(cell))),
      })),
    ),
    status,
    duration: entry.duration === undefined ? undefined : Math.round(entry.duration),
    location: recordedLine(entry.location, context),
    definition: clean(entry.definition),
    hidden: flag(entry.hidden),
    background: flag(entry.background),
    actor: clean(entry.actor),
    comment: clean(entry.comment),
    description: clean(entry.description),
    reason: clean(entry.reason),
    errors,
    attachments,
    steps,
  };
  return [step];
}

function mustBeSeen({ errors, attachments }: Step): boolean {
  return Boolean(errors ?? attachments);
}

function wordsOf(recorded: RecordedWord[], { clean, hasSecrets }: Context): Word[] {
  const words = recorded.map(({ text, argument, plain }): Word => {
    if (argument === undefined) return clean(text);
    const word = { text: clean(text), argument: clean(argument) };
    if (plain !== undefined) plainWording.set(word, clean(plain));
    return word;
  });
  if (!hasSecrets) return words;
  // A secret can also be spelt by several pieces together.
  const sentence = sentenceOf(words);
  const masked = clean(sentence);
  return masked === sentence ? words : [masked];
}

/** The `test.step` calls of an attempt without a record: a plain test, or a scenario whose worker crashed. */
export function playwrightSteps(
  steps: TestStep[],
  claimError: (step: TestStep) => Failure[] | undefined,
  context: Context,
): Step[] {
  return steps.flatMap((step): Step[] => {
    const nested = playwrightSteps(step.steps, claimError, context);
    if (step.category !== 'test.step') return nested;
    const finished = step.duration >= 0;
    const skipped = step.annotations.some(({ type }) => type === 'skip');
    return [
      {
        kind: 'step',
        words: [context.clean(step.title)],
        comment: context.clean(step.subtitle) || undefined,
        status: step.error || !finished ? 'failed' : skipped ? 'skipped' : 'passed',
        duration: finished && !skipped ? Math.round(step.duration) : undefined,
        location: playwrightLine(step.location, context),
        errors: claimError(step),
        steps: some(nested),
      },
    ];
  });
}
